"""The density and its derivative, along the data's axis."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from fkde_core import Answer
from fkde_core.analysis.curves import Curves, highest_points
from fkde_core.analysis.result import MARKED
from fkde_core.arrays import Floats
from fkde_core.drawing import palette
from fkde_core.drawing.strip import HEIGHT
from fkde_core.modes import Peaks

from .chart import Chart
from .layers import area, bars, between, dots, labels, line, strokes, styled_lines
from .window import Window

DECADES = 7  # on a log y axis
RUG = 1.04 * HEIGHT  # of the way up the plot: just clear of the strip


class DensityChart(Chart):
    def __init__(self, key: str, window: Window, controls: Iterable[Any] = ()) -> None:
        layers = {
            "histogram": bars(palette.DATA, "data"),
            "rug": dots(palette.DATA, "", 8, "dash", angle=90, alpha=0.8),
            "band": area(palette.DENSITY, "95% band"),
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dotdash", 1.8),
            "groups": styled_lines(),
            "curve": line(palette.DENSITY, "estimate", width=2.5),
            "own": line(palette.MODE, "own bandwidths", width=1.5),
            "reaches": bars(palette.MODE, "", palette.REACH_ALPHAS[0]),
            "between": bars(palette.MODE, "", palette.REACH_ALPHAS[1]),
            "spikes": strokes(palette.SPIKE, "spike", "dashed", 1.8),
            "possible": dots(palette.MODE, "possible mode", 9, "triangle"),
            "shares": labels(palette.TRUTH, text_baseline="middle", text_font_style="bold"),
            "names": labels(palette.TRUTH, text_baseline="top"),
            "bumps": dots(palette.MODE, "not a mode", 7, fill_alpha=0, line_alpha=0.65),
            "modes": dots(palette.MODE, "mode", 11),
        }
        super().__init__(key, "Density", layers, window.axis, ("", "linear"), controls, window)
        self._window = window

    def display(
        self, curves: Curves, peaks: Peaks | None, answer: Answer | None, view: str, refit: bool,
        still: bool,
    ) -> int:  # fmt: skip
        """Returns the number of peaks marked."""
        window, log_y, cdf = self._window, view == "log", view == "cdf"
        label = "share at or below" if cdf else window.density_label
        self.set_axes(window.axis, (label, "log" if log_y else "linear"))
        self.legend.title = "Distribution function" if cdf else "Density"
        (edges, heights), curve, margin = curves.histogram, curves.curve, curves.margin
        own_x, own = curves.own
        peak = curve.max(initial=0) + margin.max(initial=0)
        peak = max(peak, curves.truth.max(initial=0), own.max(initial=0))
        if not still and peak > 0:
            tallest = heights.max() / 1.15
            if log_y:
                self.frame(y=(peak * 3 / 10**DECADES, peak * 3))
            elif cdf:
                self.frame(y=(-1.04 * HEIGHT, 1.04))
            else:
                top = max(tallest, peak) if curves.bars else np.clip(tallest, peak, 1.2 * peak)
                self.keep_in_frame(0, top, refit, below=HEIGHT)
        x, edges = window.to_plot(curves.x), window.to_plot(edges)
        floor = self.figure.y_range.start if log_y else 0.0
        self._draw_strip(answer, log_y)

        def seen(y: Floats) -> Floats:
            return np.maximum(y, floor / 100)  # a log axis can't place 0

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
        groups = [(name, seen(y)) for name, y in curves.groups if len(y)]
        styles = palette.GROUPS[: len(groups)]
        self.more_keys = [[name, *style] for (name, _), style in zip(groups, styles, strict=True)]
        tops = [(x[y.argmax()], 0.93 * y.max(), name[:20]) for name, y in groups if not cdf]
        self.draw(
            curve=(x, seen(curve)),
            own=(window.to_plot(own_x), seen(own)) if len(own) else None,
            band=between(x, seen(curve - margin), curve + margin) if len(margin) else None,
            truth=(x, seen(curves.truth)) if len(curves.truth) else None,
            gaussian=(x, seen(curves.gaussian)) if len(curves.gaussian) else None,
            histogram=None if cdf else (edges[:-1], floor / 100, edges[1:], seen(heights)),
            rug=(window.to_plot(curves.rug), self._up(RUG)),
            groups=([x] * len(groups), [y for _, y in groups], *zip(*styles, strict=True))
            if groups
            else None,
            names=tuple(zip(*tops, strict=True)) or None,
            modes=marks(modes),
            bumps=marks(bumps),
        )
        return len(modes) + len(bumps)

    def _up(self, share: float) -> float:
        """The y at this share of the plot's height."""
        low, high = self.figure.y_range.start, self.figure.y_range.end
        return (
            low * (high / low) ** share if self._scales[1] == "log" else low + (high - low) * share
        )

    def _draw_strip(self, answer: Answer | None, log_y: bool) -> None:
        """Along the foot of the plot, which on a linear axis is below 0."""
        figure, window = self.figure, self._window
        figure.yaxis[0].bounds = figure.ygrid[0].bounds = "auto" if log_y else (0, 1e300)
        if answer is None:
            self.draw(**dict.fromkeys(("reaches", "between", "spikes", "possible", "shares")))
            return
        foot, middle, top, edge = (self._up(share * HEIGHT) for share in (0, 0.38, 0.76, 0.86))
        strip = answer.outline.strip
        for name, turn in (("reaches", 0), ("between", 1)):
            left, right, _ = strip.reaches[strip.reaches[:, 2] % 2 == turn].T
            self.draw(**{name: (window.to_plot(left), foot, window.to_plot(right), top)})
        spikes = window.to_plot([spike.place for spike in strip.spikes])
        marks = strip.labels(window.view)
        places = window.to_plot([mark.place for mark in marks])
        self.draw(
            spikes=(spikes, top, spikes, self._up(1)),
            possible=(window.to_plot(strip.possible), edge),
            shares=(places, middle, [mark.text for mark in marks]) if marks else None,
        )


class DerivativeChart(Chart):
    def __init__(self, window: Window, controls: Iterable[Any]) -> None:
        layers = {
            "zero": line(palette.DATA, width=1),
            "band": area(palette.DERIVATIVE, "95% band"),
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "curve": line(palette.DERIVATIVE, "estimate"),
        }
        super().__init__(
            "derivative", "Derivative", layers, window.axis, ("", "linear"), controls, window
        )
        self._window = window

    def display(self, curves: Curves, order: int, refit: bool, still: bool) -> None:
        window, slope, margin = self._window, curves.derivative, curves.derivative_margin
        self.set_axes(window.axis, (["slope", "curvature"][order - 1], "linear"))
        x, truth = window.to_plot(curves.x), curves.true_derivative
        refused = len(x) and not len(slope)
        self.legend.title = (
            "A kernel with a corner has no second derivative" if refused else "Derivative"
        )
        self.draw(
            zero=(window.to_plot(window.view), 0),
            band=between(x, slope - margin, slope + margin) if len(margin) else None,
            curve=(x, slope) if len(slope) else None,
            truth=(x, truth) if len(truth) else None,
        )
        if not still and len(slope):
            spread = margin if len(margin) else 0
            self.keep_in_frame(
                min((slope - spread).min(), 0), max((slope + spread).max(), 0), refit
            )
