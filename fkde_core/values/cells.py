"""Tied values as a histogram: each stands for the cell of values that would round to it."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Bounds, Floats, Ints

ON_EDGE = 1e-6  # of a step: a value this near the edge between two cells is shared by them
EVEN = 1.6  # times the gaps around it, up to which a gap is one step and no hole
END_GROWTH = 4  # the last step of a scale may be this many times the one before
SLACK = 0.15  # the most by which a cell where the step changes is taken to be too wide or narrow
MOSTLY = 0.75  # of the data must lie between single steps, for the values to be a scale


class Cells(NamedTuple):
    """In order, and not overlapping. A cell of no width is a value that was not rounded."""

    low: Floats
    high: Floats
    mass: Floats
    squares: Floats  # the sum of the rows' squared weights: the variance of the mass
    slack: Floats | float = 0.0  # how far each width may be wrong, as a share of it

    @property
    def width(self) -> Floats:
        return self.high - self.low

    @property
    def centre(self) -> Floats:
        return self.low + self.width / 2

    @property
    def span(self) -> Bounds:
        return float(self.low[0]), float(self.high[-1])

    def _knots(self, amounts: Floats) -> tuple[Floats, Floats]:
        edges = np.maximum.accumulate(np.column_stack([self.low, self.high]).ravel())
        return edges, np.repeat(np.append(0.0, np.cumsum(amounts)), 2)[1:-1]

    def total_to(self, points: Floats, amounts: Floats) -> Floats:
        """The sum of ``amounts``, each spread evenly over its cell, below each point."""
        return np.interp(points, *self._knots(amounts))

    def at_mass(self, mass: Floats) -> Floats:
        edges, totals = self._knots(self.mass)
        return np.interp(mass, totals, edges)

    def holding(self, points: Floats) -> Ints:
        """The index of each point's cell, or of the one before it."""
        return np.maximum(np.searchsorted(self.low, points, "right") - 1, 0)

    def neighbours(self) -> Floats:
        """Four rows: the mass in the two cell widths to the left, and in the two to the right."""
        edges = self.low + np.arange(-2, 4)[:, None] * self.width
        return np.maximum(np.diff(self.total_to(edges, self.mass), axis=0)[[0, 1, 3, 4]], 0.0)


def on_lattice(fine: Cells, step: float, origin: float) -> Cells:
    """Gathers narrower cells into those around ``origin`` plus a multiple of ``step``."""
    ends = (np.stack([fine.low, fine.high]) - origin) / step + np.array([[-ON_EDGE], [ON_EDGE]])
    sites = np.unique(np.round(ends))
    low, high = origin + (sites - 0.5) * step, origin + (sites + 0.5) * step
    edges = np.stack([low, high])[:, None] + np.array([[-ON_EDGE], [ON_EDGE]]) * step
    mass, squares = (
        np.diff(fine.total_to(edges, amounts).mean(axis=1), axis=0)[0]
        for amounts in (fine.mass, fine.squares)
    )
    held = mass > 1e-4 * fine.mass.min()
    return Cells(low[held], high[held], mass[held], np.maximum(squares[held], 0.0))


def on_scale(points: Cells) -> Cells | None:
    """Cells for values whose step changes smoothly, as with two significant figures.

    None if the gaps between the values are irregular.
    """
    values, gaps = points.low, np.diff(points.low)
    if len(gaps) < 4:
        return None
    padded = np.pad(gaps, 2, constant_values=np.inf)
    least = sliding_window_view(padded, 3).min(axis=1)
    least[[0, -1]] = np.minimum(gaps[[0, -1]], END_GROWTH * gaps[[1, -2]])
    usual = sliding_window_view(least, 3).max(axis=1)  # a gap wider than its neighbours is cut down
    single = gaps <= EVEN * usual
    trust = np.minimum(points.mass[1:], points.mass[:-1])
    if trust[single].sum() < MOSTLY * trust.sum():
        return None
    steps = np.pad(np.where(single, gaps, usual), 1, mode="edge")
    growth = np.diff(np.log(steps))
    trend = np.median(sliding_window_view(np.pad(growth, 2, mode="reflect"), 5), axis=1)
    low, high = values - steps[:-1] / 2, values + steps[1:] / 2
    return Cells(low, high, points.mass, points.squares, np.minimum(abs(growth - trend) / 4, SLACK))
