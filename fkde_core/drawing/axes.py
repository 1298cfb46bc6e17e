"""What the Matplotlib pictures share: the data's axis, and the strip of modes."""

from typing import Any

import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import MultipleLocator

from ..arrays import Bounds, Floats
from ..wording.style import Style
from ..wording.units import DAY, position
from . import palette
from .strip import HEIGHT, Strip
from .ticks import asinh_ticks

TICK_ROOM = 0.9  # inches
CLOCK_STEPS = 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200


def given_or_new(axes: Any) -> Any:
    if axes is not None:
        return axes
    from matplotlib import pyplot  # which chooses a backend, so only if it must

    return pyplot.subplots()[1]


def across(points: Any, style: Style) -> Floats:
    """From the working scale to Matplotlib's, which counts dates in days."""
    points = np.asarray(points, np.float64)
    if not style.scale.plain:
        return style.scale.from_working(points)
    return points if style.unit == "number" else points / DAY


def scale_axis(axes: Any, style: Style, view: Bounds) -> None:
    ticks = max(int(axes.get_position().width * axes.figure.get_figwidth() / TICK_ROOM), 4)
    if style.scale.log:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        if view[1] - view[0] < 3:  # too few decades to read the axis by
            axes.xaxis.get_major_locator().set_params(subs=(1, 2, 5))
    elif style.scale.asinh:
        axes.set_xscale("asinh", linear_width=style.scale.asinh)
        axes.set_xticks(asinh_ticks(style.scale, view, ticks))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
    elif style.unit == "date":
        axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=2, maxticks=ticks + 1))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    elif style.unit == "time":
        wanted = (view[1] - view[0]) / ticks
        step = next((s for s in CLOCK_STEPS if s >= wanted), DAY * np.ceil(wanted / DAY))
        axes.xaxis.set_major_locator(MultipleLocator(step / DAY))
        axes.xaxis.set_major_formatter(
            "{x:g} d" if step >= DAY else lambda days, _: position(days * DAY, "time", step)
        )
    else:
        axes.locator_params(axis="x", nbins=ticks)
        axes.ticklabel_format(axis="x", useOffset=False, scilimits=(-5, 7))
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
