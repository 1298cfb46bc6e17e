"""Plots with the bandwidth on an axis. A click on any of them sets it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from fkde_core.arrays import Bounds, Floats, Ints
from fkde_core.bandwidth.validation import Scores
from fkde_core.drawing import palette
from fkde_core.modes.scale_space import FALLING, RISING, UNSURE, ModeTree

from .chart import Chart
from .layers import Layer, bars, labels, line, strokes
from .window import Window

NOW = line(palette.KERNEL, "now", width=2.5)


class _ByBandwidth(Chart):
    """The data's axis across, and the bandwidth upward."""

    def __init__(
        self, key: str, title: str, layers: Mapping[str, Layer], window: Window,
        choose: Callable[[float], None],
    ) -> None:  # fmt: skip
        super().__init__(key, title, {**layers, "now": NOW}, window.axis, ("", "log"), (), window)
        self._window = window
        self.on_tap = lambda _, y: choose(y * window.bw_unit[1])

    def mark(self, bw: float, widths: Floats) -> None:
        window, (name, size) = self._window, self._window.bw_unit
        self.set_axes(window.axis, (f"bandwidth, {name}" if name else "bandwidth", "log"))
        self.frame(y=(widths[0] / size, widths[-1] / size))
        self.draw(now=(window.to_plot(window.view), bw / size))


class SlopeMap(_ByBandwidth):
    def __init__(self, window: Window, choose: Callable[[float], None]) -> None:
        layers = {
            "rising": bars(palette.RISING, "rising", 0.75, "/"),
            "falling": bars(palette.FALLING, "falling", 0.75, "\\"),
            "unsure": bars(palette.DATA, "unsure", 0.3),
        }
        super().__init__("sizer", "Slope (SiZer)", layers, window, choose)
        self.more_keys = [["blank: too few values", "transparent", "none"]]

    def display(self, verdicts: Ints, widths: Floats, view: Bounds) -> None:
        x = self._window.to_plot(np.linspace(*view, verdicts.shape[1] + 1))
        y, half = widths / self._window.bw_unit[1], np.sqrt(widths[1] / widths[0])
        for name, verdict in {"rising": RISING, "falling": FALLING, "unsure": UNSURE}.items():
            rows, edges = np.nonzero(np.diff(verdicts == verdict, prepend=False, append=False))
            level = y[rows[::2]]
            self.draw(**{name: (x[edges[::2]], level / half, x[edges[1::2]], level * half)})


class TreeChart(_ByBandwidth):
    def __init__(self, window: Window, choose: Callable[[float], None]) -> None:
        layers = {
            "bumps": strokes(palette.MODE, "lost in noise", "dotted", 1.2, alpha=0.7),
            "modes": strokes(palette.MODE, "stands out", width=3.5, line_cap="round"),
        }
        super().__init__("tree", "Mode tree", layers, window, choose)

    def display(self, tree: ModeTree) -> None:
        to_plot, size = self._window.to_plot, self._window.bw_unit[1]
        for name, significant in (("bumps", False), ("modes", True)):
            x0, y0, x1, y1 = tree.branches(significant)
            self.draw(**{name: (to_plot(x0), y0 / size, to_plot(x1), y1 / size)})


class ScoreChart(Chart):
    def __init__(
        self, window: Window, choose: Callable[[float], None], controls: Iterable[Any]
    ) -> None:
        layers = {
            "rules": strokes(palette.TRUTH, "rules", "dotted", 1.2),
            "score": line(palette.DENSITY, "score"),
            "names": labels(palette.TRUTH, text_align="left", offset=4),
            "now": NOW,
        }
        axes = ("bandwidth", "log"), ("lower is better", "linear")
        super().__init__("scores", "Cross-validation", layers, *axes, controls)
        self._window = window
        self.on_tap = lambda x, _: choose(x * window.bw_unit[1])

    def display(self, scores: Scores, choices: Mapping[str, float]) -> None:
        name, size = self._window.bw_unit
        self.set_axes(
            (f"bandwidth, {name}" if name else "bandwidth", "log"), ("lower is better", "linear")
        )
        rules = sorted(choices, key=lambda rule: choices[rule])
        x = np.array([choices[rule] for rule in rules]) / size
        low = scores.scores.min()
        span = float(np.quantile(scores.scores, 0.8) - low) or abs(low) or 1.0
        heights = low + span * np.linspace(1.05, 0.3, len(rules))
        ends = min(scores.widths[0] / size, x[0] / 1.2), max(scores.widths[-1] / size, 2 * x[-1])
        self.frame(ends, (low - span / 10, low + 1.2 * span))
        self.draw(
            score=(scores.widths / size, np.minimum(scores.scores, low + 100 * span)),
            rules=(x, low - span, x, heights),
            names=(x, heights, rules),
        )

    def mark(self, bw: float) -> None:
        span = self.figure.y_range
        self.draw(now=(bw / self._window.bw_unit[1], [span.start, span.end]))
