"""The density and its derivative for print, drawn by Matplotlib without a screen or browser."""

import io
import re
import warnings
from threading import Lock
from typing import Any

import matplotlib
import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ..arrays import Floats
from ..drawing import palette
from ..wording.units import DAY, density_label
from .snapshot import Result

MARKED = 200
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


def figure_file(result: Result, kind: str) -> bytes:
    """``kind`` is "svg" or "png"."""
    _, content = result.picture, io.BytesIO()
    with _drawing, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the SVG still has the text
        _draw(result).savefig(
            content, format=kind, dpi=300, metadata={"Creator": None} if kind == "svg" else {}
        )
    return content.getvalue()


def _printable(text: str) -> str:
    """XML has no way to write control characters."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _across(result: Result, points: Any) -> Floats:
    values = result.kde.from_working(np.asarray(points, np.float64))
    return values if result.dataset.unit == "number" else values / DAY


def _draw(result: Result) -> Figure:
    figure = Figure((7, 5), layout="constrained")
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    _density(upper, result)
    _derivative(lower, result)
    if result.kde.log:
        lower.set_xscale("log")
        lower.xaxis.set_major_formatter("{x:g}")
        lower.xaxis.set_minor_formatter("")
        if np.ptp(result.view) < 3:  # too few decades to read the axis by
            lower.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    elif result.dataset.unit != "number":
        lower.xaxis.set_major_locator(locator := AutoDateLocator())
        dated = result.dataset.unit == "date"
        lower.xaxis.set_major_formatter(
            ConciseDateFormatter(locator) if dated else DateFormatter("%H:%M:%S")
        )
    lower.set(xlim=_across(result, result.view), xlabel=_printable(result.dataset.label))
    settings = result.settings
    upper.set_title(
        f"n = {settings['Values']}, bandwidth {settings['Bandwidth']}", loc="left", fontsize=9
    )
    return figure


def _density(axes: Any, result: Result) -> None:
    picture, cdf = result.picture, result.extras.cdf
    x, curve, keys = _across(result, picture.x), picture.curve, []

    def plot(label: str, *data: Any, **style: Any) -> None:
        if len(data[1]):
            keys.append((axes.plot(*data, **style)[0], _printable(label)))

    if not cdf:
        edges, heights = picture.histogram
        axes.stairs(heights, _across(result, edges), fill=True, color=palette.DATA, alpha=0.2)
    plot("estimate", x, curve, color=palette.DENSITY, linewidth=1.8, zorder=3)
    if len(picture.margin):
        low, high = np.maximum(curve - picture.margin, 0), curve + picture.margin
        keys.append(
            (
                axes.fill_between(x, low, high, color=palette.DENSITY, alpha=0.18, linewidth=0),
                "95% band",
            )
        )
    plot("truth", x, picture.truth, "--", color=palette.TRUTH, linewidth=1)
    plot("Gaussian", x, picture.gaussian, "-.", color=palette.GAUSSIAN, linewidth=1)
    for (name, part), (colour, dash) in zip(picture.groups, palette.GROUPS, strict=False):
        plot(name, x, part, _DASHES[dash], color=colour, linewidth=1.2)
    peaks = result.peaks.within(result.view).highest(MARKED)
    for label, real, fill in (("mode", True, "full"), ("may be noise", False, "none")):
        places = peaks.places[peaks.significant == real]
        heights = np.interp(places, picture.x, curve) if len(places) else places
        plot(
            label,
            _across(result, places),
            heights,
            "o",
            color=palette.MODE,
            fillstyle=fill,
            markersize=4 + 2 * real,
            zorder=4,
        )
    quantity = density_label(result.dataset.unit, result.kde.log)
    axes.set(ylabel="share at or below" if cdf else quantity, ylim=(0, None))
    axes.legend(*zip(*keys, strict=True), loc="upper left", bbox_to_anchor=(1, 1))


def _derivative(axes: Any, result: Result) -> None:
    picture, x = result.picture, _across(result, result.picture.x)
    slope, margin = picture.derivative, picture.derivative_margin
    axes.axhline(0, color=palette.DATA, linewidth=0.6)
    if len(margin):
        axes.fill_between(
            x, slope - margin, slope + margin, color=palette.DERIVATIVE, alpha=0.18, linewidth=0
        )
    if len(slope):
        axes.plot(x, slope, color=palette.DERIVATIVE, linewidth=1.3)
    axes.set_ylabel("slope" if result.extras.order == 1 else "curvature")
