"""The steps between recorded values: an even lattice, uneven levels, or a geometric ladder."""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats
from .cells import Cells, weighted_quantile
from .constants import FEWEST, REGULAR
from .scale import Scale

# What `lattice_step` takes for a lattice.
TIED_SHARE = 0.05  # with fewer repeats than this, rounding is too fine to matter
SHORT_GAP = 0.15  # the quantile of the gaps taken as one step: low, but above the strays
SPARSE_GAPS, MOST_SKIPPED = 50, 10  # with fewer gaps, even the shortest may span so many steps
JITTER = 0.22  # of a step: hours written as days to two decimals are a lattice too
JITTER_GAPS, EXACT = 20, 1e-3  # fewer gaps would fit within the jitter by chance


class Lattice(NamedTuple):
    """The values that evenly rounded data can take. Points are on the working scale."""

    step: float
    origin: float
    scale: Scale

    def flanks(self, points: Floats) -> Floats:
        """The sites below and above each point, as two rows."""
        below = np.floor((self.scale.from_working(points) - self.origin) / self.step)
        return self.scale.to_working(self.origin + self.step * np.stack([below, below + 1]))


def lattice_step(values: Floats, rows: Floats) -> float:
    """The widest step of which nearly every gap between the common values is a multiple, or 0.

    ``values`` are distinct, and ``rows`` says how often each occurs.
    """
    if len(values) < 2:
        return 0.0
    # Up to three spikes must not pass for rounding, so they count as the next commonest value.
    rows = np.minimum(rows, np.sort(rows)[-min(4, len(rows))])
    tied = (rows - 1).sum() >= TIED_SHARE * rows.sum()
    if not tied and (values % 1).any():
        return 0.0
    common = _common(rows)
    if common.sum() < 3:
        common[:] = True
    gaps, weights = np.diff(values[common]), _gap_weights(rows[common])
    shortest = weighted_quantile(gaps, weights, SHORT_GAP)
    if (
        len(gaps) >= JITTER_GAPS
    ):  # with jitter, one step is a cluster of gaps, such as 0.08 and 0.09
        shortest = float(gaps[np.abs(gaps - shortest) < 1.5 * JITTER * shortest].mean())
    if shortest < 1e3 * np.spacing(abs(values[rows.argmax()])):  # the rounding of floats alone
        return 0.0
    most_skipped = MOST_SKIPPED if len(gaps) < SPARSE_GAPS else 1
    tolerance = EXACT if len(gaps) < JITTER_GAPS else JITTER
    for skipped in range(1, most_skipped + 1):
        multiples = np.minimum(gaps, 1e6 * shortest) / (shortest / skipped)
        fits = np.abs(multiples - np.round(multiples)) <= tolerance
        apart = multiples > 1.5 * tolerance  # closer values are one site, written two ways
        if _nearly_all(fits[apart], weights[apart]):
            return _refined(shortest / skipped, gaps[(fits | ~apart) & (gaps < 1e6 * shortest)])
    return 0.0


def _refined(step: float, gaps: Floats) -> float:
    """The total of the gaps over their number of steps. The short ones first, as theirs is sure."""
    for used in (gaps[gaps < gaps.min() + 3.5 * step], gaps):
        step = float(used.sum() / max(np.round(used / step).sum(), 1))
    tidy = float(f"{step:.2g}")
    return tidy if abs(tidy / step - 1) < 1e-5 else step


def level_cells(ties: Cells, without_strays: bool) -> list[Cells]:
    """Two ways to take the values as levels with uneven steps; or none, if the gaps are irregular.

    The first parts the levels half way, which suits a step that changes, as with two significant
    figures. The second evens them out first, which suits levels that were stretched and rounded
    again, as inches to whole centimetres are. That rounding moved each by half a gap at most.
    """
    levels = _levels(ties, without_strays)
    if levels is None:
        return []
    own = np.searchsorted(levels[:-1] + np.diff(levels) / 2, ties.low)
    mass, variance = (
        np.bincount(own, w, len(levels)).astype(float) for w in (ties.mass, ties.variance)
    )
    farthest = 0.49 * np.diff(levels).min()
    evened = levels + np.clip(_smoothed(levels) - levels, -farthest, farthest)
    return [Cells(*_halfway(places), mass, variance) for places in (levels, evened)]


