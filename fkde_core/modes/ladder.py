"""Looks for valleys at every bandwidth, from wide to narrow.

Smoothing with a log-concave kernel keeps one mode as one, so a real valley on any rung is evidence.
The data are cut at each valley found, and the ladder goes on down in a part for as long as that
part's own width calls for.
"""

import math
from bisect import bisect
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..values.unrounded import Unrounded
from .extent import Extent, extent
from .rung import COUNTED, Rung, grid, rung_at

RUNG = math.sqrt(2)
LOWEST = 0.3  # of the normal rule's bandwidth for a part, where its ladder ends
# A part with wide gaps, such as a row of many groups, is followed this much further down. There a
# valley counts only if it is nearly empty and beyond doubt: real data are rough at fine scales.
DEEPER, EMPTY, SURE = 8, 0.1, 1e-4


@dataclass(frozen=True)
class Part:
    """A stretch that holds one mode. It reaches from ``cut`` to the next part's."""

    cut: float
    peak: float
    p: float = 0.0  # of the valley at the cut
    apart: float = math.inf  # the widest bandwidth at which that valley was found


class Ladder:
    def __init__(self, data: Unrounded) -> None:
        self._data, self._rungs = data, list[Rung]()
        self._parts: list[Part] = []
        self._extents: dict[tuple[int, ...], Extent] = {}

    def descend(self, threshold: float) -> list[Part]:
        """The parts between the valleys whose p is below ``threshold``."""
        mass = self._data.grains[0].mass
        parts, bw = [Part(-math.inf, mass.quantile(0.5))], (mass.high - mass.low) / 4
        marks = self._extent(-math.inf, math.inf).marks
        bw = min(bw, (marks[-3] - marks[2]) / 2) or bw
        while bw > self._data.grains[0].floor:
            cuts = [part.cut for part in parts] + [math.inf]
            extents = [self._extent(*span) for span in pairwise(cuts)]
            floors = np.array([_floor(part) for part in extents])
            live = bw >= floors / np.where([part.gapped for part in extents], DEEPER, 1)
            if not live.any():
                break
            near = grid([part.marks for part, on in zip(extents, live, strict=True) if on], bw)
            chances = self._rungs[-1].chances if self._rungs else 0
            known = [part.peak for part in parts] + cuts[1:-1]
            rung = rung_at(self._data.grain(bw), bw, np.union1d(near, known), chances)
            own = np.searchsorted(cuts, rung.points[rung.peaks]) - 1
            fair = (bw >= floors)[own] | (live[own] & (rung.depths < EMPTY) & (rung.p < SURE))
            self._rungs.append(rung._replace(p=np.where(fair, rung.p, 1.0)))
            parts, bw = _split(parts, self._rungs[-1], threshold), bw / RUNG
        self._parts = parts
        return parts

    def further(self, threshold: float) -> list[Part]:
        """The same parts, cut again at the weaker valleys that the descent passed, best first."""
        found = list(self._parts)
        for rung in sorted(self._rungs, key=lambda rung: rung.p[rung.p > 0].min(initial=1)):
            real = np.union1d(np.flatnonzero(rung.p < threshold), rung.ranks.argmax())
            places = rung.points[rung.peaks[real]]
            valleys = [_lowest_point(rung, *pair) for pair in pairwise(places)]
            known = set(np.searchsorted(valleys, [part.peak for part in found]).tolist())
            for i, p in enumerate(rung.p[real]):
                if i not in known and p < threshold:
                    p = p or min(rung.p[real[j]] for j in (i - 1, i + 1) if 0 <= j < len(real))
                    _insert(
                        found,
                        Part(0.0, places[i], float(p), rung.bw),
                        valleys[max(i - 1, 0) : i + 1],
                    )
        return found

    def _extent(self, low: float, high: float) -> Extent:
        """A cut that moves past no value changes nothing."""
        rows = tuple(self._data.grains[0].mass.x.searchsorted([low, high], "right"))
        if rows not in self._extents:
            self._extents[rows] = extent(self._data, low, high)
        return self._extents[rows]


def _floor(part: Extent) -> float:
    if part.effective < 2 * COUNTED or not part.scale:
        return math.inf
    return LOWEST * part.scale * part.effective**-0.2


def _insert(parts: list[Part], new: Part, valleys: list[float]) -> None:
    """Into the part that holds its peak, cut at its valley on the side of that part's own."""
    at = bisect(parts, new.peak, key=lambda part: part.cut) - 1
    old = parts[at]
    if old.peak < new.peak:
        parts.insert(at + 1, replace(new, cut=valleys[0]))
    else:
        parts[at : at + 1] = (
            replace(old, peak=new.peak),
            replace(new, cut=valleys[-1], peak=old.peak),
        )


def _split(parts: list[Part], rung: Rung, threshold: float) -> list[Part]:
    """Cuts each part in which this rung has more than one real peak."""
    parts = [parts[0], *(_settled(*pair, rung) for pair in pairwise(parts))]
    places, heights = rung.points[rung.peaks], rung.ranks
    firsts = np.searchsorted(places, [part.cut for part in parts] + [math.inf])
    found: list[Part] = []
    before = None  # the last real peak, if the part before has one
    for part, (first, stop) in zip(parts, pairwise(firsts), strict=True):
        real = rung.p[first:stop] < threshold
        if not real.any():
            found.append(part)
            before = None
            continue
        real[heights[first:stop].argmax()] = True
        for i, peak in enumerate(first + np.flatnonzero(real)):
            p = 1.0
            if before is not None:
                lower = before if heights[before] < heights[peak] else peak
                p = float(rung.p[lower] or rung.p[before + peak - lower])
            if i and before is not None:
                cut = _lowest_point(rung, places[before], places[peak])
                found.append(Part(cut, places[peak], p, rung.bw))
            else:
                found.append(replace(part, peak=places[peak], p=min(part.p, p)))
            before = peak
    return found


def _settled(left: Part, right: Part, rung: Rung) -> Part:
    """A wide kernel pushes a valley towards the lower mode, so each rung places it afresh."""
    lowest = _lowest_point(rung, left.peak, right.peak)
    old, new = rung.heights[np.searchsorted(rung.points, [right.cut, lowest])]
    return replace(right, cut=lowest) if left.peak < lowest and new < old else right


def _lowest_point(rung: Rung, low: float, high: float) -> float:
    first, stop = np.searchsorted(rung.points, [low, high])
    heights = rung.heights[first:stop]
    lowest = np.flatnonzero(heights <= heights.min() * (1 + 1e-9))
    return float(rung.points[first + lowest[len(lowest) // 2]])
