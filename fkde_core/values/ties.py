"""Runs of equal values, and whether there are enough of them to matter."""

import numpy as np

from ..arrays import Flags, Floats, Ints
from .constants import FEWEST
from .sorted_values import SortedValues

SAME, SAME_SPREAD = 1e-12, 1e-9  # of a value and of the spread: 0.1 + 0.2 is a tie with 0.3
HARMLESS = 0.02  # ties that add less than this share to the variance are ignored
BATCH = 1 << 15  # values at a time, which stay in the processor's cache


def runs_of_ties(data: SortedValues) -> Ints | None:
    """The index at which each distinct value starts, then the length. None for harmless ties."""
    apart = _apart(data)

    def starts() -> Ints:
        return np.flatnonzero(np.concatenate([[True], apart, [True]]))

    if np.count_nonzero(apart) < 2:  # one or two distinct values are spikes, however few the rows
        return starts()
    if len(data.w) and not data.survey:  # each row is counted so many times
        harmless = _harmless(np.diff(data.mass_before(starts())), data.n)
    else:
        harmless = _harmless(_tie_sizes(apart), len(data.x))
    return None if harmless else starts()


def _apart(data: SortedValues) -> Flags:
    """Whether each value differs from the next by more than its last bits."""
    apart, spread = np.empty(len(data.x) - 1, bool), data.iqr or data.high - data.low
    for start in range(0, len(apart), BATCH):
        x = data.x[start : start + BATCH + 1]
        tolerance = np.minimum(SAME * np.abs(x[:-1]), SAME_SPREAD * spread)
        apart[start : start + BATCH] = np.diff(x) > tolerance
    return apart


def _tie_sizes(apart: Flags) -> Floats:
    """The rows in each run of two or more equal values, given where neighbours differ."""
    edges = np.flatnonzero(np.diff(apart, prepend=True, append=True))
    return edges[1::2] - edges[::2] + 1.0


def _harmless(rows: Floats, n: float) -> bool:
    return bool(rows @ (rows - 1) <= HARMLESS * n and rows.max(initial=0) < FEWEST)
