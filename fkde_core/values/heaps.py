"""How much noise ties add, and the step between heaps.

A value that occurs e times more than its neighbours predict may be one decision and not e, so it
adds e² to the variance of a count, as a cluster does in a survey (Kish 1965). Heaps at even steps
are only a coarser rounding: gathered into cells of that step, they add none.
"""

import math

import numpy as np

from ..arrays import Floats
from .cells import Cells, weighted_quantile
from .constants import CHANCE, FEW_LEVELS, FEWEST

CUBIC = np.array([-1, 4, 4, -1]) / 6  # interpolates a cell from two neighbours on each side
MEDIAN_SQUARE = 0.455  # of a standard normal
LARGEST = 12  # heaps, the distances between which are tried as steps
ON_SITE = 0.1  # of a step, the width about a site in which a heap is on it


def smooth_range(cells: Cells) -> tuple[Floats, Floats]:
    """The least and the most that each cell would hold if the density were smooth.

    That is anything between its two neighbours. The top of a hill, or the floor of a valley, may
    go on to the lower of the two points that the slopes beside it lead to, on a log scale.
    """
    row = cells.row_weight
    if not cells.width.any():  # unrounded values, which should not repeat at all
        beside = np.pad(cells.mass, 1)
        most = np.maximum(beside[:-2], beside[2:]) - row
        return np.zeros(len(most)), np.maximum(most, 0.0)
    around = cells.neighbours()
    near, far = around[[1, 2]], around[[0, 3]]
    growth = (near + row) / (far + row)
    carried_on = (near * growth).min(axis=0)
    least, most = np.minimum(near.min(axis=0), carried_on), np.maximum(near.max(axis=0), carried_on)
    # An end has one slope. Counts that fall as a power steepen towards it, so it is taken twice.
    for end, inner_side in ((0, 1), (-1, 0)):
        most[end] = near[inner_side, end] * np.clip(growth[inner_side, end], 1, 2) ** 2
    return least, most


def excess_of(cells: Cells) -> Floats:
    """How far each cell lies above its smooth range, or, if negative, below it."""
    return cells.mass - np.clip(cells.mass, *smooth_range(cells))


def with_noise(cells: Cells) -> Cells:
    """The same cells, with the variance of separate rows raised to allow for heaps and repeats."""
    mass, poisson = cells.mass, cells.variance
    if not cells.width.any():  # without rounding, every tie is a repeat
        return cells._replace(variance=np.maximum(mass**2, poisson))
    if np.count_nonzero(mass) < FEW_LEVELS:
        return cells
    excess, row = excess_of(cells), cells.row_weight
    own_row = np.maximum(poisson / np.maximum(mass, 1e-300), row)
    # By chance, the excess has the variance of the count and as much again from its prediction.
    by_chance = own_row * (2 * (mass - excess) + own_row / 2)
    beyond_chance = np.maximum(excess**2 - CHANCE**2 * by_chance, 0.0)
    variance = np.maximum(poisson + beyond_chance, dispersion(cells) * poisson)
    return cells._replace(variance=variance)


def dispersion(cells: Cells) -> float:
    """How many times noisier than Poisson counts the cells are in general, less what chance gives.

    Repeated rows are as rough in pairs of cells as in single ones. What is gone in pairs, such as a
    liking for even numbers, only moved values to the next cell, and adds no noise.
    """
    single, error = _roughness(cells)
    margin = math.exp(CHANCE * error)
    beyond_chance = min(single, _roughness(cells.in_pairs())[0]) - margin

    # If every count is a multiple of some number, and noise of that order shows, rows are copies.
    counts = np.round(np.minimum(cells.mass, 2**62), 3)
    copies = 1 if (counts % 1).any() else int(np.gcd.reduce(counts.astype(np.int64)))
    return max(1 + beyond_chance, copies if single * margin > copies else 1.0)


def _roughness(cells: Cells) -> tuple[float, float]:
    """The variance of the counts over that of Poisson counts, and the standard error of its log.

    Each count is compared with the cubic through the logs of its neighbours (after Gasser, Sroka
    and Jennen-Steinmetz 1986), on the scale 2√(count + ⅜), where Poisson noise has variance 1
    (Anscombe 1948). The few large squares that real peaks and edges make are winsorised.
    """
    around, row = cells.neighbours(), cells.row_weight
    own, others = cells.mass / row + 3 / 8, around / row + 3 / 8
    smooth = np.exp(CUBIC @ np.log(others))
    squares = (2 * np.sqrt(own) - 2 * np.sqrt(smooth)) ** 2 / (1 + CUBIC @ CUBIC)
    weights = np.sqrt(around.sum(axis=0) + cells.mass)  # empty stretches say nothing of noise
    largest = CHANCE**2 * weighted_quantile(squares, weights, 0.5) / MEDIAN_SQUARE
    effective_cells = weights.sum() ** 2 / (weights @ weights)
    mean = float(np.average(np.minimum(squares, largest), weights=weights))
    return mean, 2 / math.sqrt(effective_cells)


def heap_lattice(places: Floats, excess: Floats, finest: float) -> tuple[float, float] | None:
    """The step and origin of the lattice that the heaps keep to, if there is one above ``finest``.

    The origin is the largest heap, and the distances between large heaps are tried as steps. Each
    is scored by the binomial log likelihood ratio of the share of the excess that lies on it.
    """
    heaps = np.flatnonzero(excess > 1e-9 * max(excess.max(), 0.0))
    if len(heaps) < FEWEST - 1:
        return None
    by_size = np.argsort(-np.round(excess[heaps] / excess.max(), 9), kind="stable")
    heaps = heaps[by_size[: LARGEST**2]]
    offsets, sizes = places[heaps] - places[heaps[0]], excess[heaps[1:]] / excess[heaps[1:]].sum()
    steps = np.unique(np.abs(np.subtract.outer(offsets[:LARGEST], offsets[:LARGEST])))[::-1]
    steps = steps[steps > max(1.5 * finest, 1e-12 * np.ptp(offsets))]
    if not len(steps):
        return None
    by_chance = np.maximum(finest / steps, ON_SITE)
    multiples = offsets[1:] / steps[:, None]
    on_site = (np.abs(multiples - np.round(multiples)) < by_chance[:, None] / 2) & (
        np.round(multiples) != 0
    )
    share = np.clip(on_site @ sizes, by_chance, 1 - 1e-12)
    divergence = share * np.log(share / by_chance) + (1 - share) * np.log(
        (1 - share) / (1 - by_chance)
    )
    evidence = divergence / (sizes @ sizes)  # times the effective number of heaps
    best = int(np.round(evidence, 6).argmax())  # of equals, the widest
    if evidence[best] < CHANCE**2 / 2 + 1 or share[best] < 1 / 2:
        return None
    return float(steps[best]), float(places[heaps[0]])
