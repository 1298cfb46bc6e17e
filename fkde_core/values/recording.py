"""Step 1: how the values were written down. It is one model, for `KDE` and the answer alike.

Spikes are set aside, rounding is undone, and heaps become either noise or a coarser rounding.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..cancel import checkpoint
from .cells import Cells, on_lattice
from .constants import FEW_LEVELS, FEWEST
from .heaps import excess_of, heap_lattice, smooth_range, with_noise
from .rounding import Ladder, geometric_ladder, lattice_step, level_cells
from .scale import PLAIN
from .sorted_values import SortedValues
from .spikes import NO_SPIKES, Spikes, find_spikes

SAME, SAME_SPREAD = 1e-12, 1e-9  # of a value and of the spread: 0.1 + 0.2 is a tie with 0.3
HARMLESS = 0.02  # ties that add less than this share to the variance are ignored
BATCH = 1 << 15  # values at a time, which stay in the processor's cache


@dataclass(frozen=True)
class Recording:
    """In the data's units. With no ties worth the name, it is empty."""

    tied: bool = False
    spikes: Spikes = NO_SPIKES
    # The rest of the data, finest first. Each further set gathers heaps, and is less noisy.
    cells: tuple[Cells, ...] = ()
    levels: Floats = field(default_factory=lambda: np.empty(0))  # the values, if they are rounded
    step: float = 0.0  # of even rounding
    origin: float = 0.0  # a value on that lattice
    uneven: bool = False  # whether the levels were better taken as having uneven steps
    ladder: Ladder | None = None
    design_effect: float = 1.0  # the variance of the finest cells, over that of separate rows

    @property
    def only_spikes(self) -> bool:
        return self.tied and not self.cells

    @property
    def heaped(self) -> bool:
        """Whether ties at least double the noise, which is worth a remark."""
        return self.design_effect > 2

    @property
    def heap_step(self) -> float:
        return self.cells[-1].typical_width if len(self.cells) > 1 else 0.0


def recording_of(data: SortedValues) -> Recording:
    """Worked out once for each set of values."""
    if "recording" not in data.memo:
        data.memo["recording"] = _record(data)
    return data.memo["recording"]


def without_spikes(data: SortedValues) -> SortedValues:
    """The other values, or all of them if there are only spikes."""
    recording = recording_of(data)
    if recording.only_spikes or not len(recording.spikes.mass):
        return data
    if "without spikes" not in data.memo:
        data.memo["without spikes"] = data.only(~recording.spikes.hold(data.x))
    return data.memo["without spikes"]


def _record(data: SortedValues) -> Recording:
    starts = _runs_of_ties(data)
    if starts is None:
        return Recording()
    values, mass = data.x[starts[:-1]], np.add.reduceat(data.weights, starts[:-1])
    rows = np.diff(starts).astype(np.float64) if data.survey else mass
    variance = np.add.reduceat(data.squared.weights, starts[:-1]) if data.survey else mass
    step, commonest = lattice_step(values, rows), int(rows.argmax())

    # A geometric ladder is an even rounding of the logarithms.
    ladder = geometric_ladder(values, rows)
    scale = ladder.scale if ladder else PLAIN
    places = scale.to_working(values)
    ties = Cells(places, places, mass, variance)
    lattice = math.log(ladder.ratio) if ladder else step, float(places[commonest])

    predicted = _predicted(ties, *lattice)
    spiked = find_spikes(ties, rows, predicted, lattice[0])
    if (~spiked).sum() <= 2:  # two values have no shape
        spiked[:] = True
    spikes = Spikes(values[spiked], data.x[starts[1:] - 1][spiked], mass[spiked])
    found = Recording(True, spikes, step=step, origin=float(values[commonest]))
    if spiked.all():
        return found

    rest = _without(ties, rows, spiked, predicted if lattice[0] else np.zeros(len(values)))
    chain, uneven = _least_noisy(_rounded(rest, *lattice), level_cells(rest, without_strays=True))
    return replace(
        found,
        cells=tuple(
            cells._replace(low=scale.from_working(cells.low), high=scale.from_working(cells.high))
            for cells in chain
        ),
        levels=values if chain[0].width.any() else np.empty(0),
        uneven=uneven,
        ladder=ladder,
        design_effect=float(chain[0].variance.sum() / rest.variance.sum()),
    )


