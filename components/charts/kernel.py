"""The kernel's shape, and its efficiency among the others."""

from functools import cache

import numpy as np

from fkde_core import Kernel
from fkde_core.arrays import Floats
from fkde_core.drawing import palette
from fkde_core.kernel import classic

from .chart import Chart
from .layers import dots, line

MOST_ALPHA = 15
DEGREES = np.arange(MOST_ALPHA + 1)
DISTANCES = np.linspace(-4, 4, 241)
KERNEL_AXES = ("distance, in bandwidths", "linear"), ("weight", "linear")


def shape_of(kernel: Kernel) -> tuple[Floats, Floats]:
    """Scaled to variance 1."""
    return DISTANCES, kernel.sd * kernel(DISTANCES * kernel.sd)


class KernelChart(Chart):
    mostly_unused = True

    def __init__(self) -> None:
        layers = {
            "kernel": line(palette.KERNEL, "yours", width=2.5),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dashed", 1.5),
            "epanechnikov": line(palette.TRUTH, "Epanechnikov", "dotted", 1.5),
            "biweight": line(palette.TRUTH, "biweight", "dotdash", 1.2),
        }
        super().__init__("kernel", "Kernel", layers, *KERNEL_AXES)
        self.frame((-4, 4), (0, 0.55))
        self.draw(gaussian=(DISTANCES, classic.gaussian(DISTANCES)))

    def display(self, kernel: Kernel, classics: bool, still: bool) -> None:
        curve = shape_of(kernel)
        self.draw(
            kernel=curve,
            epanechnikov=(DISTANCES, classic.arch(DISTANCES, 1)) if classics else None,
            biweight=(DISTANCES, classic.arch(DISTANCES, 2)) if classics else None,
        )
        if not still:
            self.frame(y=(0, max(0.55, 1.05 * curve[1].max())))


@cache
def _efficiencies(derivative: int, best: bool) -> Floats:
    kernels = (
        Kernel.optimal(a, derivative) if best else Kernel.smooth(a) for a in DEGREES.tolist()
    )
    return np.array([kernel.efficiency(derivative) for kernel in kernels])


@cache
def best_efficiencies() -> tuple[Floats, Floats]:
    return _efficiencies(0, True), _efficiencies(1, True)


class EfficiencyChart(Chart):
    def __init__(self) -> None:
        layers = {
            "density": line(palette.DENSITY, "Kα density"),
            "derivative": line(palette.DERIVATIVE, "Kα derivative", "dotdash"),
            "best_density": line(palette.DENSITY, "best possible", "dotted", 1.5),
            "best_derivative": line(palette.DERIVATIVE, "", "dotted", 1.5),
            "gaussian": line(palette.GAUSSIAN, "Gaussian", "dashed", 1.2),
            "density_now": dots(palette.KERNEL, "yours", 11),
            "derivative_now": dots(palette.KERNEL, "", 12, "diamond"),
        }
        axes = ("degree α", "linear"), ("relative efficiency", "linear")
        super().__init__("efficiency", "Efficiency", layers, *axes)
        self.frame((-0.5, 15.5), (0.4, 1.02))
        density, derivative = classic.gaussian_efficiency(0), classic.gaussian_efficiency(1)
        self.draw(
            density=(DEGREES, _efficiencies(0, False)),
            derivative=(DEGREES, _efficiencies(1, False)),
            gaussian=([-1, 16, np.nan, -1, 16], [density, density, np.nan, derivative, derivative]),
        )
        self.has_best = False
        if best_efficiencies.cache_info().currsize:
            self.show_best(best_efficiencies())

    def show_best(self, best: tuple[Floats, Floats]) -> None:
        self.has_best = True
        self.draw(best_density=(DEGREES, best[0]), best_derivative=(DEGREES, best[1]))

    def display(self, kernel: Kernel, still: bool) -> None:
        density, derivative = kernel.efficiency(0), kernel.efficiency(1)
        self.names = {
            "density_now": f"yours: density {density:.1%}",
            "derivative_now": f"derivative {derivative:.1%}",
        }
        self.draw(
            density_now=(kernel.alpha, density),
            derivative_now=(kernel.alpha, derivative),
        )
        if not still:
            self.frame(y=(0.4 if min(density, derivative) > 0.42 else -0.03, 1.02))
