"""The slope or curvature, along the data's axis."""

from collections.abc import Iterable
from typing import Any

from fkde_core.analysis.curves import Curves
from fkde_core.drawing import palette

from .chart import Chart
from .layers import area, between, line
from .window import Window


class DerivativeChart(Chart):
    mostly_unused = True

    def __init__(self, window: Window, controls: Iterable[Any]) -> None:
        layers = {
            "zero": line(palette.DATA, width=1),
            "band": area(palette.DERIVATIVE, "95% band"),
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "draft": line(palette.DERIVATIVE, "a first look", "dashed"),
            "curve": line(palette.DERIVATIVE, "estimate"),
        }
        super().__init__(
            "derivative", "Derivative", layers, window.axis, ("", "linear"), controls, window
        )
        self._window = window

    def display(self, curves: Curves, order: int, refit: bool, still: bool) -> None:
        window, slope, margin = self._window, curves.derivative, curves.derivative_margin
        self.set_axes(window.axis, (["slope", "curvature"][order - 1], "linear"))
        self.y_unit = window.per[1] ** (order + 1)
        x, truth = window.to_plot(curves.x), curves.true_derivative
        refused = len(x) and not len(slope)
        self.legend.title = (
            "A kernel with a corner has no second derivative" if refused else "Derivative"
        )
        self.draw(
            draft=None,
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
