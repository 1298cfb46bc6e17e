"""What the Matplotlib pictures share: the data's axis, and the strip of modes."""

from typing import Any

import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DateFormatter

from ..arrays import Bounds, Floats
from ..wording.answer import Style
from ..wording.units import DAY
from . import palette
from .strip import HEIGHT, Strip


def across(points: Any, style: Style) -> Floats:
    """From the working scale to Matplotlib's, which counts dates in days."""
    points = np.asarray(points, np.float64)
    return 10.0**points if style.log else points if style.unit == "number" else points / DAY


def scale_axis(axes: Any, style: Style, view: Bounds) -> None:
    if style.log:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        if view[1] - view[0] < 3:  # too few decades to read the axis by
            axes.xaxis.get_major_locator().set_params(subs=(1, 2, 5))
    elif style.unit != "number":
        axes.xaxis.set_major_locator(locator := AutoDateLocator())
        dated = style.unit == "date"
        axes.xaxis.set_major_formatter(
            ConciseDateFormatter(locator) if dated else DateFormatter("%H:%M:%S")
        )
    axes.set_xlim(across(view, style))


def draw_strip(axes: Any, strip: Strip, style: Style, view: Bounds) -> None:
    """Below 0, in room that it makes there."""
    top = axes.get_ylim()[1]
    depth = HEIGHT * top
    for low, high, index in strip.reaches:
        ends, alpha = across([low, high], style), palette.REACH_ALPHAS[int(index) % 2]
        axes.fill_between(ends, -depth, -depth / 8, color=palette.MODE, alpha=alpha, linewidth=0)
    for spike in strip.spikes:
        axes.vlines(across(spike.place, style), -depth / 8, top, palette.SPIKE, "dashed", lw=1.2)
    for mark in strip.labels(view):
        axes.text(across(mark.place, style), -0.58 * depth, mark.text, ha="center", va="center")
    ticks = [tick for tick in axes.get_yticks() if 0 <= tick <= top]
    axes.set(ylim=(-depth, top), yticks=ticks)
