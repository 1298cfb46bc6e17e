"""Whether a mixture of normals could have given the data: Pearson's chi-squared test."""

from typing import NamedTuple

import numpy as np

from ..modes.stretch import Stretch
from ..values.constants import FEWEST
from .normals import Normals

MOST_BINS = 50
REJECTED = 0.01  # the p below which a fit is rejected; at 0.05, one right model in twenty would be


class Goodness(NamedTuple):
    p: float | None  # None with too few bins to test so many parameters
    distance: float  # the largest between the two distribution functions, at the bins' edges


def goodness_of_fit(fit: Normals, stretch: Stretch) -> Goodness:
    """In about 2·n^(2/5) bins of whole cells, equally likely under the fit (Moore 1986)."""
    from scipy.special import chdtrc  # which is slow to import

    size, cells = stretch.effective_size, stretch.histogram.resolutions[-1]
    bins = int(np.clip(min(2 * size**0.4, size / FEWEST), 2, MOST_BINS))
    grid = np.sort((fit.means[:, None] + fit.sds[:, None] * np.linspace(-4, 4, 81)).ravel())
    edges = np.interp(np.arange(1, bins) / bins, fit.cdf(grid), grid)
    if cells.cells is not None and cells.cell_width:
        holder = cells.cells.holding(edges)
        inside = (edges >= cells.cells.low[holder]) & (edges <= cells.cells.high[holder])
        edges = np.unique(np.where(inside, cells.cells.high[holder], edges))
    expected, observed = fit.cdf(edges), cells.mass.mass_to(edges) / cells.mass.n
    chances, shares = (np.diff(below, prepend=0, append=1) for below in (expected, observed))
    statistic = size * np.sum((shares - chances) ** 2 / np.maximum(chances, 1 / size))
    freedom = len(chances) - 3 * len(fit.shares)
    p = float(chdtrc(freedom, statistic)) if freedom > 0 else None
    return Goodness(p, float(np.abs(observed - expected).max()))
