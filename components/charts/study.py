"""The study's plots. Every line is named where it ends."""

import numpy as np
from bokeh.models import FixedTicker, LogTickFormatter

from fkde_core.arrays import Floats
from fkde_core.drawing import palette
from fkde_core.study.costs import Lines
from fkde_core.study.findings import KERNELS, LETTERS, Ratios
from fkde_core.study.methods import METHODS, ON_GRID

from .chart import Chart
from .layers import dots, labels, line

STYLES = {
    "direct": (palette.GAUSSIAN, "solid", 2),
    "taylor": (palette.MODE, "dotdash", 1.8),
    "binned": (palette.TRUTH, "dashed", 1.8),
    "fft": (palette.SPIKE, "dotted", 2.2),
    "k1": (palette.KERNEL, "solid", 2),
    "k4": (palette.DENSITY, "solid", 3),
    "k7": (palette.DERIVATIVE, "solid", 2),
    "binned-k1": (palette.KERNEL, "dashed", 1.2),
    "binned-k4": (palette.DENSITY, "dashed", 1.2),
}
MARKERS = {"k1": "circle", "k4": "square", "k7": "triangle"}
ROOM, LINE = 0.36, 0.062  # for the names: of the lines' width, and of the plot's height


def _apart(heights: Floats) -> Floats:
    """Shares of the plot's height, moved as little as will keep each clear of the next."""
    order, steps = np.argsort(heights), LINE * np.arange(len(heights))
    lifted = np.maximum.accumulate(np.maximum(heights[order], LINE / 2) - steps)
    moved = np.empty(len(heights))
    moved[order] = np.minimum(lifted, 1 - LINE / 2 - steps[-1]) + steps
    return moved


class MethodsChart(Chart):
    mostly_unused = True

    def __init__(self, key: str, title: str, x: tuple[str, str], y: tuple[str, str]) -> None:
        layers = {m: line(STYLES[m][0], "", *STYLES[m][1:]) for m in ON_GRID}
        for m in ON_GRID:
            layers[f"{m} name"] = labels(STYLES[m][0], 5, text_align="left", text_baseline="middle")
        super().__init__(key, title, layers, x, y)
        self._logs = x[1] == "log", y[1] == "log"
        if self._logs[0]:
            self.figure.below[0].formatter = LogTickFormatter()

    def display(self, curves: Lines) -> None:
        shown = {key: (x[y >= 0], y[y >= 0]) for key, (x, y) in curves.items() if (y >= 0).any()}
        (x, y), (log_x, log_y) = map(np.concatenate, zip(*shown.values(), strict=True)), self._logs
        end = x.max() * (x.max() / x.min()) ** ROOM if log_x else x.max() + ROOM * np.ptp(x)
        low, high = (y.min() / 2, y.max() * 2) if log_y else (0, y.max() * 1.1)
        self.frame((x.min(), end), (low, high))
        lasts = np.array([own[-1] for _, own in shown.values()])
        shares = _apart(np.log(lasts / low) / np.log(high / low) if log_y else lasts / high)
        heights = low * (high / low) ** shares if log_y else shares * high
        names = {
            f"{key} name": (own[-1], height, METHODS[key].label)
            for (key, (own, _)), height in zip(shown.items(), heights, strict=True)
        }
        self.draw(**shown, **names)


class RatiosChart(Chart):
    """Each kernel's error over the Gaussian's: rings for the paper's, and dots for a run."""

    def __init__(self, table: str, title: str) -> None:
        self._kernels = KERNELS[table]
        layers = {"gaussian": line(palette.GAUSSIAN, "Gaussian", "dashed", 1.5)}
        for key in self._kernels:
            style = STYLES[key][0], key.upper()
            layers[f"printed {key}"] = dots(*style, 13, MARKERS[key], fill_alpha=0, line_width=1.5)
            layers[key] = dots(style[0], "", 7, MARKERS[key])
        axes = ("the paper's density", "linear"), ("error ÷ the Gaussian's", "linear")
        super().__init__(f"study-{table}", title, layers, *axes)
        places = list(range(len(LETTERS)))
        names = {place: f"({letter})" for place, letter in zip(places, LETTERS, strict=True)}
        self.figure.below[0].update(ticker=FixedTicker(ticks=places), major_label_overrides=names)
        self.frame((-0.6, len(LETTERS) - 0.4), (0.75, 1.4 if table == "derivative" else 1.2))
        self.draw(gaussian=([-1, len(LETTERS)], 1))

    def display(self, ratios: Ratios, printed: bool = False) -> None:
        middle = (len(self._kernels) - 1) / 2
        for i, key in enumerate(self._kernels):
            places = [LETTERS.index(at) + 0.22 * (i - middle) for at in ratios[key]]
            self.draw(**{"printed " * printed + key: (places, list(ratios[key].values()))})
