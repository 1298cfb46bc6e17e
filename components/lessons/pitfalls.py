"""A misleading estimate, and the same with its remedy."""

import numpy as np

from fkde_core.drawing import palette
from fkde_core.teaching.pitfalls import PITFALLS, count_peaks, density_of_x, estimate
from fkde_core.wording.phrases import counted

from ..charts.chart import Chart
from ..charts.layers import line
from .picture import Picture

CASES = {"A boundary": "boundary", "Rounding": "rounding", "A long tail": "tail"}


class Pitfalls(Picture):
    def build(self) -> list[Chart]:
        self.choice("case", "Pitfall", CASES)
        self.tick("remedy", "Apply the remedy")
        layers = {
            "truth": line(palette.TRUTH, "truth", "dashed", 1.5),
            "curve": line(palette.DENSITY, "estimate", width=2.5),
        }
        self._chart = Chart(
            self.key, "2,000 values", layers, ("x", "linear"), ("density", "linear")
        )
        return [self._chart]

    def redraw(self) -> None:
        case = self["case"]
        pitfall, log_y = PITFALLS[case], case == "tail"
        kde, x = estimate(pitfall, self["remedy"]), np.linspace(*pitfall.view, 901)
        curve, truth = density_of_x(kde, x), pitfall.truth(x)
        self._chart.set_axes(("x", "linear"), ("density", "log" if log_y else "linear"))
        self._chart.frame(pitfall.view, (1e-5, 2) if log_y else (0, 1.15 * truth.max()))
        self._chart.draw(truth=(x, truth), curve=(x, np.maximum(curve, 1e-9)))
        if case == "boundary":
            self.reading.say(
                f"At 0 the estimate is {kde.pdf(0):.2f} where the truth is 1, and "
                f"{kde.cdf(0):.1%} of its area lies below 0."
            )
        else:
            width = f"{kde.bw:.2g}{' decades' * kde.log}"
            self.reading.say(
                f"At a bandwidth of {width}, the curve has {counted(count_peaks(curve), 'peak')}."
            )
