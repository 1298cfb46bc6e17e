"""Repeated values: the step to which data were rounded, and a spike at one value."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .sorted_values import SortedValues

TIED_SHARE = 0.05  # with fewer repeats than this, rounding is too fine to matter
STRAYS = 0.1  # this share of the data may lie off the lattice, as imputed values do
NEARLY_DISTINCT = 0.995  # with this share of distinct rows, nothing below could apply
SPIKE_ROWS, SPIKE_SHARE = 10, 0.01  # less than either would not sway a rule
SPIKE_RATIO = 5  # times the next commonest value, which heaping alone seldom reaches
MOST_SPIKES = 3
SHORT_GAP = 0.15  # the quantile of the gaps taken as one step: low, but above the strays
SPARSE_GAPS, MOST_SKIPPED = 50, 10  # with fewer gaps, even the shortest may span so many steps
JITTER = 0.13  # of a step: minutes written to three decimals are a lattice too
JITTER_GAPS, EXACT = 20, 1e-3  # fewer gaps would fit within the jitter by chance


class Ties(NamedTuple):
    distinct: int
    step: float = 0.0  # 0 where the data are not rounded
    origin: float = 0.0  # a value on the lattice
    spike: float = 0.0
    spike_share: float = 0.0  # 0 where there is no spike


class Lattice(NamedTuple):
    """The values that rounded data can take. Points are on the working scale."""

    step: float
    origin: float
    log: bool

    def _raw(self, points: Floats) -> Floats:
        return 10.0**points if self.log else points

    def _working(self, values: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log10(np.maximum(values, 0.0)) if self.log else values

    def flanks(self, points: Floats) -> Floats:
        """The sites below and above each point, as two rows."""
        below = np.floor((self._raw(points) - self.origin) / self.step)
        return self._working(self.origin + self.step * np.stack([below, below + 1]))

    def moved(self, points: Floats, steps: Floats) -> Floats:
        raw = self._raw(points)
        return self._working(raw + steps * (np.minimum(self.step, raw) if self.log else self.step))


def ties_of(data: SortedValues) -> Ties:
    if "ties" not in data.memo:
        data.memo["ties"] = _find(data)
    return data.memo["ties"]


def _find(data: SortedValues) -> Ties:
    counted = len(data.w) and not data.survey
    distinct = 1 + int(np.count_nonzero(data.x[1:] != data.x[:-1]))
    if distinct == 1 or (distinct > NEARLY_DISTINCT * len(data.x) and not counted):
        return Ties(distinct)
    runs = data.runs()
    values, masses = data.x[runs[:-1]], np.diff(data.mass_before(runs))
    repeats = masses.copy() if counted else np.diff(runs).astype(np.float64)
    top = int(repeats.argmax())
    second = np.delete(repeats, top).max()
    ties = Ties(distinct, origin=float(values[top]))
    if repeats[top] >= max(SPIKE_ROWS, SPIKE_RATIO * second, SPIKE_SHARE * repeats.sum()):
        ties = ties._replace(spike=float(values[top]), spike_share=float(masses[top] / data.n))
        repeats[top] = second
    repeated = (repeats - 1).sum() >= TIED_SHARE * repeats.sum()
    whole = bool(ties.spike_share) and distinct > 2 and not (values % 1).any()
    return ties._replace(step=_step(values, repeats)) if repeated or whole else ties


def lattice_step(values: Floats, rows: Floats) -> float:
    """The step of distinct values with these numbers of rows, or 0. A few spikes don't sway it."""
    if len(values) <= 2:
        return 0.0
    capped = np.minimum(rows, np.sort(rows)[-min(MOST_SPIKES + 1, len(rows))])
    tied = (capped - 1).sum() >= TIED_SHARE * capped.sum()
    return _step(values, capped) if tied or len(values) <= MOST_SPIKES + 1 else 0.0


def _step(values: Floats, repeats: Floats) -> float:
    """The widest step of which nearly every gap between the common values is a multiple."""
    levels = np.sort(repeats)
    common = repeats >= levels[np.searchsorted(np.cumsum(levels), STRAYS * repeats.sum())]
    if common.sum() < 3:
        common[:] = True
    gaps = np.diff(values[common])
    trust = np.minimum(repeats[common][1:], repeats[common][:-1])
    order = np.argsort(gaps)
    usual = gaps[order[np.searchsorted(np.cumsum(trust[order]), SHORT_GAP * trust.sum())]]
    for parts in range(1, 1 + (MOST_SKIPPED if len(gaps) < SPARSE_GAPS else 1)):
        multiples = np.minimum(gaps / (usual / parts), 1e6)
        nearest = np.round(multiples)
        slack = EXACT if len(gaps) < JITTER_GAPS else JITTER
        fits = (nearest >= 1) & (np.abs(multiples - nearest) <= slack)
        if trust[fits].sum() >= (1 - STRAYS) * trust.sum():
            step = float(gaps[fits].sum() / nearest[fits].sum())
            tidy = float(f"{step:.2g}")
            return tidy if abs(tidy / step - 1) < 1e-5 else step
    return 0.0
