"""The density and its derivative, along the data's axis."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from fkde_core.picture import Picture

from . import palette
from .chart import Chart
from .layers import bars, dots, line
from .window import Window

DECADES = 7  # on a log y axis


class DensityChart(Chart):
    def __init__(self, window: Window, controls: Iterable[Any]) -> None:
        layers = {
            "histogram": bars(palette.DATA),
            "rug": dots(palette.DATA, "", 14, "dash", angle=90, alpha=0.8),
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "curve": line(palette.DENSITY, "estimate", width=2.5),
        }
        super().__init__("density", "Density", layers, controls=controls, zoom=True)
        self._window = window

    def display(self, picture: Picture, view: str, refit: bool, still: bool) -> None:
        window, log_y = self._window, view == "log"
        title = "Distribution function" if view == "cdf" else "Density"
        label = "share at or below" if view == "cdf" else _density_label(window)
        self.set_axes(window.axis, (label, "log" if log_y else "linear"), window.range)
        self.legend.title = title
        x, (edges, heights) = window.to_plot(picture.x), picture.histogram
        peak = max(picture.curve.max(initial=0), picture.truth.max(initial=0))
        if not still and peak > 0:
            if log_y:
                self.frame(y=(peak * 3 / 10**DECADES, peak * 3))
            elif view == "cdf":
                self.frame(y=(0, 1.04))
            else:
                self.keep_in_frame(0, np.clip(heights.max() / 1.15, peak, 1.2 * peak), refit)
        floor = self.figure.y_range.start
        least = floor / 100  # a log axis can't place 0
        edges = window.to_plot(edges)
        self.draw(
            curve=(x, np.maximum(picture.curve, least)),
            truth=(x, np.maximum(picture.truth, least)) if len(picture.truth) else None,
            histogram=None
            if view == "cdf"
            else (edges[:-1], least, edges[1:], np.maximum(heights, least)),
            rug=(window.to_plot(picture.rug), floor),
        )


class DerivativeChart(Chart):
    def __init__(self, window: Window, controls: Iterable[Any]) -> None:
        layers = {
            "zero": line(palette.DATA, width=1),
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "curve": line(palette.DERIVATIVE, "estimate"),
        }
        super().__init__("derivative", "Derivative", layers, controls=controls, zoom=True)
        self._window = window

    def display(self, picture: Picture, order: int, refit: bool, still: bool) -> None:
        window, slope = self._window, picture.derivative
        self.set_axes(window.axis, (["slope", "curvature"][order - 1], "linear"), window.range)
        x, truth = window.to_plot(picture.x), picture.true_derivative
        self.draw(
            zero=(window.to_plot(window.view), 0),
            curve=(x, slope) if len(slope) else None,
            truth=(x, truth) if len(truth) else None,
        )
        if not still and len(slope):
            self.keep_in_frame(min(slope.min(), 0), max(slope.max(), 0), refit)


def _density_label(window: Window) -> str:
    return {"linear": "density", "log": "density of log₁₀ x"}.get(
        window.scale, "density per second"
    )
