"""The density and its derivative for print, drawn by Matplotlib without a screen or browser."""

import io
import re
import warnings
from threading import Lock
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from ..arrays import Floats
from ..drawing import palette
from ..drawing.axes import across, draw_strip, scale_axis
from ..wording.units import density_label
from .snapshot import Snapshot

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a user's text stays text
    "svg.fonttype": "none",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dotdash": "-."}
_drawing = Lock()  # Matplotlib's settings belong to the whole process


def figure_file(snapshot: Snapshot, kind: str) -> bytes:
    """``kind`` is "svg" or "png"."""
    _, content = snapshot.curves, io.BytesIO()
    with _drawing, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the SVG still has the text
        _draw(snapshot).savefig(
            content, format=kind, dpi=300, metadata={"Creator": None} if kind == "svg" else {}
        )
    return content.getvalue()


def _printable(text: str) -> str:
    """XML has no way to write control characters."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _across(snapshot: Snapshot, points: Any) -> Floats:
    return across(points, snapshot.result.answer.style)


def _draw(snapshot: Snapshot) -> Figure:
    figure = Figure((7, 5), layout="constrained")
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    _density(upper, snapshot)
    _derivative(lower, snapshot)
    scale_axis(lower, snapshot.result.answer.style, snapshot.view)
    lower.set_xlabel(_printable(snapshot.result.dataset.label))
    settings = snapshot.result.settings
    upper.set_title(
        f"n = {settings['Values']}, bandwidth {settings['Bandwidth']}", loc="left", fontsize=9
    )
    return figure


def _density(axes: Any, snapshot: Snapshot) -> None:
    curves, cdf = snapshot.curves, snapshot.extras.cdf
    x, curve, keys = _across(snapshot, curves.x), curves.curve, []

    def plot(label: str, *data: Any, **style: Any) -> None:
        if len(data[1]):
            keys.append((axes.plot(*data, **style)[0], _printable(label)))

    if not cdf:
        edges, heights = curves.histogram
        axes.stairs(heights, _across(snapshot, edges), fill=True, color=palette.DATA, alpha=0.2)
    plot("estimate", x, curve, color=palette.DENSITY, linewidth=1.8, zorder=3)
    if len(curves.margin):
        low, high = np.maximum(curve - curves.margin, 0), curve + curves.margin
        keys.append(
            (
                axes.fill_between(x, low, high, color=palette.DENSITY, alpha=0.18, linewidth=0),
                "95% band",
            )
        )
    own_x, own = curves.own
    plot("own bandwidths", _across(snapshot, own_x), own, color=palette.MODE, linewidth=1.2)
    plot("truth", x, curves.truth, "--", color=palette.TRUTH, linewidth=1)
    plot("Gaussian", x, curves.gaussian, "-.", color=palette.GAUSSIAN, linewidth=1)
    for (name, part), (colour, dash) in zip(curves.groups, palette.GROUPS, strict=False):
        plot(name, x, part, _DASHES[dash], color=colour, linewidth=1.2)
    peaks = snapshot.result.marked(snapshot.view)
    for label, real, fill in (("mode", True, "full"), ("not a mode", False, "none")):
        places = peaks.places[peaks.significant == real]
        heights = np.interp(places, curves.x, curve) if len(places) else places
        plot(
            label,
            _across(snapshot, places),
            heights,
            "o",
            color=palette.MODE,
            fillstyle=fill,
            markersize=4 + 2 * real,
            zorder=4,
        )
    quantity = density_label(snapshot.result.dataset.unit, snapshot.result.kde.log)
    axes.set(ylabel="share at or below" if cdf else quantity, ylim=(0, None))
    answer = snapshot.result.answer
    draw_strip(axes, answer.outline.strip, answer.style, snapshot.view)
    axes.legend(*zip(*keys, strict=True), loc="upper left", bbox_to_anchor=(1, 1))


def _derivative(axes: Any, snapshot: Snapshot) -> None:
    curves, x = snapshot.curves, _across(snapshot, snapshot.curves.x)
    slope, margin = curves.derivative, curves.derivative_margin
    axes.axhline(0, color=palette.DATA, linewidth=0.6)
    if len(margin):
        axes.fill_between(
            x, slope - margin, slope + margin, color=palette.DERIVATIVE, alpha=0.18, linewidth=0
        )
    if len(slope):
        axes.plot(x, slope, color=palette.DERIVATIVE, linewidth=1.3)
    axes.set_ylabel("slope" if snapshot.extras.order == 1 else "curvature")
