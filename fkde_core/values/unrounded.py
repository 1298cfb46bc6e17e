"""A sample as the search for modes sees it: spikes set aside, rounding undone, heaps as noise."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..cancel import checkpoint
from .cells import Cells, on_lattice, on_scale
from .heaps import FEW_LEVELS, Noise, heap_lattices, noise_of, predicted
from .sorted_values import SortedValues
from .spikes import LEAST_ROWS, filling, spikes_among
from .ties import lattice_step

SAME, SAME_SPREAD = 1e-12, 1e-9  # of a value and of the spread: 0.1 + 0.2 is a tie with 0.3
HARMLESS = 0.02  # ties that add less than this to the variance are ignored
PARTS, MOST_PARTS = 8, 100_000  # points that stand for the narrowest cell, and for all cells
RESOLVED = 0.4  # of a cell: a narrower bandwidth shows nothing more
WORTHWHILE = 2  # another kind of cell is used if it divides the noise by this
HEAPED = 2  # times the variance of separate rows, from which ties are worth a remark


class Grain(NamedTuple):
    """The data at one fineness, on the working scale."""

    mass: SortedValues
    variance: SortedValues
    floor: float = 0.0  # the least bandwidth at which it may be smoothed
    cells: Cells | None = None

    @property
    def effective(self) -> float:
        """The number of separate rows that would be as noisy."""
        return self.mass.n * (self.mass.n / self.variance.n)


class Spikes(NamedTuple):
    """On the data's own scale. Values from ``low`` to ``high`` differ only in their last bits."""

    low: Floats
    high: Floats
    mass: Floats

    @staticmethod
    def none() -> "Spikes":
        return Spikes(*np.empty((3, 0)))

    def hold(self, values: Floats) -> Flags:
        return np.searchsorted(self.low, values, "right") > np.searchsorted(self.high, values)


@dataclass(frozen=True)
class Unrounded:
    grains: tuple[Grain, ...]  # finest first; none if there are only spikes
    spikes: Spikes
    levels: Floats | None = None  # the distinct values besides the spikes, if they are few
    step: float = 0.0  # of even rounding
    uneven: bool = False  # whether the step changes along the axis
    heap_step: float = 0.0
    inflation: float = 1.0  # of the variance by ties, in the finest grain
    divisor: int = 1  # of every value's number of rows, where that shows as noise

    @property
    def heaped(self) -> bool:
        return self.inflation > HEAPED

    def grain(self, bw: float) -> Grain:
        """The coarsest, and so the least noisy, that this bandwidth can't see through."""
        return next((grain for grain in self.grains[::-1] if grain.floor <= bw), self.grains[0])


def unround(data: SortedValues, logs: SortedValues | None = None) -> Unrounded:
    """With ``logs``, the grains are of those: the logarithms of ``data``, row for row."""
    starts = _runs(data)
    if starts is None:
        working = logs or data
        return Unrounded((Grain(working, working.squared),), Spikes.none())
    values, mass = data.x[starts[:-1]], np.add.reduceat(data.weights, starts[:-1])
    rows = np.diff(starts).astype(np.float64) if data.survey else mass
    squares = np.add.reduceat(data.squared.weights, starts[:-1]) if data.survey else mass
    points = Cells(values, values, mass, squares)
    step = lattice_step(values, rows)
    origin = float(values[rows.argmax()])

    usual = np.zeros(len(values))
    for cells in _readings(points, step, origin):
        usual = np.maximum(usual, predicted(cells)[cells.holding(values)])
    spiked = spikes_among(values, mass, rows, usual)
    if (~spiked).sum() <= 2:
        spiked[:] = True
    spikes = Spikes(values[spiked], data.x[starts[1:] - 1][spiked], mass[spiked])
    if spiked.all():
        return Unrounded((), spikes)
    share = np.where(spiked, np.minimum(usual, filling(values, mass, spiked)) / mass, 1.0)
    kept = share * rows >= 0.5
    rest = Cells(values[kept], values[kept], (share * mass)[kept], (share * squares)[kept])
    divisor = int(np.gcd.reduce(np.minimum(rows[~spiked], 2**62).astype(np.int64)))

    chain, uneven = _least_noisy(_readings(rest, step, origin), divisor)
    (finest, noise), coarsest = chain[0], chain[-1][0]
    levels = values[~spiked]
    inflation = noise.variance.sum() / finest.squares.sum()
    return Unrounded(
        tuple(_grain(cells, noise.variance, logs is not None) for cells, noise in chain),
        spikes,
        levels=(np.log10(levels) if logs else levels) if len(levels) < FEW_LEVELS else None,
        step=0.0 if uneven else step,
        uneven=uneven,
        heap_step=float(np.median(coarsest.width)) if len(chain) > 1 else 0.0,
        inflation=float(inflation),
        divisor=divisor if inflation > 0.9 * divisor else 1,
    )