def _runs_of_ties(data: SortedValues) -> Ints | None:
    """The index at which each distinct value starts, then the length. None for harmless ties."""
    apart = _apart(data)
    counted = len(data.w) and not data.survey
    if np.count_nonzero(apart) > 1 and not counted and _harmless(_tie_sizes(apart), len(data.x)):
        return None
    starts = np.flatnonzero(np.concatenate([[True], apart, [True]]))
    if len(starts) > 3 and counted and _harmless(np.diff(data.mass_before(starts)), data.n):
        return None
    return starts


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


def _rounded(ties: Cells, step: float, origin: float) -> Cells:
    """The values on their lattice, if they have one."""
    return on_lattice(ties, step, origin) if step else ties


def _predicted(ties: Cells, step: float, origin: float) -> Floats:
    """The most that its neighbours predict for each value, be the steps even or not."""
    each = [_rounded(ties, step, origin), *level_cells(ties, without_strays=False)]
    return np.max([smooth_range(cells)[1][cells.holding(ties.low)] for cells in each], axis=0)


def _without(ties: Cells, rows: Floats, spiked: Flags, predicted: Floats) -> Cells:
    """To leave no empty cell, a spike keeps what is predicted, up to what a neighbour has."""
    beside = np.pad(np.where(spiked, 0.0, ties.mass), 1)
    filling = np.minimum(predicted, np.maximum(beside[:-2], beside[2:]))
    share = np.where(spiked, np.minimum(filling / ties.mass, 1.0), 1.0)
    kept = share * rows >= 0.5
    return Cells(
        ties.low[kept], ties.high[kept], (share * ties.mass)[kept], (share * ties.variance)[kept]
    )


def _least_noisy(plain: Cells, uneven: list[Cells]) -> tuple[list[Cells], bool]:
    """Cells with their noise, and whether they are those of uneven levels.

    They are, if that halves the variance, and does as well as gathering heaps would.
    """
    chain = _heaps_gathered(plain)
    if len(chain) == 1:
        chain += _widened(plain, _variance(chain[0]))
    if not uneven:
        return chain, False
    halfway, evened = map(with_noise, uneven)
    poisson = _variance(plain)
    halves_added = _variance(evened) - poisson < (_variance(halfway) - poisson) / 2
    levels = evened if halves_added else halfway
    if _variance(levels) < _variance(chain[0]) / 2 and _variance(levels) <= _variance(chain[-1]):
        return [levels], True
    return chain, False


def _heaps_gathered(plain: Cells) -> list[Cells]:
    """The cells with their noise, and then ever coarser ones, if each halves what ties add."""
    chain, last, poisson = [with_noise(plain)], plain, _variance(plain)
    while lattice := heap_lattice(last.centre, excess_of(last), float(last.width.max())):
        checkpoint()
        step, origin = lattice
        for coarser in (step, 2 * step):  # who rounds to fives often rounds to tens
            added = _variance(chain[-1]) - poisson
            if added <= HARMLESS * poisson:
                return chain
            last = on_lattice(plain, coarser, origin)
            if np.count_nonzero(last.mass) < FEW_LEVELS:  # too few to measure their noise
                return chain
            noisy = with_noise(last)
            if _variance(noisy) - poisson < added / 2:
                chain.append(noisy)
    return chain


def _widened(plain: Cells, noisiest: float) -> list[Cells]:
    """Cells four times as wide, if that quarters the variance, as where ties only moved values.

    That is so of levels that were squeezed together. Repeated rows are as noisy at any width.
    """
    step = 4 * plain.typical_width
    if not step or noisiest < 4 * _variance(plain):
        return []
    wide = on_lattice(plain, step, float(plain.high[plain.mass.argmax()]))
    enough = np.count_nonzero(wide.mass >= FEWEST) >= 2 * FEW_LEVELS  # to measure their noise
    noisy = with_noise(wide)
    return [noisy] if enough and _variance(noisy) < noisiest / 4 else []


def _variance(cells: Cells) -> float:
    return float(cells.variance.sum())
