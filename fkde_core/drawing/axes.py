"""What the Matplotlib pictures share: the data's axis, and the strip of modes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.cbook import normalize_kwargs
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.lines import Line2D
from matplotlib.ticker import AutoLocator, MultipleLocator

from ..arrays import Bounds, Floats
from ..errors import InputError
from ..wording.style import Style
from ..wording.units import DAY, density_label, position
from . import palette
from .strip import HEIGHT, Strip
from .ticks import asinh_ticks, clock_step

TICK_ROOM = 0.9  # inches
STRIP = "_strip"  # labels a strip's parts; the legend passes over labels that start so


class Canvas:
    """Axes that may hold other plots. Their limits only widen, and not at all if they were set."""

    def __init__(self, axes: Any, style: Style) -> None:
        if axes is None:
            from matplotlib import pyplot  # which chooses a backend, so only if it must

            axes = pyplot.subplots()[1]
        if not hasattr(axes, "get_xaxis_transform"):
            raise InputError(f"ax must be one set of Matplotlib axes, not a {type(axes).__name__}.")
        self.axes, self._style, self.fresh = axes, style, not axes.has_data()
        self._before = axes.get_xlim(), axes.get_ylim()
        self._free = axes.get_autoscalex_on(), axes.get_autoscaley_on()

    @property
    def strips(self) -> int:
        return _strips(self.axes)

    def line(self, x: Floats, y: Floats, usual: Mapping[str, Any], given: Mapping[str, Any]) -> Any:
        """Returns its colour."""
        try:
            options = {"linewidth": 1.8, **usual, **normalize_kwargs(dict(given), Line2D)}
            (line,) = self.axes.plot(across(x, self._style), y, **options)
        except (AttributeError, TypeError, ValueError) as error:
            raise InputError(f"Matplotlib can't use these line options: {error}") from error
        return line.get_color()

    def visible(self, view: Bounds) -> Bounds:
        """What is on show, on the working scale, once ``view`` has been added."""
        ends, style = np.sort(self._before[0]), self._style
        if not style.scale.plain:
            ends = style.scale.to_working(ends)
        elif style.unit != "number":
            ends = ends * DAY
        low, high = np.where(np.isfinite(ends), ends, view).tolist()
        if not self._free[0]:
            return low, high
        return view if self.fresh else (min(low, view[0]), max(high, view[1]))

    def frame(self, view: Bounds, top: float) -> None:
        axes, (x_limits, y_limits) = self.axes, self._before
        scale_axis(axes, self._style, self.visible(view))
        if self._free[0]:
            axes.set_autoscalex_on(True)  # by which the next plot knows that it may widen them
        else:
            axes.set_xlim(x_limits)
        if self._free[1]:
            _set_top(axes, top if self.fresh else max(top, y_limits[1]))
        if not axes.get_ylabel():
            axes.set_ylabel(density_label(self._style.unit, self._style.scale))


class _FromZero(AutoLocator):
    def tick_values(self, vmin: float, vmax: float) -> Any:
        ticks = np.asarray(super().tick_values(0, vmax))
        return ticks[(ticks >= 0) & (ticks <= vmax)]


def _strips(axes: Any) -> int:
    labels = {str(artist.get_label()) for artist in (*axes.collections, *axes.texts)}
    return sum(label.startswith(STRIP) for label in labels)


def _set_top(axes: Any, top: float) -> None:
    """With room below 0 for the strips."""
    below = HEIGHT * _strips(axes)
    axes.set_ylim(-top * below / (1 - below), top, auto=True)
    if below:
        axes.yaxis.set_major_locator(_FromZero())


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
        step = clock_step((view[1] - view[0]) / ticks)
        axes.xaxis.set_major_locator(MultipleLocator(step / DAY))
        axes.xaxis.set_major_formatter(
            "{x:g} d" if step >= DAY else lambda days, _: position(days * DAY, "time", step)
        )
    else:
        axes.locator_params(axis="x", nbins=ticks)
        axes.ticklabel_format(axis="x", useOffset=False, scilimits=(-5, 7))
    axes.set_xlim(across(view, style))


def draw_strip(
    axes: Any, strip: Strip, style: Style, view: Bounds, colour: Any = palette.MODE
) -> None:
    """Along the foot, above any other strip. If the y axis is free, it makes room below 0."""
    (x_limits, (_, top)), row = (axes.get_xlim(), axes.get_ylim()), _strips(axes)
    foot, placed = row * HEIGHT, {"transform": axes.get_xaxis_transform(), "label": f"{STRIP}{row}"}
    for low, high, index in strip.reaches:
        ends, alpha = (
            across(np.clip([low, high], *view), style),
            palette.REACH_ALPHAS[int(index) % 2],
        )
        axes.fill_between(
            ends, foot, foot + 0.87 * HEIGHT, color=colour, alpha=alpha, lw=0, **placed
        )
    for spike in strip.spikes:
        axes.vlines(
            across(spike.place, style), foot + HEIGHT, 1, palette.SPIKE, "dashed", lw=1.2, **placed
        )
    lined = palette.CUT if colour == palette.MODE else colour
    for cut in strip.cuts:
        axes.vlines(across(cut.place, style), foot, 1, lined, "dotted", lw=1, **placed)
    for cut in strip.cut_labels(view):
        at = across(cut.place, style), 0.98 - row * HEIGHT / 2
        axes.text(*at, cut.text, color=lined, va="top", size="small", clip_on=True, **placed)
    for mark in strip.labels(view):
        at = across(mark.place, style), foot + 0.4 * HEIGHT
        along = (mark.place - view[0]) / (view[1] - view[0])
        side = "left" if along < 0.08 else "right" if along > 0.92 else "center"
        axes.text(*at, mark.text, ha=side, va="center", clip_on=True, **placed)
    axes.set_xlim(x_limits, auto=None)
    if axes.get_autoscaley_on():
        _set_top(axes, top)
