"""The density along the data's axis, with the strip of modes beneath it."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from bokeh.models import CustomJSHover, HoverTool

from fkde_core.analysis.curves import NOTHING, Curves, highest_points
from fkde_core.analysis.result import MARKED, Result
from fkde_core.answer.mixture_fit import MixtureFit
from fkde_core.arrays import Bounds, Floats
from fkde_core.drawing import palette
from fkde_core.drawing.strip import HEIGHT, Strip
from fkde_core.modes import Peaks
from fkde_core.wording.peaks import other_peak
from fkde_core.wording.units import DAY

from ..background import on_page
from .chart import Chart
from .layers import area, bars, between, dots, labels, line, lines, strokes, styled_lines
from .window import Window

DECADES = 7  # on a log y axis
TALLEST = 1.3  # times the curve's peak; a taller bar is cut off, and marked
USUAL_WIDTH = 800  # pixels, at which a letter of the strip takes the share that it reckons with
RESIZED = 0.05  # of the width; a smaller change, as new tick labels make, moves no label
RUG = 1.04 * HEIGHT  # of the way up the plot: just clear of the strip


class DensityChart(Chart):
    mostly_unused = True

    def __init__(self, key: str, window: Window, controls: Iterable[Any] = ()) -> None:
        layers = {
            "histogram": bars(palette.DATA, "histogram"),
            "rug": dots(palette.DATA, "values", 8, "dash", angle=math.pi / 2, line_alpha=0.8),
            "band": area(palette.DENSITY, "95% band"),
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dotdash", 1.8),
            "draft": line(palette.DENSITY, "a first look", "dashed"),
            "groups": styled_lines(),
            "curve": replace(
                line(palette.DENSITY, "estimate", width=2.5), columns=("x", "y", "other")
            ),
            "clipped": dots(palette.DATA, "bar too tall to fit", 9, "triangle"),
            "ridge_names": labels(palette.TRUTH, 6, text_align="left", text_font_style="bold"),
            "own": line(palette.MODE, "a bandwidth for each mode", width=1.5),
            "reaches": bars(palette.BANDS[0], "group and its share", 1),
            "between": bars(palette.BANDS[1], "", 1),
            "spikes": strokes(palette.SPIKE, "spike", "dashed", 1.8),
            "normals": lines(palette.MIXTURE, "each normal", 1.2),
            "mixture": line(palette.MIXTURE, "mixture of normals", "dashed"),
            "cutoffs": strokes(palette.CUT, "cut-off", "dotted", 1.4),
            "cutoff_names": labels(palette.CUT, text_align="left", text_baseline="top"),
            "possible": dots(palette.MODE, "possible mode", 9, "triangle"),
            "shares": labels(palette.ON_BANDS, text_baseline="middle", text_font_style="bold"),
            "spike_shares": labels(
                palette.ON_BANDS,
                text_baseline="middle",
                background_fill_color=palette.BY_SPIKE,
                padding=(2, 0),
            ),
            "bumps": dots(palette.MODE, other_peak(False), 7, fill_alpha=0, line_alpha=0.65),
            "modes": dots(palette.MODE, "mode", 11),
        }
        super().__init__(key, "Density", layers, window.axis, ("", "linear"), controls, window)
        self._window, self.width = window, USUAL_WIDTH
        self._shown_strip: Strip | None = None

    def display(
        self,
        curves: Curves,
        peaks: Peaks | None,
        result: Result,
        view: str,
        refit: bool,
        still: bool,
    ) -> int:
        """Returns the number of peaks marked. ``peaks`` is None while they are being sought.

        The y axis stays as it is if ``still``, and is fitted to the curve anew if ``refit``.
        """
        answer, decisions = result.answer if result.has_answer else None, result.known_decisions
        if decisions is not None:
            strip: Strip | None = decisions.partition.strip
        else:
            strip = None if answer is None else answer.outline.strip
        self.names["bumps"] = other_peak(answer is not None and answer.merges)
        self._label_axes(view, as_ridges=bool(len(curves.ridges)))
        if not still:
            self._frame_for(curves, view, refit)
        self._shown_strip = strip
        layers = dict.fromkeys(self.layers) | self._strip(strip)
        if len(curves.ridges):
            self.draw(**layers | self._ridges(curves))
            return 0
        cdf = view == "cdf"
        if peaks is not None:
            modes, bumps = peaks.places[peaks.significant], peaks.places[~peaks.significant]
        else:
            modes, bumps = NOTHING, NOTHING if cdf else highest_points(curves, MARKED)
        layers |= self._curves(curves)
        for name, places in (("modes", modes), ("bumps", bumps)):
            if len(places):
                heights = np.interp(places, curves.x, curves.curve)
                layers[name] = self._window.to_plot(places), heights
        if not cdf:
            layers |= self._histogram(*curves.histogram)
        if not cdf and decisions and decisions.mixture:
            layers |= self._mixture(decisions.mixture)
        self.draw(**layers)
        return len(modes) + len(bumps)

    def _label_axes(self, view: str, as_ridges: bool) -> None:
        window, log_y, cdf = self._window, view == "log", view == "cdf"
        label = "share at or below" if cdf else window.density_label
        self.set_axes(window.axis, (label, "log" if log_y else "linear"))
        self.y_unit = 1.0 if cdf else window.per[1]
        self.legend.title = "Distribution function" if cdf else "Density"
        self._hover.tooltips = _tooltips(window.scale, window.view, cdf)
        if window.scale == "asinh":
            formatter: Any = self._hover.formatters["@x"]
            formatter.args = {"c": window.working.asinh}
        ticked = "auto" if log_y else (0, 1e300)  # the strip lies below 0, and needs no ticks
        for axis_or_grid in (self.figure.left[0], self.figure.center[1]):
            axis_or_grid.update(bounds=ticked, visible=not as_ridges)

    def _curves(self, curves: Curves) -> dict[str, Any]:
        to_plot, floor = self._window.to_plot, self.floor
        x, curve, margin, (own_x, own) = to_plot(curves.x), curves.curve, curves.margin, curves.own

        def seen(y: Floats) -> Floats:
            return np.maximum(y, floor)

        return {
            "curve": (x, seen(curve), curves.other),
            "own": (to_plot(own_x), seen(own)) if len(own) else None,
            "band": between(x, seen(curve - margin), curve + margin) if len(margin) else None,
            "truth": (x, seen(curves.truth)) if len(curves.truth) else None,
            "gaussian": (x, seen(curves.gaussian)) if len(curves.gaussian) else None,
            "rug": (to_plot(curves.rug), self._up(RUG)),
            "groups": self._group_lines(
                x, [(name, seen(y)) for name, y in curves.groups if len(y)]
            ),
        }

    def _histogram(self, edges: Floats, heights: Floats) -> dict[str, Any]:
        to_plot, floor = self._window.to_plot, self.floor
        too_tall = ((edges[:-1] + edges[1:]) / 2)[heights > self._up(1)]
        return {
            "histogram": (
                to_plot(edges[:-1]),
                floor,
                to_plot(edges[1:]),
                np.maximum(heights, floor),
            ),
            "clipped": (to_plot(too_tall), self._up(0.98)),
        }

    @property
    def floor(self) -> float:
        """The least height that is drawn, since a log axis can't place 0."""
        return self.figure.y_range.start / 100 if self.scales[1] == "log" else 0.0

    def _render(self) -> None:
        super()._render()
        across: Any = "datetime" if self.scales[0] in ("date", "time") else "printf"
        if self.scales[0] == "asinh":  # back to the data's units
            across = CustomJSHover(code="return String(+(c * Math.sinh(value)).toPrecision(4))")
        formats: Any = {"@x": across, "@y": "printf", "@other": "printf"}
        curve = [self.renderer("curve")]
        self._hover = HoverTool(renderers=curve, mode="vline", visible=False, formatters=formats)
        self.figure.add_tools(self._hover)
        self.figure.on_change("inner_width", self._resized)

    def _resized(self, attr: str, old: Any, new: int) -> None:
        """The strip has as many labels as fit."""
        if new > 0 and abs(new / self.width - 1) > RESIZED:
            self.width = new
            on_page(self.figure.document, self._relabel)

    def _relabel(self) -> None:
        self.draw(**self._strip(self._shown_strip))

    def present(self, large: bool) -> None:
        super().present(large)
        self._relabel()

    def _frame_for(self, curves: Curves, view: str, refit: bool) -> None:
        feet = curves.ridges if len(curves.ridges) else [0] * len(curves.groups)
        peak = max(
            (foot + y.max(initial=0) for foot, (_, y) in zip(feet, curves.groups, strict=True)),
            default=0,
        )
        if not len(curves.ridges):
            banded = curves.curve.max(initial=0) + curves.margin.max(initial=0)
            peak = max(peak, banded, curves.truth.max(initial=0), curves.own[1].max(initial=0))
        if not peak > 0:
            return
        if view == "log":
            self.frame(y=(peak * 3 / 10**DECADES, peak * 3))
        elif view == "cdf":
            self.frame(y=(-1.04 * HEIGHT, 1.04))
        else:
            tallest = 0 if len(curves.ridges) else curves.histogram[1].max() / 1.15
            top = max(tallest, peak) if curves.bars else np.clip(tallest, peak, TALLEST * peak)
            self.keep_in_frame(0, top, refit, below=HEIGHT)

    def _group_lines(self, x: Floats, groups: list[tuple[str, Floats]]) -> tuple[Any, ...] | None:
        if not groups:
            self.more_keys = []
            return None
        styles = palette.GROUPS[: len(groups)]
        keys = [[name, *style] for (name, _), style in zip(groups, styles, strict=True)]
        self.more_keys = [[f"{self._window.split_by}:", "transparent", "none"], *keys]
        colours, dashes = zip(*styles, strict=True)
        return [x] * len(groups), [y for _, y in groups], colours, dashes

    def _ridges(self, curves: Curves) -> dict[str, Any]:
        """Only the groups: the whole would lie across them."""
        x, feet = self._window.to_plot(curves.x), curves.ridges
        groups = [(name, foot + y) for (name, y), foot in zip(curves.groups, feet, strict=True)]
        start, names = self._window.to_plot(self._window.view[0]), [name[:30] for name, _ in groups]
        return {"groups": self._group_lines(x, groups), "ridge_names": (start, feet, names)}

    def _up(self, share: float) -> float:
        """The y at this share of the plot's height."""
        low, high = self.figure.y_range.start, self.figure.y_range.end
        return (
            low * (high / low) ** share if self.scales[1] == "log" else low + (high - low) * share
        )

    def _mixture(self, fit: MixtureFit) -> dict[str, Any]:
        x, parts = fit.curves(self._window.view)
        x, parts = self._window.to_plot(x), np.maximum(parts, self.floor)
        return {"normals": ([x] * len(parts), list(parts)), "mixture": (x, parts.sum(axis=0))}

    def _strip(self, strip: Strip | None) -> dict[str, Any]:
        """Along the foot of the plot, which on a linear axis is below 0."""
        window = self._window
        if strip is None:
            return {}
        foot, middle, top, edge = (self._up(share * HEIGHT) for share in (0, 0.38, 0.76, 0.86))
        reaches = {}
        for name, turn in (("reaches", 0), ("between", 1)):
            left, right, _ = strip.reaches[strip.reaches[:, 2] % 2 == turn].T
            reaches[name] = window.to_plot(left), foot, window.to_plot(right), top
        spikes = window.to_plot([spike.place for spike in strip.spikes])
        size = self._size * USUAL_WIDTH / self.width
        fitting = strip.labels(window.view, size)
        shares: dict[str, Any] = {}
        for name, of_spikes in (("shares", False), ("spike_shares", True)):
            marks = [mark for mark in fitting if mark.text.startswith("spike") == of_spikes]
            shares[name] = window.to_plot([m.place for m in marks]), middle, [m.text for m in marks]
        cuts, named = (
            window.to_plot([cut.place for cut in strip.cuts]),
            strip.cut_labels(window.view, size),
        )
        names = (
            window.to_plot([cut.place for cut in named]),
            self._up(0.99),
            [cut.text for cut in named],
        )
        return dict(
            reaches | shares,
            cutoffs=(cuts, foot, cuts, self._up(1)),
            cutoff_names=names,
            spikes=(spikes, top, spikes, self._up(1)),
            possible=(window.to_plot(strip.possible), edge),
        )


def _tooltips(scale: str, view: Bounds, cdf: bool) -> list[tuple[str, str]]:
    """A value gets the digits that tell apart a thousand places in the view."""
    far = max(map(abs, view)) / (view[1] - view[0])
    digits = 4 if scale == "log" else min(4 + max(math.floor(math.log10(far)), 0), 15)
    clock = {"date": "%F" if view[1] - view[0] > 100 * DAY else "%F %T", "time": "%T"}
    decimals = max(3 - math.floor(math.log10(view[1] - view[0])), 0)
    fixed = scale == "linear" and decimals <= 8 and max(map(abs, view)) < 1e15
    value = clock.get(scale, f"%.{decimals}f" if fixed else f"%.{digits}g")
    density, below = ("other", "y") if cdf else ("y", "other")
    return [
        ("value", f"@x{{{value}}}"),
        ("share per second" if scale in clock else "density", f"@{density}{{%.3g}}"),
        ("share below", f"@{below}{{%.3f}}"),
    ]
