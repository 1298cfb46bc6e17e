"""The kernel's shape, and its efficiency among the others."""

from functools import cache

import numpy as np

from fkde_core import Kernel, shapes
from fkde_core.arrays import Floats

from . import palette
from .chart import Chart
from .layers import dots, line

MOST_ALPHA = 15
DEGREES = np.arange(MOST_ALPHA + 1)


class KernelChart(Chart):
    def __init__(self) -> None:
        layers = {
            "kernel": line(palette.KERNEL, "yours", width=2.5),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dashed", 1.5),
        }
        super().__init__(
            "kernel", "Kernel", layers, ("distance, in bandwidths", "linear"), ("weight", "linear")
        )
        self._u = np.linspace(-4, 4, 241)
        self.frame((-4, 4), (0, 0.75))
        self.draw(gaussian=(self._u, shapes.gaussian(self._u)))

    def display(self, kernel: Kernel, still: bool = False) -> None:
        curve = kernel.sd * kernel(self._u * kernel.sd)
        self.draw(kernel=(self._u, curve))
        if not still:
            self.frame(y=(0, max(0.75, 1.05 * curve.max())))


@cache
def _smooth_efficiencies(derivative: int) -> Floats:
    return np.array(
        [Kernel.smooth(alpha).efficiency(derivative) for alpha in range(MOST_ALPHA + 1)]
    )


class EfficiencyChart(Chart):
    def __init__(self) -> None:
        layers = {
            "density": line(palette.DENSITY, "Kα density"),
            "derivative": line(palette.DERIVATIVE, "Kα derivative", "dotdash"),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dashed", 1.2),
            "density_now": dots(palette.KERNEL, "yours", 11),
            "derivative_now": dots(palette.KERNEL, "", 12, "diamond"),
        }
        axes = ("degree α", "linear"), ("relative efficiency", "linear")
        super().__init__("efficiency", "Efficiency", layers, *axes)
        self.frame((-0.5, 15.5), (0.4, 1.02))
        density, derivative = shapes.gaussian_efficiency(0), shapes.gaussian_efficiency(1)
        self.draw(
            density=(DEGREES, _smooth_efficiencies(0)),
            derivative=(DEGREES, _smooth_efficiencies(1)),
            gaussian=([-1, 16, np.nan, -1, 16], [density, density, np.nan, derivative, derivative]),
        )

    def display(self, kernel: Kernel, still: bool = False) -> None:
        density, derivative = kernel.efficiency(0), kernel.efficiency(1)
        self.names = {
            "density_now": f"yours: density {density:.1%}",
            "derivative_now": f"derivative {derivative:.1%}",
        }
        self.draw(density_now=(kernel.alpha, density), derivative_now=(kernel.alpha, derivative))
        if not still:
            self.frame(y=(0.4 if min(density, derivative) > 0.42 else -0.03, 1.02))
