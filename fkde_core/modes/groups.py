"""The modes of the data, and not of one curve: each with its place, reach and own bandwidth."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..arrays import Bounds
from ..bandwidth import reference
from ..sums.tuned import sums
from ..values.sorted_values import SortedValues
from ..values.unrounded import Unrounded
from .extent import Extent, extent
from .ladder import Ladder, Part
from .rung import HEIGHT, KERNEL
from .summit import summit

POSSIBLE = 0.25  # the largest p of a possible mode, at the usual levels
SHORT_BY = 1.5  # over √n: the share by which the densest half of n values is too narrow
UNRIPPLED = 0.5  # of a cell: the least bandwidth at which cells don't show as steps
VALLEY_POINTS = (np.arange(160) + 0.6817) / 160


@dataclass(frozen=True)
class Group:
    """On the working scale. A side with no valley has an infinite one."""

    location: float
    interval: Bounds
    valleys: Bounds
    bw: float
    p: float | None
    height: float  # of its own curve, in values per unit


@dataclass(frozen=True)
class Groups:
    clear: tuple[Group, ...] = ()  # each reaches over any possible ones, to the next clear valley
    possible: tuple[Group, ...] = ()
    pieces: tuple[Group, ...] = ()  # all of them, each between its nearest valleys


def find_groups(rows: SortedValues, data: Unrounded, bounds: Bounds, level: float) -> Groups:
    """``rows`` are the values as they were given, which ``data`` was made from."""
    ladder = Ladder(data)
    sure = {part.cut for part in ladder.descend(1 - level)}
    parts = ladder.further(max(POSSIBLE, 1 - level**5))
    ends = [*parts[1:], Part(math.inf, math.inf)]
    widths = [
        _own_bandwidth(data, extent(data, part.cut, end.cut), part.peak, min(part.apart, end.apart))
        for part, end in zip(parts, ends, strict=True)
    ]
    valleys = [
        _valley(rows, data, *pair, left[1], right[1])
        for pair, (left, right) in zip(pairwise(parts), pairwise(widths), strict=True)
    ]
    cuts, pieces = [-math.inf, *valleys, math.inf], []
    for span, own in zip(pairwise(cuts), widths, strict=True):
        top = summit(rows, data, span, own, bounds, level)
        pieces.append(Group(top.location, top.interval, span, top.bw, None, top.height))
    strong = [i for i, part in enumerate(parts) if part.cut in sure] + [len(parts)]
    clear, possible = [], []
    for first, stop in pairwise(strong):
        main = max(range(first, stop), key=lambda i: pieces[i].height)
        beside = [parts[i].p for i in (first, stop) if 0 < i < len(parts)]
        span = cuts[first], cuts[stop]
        clear.append(replace(pieces[main], valleys=span, p=max(beside, default=None)))
        for i in range(first, stop):
            if i != main:
                weakest = max(parts[j].p for j in (i, i + 1) if first < j < stop)
                possible.append(replace(pieces[i], p=max(weakest, 1 - level)))
    return Groups(tuple(clear), tuple(possible), tuple(pieces))


def _own_bandwidth(data: Unrounded, part: Extent, peak: float, apart: float) -> Bounds:
    """The least that the ties allow, and the best for a slope that still keeps the mode apart."""
    count, whole = max(part.effective, 1.0), data.grains[0].mass
    scale = part.scale or float(np.ptp(part.marks)) / 4 or whole.sd / 100
    bw = reference.normal(scale * (1 + SHORT_BY / math.sqrt(count)), count, KERNEL, derivative=1)
    floors = [
        max(grain.floor, UNRIPPLED * float(cells.width[cells.holding(np.array(peak))]))
        for grain in data.grains
        if (cells := grain.cells) is not None
    ]
    bw = max(min(max([bw, *floors]), apart), min(floors, default=0.0))
    return min(max(floors, default=0.0), bw), bw


def _valley(
    rows: SortedValues, data: Unrounded, left: Part, right: Part, left_bw: float, right_bw: float
) -> float:
    """The lowest point between two peaks, moved off the values. It is nearer the narrower mode."""
    bw = math.sqrt(left_bw) * math.sqrt(right_bw)
    points = np.append(right.cut, left.peak + (right.peak - left.peak) * VALLEY_POINTS)
    heights = sums(data.grain(bw).mass, bw / KERNEL.sd, [HEIGHT], points)[0]
    at = int(np.round(heights / max(heights.max(), 1e-300), 11).argmin())  # a tie keeps the cut
    low = right.cut if at in (1, len(points) - 1) else points[at]
    above = int(np.clip(np.searchsorted(rows.x, low), 1, len(rows.x) - 1))
    before, after = rows.x[above - 1], rows.x[above]
    share = np.clip(left_bw / (left_bw + right_bw), 0.01, 0.99)
    moved = float(before + share * (after - before))
    return moved if left.peak < moved < right.peak else float(low)
