"""Step 1: how the values were written down. It is one model, for `KDE` and the answer alike.

Spikes are set aside, rounding is undone, and heaps become either noise or a coarser rounding.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Flags, Floats
from .cells import Cells, on_lattice
from .coarsening import least_noisy
from .heaps import smooth_range
from .levels import Ladder, geometric_ladder, level_cells
from .rounding import lattice_step
from .scale import PLAIN
from .sorted_values import SortedValues
from .spikes import NO_SPIKES, Spikes, find_spikes
from .ties import runs_of_ties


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
    heap_step: float = 0.0  # of the coarsest lattice that heaps were gathered on
    design_effect: float = 1.0  # the variance of the finest cells, over that of separate rows

    @property
    def only_spikes(self) -> bool:
        return self.tied and not self.cells

    @property
    def heaped(self) -> bool:
        """Whether ties at least double the noise, which is worth a remark."""
        return self.design_effect > 2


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
    starts = runs_of_ties(data)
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

    keeps = predicted if lattice[0] else np.zeros(len(values))  # only a lattice has a cell to fill
    rest = _without(ties, rows, spiked, keeps)
    as_levels = level_cells(rest, without_strays=True)
    chain, uneven, heap_step = least_noisy(_rounded(rest, *lattice), as_levels)
    return replace(
        found,
        cells=tuple(
            cells._replace(low=scale.from_working(cells.low), high=scale.from_working(cells.high))
            for cells in chain
        ),
        levels=values if chain[0].width.any() else np.empty(0),
        uneven=uneven,
        ladder=ladder,
        heap_step=heap_step,
        design_effect=float(chain[0].variance.sum() / rest.variance.sum()),
    )


def _rounded(ties: Cells, step: float, origin: float) -> Cells:
    """The values on their lattice, if they have one."""
    return on_lattice(ties, step, origin) if step else ties


def _predicted(ties: Cells, step: float, origin: float) -> Floats:
    """The most that its neighbours predict for each value, be the steps even or not."""
    each = [_rounded(ties, step, origin), *level_cells(ties, without_strays=False)]
    most: Floats = np.array(
        [smooth_range(cells)[1][cells.holding(ties.low)] for cells in each]
    ).max(axis=0)
    return most


def _without(ties: Cells, rows: Floats, spiked: Flags, predicted: Floats) -> Cells:
    """To leave no empty cell, a spike keeps what is predicted, up to what a neighbour has."""
    beside = np.pad(np.where(spiked, 0.0, ties.mass), 1)
    filling = np.minimum(predicted, np.maximum(beside[:-2], beside[2:]))
    share = np.where(spiked, np.minimum(filling / ties.mass, 1.0), 1.0)
    kept = share * rows >= 0.5
    return Cells(
        ties.low[kept], ties.high[kept], (share * ties.mass)[kept], (share * ties.variance)[kept]
    )
