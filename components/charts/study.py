"""One line for each of the study's estimators."""

import numpy as np

from fkde_core.drawing import palette
from fkde_core.study.costs import Lines
from fkde_core.study.methods import METHODS, ON_GRID

from .chart import Chart
from .layers import line

# Colour tells the kernel, and the dash the way of computing it; width parts K1 from K4.
STYLES = {
    "direct": (palette.GAUSSIAN, "solid", 1.5),
    "taylor": (palette.GAUSSIAN, "dotdash", 1.8),
    "binned": (palette.GAUSSIAN, "dashed", 1.8),
    "fft": (palette.GAUSSIAN, "dotted", 2.2),
    "k1": (palette.KERNEL, "solid", 1),
    "k4": (palette.DENSITY, "solid", 3),
    "binned-k1": (palette.KERNEL, "dashed", 1),
    "binned-k4": (palette.DENSITY, "dashed", 3),
}


class MethodsChart(Chart):
    def __init__(self, key: str, title: str, x: tuple[str, str], y: tuple[str, str]) -> None:
        layers = {m: line(STYLES[m][0], METHODS[m].label, *STYLES[m][1:]) for m in ON_GRID}
        super().__init__(key, title, layers, x, y)
        self._log_y = y[1] == "log"

    def display(self, curves: Lines) -> None:
        shown = {key: (x[y >= 0], y[y >= 0]) for key, (x, y) in curves.items() if (y >= 0).any()}
        x, y = map(np.concatenate, zip(*shown.values(), strict=True))
        self.frame(
            (x.min(), x.max()), (y.min() / 2, y.max() * 2) if self._log_y else (0, y.max() * 1.1)
        )
        self.draw(**shown)
