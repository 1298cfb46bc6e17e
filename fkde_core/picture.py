"""Every curve that a plot of one estimate needs, for one view, on the working scale."""

from dataclasses import dataclass

import numpy as np

from . import framing
from .arrays import Bounds, Floats
from .densities import Density
from .kde import KDE

NOTHING: Floats = np.empty(0)


@dataclass(frozen=True)
class Picture:
    """A curve that does not exist, or was not asked for, is empty."""

    x: Floats
    curve: Floats  # the density, or the distribution function
    derivative: Floats
    histogram: tuple[Floats, Floats]
    rug: Floats
    truth: Floats
    true_derivative: Floats


def picture_of(
    kde: KDE, view: Bounds, order: int = 1, cdf: bool = False, truth: Density | None = None
) -> Picture:
    estimate = kde.estimate
    x = framing.grid(estimate, view)
    if order <= kde.kernel.smoothness + 1:
        density, derivative = estimate.curves(x, [0, order])
    else:
        density, derivative = estimate.density(x), NOTHING
    known = None if kde.log else truth
    return Picture(
        x=x,
        curve=estimate.cdf(x) if cdf else density,
        derivative=derivative,
        histogram=framing.histogram(estimate.data, view, 0.0 if kde.log else kde.step),
        rug=framing.rug(estimate.data, view),
        truth=NOTHING if known is None else known.cdf(x) if cdf else known.pdf(x),
        true_derivative=NOTHING if known is None else known.pdf(x, order),
    )
