"""Two families of kernels, their limits, and what each costs in data."""

import numpy as np

from fkde_core import Kernel
from fkde_core.drawing import palette
from fkde_core.kernel import FAMILIES, classic
from fkde_core.wording.kernels import cautions
from fkde_core.wording.phrases import counted

from ..charts.chart import Chart
from ..charts.kernel import DEGREES, DISTANCES, KERNEL_AXES, MOST_ALPHA, shape_of
from ..charts.layers import dots, line
from .picture import Opening, Picture

SHOWN = {"Kα": "smooth", "Laplace sum": "laplace"}


def _extra_data(efficiency: float) -> float:
    return 100 * (1 / efficiency - 1)


class Kernels(Picture):
    def build(self) -> list[Chart]:
        self.choice("family", "Family", SHOWN)
        self.slider("alpha", "Degree", 2, (0, MOST_ALPHA), step=1)
        self.slider("centre", "β₁ ÷ β₀", 1, (0, 2), step=0.05)
        layers = {
            "kernel": line(palette.KERNEL, "kernel", width=2.5),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dashed", 1.5),
            "epanechnikov": line(palette.DENSITY, "Epanechnikov", "dotdash", 1.5),
            "box": line(palette.TRUTH, "box", "dotted", 1.5),
        }
        self._shape = Chart(self.key, "At equal variance", layers, *KERNEL_AXES)
        self._shape.frame((-4, 4), (0, 0.72))
        self._shape.draw(
            gaussian=(DISTANCES, classic.gaussian(DISTANCES)),
            epanechnikov=(DISTANCES, classic.arch(DISTANCES, 1)),
            box=(DISTANCES, classic.box(DISTANCES)),
        )
        layers = {
            "smooth": line(palette.KERNEL, "Kα"),
            "laplace": line(palette.TRUTH, "Laplace sums", "dotdash"),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dashed", 1.5),
            "now": dots(palette.KERNEL, "kernel", 11),
        }
        axes = ("degree α", "linear"), ("more data, %", "linear")
        self._cost = Chart(f"{self.key}-cost", "Data needed beyond Epanechnikov's", layers, *axes)
        self._cost.frame((-0.5, 15.5), (0, 35))
        self._cost.draw(
            gaussian=([-1, 16], _extra_data(classic.gaussian_efficiency())),
            **{
                name: (
                    DEGREES,
                    [_extra_data(FAMILIES[name](alpha).efficiency()) for alpha in DEGREES.tolist()],
                )
                for name in SHOWN.values()
            },
        )
        return [self._shape, self._cost]

    def opening(self) -> Opening:
        return Opening(None, kernel=self._kernel(), display={"classics": True})

    def _kernel(self) -> Kernel:
        beta = np.array(FAMILIES[self["family"]](int(self["alpha"])).beta)
        beta[1:2] *= self["centre"]
        return Kernel(beta)

    def redraw(self) -> None:
        kernel = self._kernel()
        extra = _extra_data(kernel.efficiency())
        self._shape.draw(kernel=shape_of(kernel))
        self._cost.draw(now=(kernel.alpha, extra))
        self.reading.say(
            f"It has {counted(kernel.smoothness, 'continuous derivative')}, and needs "
            f"{extra:.1f}% more data than the Epanechnikov kernel.",
            *(cautions(kernel)[-1:] if kernel.alpha else ["At degree 0 there is no β₁ to change."]),
        )
