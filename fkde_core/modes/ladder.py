"""Looks for valleys at every bandwidth, from wide to narrow.

Smoothing with a log-concave kernel keeps one mode as one, so a real valley on any rung is evidence.
The data are cut at each valley found, and the ladder goes on down in a part for as long as that
part's own width calls for.
"""

import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..kernel import DEFAULT_KERNEL, polyexp
from ..sums.tuned import Profile, sums
from ..values.unrounded import Grain, Unrounded
from .extent import PHASE, Extent, extent
from .significance import gap_evidence, log_ratio, pairings

KERNEL = DEFAULT_KERNEL  # log-concave, as all of `Kernel.smooth` are
HEIGHT, SQUARE = Profile(KERNEL.weights()), Profile(polyexp.square(KERNEL.weights()))
RUNG = math.sqrt(2)
PER_BANDWIDTH, AROUND = 3, np.arange(-4, 6)  # points of the grid; those kept beside a value
LOWEST = 0.3  # of the normal rule's bandwidth for a part, where its ladder ends
# A part with wide gaps, such as a row of many groups, is followed this much further down. There a
# valley counts only if it is nearly empty and beyond doubt: real data are rough at fine scales.
DEEPER, EMPTY, SURE = 8, 0.1, 1e-4
COUNTED = 2.5  # values that a peak needs to count as a place where noise could have made a mode
SMALLEST = 3.5  # values that a peak needs to be tested; fewer meet by chance in any long tail
DISCOUNT = 2  # standard errors, by which a peak is lowered before it is ranked
RIPPLE = 1e-4  # a valley shallower than this could be left by spreading cells into points
# On the flattest shapes with one mode, noise gives a log ratio above t about
# SEARCH · pairs^PAIRS · √rungs · e^(−t) times. Both numbers are fitted by simulation.
SEARCH, PAIRS = 0.55, 1.5


class Rung(NamedTuple):
    bw: float
    points: Floats
    heights: Floats
    peaks: Ints  # indices of the points
    ranks: Floats  # their heights, less their noise: a heap is tall, but may be one decision
    depths: Floats  # their valleys' heights over their own
    p: Floats  # for each peak; 0 for the highest
    chances: int  # the rungs so far, this among them, on which noise could have made a mode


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
            rung = _rung(self._data.grain(bw), bw, np.union1d(near, known), chances)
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


def grid(marks: Iterable[Floats], bw: float) -> Floats:
    """Even steps near the marks, and one point in each gap between such stretches.

    Any points would do: three that go high, low and high refute a single mode.
    """
    near = np.concatenate(list(marks))
    origin, step = near[len(near) // 2], bw / PER_BANDWIDTH
    close = near[2:] - near[:-2] <= 4 * bw  # a lone value can't make a mode
    near = near[1:-1][close] if close.any() else near
    sites = np.unique(np.unique(np.floor((near - origin) / step + PHASE))[:, None] + AROUND)
    gaps = np.flatnonzero(np.diff(sites) > 1)
    sites = np.insert(sites, gaps + 1, (sites[gaps] + sites[gaps + 1]) / 2)
    return np.unique(origin + (sites - PHASE) * step)


def _rung(grain: Grain, bw: float, points: Floats, chances: int) -> Rung:
    h = bw / KERNEL.sd
    heights = np.maximum(sums(grain.mass, h, [HEIGHT], points)[0], 0.0)
    rising = np.diff(np.round(heights / heights.max(), 11), prepend=-1.0, append=-1.0) > 0
    peaks = np.flatnonzero(rising[:-1] & ~rising[1:])
    if len(peaks) == 1:
        return Rung(bw, points, heights, peaks, np.ones(1), np.ones(1), np.zeros(1), chances)
    valleys = np.flatnonzero(~rising[:-1] & rising[1:])
    turns = np.sort(np.append(peaks, valleys))
    noise = np.maximum(sums(grain.variance, h / 2, [SQUARE], points[turns])[0], 1e-300)
    high, at_peak = heights[peaks], noise[::2]
    counts = np.maximum(high * (high / at_peak), 1e-300)
    ranks = high * np.exp(-DISCOUNT / np.sqrt(np.maximum(counts, 1.0)))
    ranks = np.round(ranks / ranks.max(), 11)  # so that rounding breaks no tie on a flat top
    highest, valley, passed = pairings(ranks, heights[valleys])
    low = heights[valleys][valley]
    evidence = np.maximum(
        log_ratio(np.maximum(high, 1e-300), low, at_peak + noise[1::2][valley]),
        gap_evidence(grain.mass.x, h / KERNEL.roughness(), counts, points[valleys][valley], 0.0),
    )
    places = np.cumsum(counts >= COUNTED)
    own = np.arange(len(peaks))
    passed = np.abs(places[np.clip(own + passed, 0, len(own) - 1)] - places)
    pairs = max(places[-1] - 1, 1) * np.maximum(passed, 1)
    apart = np.abs(points[peaks] - points[valleys][valley]) / (2 * bw)  # room for other valleys
    chances += int(places[-1] > 1)
    searches = SEARCH * pairs**PAIRS * np.maximum(apart, 1) * math.sqrt(max(chances, 1))
    p = -np.expm1(-searches * np.exp(-evidence))
    p = np.where(highest, 0.0, np.where((low < (1 - RIPPLE) * high) & (counts >= SMALLEST), p, 1.0))
    return Rung(
        bw,
        points,
        heights,
        peaks,
        ranks,
        np.where(highest, 1.0, low / np.maximum(high, 1e-300)),
        p,
        chances,
    )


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
