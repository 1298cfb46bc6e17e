"""Step 1: how the values were written down. It is one model, for `KDE` and the answer alike.

Spikes are set aside, rounding is undone, and heaps become either noise or a coarser rounding.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..cancel import checkpoint
from .cells import Cells, on_lattice
from .constants import FEWEST
from .heaps import excess_of, heap_lattice, smooth_range, with_noise
from .rounding import ladder_ratio, lattice_step, level_cells
from .scale import LOG, PLAIN
from .sorted_values import SortedValues
from .spikes import NO_SPIKES, Spikes, find_spikes

SAME, SAME_SPREAD = 1e-12, 1e-9  # of a value and of the spread: 0.1 + 0.2 is a tie with 0.3
HARMLESS = 0.02  # ties that add less than this share to the variance are ignored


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
    ratio: float = 0.0  # between the steps of a geometric ladder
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
    ratio = ladder_ratio(values, rows)
    scale = LOG if ratio else PLAIN
    places = scale.to_working(values)
    ties = Cells(places, places, mass, variance)
    lattice = lattice_step(places, rows) if ratio else step, float(places[commonest])

    predicted = _predicted(ties, *lattice)
    spiked = find_spikes(ties, rows, predicted, lattice[0])
    if (~spiked).sum() <= 2:  # two values have no shape
        spiked[:] = True
    spikes = Spikes(values[spiked], data.x[starts[1:] - 1][spiked], mass[spiked])
    found = Recording(True, spikes, step=step, origin=float(values[commonest]))
    if spiked.all():
        return found

    rest = _without(ties, rows, spiked, predicted)
    chain, uneven = _least_noisy(_rounded(rest, *lattice), level_cells(rest, without_strays=True))
    return replace(
        found,
        cells=tuple(
            cells._replace(low=scale.from_working(cells.low), high=scale.from_working(cells.high))
            for cells in chain
        ),
        levels=values if chain[0].width.any() else np.empty(0),
        uneven=uneven,
        ratio=ratio,
        design_effect=float(chain[0].variance.sum() / rest.variance.sum()),
    )


def _runs_of_ties(data: SortedValues) -> Ints | None:
    """The index at which each distinct value starts, then the length. None for harmless ties."""
    gaps = np.diff(data.x)
    near = np.flatnonzero(gaps <= SAME_SPREAD * (data.iqr or data.high - data.low))
    repeats = near[gaps[near] <= SAME * np.abs(data.x[near])]
    distinct, counted = len(data.x) - len(repeats), len(data.w) and not data.survey
    # Even if all the repeats were of one value, they would be harmless. This spares a large array.
    if distinct > 2 and not counted and len(repeats) < FEWEST - 1 <= HARMLESS * len(data.x) / 3:
        return None
    starts = np.delete(np.arange(len(data.x) + 1), repeats + 1)
    rows = np.diff(data.mass_before(starts) if counted else starts).astype(np.float64)
    harmless = rows @ (rows - 1) <= HARMLESS * rows.sum() and rows.max() < FEWEST
    return None if harmless and distinct > 2 else starts


def _rounded(ties: Cells, step: float, origin: float) -> Cells:
    """The values on their lattice, if they have one."""
    return on_lattice(ties, step, origin) if step else ties


def _predicted(ties: Cells, step: float, origin: float) -> Floats:
    """The most that its neighbours predict for each value, be the steps even or not."""
    each = [_rounded(ties, step, origin), *level_cells(ties, without_strays=False)]
    return np.max([smooth_range(cells)[1][cells.holding(ties.low)] for cells in each], axis=0)


def _without(ties: Cells, rows: Floats, spiked: Flags, predicted: Floats) -> Cells:
    """To leave no hole, a spike keeps what is predicted for it, up to what a neighbour has."""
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
            noisy = with_noise(last)
            if _variance(noisy) - poisson < added / 2:
                chain.append(noisy)
    return chain


def _variance(cells: Cells) -> float:
    return float(cells.variance.sum())
