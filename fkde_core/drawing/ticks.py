"""Round values at which to label an asinh axis."""

import math

import numpy as np

from ..arrays import Bounds, Floats
from ..values.scale import Scale


def asinh_ticks(scale: Scale, view: Bounds, most: int) -> Floats:
    """In the data's units, for a view on the working scale. The roundest that have room."""
    low, high = np.clip(scale.from_working(np.array(view)), -1e300, 1e300).tolist()
    room = (view[1] - view[0]) / (1.5 * most)
    finest = scale.unit_at(float(np.clip(0.0, low, high))) * room
    powers = 10.0 ** np.arange(math.floor(math.log10(max(-low, high))), math.log10(finest) - 2, -1)
    candidates = [0.0, *np.outer(np.r_[powers, 3 * powers], [1, -1]).ravel()]
    if view[1] - view[0] < 3:  # so short a stretch is nearly linear, and gets even steps
        even = 10.0 ** math.floor(math.log10((high - low) / 2))
        candidates = list(even * np.arange(math.ceil(low / even), math.floor(high / even) + 1))
    kept: list[float] = []
    for value in candidates:
        place = scale.to_working(np.array(value))
        if (
            low <= value <= high
            and (np.abs(scale.to_working(np.array(kept)) - place) >= room).all()
        ):
            kept.append(float(f"{value:.12g}"))
    return np.sort(kept)
