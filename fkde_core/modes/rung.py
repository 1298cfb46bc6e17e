"""One bandwidth of the ladder: its peaks, and how often noise would make each."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..kernel import DEFAULT_KERNEL, polyexp
from ..sums.tuned import Profile, sums
from ..values.unrounded import Grain
from .extent import PHASE
from .significance import gap_evidence, log_ratio, pairings

KERNEL = DEFAULT_KERNEL  # log-concave, as all of `Kernel.smooth` are
HEIGHT, SQUARE = Profile(KERNEL.weights()), Profile(polyexp.square(KERNEL.weights()))
PER_BANDWIDTH, AROUND = 3, np.arange(-4, 6)  # points of the grid; those kept beside a value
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


def rung_at(grain: Grain, bw: float, points: Floats, chances: int) -> Rung:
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
