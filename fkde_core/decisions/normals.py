"""A mixture of normals, by maximum likelihood with the EM algorithm (Dempster et al. 1977)."""

import math
from collections.abc import Iterator, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..arrays import Bounds, Floats
from ..cancel import checkpoint
from ..modes.stretch import Stretch
from ..values.constants import FEWEST

ROUGH, FINE = 256, 4096  # points that stand for the values: to choose a start, and to finish
ROUGH_STEPS, FINE_STEPS, SETTLED = 25, 150, 1e-10  # the last is a gain in mean log likelihood
RANDOM_STARTS = 3
NARROWEST = 1e-4  # of the data's IQR. Without a floor, one value would have infinite likelihood
_SHARE_BELOW = np.vectorize(NormalDist().cdf, otypes=[np.float64])


class Normals(NamedTuple):
    shares: Floats
    means: Floats
    sds: Floats

    @staticmethod
    def of(vector: Floats) -> "Normals":
        logs, means, log_sds = vector.reshape(3, -1)
        shares = np.exp(np.maximum(logs - logs.max(), -600))
        return Normals(shares / shares.sum(), means, np.exp(np.clip(log_sds, -50, 50)))

    @property
    def vector(self) -> Floats:
        """The parameters, on scales that have no bounds."""
        return np.concatenate([np.log(self.shares), self.means, np.log(self.sds)])

    def log_parts(self, x: Floats) -> Floats:
        """A row for each component: the log of its share times its density."""
        z = np.clip((x - self.means[:, None]) / self.sds[:, None], -1e150, 1e150)
        return np.log(self.shares / self.sds / math.sqrt(math.tau))[:, None] - z * z / 2

    def memberships(self, x: Floats) -> tuple[Floats, Floats]:
        """Each component's probability at each place, and the log of the density there."""
        logs = self.log_parts(x)
        top = logs.max(axis=0)
        parts = np.exp(logs - top)
        total = parts.sum(axis=0)
        return parts / total, top + np.log(total)

    def cdf(self, x: Floats) -> Floats:
        return self.shares @ _SHARE_BELOW((x - self.means[:, None]) / self.sds[:, None])


class Points(NamedTuple):
    """Values and their shares of the data."""

    x: Floats
    w: Floats


def points_for(stretch: Stretch, most: int) -> Points:
    """The values themselves, if there are so few. Else quantiles, closer together in the tails."""
    if stretch.mass <= most:
        ranks = np.linspace(0, stretch.mass, max(round(stretch.mass), 2) + 1)
    else:
        turn = np.linspace(0, math.pi, most + 1)
        ranks = np.unique(np.round(stretch.mass * (1 - np.cos(turn)) / 2))
    middles = np.minimum((ranks[1:] + ranks[:-1]) / 2, stretch.mass)
    return Points(stretch.at_rank(middles), np.diff(ranks) / ranks[-1])


def fit_normals(stretch: Stretch, count: int, valleys: Sequence[float]) -> Normals:
    """The best of several fixed starts, one of which cuts at the ``valleys``. Left to right."""
    centre, unit = _standard_units(stretch)
    rough, fine = (
        Points((x - centre) / unit, w) for x, w in (points_for(stretch, n) for n in (ROUGH, FINE))
    )
    cell = stretch.histogram.finest.cell_width / unit
    floor = max(NARROWEST, cell / 2)
    cuts = (np.array(valleys) - centre) / unit
    tried = [
        _climb(start, rough, floor, ROUGH_STEPS) for start in _starts(rough, count, cuts, floor)
    ]
    # A component on a few close values is a spurious maximum (McLachlan and Peel 2000).
    least = (FEWEST - 0.5) / stretch.effective_size
    best, _ = max(tried, key=lambda pair: (pair[0].shares.min() >= least, round(pair[1], 9)))
    (shares, means, sds), _ = _climb(best, fine, floor, FINE_STEPS)
    # Rounding adds cell²/12 to a variance (Sheppard 1898), and spreading it out adds that again.
    sds, order = np.sqrt(sds**2 - cell**2 / 6), np.argsort(means)
    return Normals(shares[order], centre + unit * means[order], unit * sds[order])


def _standard_units(stretch: Stretch) -> tuple[float, float]:
    low, centre, high = np.quantile(stretch.quantiles, [0.25, 0.5, 0.75]).tolist()
    return centre, (high - low) or float(np.ptp(stretch.span)) or 1.0


