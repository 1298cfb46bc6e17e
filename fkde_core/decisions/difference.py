"""The difference of two estimates, with a band that holds at all places at once.

If both samples have one law, any way of dealing the pooled values into two is as likely as the one
seen. So the band comes from the largest standardised difference in many such deals, which is exact
for any law, ties and sizes (Westfall and Young 1993).
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Bounds, Floats
from ..sums.estimate import Estimate
from ..sums.reflection import Circle
from ..values.bulk import bulk
from ..values.sorted_values import SortedValues

DEALS = 999  # so that p moves in steps of a thousandth
BINS, PLACES = 256, 200  # at even steps, and as many again at the pooled quantiles
# The band's share of the error rate. The rest goes to Kolmogorov and Smirnov's test, which sees a
# small shift of the whole sooner.
LOCAL = 0.6
MOST_DEALT = (
    10**8
)  # values; beyond that a deal's counts are as good as normal, and NumPy has no law


class Difference(NamedTuple):
    """The first estimate less the second, on the working scale."""

    x: Floats
    difference: Floats
    margin: Floats
    p: float
    overlap: float

    @property
    def regions(self) -> list[Bounds]:
        """The runs of places at which the band leaves out 0, on one side or the other."""
        side = np.sign(self.difference) * (np.abs(self.difference) > self.margin)
        starts = np.flatnonzero(np.diff(side, prepend=np.nan, append=np.nan))
        edges = np.r_[self.x[0], (self.x[1:] + self.x[:-1]) / 2, self.x[-1]]
        runs = pairwise(starts)
        return [(float(edges[a]), float(edges[b])) for a, b in runs if side[a]]


def difference_of(a: Estimate, b: Estimate, pooled: SortedValues, level: float) -> Difference:
    """Both have one bandwidth, which must have been chosen from the ``pooled`` values alone."""
    low, high = bulk(pooled)
    span = max(low - 2 * a.bw, a.bounds[0]), min(high + 2 * a.bw, a.bounds[1])
    span = (a.bounds[0], a.bounds[1]) if isinstance(a.bounds, Circle) else span
    x = _even_and_quantiles(pooled, span, PLACES)
    edges = np.r_[-np.inf, _even_and_quantiles(pooled, span, BINS), np.inf]
    totals = pooled.mass_to(edges)
    filled = np.diff(totals) > 0
    centres = pooled.at_mass((totals[1:] + totals[:-1]) / 2)[filled]
    first, second = (np.diff(one.data.mass_to(edges))[filled] for one in (a, b))
    weights = _kernel_weights(a, x, centres)

    seen = weights @ (first / a.data.n - second / b.data.n)
    if a.data.survey or b.data.survey or pooled.n > MOST_DEALT:
        deals = _normal_deals(a.data, b.data, edges, filled)
    else:
        deals = _exact_deals(first, second)
    dealt = deals @ weights.T
    # One value's worth is added, or places with next to no data would set the band for all.
    one_value = float(a.kernel(0.0)) / a.h / min(a.data.n, b.data.n)
    error = one_value * np.sqrt(1 + np.mean((dealt / one_value) ** 2, axis=0))
    largest = np.sort(np.abs(dealt / error).max(axis=1))[::-1] * (1 + 1e-9)  # a tie is no excess
    allowed = math.floor(LOCAL * (1 - level) * (DEALS + 1) + 1e-9)
    local = (1 + np.sum(largest >= np.abs(seen / error).max())) / (DEALS + 1)
    p = min(local / LOCAL, _smirnov(first, second) / (1 - LOCAL), 1.0)
    margin = error * (largest[allowed - 1] if allowed else np.inf)
    return Difference(x, seen, margin, float(p), _overlap(a, b, edges[1:-1]))


def _even_and_quantiles(data: SortedValues, span: Bounds, count: int) -> Floats:
    """The quantiles are closer together in the tails, where a small sample may lie."""
    quantiles = data.at_mass(data.n * (1 - np.cos(np.linspace(0, math.pi, count))) / 2)
    return np.union1d(np.linspace(*span, count), quantiles)


def _kernel_weights(estimate: Estimate, x: Floats, centres: Floats) -> Floats:
    """What a value in each bin adds at each place, with its nearest images beyond the bounds."""
    low, high = estimate.bounds
    if isinstance(estimate.bounds, Circle):
        images = [centres - (high - low), centres + (high - low)]
    else:
        images = [2 * bound - centres for bound in (low, high) if math.isfinite(bound)]
    distances = (np.subtract.outer(x, own) / estimate.h for own in [centres, *images])
    return np.sum([estimate.kernel(u) for u in distances], axis=0) / estimate.h


def _exact_deals(first: Floats, second: Floats) -> Floats:
    """A row for each deal: in each bin, the first sample's share less the second's."""
    both, size = np.round(first + second).astype(np.int64), round(first.sum())
    own = np.random.default_rng(0).multivariate_hypergeometric(both, size, DEALS)
    shares: Floats = own / first.sum() - (both - own) / second.sum()
    return shares


def _normal_deals(a: SortedValues, b: SortedValues, edges: Floats, filled: np.ndarray) -> Floats:
    """Rows with survey weights can't be dealt, so each bin gets normal noise of its variance."""
    variance = sum(np.diff(own.squared.mass_to(edges))[filled] / own.n**2 for own in (a, b))
    shares = sum(np.diff(own.mass_to(edges))[filled] for own in (a, b)) / (a.n + b.n)
    noise = np.random.default_rng(0).normal(size=(DEALS, int(filled.sum()))) * np.sqrt(variance)
    centred: Floats = noise - noise.sum(axis=1, keepdims=True) * shares
    return centred


def _smirnov(first: Floats, second: Floats) -> float:
    """The first term of the two-sample test's limit, which errs on the safe side."""
    m, n = float(first.sum()), float(second.sum())
    distance = np.abs(np.cumsum(first / m - second / n)).max()
    return 2 * math.exp(-2 * distance**2 * m * n / (m + n))


def _overlap(a: Estimate, b: Estimate, edges: Floats) -> float:
    """The area under the lower of the two curves (Weitzman 1970)."""
    masses = [np.diff(one.cdf(edges), prepend=0, append=1) for one in (a, b)]
    return float(np.clip(np.minimum(*masses).sum(), 0, 1))
