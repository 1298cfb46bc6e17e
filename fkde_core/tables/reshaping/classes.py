"""The classes of a summary: where each lies, and so which values stand for what it holds."""

import re
from typing import NamedTuple

import numpy as np

from ...arrays import Floats

EVEN = 0.02  # how far steps may differ and still be even, as edges are printed rounded
ROUNDED_RATIOS = 0.35  # the same for ratios, as of sieves: 63, 90, 125, 180
POINTS_IN_A_CLASS = 4  # at least, in the narrowest that matters
FEWEST_POINTS, MOST_POINTS = 200, 20_000
SLIGHT = 0.005  # of the whole: a class with less does not set the fineness

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_RANGE = re.compile(
    rf"(?i)[(\[]?\s*({_NUMBER})\s*(?:-|–|—|to|,|\.\.+)\s*<?\s*({_NUMBER})\s*[)\]]?[^\d]*"
)
_BELOW = re.compile(rf"(?i)(?:<=?|≤|under|below|less than|up to)\s*({_NUMBER})[^\d]*")
_ABOVE = re.compile(
    rf"(?i)(?:>=?|≥|over|above|more than)\s*({_NUMBER})[^\d]*"
    rf"|({_NUMBER})[a-z ]*(?:\+|(?:and|or) (?:over|more|above|older))[^\d]*"
)


class Tally(NamedTuple):
    values: Floats
    amounts: Floats
    log: bool  # whether the values are evenly spaced on a log scale


def range_in(text: str) -> tuple[float, float]:
    """The ends of "10-19", "(10, 20]", "<5" or "80+"; NaN if it is none of those."""
    text = re.sub(r"[$€£]|(?<=\d),(?=\d{3}\b)(?!\d+[)\]])", "", text.strip())
    if found := _RANGE.fullmatch(text):
        return float(found[1]), float(found[2])
    if found := _BELOW.fullmatch(text):
        return -np.inf, float(found[1])
    if found := _ABOVE.fullmatch(text):
        return float(found[1] or found[2]), np.inf
    return np.nan, np.nan


def is_even(values: Floats) -> bool:
    steps = np.diff(values)
    return len(steps) > 0 and bool(np.ptp(steps) <= 2 * EVEN * steps.mean())


def is_on_a_lattice(values: Floats) -> bool:
    """As `is_even`, but empty classes may have been left out."""
    steps = np.diff(values)
    return bool(np.mean(steps <= (1 + 2 * EVEN) * steps.min()) >= 0.5)


def is_geometric(values: Floats) -> bool:
    if values[0] <= 0 or is_even(values) or values[-1] < 4 * values[0]:
        return False
    steps = np.diff(np.log(values))
    return bool(np.mean(np.abs(steps / np.median(steps) - 1) <= ROUNDED_RATIOS) >= 0.9)


def at_values(values: Floats, amounts: Floats) -> Tally:
    """Each amount belongs to one value, or to the centre of its class."""
    return Tally(values, amounts, is_geometric(values))


def in_classes(edges: Floats, amounts: Floats) -> Tally:
    """Each amount lies between two edges, of which the outer ones may be infinite.

    Classes of one width, on a plain or a log scale, are a rounding, which the estimate allows for.
    In any others the amounts are spread out, or a wide class would be taken for a peak.
    """
    known = edges[np.isfinite(edges)]
    open_share = amounts[~np.isfinite(np.diff(edges))].sum() / amounts.sum()
    log = is_geometric(known)
    with np.errstate(divide="ignore", invalid="ignore"):
        places = np.where(np.isfinite(edges), np.log(edges), edges) if log else edges
    finite = places[np.isfinite(places)]
    if is_even(finite) and open_share <= SLIGHT:
        step = np.diff(finite).mean()
        centres = np.where(np.isfinite(places[:-1]), places[:-1] + step / 2, places[1:] - step / 2)
        return Tally(np.exp(centres) if log else centres, amounts, log)
    tally = _spread(places, amounts, floor=0.0 if known[0] >= 0 and not log else -np.inf)
    if tally is None and known[0] > 0:  # too long a tail for one even grid
        log, logs = True, np.log(edges, out=edges.copy(), where=np.isfinite(edges))
        tally = _spread(logs, amounts, -np.inf, coarse=True)
    tally = tally or _spread(places, amounts, -np.inf, coarse=True)
    assert tally is not None
    return Tally(np.exp(tally.values) if log else tally.values, tally.amounts, log)


def _spread(edges: Floats, amounts: Floats, floor: float, coarse: bool = False) -> Tally | None:
    """On a fine, even grid. None if that needs too many points, unless it may be ``coarse``."""
    widths = np.diff(edges)
    matter = np.isfinite(widths) & (amounts >= SLIGHT * amounts.sum())
    narrowest = widths[matter].min() if matter.any() else widths.min()
    places, below = _closed(edges, np.r_[0, np.cumsum(amounts)], floor)
    needed = POINTS_IN_A_CLASS * np.ptp(places) / narrowest
    if needed > MOST_POINTS and not coarse:
        return None
    grid = np.linspace(places[0], places[-1], int(np.clip(needed, FEWEST_POINTS, MOST_POINTS)) + 1)
    return Tally((grid[:-1] + grid[1:]) / 2, np.diff(np.interp(grid, places, below)), False)


def _closed(edges: Floats, below: Floats, floor: float) -> tuple[Floats, Floats]:
    """Places, with the amount below each. The density of an open class tapers off in a line."""
    steps = np.linspace(0, 1, 33)
    if np.isinf(edges[0]):
        reach = min(_taper(edges[1:3], below[:3]), edges[1] - floor)
        places, amounts = edges[1] - reach * (1 - steps), below[1] * steps**2
        edges, below = np.r_[places, edges[2:]], np.r_[amounts, below[2:]]
    if np.isinf(edges[-1]):
        reach, beyond = _taper(edges[-2:-4:-1], below[:-4:-1]), below[-1] - below[-2]
        places, amounts = edges[-2] + reach * steps, below[-1] - beyond * (1 - steps) ** 2
        edges, below = np.r_[edges[:-2], places], np.r_[below[:-2], amounts]
    return edges, below


def _taper(neighbour: Floats, below: Floats) -> float:
    """The base of a triangle that holds the open class, and is as high as the class beside it."""
    own, beside = np.abs(np.diff(below))
    width = float(np.ptp(neighbour))
    return float(2 * width * own / beside) if beside else width
