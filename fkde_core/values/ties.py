"""Repeated values: the step to which data were rounded, and a spike at one value."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..wording.phrases import percent
from .sorted_values import Ordered

TIED_SHARE = 0.05  # with fewer repeats than this, rounding is too fine to matter
STRAYS = 0.1  # this share of the data may lie off the lattice, as imputed values do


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


def ties_of(data: Ordered) -> Ties:
    if "ties" not in data.memo:
        data.memo["ties"] = _find(data)
    return data.memo["ties"]


def _find(data: Ordered) -> Ties:
    counted = len(data.w) and not data.survey
    distinct = 1 + int(np.count_nonzero(data.x[1:] != data.x[:-1]))
    if distinct == 1 or (distinct > 0.995 * len(data.x) and not counted):
        return Ties(distinct)
    runs = data.runs()
    values, masses = data.x[runs[:-1]], np.diff(data.mass_before(runs))
    repeats = masses.copy() if counted else np.diff(runs).astype(np.float64)
    top = int(repeats.argmax())
    second = np.delete(repeats, top).max()
    ties = Ties(distinct, origin=float(values[top]))
    if repeats[top] >= max(10, 5 * second, 0.01 * repeats.sum()):
        ties = ties._replace(spike=float(values[top]), spike_share=float(masses[top] / data.n))
        repeats[top] = second
    repeated = (repeats - 1).sum() >= TIED_SHARE * repeats.sum()
    whole = bool(ties.spike_share) and distinct > 2 and not (values % 1).any()
    return ties._replace(step=_step(values, repeats)) if repeated or whole else ties


def _step(values: Floats, repeats: Floats) -> float:
    """The widest step of which nearly every gap between the common values is a multiple."""
    levels = np.sort(repeats)
    common = repeats >= levels[np.searchsorted(np.cumsum(levels), STRAYS * repeats.sum())]
    if common.sum() < 3:
        common[:] = True
    gaps = np.diff(values[common])
    trust = np.minimum(repeats[common][1:], repeats[common][:-1])
    order = np.argsort(gaps)
    usual = gaps[order[np.searchsorted(np.cumsum(trust[order]), 0.15 * trust.sum())]]
    for parts in range(1, 11 if len(gaps) < 50 else 2):  # sparse data may skip most sites
        multiples = np.minimum(gaps / (usual / parts), 1e6)
        nearest = np.round(multiples)
        # Minutes written to three decimals are a lattice too, with a little jitter.
        slack = 1e-3 if len(gaps) < 20 else 0.13
        fits = (nearest >= 1) & (np.abs(multiples - nearest) <= slack)
        if trust[fits].sum() >= (1 - STRAYS) * trust.sum():
            step = float(gaps[fits].sum() / nearest[fits].sum())
            tidy = float(f"{step:.2g}")
            return tidy if abs(tidy / step - 1) < 1e-5 else step
    return 0.0


def tie_notes(data: Ordered) -> list[str]:
    ties, notes = ties_of(data), []
    if ties.spike_share:
        notes.append(f"{percent(ties.spike_share)} of the values are exactly {ties.spike:.10g}.")
    if ties.step:
        notes.append(f"The values are rounded to a step of {ties.step:.3g}.")
    return notes
