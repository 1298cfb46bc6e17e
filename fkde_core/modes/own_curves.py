"""A density in which the values between each two valleys are smoothed at their own bandwidth."""

from collections.abc import Iterable

import numpy as np

from ..arrays import Bounds, Floats
from ..sums.estimate import Estimate
from ..sums.reflection import Circle
from ..values.sorted_values import SortedValues
from ..values.unrounded import Unrounded
from .rung import KERNEL

FARTHEST = 1e301  # beyond any value, and short of overflow


class OwnCurves:
    def __init__(
        self, data: Unrounded, pieces: Iterable[tuple[Bounds, float, float]], bounds: Bounds
    ) -> None:
        """Each piece is its valleys, its bandwidth and its share of the data."""
        self._bounds, self._parts = bounds, list[tuple[float, Estimate]]()
        for valleys, bw, share in pieces:
            own = _within(data.grain(bw).mass.between(*valleys), bounds)
            self._parts.append((share, Estimate(own, KERNEL, bw / KERNEL.sd, bounds)))

    def density(self, points: Floats) -> Floats:
        low, high = np.clip(self._bounds, -FARTHEST, FARTHEST)
        inside = (points >= low) & (points <= high)
        total = np.where(np.isnan(points), np.nan, 0.0)
        for share, estimate in self._parts:
            total[inside] += share * estimate.density(points[inside])
        return total


def _within(data: SortedValues, bounds: Bounds) -> SortedValues:
    """The cell of a value on a bound reaches over it, and is folded back."""
    if isinstance(bounds, Circle) or (bounds[0] <= data.low and data.high <= bounds[1]):
        return data
    edge = np.clip(data.x, *bounds)
    x = np.clip(edge + (edge - data.x), *bounds)
    order = np.argsort(x)
    return SortedValues(x[order], data.weights[order])
