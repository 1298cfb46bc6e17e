"""Where the data between two cuts lie, and how wide their densest half is."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..values.unrounded import Unrounded

PHASE = 0.3183  # an offset that no even data share, so that rounding never decides a tie
MARKS = 1024
GAPPED = 0.6  # of the middle, in its widest tenth of gaps; even noise gives a third
HALF_WIDTH = 1.349  # of the densest half of a normal, in standard deviations


class Extent(NamedTuple):
    marks: Floats  # values at even steps of weight, and closer ones in the tails
    scale: float  # the SD of a normal whose densest half is as wide
    effective: float  # the number of separate rows that would be as noisy
    gapped: bool  # whether its middle is mostly gaps


def extent(data: Unrounded, low: float, high: float) -> Extent:
    fine = data.grains[0].mass
    before, to = fine.mass_to([low, high])
    mass = to - before
    count = int(np.clip(mass + PHASE, 8, MARKS))
    even = (np.arange(count) + PHASE) * (mass / count)
    values = fine.at_mass(before + even)
    scale = float((values[count // 2 :] - values[: count - count // 2]).min()) / HALF_WIDTH
    gaps = np.sort(np.diff(values[count // 10 : count - count // 10]))
    gapped = bool(gaps[-(len(gaps) // 10 + 1) :].sum() > GAPPED * gaps.sum())
    if mass > MARKS:
        tail = np.geomspace(PHASE, mass / 50, 100)
        values = fine.at_mass(before + np.sort(np.concatenate([even, tail, mass - tail])))
    effective = 0.0
    for grain in data.grains:
        held, variance = (
            np.ptp(side.mass_to([low, high])) for side in (grain.mass, grain.variance)
        )
        effective = max(effective, float(held * (held / variance)) if variance > 0 else 0.0)
    return Extent(values, scale, effective, gapped)
