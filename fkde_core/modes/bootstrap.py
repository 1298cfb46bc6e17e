"""How far a mode would move if the sample were drawn again."""

import numpy as np

from ..arrays import Floats
from ..cancel import checkpoint
from ..sums.estimate import Estimate
from ..sums.reflection import images
from .peaks import Peaks

RESAMPLES, POINTS, MOST_CELLS = 400, 257, 4000
CONTENDER = 7  # standard errors below the peak, beyond which no resample has its maximum
TAILS = 5  # bandwidths; further values add nothing to the noise
FARTHEST = 200  # bandwidths from the mode


def intervals(estimate: Estimate, peaks: Peaks, level: float = 0.95) -> Floats:
    """A row for each mode: a percentile interval for the highest point between its valleys."""
    rng, tails = np.random.default_rng(0), [(1 - level) / 2, (1 + level) / 2]
    found = []
    for place, left, right in zip(peaks.places, peaks.lefts, peaks.rights, strict=True):
        checkpoint()
        points = _contenders(estimate, place, left, right)
        curves = estimate.sums([estimate.profile(0)], points) + _noise(estimate, points, rng)
        low, high = np.quantile(points[curves.argmax(axis=1)], tails)
        found.append((min(low, place), max(high, place)))
    return np.reshape(found, (-1, 2))


def _contenders(estimate: Estimate, place: float, left: float, right: float) -> Floats:
    data, bw = estimate.data, estimate.bw
    low = max(left, estimate.bounds[0], data.low - 2 * bw, place - FARTHEST * bw)
    high = min(right, estimate.bounds[1], data.high + 2 * bw, place + FARTHEST * bw)
    for _ in range(2):
        points = np.unique(np.append(np.linspace(low, high, 4 * POINTS), place))
        heights = estimate.sums([estimate.profile(0)], points)[0]
        noise = np.sqrt(estimate.squares(np.array([place]))[0])
        near = np.flatnonzero(
            heights >= heights.max() - np.minimum(CONTENDER * noise, 0.9 * heights.max())
        )
        low, high = points[max(near[0] - 1, 0)], points[min(near[-1] + 1, len(points) - 1)]
    return np.linspace(low, high, POINTS)


def _noise(estimate: Estimate, points: Floats, rng: np.random.Generator) -> Floats:
    """Each resample's departure from the exact curve, from the data gathered into fine cells.

    A cell's count is drawn as Poisson, which is the bootstrap but for the total, and the total
    does not move a maximum.
    """
    data, bw = estimate.data, estimate.bw
    low, high = points[0] - TAILS * bw, points[-1] + TAILS * bw
    edges = np.linspace(low, high, int(min(32 * (high - low) / bw, MOST_CELLS)) + 2)
    before = data.mass_below(edges)
    used = np.diff(before) > 0
    masses, squares = np.diff(before)[used], np.diff(data.squared.mass_below(edges))[used]
    cells = data.at_mass(before[:-1][used] + masses / 2)
    unit = np.maximum(squares, 1e-300) / masses  # 1, unless there are survey weights
    drawn = unit * rng.poisson(np.minimum(masses / unit, 1e18), (RESAMPLES, len(masses)))
    copies = [points, *(image.of(points) for image in images(estimate.bounds, TAILS * bw))]
    bumps = sum(estimate.profile(0)(np.subtract.outer(cells, at) / estimate.h) for at in copies)
    return (drawn - masses) @ bumps
