"""Single values that hold far more of the data than their neighbours: zeros, caps, defaults."""

import numpy as np

from ..arrays import Flags, Floats
from .cells import EVEN
from .heaps import FEW_LEVELS

LEAST_SHARE, LEAST_ROWS = 0.03, 5
CODE_SHARE = 0.005  # is enough for a value further from the rest than they are wide
RATIO = 3  # times what the neighbours predict
SURE, LIKELY = 2.5, 1.5  # standard errors of excess, for a spike and for a heap
RIVALS = 3  # other heaps of like size make a value one of a row
ALIKE, END_ALIKE = 0.25, 0.5  # the least size of a rival, beside the value's own
IN_A_ROW = 0.1  # the same, for two rivals at equal distances on either side


def spikes_among(values: Floats, mass: Floats, rows: Floats, predicted: Floats) -> Flags:
    """``predicted`` is the mass that each value's neighbours would give it."""
    if len(values) <= 2:
        return np.ones(len(values), bool)
    if len(values) < FEW_LEVELS:
        alone = predicted < 1e-6 * mass
        return alone if alone.all() else alone & (rows >= LEAST_ROWS)
    excess = mass - predicted
    errors = excess / np.sqrt((mass + predicted) * mass / rows)
    heaps = np.flatnonzero((errors >= LIKELY) & (mass > 1.5 * predicted))
    inner = heaps[(heaps > 0) & (heaps < len(values) - 1)]
    found = np.zeros(len(values), bool)
    for at in heaps[(mass[heaps] >= LEAST_SHARE * mass.sum()) & (rows[heaps] >= LEAST_ROWS)]:
        end = at in (0, len(values) - 1)
        alike = excess[inner] >= (END_ALIKE if end else ALIKE) * excess[at]
        found[at] = (
            mass[at] >= RATIO * predicted[at]
            and errors[at] >= SURE
            and (alike & (inner != at)).sum() < RIVALS
            and (end or not _in_a_row(values[inner], excess[inner], values[at]))
        )
    for last, next_to, other in ((0, 1, -1), (-1, -2, 0)):  # a code, such as −999
        far = abs(values[last] - values[next_to]) > abs(values[next_to] - values[other])
        common = rows[last] >= LEAST_ROWS and mass[last] >= CODE_SHARE * mass.sum()
        found[last] |= far and common
    return found


def _in_a_row(places: Floats, sizes: Floats, place: float) -> bool:
    """Whether it is one of three heaps at equal steps, with the middle one not far the largest."""
    largest = np.sort(np.argsort(-sizes, kind="stable")[:5])
    places, sizes = places[largest], sizes[largest]
    for i in range(len(places) - 2):
        (a, b, c), three = places[i : i + 3], sizes[i : i + 3]
        even = abs((c - b) - (b - a)) <= 0.01 * (c - a)
        if even and place in (a, b, c) and three.min() >= IN_A_ROW * three.max():
            return True
    return False


def filling(values: Floats, mass: Floats, spiked: Flags) -> Floats:
    """What each value would keep as a spike, to leave no hole. One that stands apart keeps none."""
    gaps = np.pad(np.diff(values), 2, constant_values=np.nan)
    outer_left, left, right, outer_right = (gaps[i : i + len(values)] for i in range(4))
    within = (left <= EVEN * outer_left) | np.isnan(outer_left) & (left <= EVEN * right)
    within &= (right <= EVEN * outer_right) | np.isnan(outer_right) & (right <= EVEN * left)
    beside = np.pad(np.where(spiked, 0.0, mass), 1)
    return np.maximum(beside[:-2], beside[2:]) * within
