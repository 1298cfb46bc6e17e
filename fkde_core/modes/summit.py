"""The highest point of the data between two valleys, and how far from it the true one may be."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..arrays import Bounds, Floats
from ..kernel import polyexp
from ..sums.tuned import Profile, sums
from ..values.sorted_values import SortedValues
from ..values.unrounded import Unrounded
from .extent import extent
from .ladder import RUNG
from .rung import HEIGHT, KERNEL, RIPPLE, grid

SLOPE = Profile(KERNEL.weights(1), odd=True)
SLOPE_SQUARED = Profile(polyexp.square(KERNEL.weights(1)))
ABRUPT, PILE = 0.6, 3  # an end is abrupt if this dense beside the peak, with so many values
LEVEL = 0.8  # of a hill: an interval that holds so much has no summit, and its middle serves
SMALL, NARROWINGS = 0.3, 4  # of the interval, for the drag; the most steps down to get it there
ACROSS = np.linspace(-0.5, 0.5, 41)  # bandwidths about the highest point of the grid
OUTWARD = np.geomspace(1e-3, 4, 80)  # bandwidths from the mode, at which the slope is tested


class Summit(NamedTuple):
    location: float
    interval: Bounds
    bw: float
    height: float  # in values per unit


def summit(
    rows: SortedValues,
    data: Unrounded,
    valleys: Bounds,
    widths: Bounds,
    bounds: Bounds,
    level: float,
) -> Summit:
    """``widths`` are the least bandwidth and the first to try.

    Smoothing drags a skewed peak towards its long side, by as much again at √2 times the
    bandwidth. So the bandwidth narrows until that is small, and the interval allows for the rest.
    """
    least, bw = widths
    hill = _Hill(data, valleys, bw)
    wider, _ = hill.top(bw * RUNG)
    for tries_left in range(NARROWINGS, -1, -1):
        location, height = hill.top(bw)
        start, stop = hill.interval(location, bw, level)
        drag = wider - location
        if abs(drag) <= SMALL * (stop - start) or bw / RUNG < least or not tries_left:
            break
        wider, bw = location, bw / RUNG
    start, stop = np.clip([start - 2 * max(drag, 0), stop - 2 * min(drag, 0)], *hill.span).clip(
        *bounds
    )
    if data.levels is not None:
        start, stop = np.clip([start, stop], data.levels[0], data.levels[-1])
    if hill.is_level(start, stop):
        location = float(start + (stop - start) / 2)
    location = _as_recorded(location, rows, data, bw, bounds, valleys)
    return Summit(
        location, (min(float(start), location), max(float(stop), location)), float(bw), height
    )


class _Hill:
    """The data between two valleys, mirrored at an abrupt end so that it can be the peak."""

    def __init__(self, data: Unrounded, valleys: Bounds, bw: float) -> None:
        grain = data.grain(bw)
        self._mass = mass = grain.mass.between(*valleys)
        self._variance = mass if grain.variance is grain.mass else grain.variance.between(*valleys)
        low, high = (mass.low, mass.high) if grain.cells is None else grain.cells.span
        self.span = max(low, valleys[0]), min(high, valleys[1])
        self._points = np.unique(np.clip(grid([extent(data, *valleys).marks], bw), *self.span))
        fullest = (mass.mass_to(self._points + bw) - mass.mass_below(self._points - bw)).max()
        at_ends = mass.mass_to(low + bw / 4), mass.n - mass.mass_below(high - bw / 4)
        abrupt = np.isinf(valleys) & (np.array(at_ends) >= max(ABRUPT * fullest / 8, PILE))
        abrupt &= mass.high - mass.low > bw
        self._blind = float(grain.cells is None)  # bandwidths in which a mirror could hide a peak
        self._mirrors = low if abrupt[0] else -math.inf, high if abrupt[1] else math.inf

    def is_level(self, start: float, stop: float) -> bool:
        """Whether a mirrored end may be highest only by the noise that its mirror doubles."""
        held = np.ptp(self._mass.mass_to([start, stop]))
        return bool(np.isfinite(self._mirrors).any() and held > LEVEL * self._mass.n)

    def top(self, bw: float) -> tuple[float, float]:
        """The highest point, and its height."""
        near, h = self._points, bw / KERNEL.sd
        for _ in range(2):
            heights = sums(self._mass, h, [HEIGHT], near, self._mirrors)[0]
            at, searched = int(np.round(heights / heights.max(), 11).argmax()), near
            near = np.unique(np.clip(near[at] + bw * ACROSS, *self.span))
        return _vertex(searched, heights, at), float(heights[at]) / h

    def interval(self, location: float, bw: float, level: float) -> Bounds:
        """From where the curve is last surely rising to where it is first surely falling."""
        around = np.clip(location + bw * np.append(-OUTWARD, OUTWARD), *self.span)
        points, h, n = np.union1d(self._points, around), bw / KERNEL.sd, self._mass.n
        heights, slopes = sums(self._mass, h, [HEIGHT, SLOPE], points, self._mirrors)
        noise = np.abs(sums(self._variance, h / 2, [SLOPE_SQUARED], points, self._mirrors)[0])
        noise = np.maximum(noise - slopes * (slopes / n) * (self._variance.n / n), noise / 4)
        sure = np.abs(slopes) > NormalDist().inv_cdf((1 + level) / 2) * np.sqrt(noise)
        sure &= np.abs(slopes) > RIPPLE * heights
        sure &= np.abs(np.subtract.outer(points, self._mirrors)).min(axis=1) > self._blind * bw
        return (
            float(points[sure & (slopes > 0) & (points < location)].max(initial=self.span[0])),
            float(points[sure & (slopes < 0) & (points > location)].min(initial=self.span[1])),
        )


def _vertex(points: Floats, heights: Floats, at: int) -> float:
    """Of the parabola through a point and its neighbours, which are evenly spaced."""
    if not 0 < at < len(points) - 1:
        return float(points[at])
    before, top, after = heights[at - 1 : at + 2]
    bend = 2 * top - before - after
    shift = (after - before) / (2 * bend) if bend > 1e-12 * top else 0.0
    return float(points[at] + np.clip(shift, -0.5, 0.5) * (points[at + 1] - points[at - 1]) / 2)


def _as_recorded(
    location: float, rows: SortedValues, data: Unrounded, bw: float, bounds: Bounds, valleys: Bounds
) -> float:
    """On a scale of a few levels, or at an end of the data, a mode is a value that can occur."""
    if data.levels is not None:
        levels = data.levels[(data.levels > valleys[0]) & (data.levels <= valleys[1])]
        if len(levels):
            return float(levels[np.round(np.abs(levels - location) / bw, 6).argmin()])
    fine = data.grains[0]
    for end, inward in ((0, 1), (-1, -1)):
        last = fine.mass.x[end] if fine.cells is None else fine.cells.centre[end]
        if inward * (location - last) <= bw / 8:
            nearest = np.clip(np.searchsorted(rows.x, last) + np.array([-1, 0]), 0, len(rows.x) - 1)
            value = rows.x[nearest][np.abs(rows.x[nearest] - last).argmin()]
            on_bound = fine.cells is None and abs(last - bounds[end]) <= bw / 2
            return float(bounds[end] if on_bound else value)
    return location
