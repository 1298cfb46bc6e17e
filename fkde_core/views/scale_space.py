"""Plots with the bandwidth on an axis: the SiZer map, the mode tree, and cross-validation."""

from collections.abc import Mapping
from typing import Any

import holoviews as hv
import numpy as np

from ..arrays import Floats, Ints
from ..bandwidth.validation import Scores
from ..drawing import palette
from ..drawing.data_axis import DataAxis
from ..drawing.framing import SCORE_SHARE
from ..modes.scale_space import FALLING, RISING, UNSURE, ModeTree
from ..wording.bandwidth import SHORT_RULE_NAMES
from .axis import along, bandwidth_dimension, bandwidth_ticks, figures
from .marks import Frame

WidthUnit = tuple[str, float]  # the name and the size of the unit that bandwidths are shown in
SLOPES = {
    "rising": (RISING, palette.RISING, 0.75),
    "falling": (FALLING, palette.FALLING, 0.75),
    "unsure": (UNSURE, palette.DATA, 0.3),
}
NAME_ROOM = 0.8  # of the axis up to the last rule, to leave after it for its name


def _by_bandwidth(axis: DataAxis, widths: Floats, unit: WidthUnit) -> Frame:
    y = bandwidth_dimension(unit[0], (widths[0] / unit[1], widths[-1] / unit[1]))
    return along(axis, y, logy=True, yticks=bandwidth_ticks(y.range), padding=0)


def sizer_view(verdicts: Ints, widths: Floats, axis: DataAxis, unit: WidthUnit) -> Any:
    """A box for each run of one verdict along a row. With too few values, it is blank."""
    frame, x = _by_bandwidth(axis, widths, unit), np.linspace(*axis.view, verdicts.shape[1] + 1)
    half_step, layers = np.sqrt(widths[1] / widths[0]), []
    for name, (verdict, colour, alpha) in SLOPES.items():
        rows, edges = np.nonzero(np.diff(verdicts == verdict, prepend=False, append=False))
        left, right, level = x[edges[::2]], x[edges[1::2]], widths[rows[::2]] / unit[1]
        corners = axis.at(left), level / half_step, axis.at(right), level * half_step
        tips = {
            f"{name} from": axis.written(left),
            "to": axis.written(right),
            "bandwidth": figures(level),
        }
        layers.append(frame.boxes(name, corners, colour, name, alpha, tips))
    return frame.overlay(layers)


def tree_view(tree: ModeTree, widths: Floats, axis: DataAxis, unit: WidthUnit) -> Any:
    frame, layers = _by_bandwidth(axis, widths, unit), []
    for name, label, dash, width in (
        ("bumps", "lost in noise", "dotted", 1.2),
        ("modes", "stands out", "solid", 3.5),
    ):
        x0, y0, x1, y1 = tree.branches(significant=name == "modes")
        ends = axis.at(x0), y0 / unit[1], axis.at(x1), y1 / unit[1]
        tips = {"peak at": axis.written(x0), "bandwidth": figures(y0 / unit[1])}
        layers.append(frame.strokes(name, ends, palette.MODE, label, dash, width, tips))
    return frame.overlay(layers)


def scores_view(scores: Scores, choices: Mapping[str, float], unit: WidthUnit) -> Any:
    """Each rule's choice is a stalk, with its name at the top, clear of the curve."""
    rules = sorted(choices, key=lambda rule: choices[rule])
    x, widths = np.array([choices[rule] for rule in rules]) / unit[1], scores.widths / unit[1]
    low = float(scores.scores.min())
    span = float(np.quantile(scores.scores, 0.8) - low) or abs(low) or 1.0
    foot, curve_top = low - span / 10, low + span
    heights = curve_top + span * np.linspace(1.21, 0.09, len(rules))
    start = min(widths[0], x[0] / 1.2)
    ends = start, max(widths[-1], x[-1] * (x[-1] / start) ** NAME_ROOM)
    frame = Frame(
        bandwidth_dimension(unit[0], ends),
        hv.Dimension(
            "score",
            label="score: lower is better",
            range=(foot, foot + (curve_top - foot) / SCORE_SHARE),
        ),
        {"logx": True, "xticks": bandwidth_ticks(ends), "padding": 0},
    )
    shown = np.where(scores.scores <= curve_top, scores.scores, np.nan)
    tips = {"bandwidth": figures(widths), "score": [f"{score:.6g}" for score in scores.scores]}
    names = [f" {SHORT_RULE_NAMES[rule]}" for rule in rules]
    stalks = x, np.full(len(x), foot), x, heights
    return frame.overlay(
        [
            frame.strokes("rules", stalks, palette.TRUTH, "each rule's choice", "dotted"),
            frame.curve("score", widths, shown, palette.DENSITY, "score", tips=tips),
            frame.texts("names", x, heights, names, palette.TRUTH, baseline="middle"),
        ]
    )