def _runs(data: SortedValues) -> Ints | None:
    """Where each distinct value starts, and then the length; None if ties don't matter."""
    gaps = np.diff(data.x)
    near = np.flatnonzero(gaps <= SAME_SPREAD * (data.iqr or data.high - data.low))
    tied = near[gaps[near] <= SAME * np.abs(data.x[near])]
    counted = len(data.w) and not data.survey
    few = len(data.x) - len(tied) <= 2
    if not counted and not few and len(tied) * (len(tied) + 1) <= HARMLESS * len(data.x):
        return None
    starts = np.delete(np.arange(len(data.x) + 1), tied + 1)
    rows = np.diff(data.mass_before(starts) if counted else starts).astype(np.float64)
    harmless = rows @ (rows - 1) <= HARMLESS * rows.sum() and rows.max() < LEAST_ROWS
    return None if harmless and not few else starts


def _readings(points: Cells, step: float, origin: float) -> list[Cells]:
    """The values as they are or on their lattice, and then as a scale, if they could be one."""
    plain, scale = on_lattice(points, step, origin) if step else points, on_scale(points)
    return [plain] if scale is None else [plain, scale]


def _least_noisy(readings: list[Cells], divisor: int) -> tuple[list[tuple[Cells, Noise]], bool]:
    """Ever coarser cells with their noise, and whether they are those of an uneven scale."""
    chain = [(readings[0], noise_of(readings[0], divisor))]
    while coarser := _coarser(chain[0][0], *chain[-1], divisor):
        chain.append(coarser)
    finest, coarsest = (chain[end][1].variance.sum() for end in (0, -1))
    for scale in readings[1:]:
        noise = noise_of(scale, divisor)
        if noise.variance.sum() < min(finest / WORTHWHILE, coarsest):
            return [(scale, noise)], True
    return chain, False


def _coarser(finest: Cells, cells: Cells, noise: Noise, divisor: int) -> tuple[Cells, Noise] | None:
    for lattice in heap_lattices(cells, noise.excess):
        checkpoint()
        gathered = on_lattice(finest, *lattice)
        less = noise_of(gathered, divisor)
        if WORTHWHILE * less.variance.sum() < noise.variance.sum():
            return gathered, less
    return None


def _grain(cells: Cells, variance: Floats, log: bool) -> Grain:
    """Each cell becomes evenly spaced points, too close together to show at the floor."""
    if log:
        low = np.where(cells.low > 0, cells.low, cells.high / 3)
        cells = cells._replace(low=np.log10(low), high=np.log10(cells.high))
    width, variance = cells.width, np.maximum(variance, 1e-300)
    if not width.any():
        return Grain(SortedValues(cells.low, cells.mass), SortedValues(cells.low, variance))
    typical = width[cells.holding(cells.at_mass(np.array([0.1, 0.5, 0.9]) * cells.mass.sum()))]
    spacing = max(typical.min() / PARTS, width.sum() / MOST_PARTS)
    parts = np.maximum(np.ceil(width / spacing - 1e-3), 1).astype(np.int64)
    own = np.repeat(np.arange(len(parts)), parts)
    within = (np.arange(len(own)) - (np.cumsum(parts) - parts)[own] + 0.5) / parts[own]
    x = np.maximum.accumulate(cells.low[own] + within * width[own])
    mass, noise = (SortedValues(x, (w / parts)[own]) for w in (cells.mass, variance))
    return Grain(mass, noise, RESOLVED * PARTS * spacing, cells)
