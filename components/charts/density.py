"""The density along the data's axis, with the strip of modes beneath it."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from bokeh.models import CustomJSHover, HoverTool

from fkde_core.analysis.curves import Curves, highest_points
from fkde_core.analysis.result import MARKED, Result
from fkde_core.answer.mixture_fit import MixtureFit
from fkde_core.arrays import Bounds, Floats
from fkde_core.drawing import palette
from fkde_core.drawing.strip import HEIGHT, Strip
from fkde_core.modes import Peaks
from fkde_core.wording.peaks import other_peak
from fkde_core.wording.units import DAY

from .chart import Chart
from .layers import area, bars, between, dots, labels, line, lines, strokes, styled_lines
from .window import Window

DECADES = 7  # on a log y axis
TALLEST = 1.3  # times the curve's peak; a taller bar is cut off, and marked
STRIP_LAYERS = "reaches", "between", "spikes", "possible", "shares", "cutoffs", "cutoff_names"
RUG = 1.04 * HEIGHT  # of the way up the plot: just clear of the strip


class DensityChart(Chart):
    mostly_unused = True

    def __init__(self, key: str, window: Window, controls: Iterable[Any] = ()) -> None:
        layers = {
            "histogram": bars(palette.DATA, "data"),
            "rug": dots(palette.DATA, "", 8, "dash", angle=math.pi / 2, line_alpha=0.8),
            "band": area(palette.DENSITY, "95% band"),
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dotdash", 1.8),
            "draft": line(palette.DENSITY, "a first look", "dashed"),
            "groups": styled_lines(),
            "curve": replace(
                line(palette.DENSITY, "estimate", width=2.5), columns=("x", "y", "other")
            ),
            "clipped": dots(palette.DATA, "taller bar", 9, "triangle"),
            "ridge_names": labels(palette.TRUTH, 6, text_align="left", text_font_style="bold"),
            "own": line(palette.MODE, "own bandwidths", width=1.5),
            "reaches": bars(palette.MODE, "", palette.REACH_ALPHAS[0]),
            "between": bars(palette.MODE, "", palette.REACH_ALPHAS[1]),
            "spikes": strokes(palette.SPIKE, "spike", "dashed", 1.8),
            "normals": lines(palette.MIXTURE, "", 1.2),
            "mixture": line(palette.MIXTURE, "mixture of normals", "dashed"),
            "cutoffs": strokes(palette.CUT, "", "dotted", 1.4),
            "cutoff_names": labels(palette.CUT, text_align="left", text_baseline="top"),
            "possible": dots(palette.MODE, "possible mode", 9, "triangle"),
            "shares": labels(palette.TRUTH, text_baseline="middle", text_font_style="bold"),
            "names": labels(palette.TRUTH, text_baseline="top"),
            "bumps": dots(palette.MODE, other_peak(False), 7, fill_alpha=0, line_alpha=0.65),
            "modes": dots(palette.MODE, "mode", 11),
        }
        super().__init__(key, "Density", layers, window.axis, ("", "linear"), controls, window)
        self._window = window

    def display(
        self, curves: Curves, peaks: Peaks | None, result: Result, view: str, refit: bool,
        still: bool,
    ) -> int:  # fmt: skip
        """Returns the number of peaks marked."""
        answer, decisions = result.answer if result.has_answer else None, result.known_decisions
        strip = None if answer is None else answer.outline.strip
        strip = strip if decisions is None else decisions.partition.strip
        window, log_y, cdf = self._window, view == "log", view == "cdf"
        label = "share at or below" if cdf else window.density_label
        self.set_axes(window.axis, (label, "log" if log_y else "linear"))
        self.legend.title = "Distribution function" if cdf else "Density"
        self._hover.tooltips = _tooltips(window.scale, window.view, cdf)
        if window.scale == "asinh":
            formatter: Any = self._hover.formatters["@x"]
            formatter.args = {"c": window.working.asinh}
        self.names["bumps"] = other_peak(answer is not None and answer.merges)
        ticked, scaled = "auto" if log_y else (0, 1e300), not len(curves.ridges)
        self.figure.left[0].update(bounds=ticked, visible=scaled)
        self.figure.center[1].update(bounds=ticked, visible=scaled)
        if not still:
            self._frame_for(curves, view, refit)
        if len(curves.ridges):
            self.draw(**dict.fromkeys(self.layers) | self._ridges(curves) | self._strip(strip))
            return 0
        floor = self.floor
        x, curve, margin = window.to_plot(curves.x), curves.curve, curves.margin

        def seen(y: Floats) -> Floats:
            return np.maximum(y, floor)

        def marks(places: Floats) -> tuple[Floats, Floats] | None:
            return (
                (window.to_plot(places), np.interp(places, curves.x, curve))
                if len(places)
                else None
            )

        if peaks is None:
            modes, bumps = curve[:0], curve[:0] if cdf else highest_points(curves, MARKED)
        else:
            modes, bumps = peaks.places[peaks.significant], peaks.places[~peaks.significant]
        (edges, heights), (own_x, own) = curves.histogram, curves.own
        over = ((edges[:-1] + edges[1:]) / 2)[heights > self._up(1)]
        edges, groups = (
            window.to_plot(edges),
            [(name, seen(y)) for name, y in curves.groups if len(y)],
        )
        tops = [(x[y.argmax()], 0.93 * y.max(), name[:20]) for name, y in groups if not cdf]
        self.draw(
            curve=(x, seen(curve), curves.other),
            own=(window.to_plot(own_x), seen(own)) if len(own) else None,
            band=between(x, seen(curve - margin), curve + margin) if len(margin) else None,
            truth=(x, seen(curves.truth)) if len(curves.truth) else None,
            gaussian=(x, seen(curves.gaussian)) if len(curves.gaussian) else None,
            histogram=None if cdf else (edges[:-1], floor, edges[1:], seen(heights)),
            clipped=None if cdf else (window.to_plot(over), self._up(0.98)),
            rug=(window.to_plot(curves.rug), self._up(RUG)),
            groups=self._group_lines(x, groups),
            names=tuple(zip(*tops, strict=True)) or None,
            ridge_names=None,
            draft=None,
            modes=marks(modes),
            bumps=marks(bumps),
            **self._strip(strip),
            **self._mixture(None if cdf or not decisions else decisions.mixture, floor),
        )
        return len(modes) + len(bumps)

    @property
    def floor(self) -> float:
        """The least height that is drawn, since a log axis can't place 0."""
        return self.figure.y_range.start / 100 if self._scales[1] == "log" else 0.0

    def _render(self) -> None:
        super()._render()
        across: Any = "datetime" if self._scales[0] in ("date", "time") else "printf"
        if self._scales[0] == "asinh":  # back to the data's units
            across = CustomJSHover(code="return String(+(c * Math.sinh(value)).toPrecision(4))")
        formats: Any = {"@x": across, "@y": "printf", "@other": "printf"}
        curve = [self.renderer("curve")]
        self._hover = HoverTool(renderers=curve, mode="vline", visible=False, formatters=formats)
        self.figure.add_tools(self._hover)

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
        styles = palette.GROUPS[: len(groups)]
        keys = [[name, *style] for (name, _), style in zip(groups, styles, strict=True)]
        self.more_keys = [[f"{self._window.split_by}:", "transparent", "none"], *keys] * bool(keys)
        lines = [x] * len(groups), [y for _, y in groups], *zip(*styles, strict=True)
        return lines if groups else None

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
            low * (high / low) ** share if self._scales[1] == "log" else low + (high - low) * share
        )

    def _mixture(self, fit: MixtureFit | None, floor: float) -> dict[str, Any]:
        if fit is None:
            return {"normals": None, "mixture": None}
        x, parts = fit.curves(self._window.view)
        x, parts = self._window.to_plot(x), np.maximum(parts, floor)
        return {"normals": ([x] * len(parts), list(parts)), "mixture": (x, parts.sum(axis=0))}

    def _strip(self, strip: Strip | None) -> dict[str, Any]:
        """Along the foot of the plot, which on a linear axis is below 0."""
        window = self._window
        if strip is None:
            return dict.fromkeys(STRIP_LAYERS)
        foot, middle, top, edge = (self._up(share * HEIGHT) for share in (0, 0.38, 0.76, 0.86))
        reaches = {}
        for name, turn in (("reaches", 0), ("between", 1)):
            left, right, _ = strip.reaches[strip.reaches[:, 2] % 2 == turn].T
            reaches[name] = window.to_plot(left), foot, window.to_plot(right), top
        spikes = window.to_plot([spike.place for spike in strip.spikes])
        marks = strip.labels(window.view)
        places = window.to_plot([mark.place for mark in marks])
        cuts, named = (
            window.to_plot([cut.place for cut in strip.cuts]),
            strip.cut_labels(window.view),
        )
        names = (
            window.to_plot([cut.place for cut in named]),
            self._up(0.99),
            [cut.text for cut in named],
        )
        return dict(
            reaches,
            cutoffs=(cuts, foot, cuts, self._up(1)),
            cutoff_names=names,
            spikes=(spikes, top, spikes, self._up(1)),
            possible=(window.to_plot(strip.possible), edge),
            shares=(places, middle, [mark.text for mark in marks]) if marks else None,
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
        ("density", f"@{density}{{%.3g}}"),
        ("share below", f"@{below}{{%.3f}}"),
    ]
