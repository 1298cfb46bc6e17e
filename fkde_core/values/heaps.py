"""How much noise ties add, and the period of a row of heaps.

A value that occurs e times more than its neighbours predict may be one decision and not e, so it
adds e² to the variance of a sum. Heaps at even steps are only a coarser rounding: gathered into
cells of that step, they add none.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .cells import Cells

FEW_LEVELS = 8  # fewer are a rating scale, on which any count is believed
MANY_LEVELS = 20  # from here an end or a single low cell is odd too, and a median can be trusted
SHARPEST = 6  # a hill's top cell over the next, when its SD is half a cell
STEEPEST = 4  # the most that an end cell is expected to hold, over the next
CHANCE = 6  # times a count's variance: a squared excess that chance alone often reaches
MEDIAN_SQUARE, OVERDISPERSED = 0.455, 1.5  # of a standard normal; and too high to be chance
IN_STEP, RAYLEIGH = 0.6, 4.0  # the heaps' mean resultant; its square times their number
_CUBIC = np.array([-1, 4, 4, -1]) / 6  # through two neighbours on each side


class Noise(NamedTuple):
    variance: Floats  # of each cell's mass
    excess: Floats  # of each heap, beyond chance


def predicted(cells: Cells) -> Floats:
    """The most that each cell would hold if the density were smooth."""
    if not cells.width.any():
        beside = np.pad(cells.mass, 1)
        return np.maximum(np.maximum(beside[:-2], beside[2:]) - _unit(cells), 0.0)
    around = cells.neighbours()
    larger = around[1:3].max(axis=0)
    smooth = np.maximum(_log_cubic(around, _unit(cells)), _pointed(around, _unit(cells)))
    most = np.clip(smooth, larger, SHARPEST * larger)
    for end, near, far in ((0, 2, 3), (-1, 1, 0)):
        growth = around[near, end] / (around[far, end] + _unit(cells))
        most[end] = around[near, end] * min(
            np.clip(growth, 1, STEEPEST) ** 2, STEEPEST
        )  # as a power law
    return most


def _unit(cells: Cells) -> float:
    """The weight of a typical row."""
    return float(cells.squares.sum() / cells.mass.sum())


def _log_cubic(around: Floats, unit: float) -> Floats:
    """Exact for a normal hill."""
    return np.exp(_CUBIC @ np.log(around + unit / 2)) - unit / 2


def _pointed(around: Floats, unit: float) -> Floats:
    """The lower of the two sides' slopes, carried on: for a pointed hill or valley."""
    near, far = around[1:3], around[[0, 3]]
    return (near * ((near + unit) / (far + unit))).min(axis=0)


def noise_of(cells: Cells, divisor: int = 1) -> Noise:
    """``divisor`` divides every value's number of rows."""
    mass, squares = cells.mass, cells.squares
    if not cells.width.any():
        return Noise(np.maximum(mass**2, squares), mass - squares / mass)
    if len(mass) < FEW_LEVELS:
        return Noise(squares + (cells.slack * mass) ** 2, np.zeros(len(mass)))
    around, most, unit = cells.neighbours(), predicted(cells), _unit(cells)
    odd, repeats = np.maximum(mass - most, 0.0), 1.0
    if len(mass) < MANY_LEVELS:
        odd[[0, -1]] = 0
    else:
        least = np.min([*around[1:3], _log_cubic(around, unit), _pointed(around, unit)], axis=0)
        odd -= np.maximum(least - mass, 0.0)
        repeats = _dispersion(cells, around, divisor)
    own = np.maximum(squares / mass, unit)
    beyond = np.maximum(odd**2 - CHANCE * own * (most + own / 2), 0.0)
    variance = np.clip(repeats * squares, squares, np.maximum(mass**2, squares))
    variance = np.maximum(variance, squares + beyond) + (cells.slack * mass) ** 2
    return Noise(variance, np.sqrt(beyond) * (odd > 0))


def _dispersion(cells: Cells, around: Floats, divisor: int) -> float:
    """From the median of the log counts' squared departures from a smooth curve."""
    unit = _unit(cells)
    own, others = cells.mass / unit + 0.5, around / unit + 0.5
    departures = (np.log(own) - _CUBIC @ np.log(others)) ** 2 / (1 / own + _CUBIC**2 @ (1 / others))
    median = float(np.median(departures))
    found = median / MEDIAN_SQUARE
    return max(found if median > OVERDISPERSED else 1.0, divisor if 3 * found > divisor else 1.0)


def heap_lattices(cells: Cells, excess: Floats) -> list[tuple[float, float]]:
    """The step and origin of each lattice that the heaps keep to, the best fit first."""
    heaps = np.flatnonzero(excess)
    places, sizes = cells.centre[heaps], excess[heaps] / max(excess.max(), 1e-300)
    if len(heaps) < RAYLEIGH:
        return []
    number, by_size = sizes.sum() ** 2 / (sizes @ sizes), np.argsort(-sizes.round(9), kind="stable")
    found = []
    for count in (4, 8, 16, 32, 64):
        largest = np.sort(by_size[:count])
        step, origin = _fitted(places[largest], sizes[largest])
        resultant = sizes @ np.cos(2 * np.pi * (places - origin) / step) / sizes.sum()
        coarser = step > 1.4 * cells.width.max()
        if coarser and resultant >= IN_STEP and number * resultant**2 >= RAYLEIGH:
            found.append((-round(resultant, 9), step, origin))
    if not found:
        return []
    lattices = [(step, origin) for _, step, origin in sorted(set(found))]
    return [*lattices, (2 * lattices[0][0], float(places[by_size[0]]))]  # tens among fives


def _fitted(places: Floats, sizes: Floats) -> tuple[float, float]:
    """The lattice through these places by least squares. Some sites may have no heap."""
    gaps = np.diff(places)
    usual = np.sort(gaps)[(len(gaps) - 1) // 2]
    usual = gaps[(gaps > 0.55 * usual) & (gaps < 1.55 * usual)].mean()
    sites = np.append(0, np.cumsum(np.floor(gaps / usual + 0.51)))
    mean_site, mean_place = np.average([sites, places - places[0]], axis=1, weights=sizes)
    sites -= mean_site
    step = (sizes * sites) @ ((places - places[0]) / usual) / ((sizes * sites) @ sites) * usual
    return float(step), float(places[0] + mean_place - step * mean_site)
