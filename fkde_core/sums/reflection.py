"""Known bounds, handled by folding the kernel's overhang back inside.

Reflecting the sample in a bound equals reflecting the evaluation point, so the same sorted data
serve. Two bounds face each other like mirrors, and give images until these are out of reach.
"""

import math
from typing import NamedTuple

from ..arrays import Bounds, Floats


class Image(NamedTuple):
    sign: int  # −1 for a mirror image
    pivot: float
    shift: float

    def of(self, points: Floats) -> Floats:
        return (points if self.sign > 0 else self.pivot - (points - self.pivot)) + self.shift


def images(bounds: Bounds, reach: float) -> list[Image]:
    """Every image of the bounded range that lies within ``reach`` of it, other than itself."""
    low, high = bounds
    found = [Image(-1, bound, 0.0) for bound in bounds if math.isfinite(bound)]
    if len(found) == 2:
        period = 2 * (high - low)
        for turn in range(1, int(reach / period + 0.5) + 1):
            shift = turn * period
            found += [Image(1, 0.0, shift), Image(1, 0.0, -shift)]
            found += [Image(-1, high, shift), Image(-1, low, -shift)]
    return found