def _levels(ties: Cells, without_strays: bool) -> Floats | None:
    """The values, if nearly every gap between them is within a factor of 2 of the next."""
    kept = ~_strays(ties.low, ties.mass)
    if not (without_strays and _nearly_all(kept, ties.mass)):
        kept[:] = True
    if kept.sum() < FEWEST:
        return None
    like_next = np.abs(np.diff(np.log2(np.diff(ties.low[kept])))) < 1.01
    regular = _nearly_all(like_next, _gap_weights(_gap_weights(ties.mass[kept])))
    return ties.low[kept] if regular else None


def _strays(values: Floats, mass: Floats) -> Flags:
    """Values that are well within a step of one that is twice as common, and so are no levels."""
    stray, common = np.zeros(len(values), bool), _common(mass)
    if common.sum() < 2:
        return stray
    step = weighted_quantile(np.diff(values[common]), _gap_weights(mass[common]), 0.5)
    for apart in range(1, min(FEWEST, len(values))):
        close = values[apart:] - values[:-apart] < 0.6 * step
        stray[:-apart] |= close & (mass[apart:] > 2 * mass[:-apart])
        stray[apart:] |= close & (mass[:-apart] > 2 * mass[apart:])
    return stray


def _halfway(levels: Floats) -> tuple[Floats, Floats]:
    """The cells' edges. A gap of over twice those beside it is a real hole, and stays one."""
    gaps = np.diff(levels)
    beside = np.pad(gaps, 1, mode="reflect")
    steps = np.minimum(gaps, 2.01 * np.maximum(beside[:-2], beside[2:]))
    return levels - np.append(steps[0], steps) / 2, levels + np.append(steps, steps[-1]) / 2


class Ladder(NamedTuple):
    """Values that go up by a constant factor, such as twofold dilutions."""

    ratio: float
    scale: Scale  # on which its steps are even: a log for all of them, but with a place for 0


def geometric_ladder(values: Floats, rows: Floats) -> Ladder | None:
    """On a ladder the gaps are even in logs, and the gaps between the values themselves are not.

    One that is finer than half a doubling is not seen as a ladder, and counts as uneven levels.
    """
    if values[0] < 0 or np.median(rows) < 2:
        return None
    values, rows = values[values > 0], rows[values > 0]
    if len(values) < FEWEST - 1 or values[-1] * 1e-200 > values[0]:  # or the scale would overflow
        return None
    weights = _gap_weights(rows)

    def usual(gaps: Floats) -> Flags:
        """Within a factor of √2 of their median, which lets in the series 1, 2, 5, 10."""
        return np.abs(np.log2(gaps) - np.log2(weighted_quantile(gaps, weights, 0.5))) < 0.5

    log_gaps = np.log1p(np.minimum(np.diff(values), 1e6 * values[:-1]) / values[:-1])
    if not _nearly_all(usual(log_gaps), weights) or _nearly_all(usual(np.diff(values)), weights):
        return None
    ratio = float(np.exp(log_gaps[usual(log_gaps)].mean()))
    return Ladder(ratio, Scale(asinh=float(values[0]) / 100)) if ratio > 4 / 3 else None


def _common(rows: Floats) -> Flags:
    """The commonest values, that hold nearly all the data between them."""
    return rows >= weighted_quantile(rows, rows, 1 - REGULAR)


def _gap_weights(rows: Floats) -> Floats:
    """A gap is known as well as the rarer of the two values beside it."""
    return np.minimum(rows[1:], rows[:-1])


def _nearly_all(flags: Flags, weights: Floats) -> bool:
    return bool(weights[flags].sum() >= REGULAR * weights.sum())


def _smoothed(series: Floats) -> Floats:
    """A running mean over about a dozen entries, with its bias taken out by Tukey's twicing."""
    window = np.hanning(25)

    def once(values: Floats) -> Floats:
        padded = np.pad(values, len(window) // 2, mode="reflect", reflect_type="odd")
        return np.convolve(padded, window / window.sum(), "valid")

    smooth = once(series - series[0]) + series[0]
    return smooth + once(series - smooth)