def _starts(points: Points, count: int, valleys: Floats, floor: float) -> Iterator[Normals]:
    x, w = points
    below, steps = np.cumsum(w) - w / 2, np.arange(1, count) / count
    rng = np.random.default_rng(0)
    shares = [steps, *(np.sort(rng.random(count - 1)) for _ in range(RANDOM_STARTS))]
    cut_sets = [np.interp(own, below, x) for own in shares] + [x[0] + steps * np.ptp(x)]
    for cuts in [*cut_sets, *([valleys] if len(valleys) == count - 1 else [])]:
        sides = np.searchsorted(cuts, x) == np.arange(count)[:, None]
        yield _maximised(sides + 1e-9, points, floor)
    whole = _maximised(np.ones((count, len(x))), points, floor)
    yield whole._replace(sds=np.maximum(whole.sds * np.geomspace(0.3, 1.5, count), floor))


def _maximised(memberships: Floats, points: Points, floor: float) -> Normals:
    """The M step."""
    weights = memberships * points.w + 1e-300
    shares = weights.sum(axis=1)
    means = weights @ points.x / shares
    variances = (weights * (points.x - means[:, None]) ** 2).sum(axis=1) / shares
    return Normals(shares / shares.sum(), means, np.maximum(np.sqrt(variances), floor))


def _climb(fit: Normals, points: Points, floor: float, steps: int) -> tuple[Normals, float]:
    """EM with squared extrapolation (Varadhan and Roland 2008), as plain EM can crawl."""

    def step(start: Normals) -> tuple[Normals, float]:
        memberships, logs = start.memberships(points.x)
        return _maximised(memberships, points, floor), float(points.w @ logs)

    reached = -math.inf
    for _ in range(steps):
        checkpoint()
        once, likelihood = step(fit)
        if likelihood - reached < SETTLED:
            break
        (twice, reached_once), reached = step(once), likelihood
        move, bend = once.vector - fit.vector, twice.vector - 2 * once.vector + fit.vector
        length = np.clip(np.linalg.norm(move) / (np.linalg.norm(bend) or 1.0), 1, 1000)
        leap = Normals.of(fit.vector + 2 * length * move + length**2 * bend)
        landed, reached_leap = step(leap)
        fit = landed if reached_leap > reached_once else twice
    return fit, reached


def crossing(fit: Normals, left: int) -> float | None:
    """Where component ``left`` gives way to the next, if it does between their means."""

    def lead(x: float) -> float:
        logs = fit.log_parts(np.array([x]))[:, 0]
        return float(logs[left] - logs[left + 1])

    low, high = fit.means[left : left + 2].tolist()
    if not lead(low) > 0 > lead(high):
        return None
    for _ in range(60):  # halvings, which exhaust a double
        middle = low + (high - low) / 2
        low, high = (middle, high) if lead(middle) > 0 else (low, middle)
    return low


def crossing_interval(fit: Normals, left: int, stretch: Stretch, level: float) -> Bounds:
    """Where, between their means, the log odds of the two could be 0, by the delta method."""
    x, w = points_for(stretch, FINE)
    memberships, _ = fit.memberships(x)
    scores = (_gradients(fit, x) * memberships[:, None, :]).sum(axis=0)
    covariance = np.linalg.pinv((scores * w) @ scores.T, hermitian=True) / stretch.effective_size
    places = np.linspace(fit.means[left], fit.means[left + 1], 401)
    logs, gradients = fit.log_parts(places), _gradients(fit, places)
    odds, slope = logs[left] - logs[left + 1], gradients[left] - gradients[left + 1]
    margin = NormalDist().inv_cdf((1 + level) / 2) * np.sqrt(
        np.maximum((slope * (covariance @ slope)).sum(axis=0), 0.0)
    )
    surely_left, surely_right = places[odds > margin], places[odds < -margin]
    return float(surely_left.max(initial=places[0])), float(surely_right.min(initial=places[-1]))


def _gradients(fit: Normals, x: Floats) -> Floats:
    """Of `log_parts`, by log shares, means in SDs, and log SDs. Axes: part, parameter, place."""
    own = np.eye(len(fit.shares))[:, :, None]
    z = np.clip((x - fit.means[:, None]) / fit.sds[:, None], -1e50, 1e50)[:, None, :]
    by_share = (own - fit.shares[None, :, None]) * np.ones(len(x))
    return np.concatenate([by_share, own * z, own * (z * z - 1)], axis=1)
