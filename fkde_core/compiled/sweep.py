"""The forward and backward passes over a set of evaluation points.

With p_k(u) = u^k e^(−u) / k!, the passes carry L_k(t) = Σ w_i p_k((t − x_i) / h) over the values
left of t, and R_k(t) over the rest. Moving t by d·h is L_k ← Σ_j p_(k−j)(d) L_j. Distances are
always taken from the current point, so no large powers arise and nothing cancels.
"""

import numpy as np

from ..arrays import Floats, Ints
from .jit import inline, jit
from .lanes import FAR, LANES, Lanes, at_most, decay, first, load, splat, store, total
from .tree import PLACES, load_values, search, widest_node

# Rounding in the moves repeats itself on an even grid, so a pass starts afresh this often.
RESTART = 2048


@inline
def _gather(sums: Floats, terms: int, ahead: Lanes, behind: Lanes, weight: Lanes) -> None:
    """Add weight·u^k·e^(−u) to rows 2k and 2k + 1, for u = ahead and u = behind."""
    ahead, behind = at_most(ahead, FAR), at_most(behind, FAR)
    forward, backward = weight * decay(ahead), weight * decay(behind)
    for k in range(terms):
        row = 2 * k * LANES
        store(sums, row, load(sums, row) + forward)
        store(sums, row + LANES, load(sums, row + LANES) + backward)
        forward, backward = forward * ahead, backward * behind


@inline
def write_steps(steps: Floats, row: int, stride: int, terms: int, distance: Lanes) -> None:
    """Write p_k(distance) at ``row + k * stride``."""
    distance = at_most(distance, FAR)
    step = decay(distance)
    for k in range(terms):
        store(steps, row + k * stride, step)
        step = step * (distance * (1.0 / (k + 1)))


@jit
def _carry(points: Floats, h: float, left: Floats, right: Floats) -> None:
    """Turn each gap's own share of L and R into the whole, by one pass each way."""
    count, terms = left.shape
    gaps = np.zeros(count + LANES)
    for j in range(1, count):
        gaps[j] = (points[j] - points[j - 1]) / h
    steps = np.empty((terms, len(gaps)))
    for j in range(0, count, LANES):
        write_steps(steps, j, len(gaps), terms, load(gaps, j))
    for j in range(1, count):
        back = count - j
        for k in range(terms):
            forward, backward = left[j, k], right[back - 1, k]
            for i in range(k + 1):
                lag = np.uint64(k - i)
                forward += steps[lag, np.uint64(j)] * left[np.uint64(j - 1), i]
                backward += steps[lag, np.uint64(back)] * right[np.uint64(back), i]
            left[j, k], right[back - 1, k] = forward, backward


@jit
def states(
    x: Floats, w: Floats, spans: Floats, nodes: Floats, levels: Ints,
    points: Floats, cuts: Ints, h: float, width: float, reach: float, terms: int,
) -> tuple[Floats, Floats]:  # fmt: skip
    """L over x[:cut] and R over x[cut:], at each sorted point.

    Nodes up to ``width`` stand in for their values. A value more than ``reach`` inside both ends
    of its run is below rounding beside the values at the ends, and is passed over.
    """
    count, per_h = len(points), 1 / h
    left, right = np.zeros((count, terms)), np.zeros((count, terms))
    sums, spare = np.zeros((2 * terms, LANES)), np.zeros(LANES)
    factors = np.ones(terms)
    for k in range(1, terms):
        factors[k] = factors[k - 1] / k
    for j in range(count + 1):
        start, before = (cuts[j - 1], points[j - 1]) if j else (0, -np.inf)
        stop, after = (cuts[j], points[j]) if j < count else (len(x), np.inf)
        if start == stop:
            continue
        pause = resume = stop
        if x[stop - 1] - x[start] > reach:
            pause = search(x, x[start] + reach, start, stop) if j else start
            if j < count:
                resume = search(x, np.nextafter(x[stop - 1] - reach, -np.inf), pause, stop)
        while start < stop:
            if start == pause and pause < resume:
                start = resume
                continue
            end = pause if start < pause < resume else stop
            node, size = widest_node(spans, levels, start, end, width)
            if node >= 0:
                low, inside = spans[node, 0], spans[node, 1] * load(PLACES, 0)
                ahead, behind = (after - low) - inside, (low - before) + inside
                _gather(sums, terms, ahead * per_h, behind * per_h, load(nodes, node * LANES))
            else:
                for at in range(start, start + size, LANES):
                    some = start + size - at
                    values = load_values(x, at, some, spare)
                    weight = load_values(w, at, some, spare) if len(w) else first(splat(1.0), some)
                    ahead, behind = first(after - values, some), first(values - before, some)
                    _gather(sums, terms, ahead * per_h, behind * per_h, weight)
            start += size
        for k in range(terms):
            row = 2 * k * LANES
            if j < count:
                left[j, k] = total(load(sums, row)) * factors[k]
            if j:
                right[j - 1, k] = total(load(sums, row + LANES)) * factors[k]
            store(sums, row, splat(0.0))
            store(sums, row + LANES, splat(0.0))
    _carry(points, h, left, right)
    return left, right


@jit
def cut_at(x: Floats, points: Floats) -> Ints:
    """How many values are ≤ each point. All searches step together, to overlap cache misses."""
    cuts = np.zeros(len(points), np.int64)
    count = len(x)
    while count > 1:
        half = count >> 1
        for j in range(len(points)):
            cuts[j] += half * (x[np.uint64(cuts[j] + half - 1)] <= points[j])
        count -= half
    for j in range(len(points)):
        cuts[j] += x[cuts[j]] <= points[j]
    return cuts


@jit
def sweep(
    x: Floats, w: Floats, spans: Floats, nodes: Floats, levels: Ints,
    points: Floats, h: float, width: float, reach: float,
    on_left: Floats, on_right: Floats, out: Floats, start: int, stop: int,
) -> None:  # fmt: skip
    """out[r, j] = on_left[r]·L + on_right[r]·R at sorted points[j], for j in [start, stop)."""
    rows, terms = on_left.shape
    for at in range(start, stop, RESTART):
        part = points[at : min(at + RESTART, stop)]
        cuts = cut_at(x, part)
        left, right = states(x, w, spans, nodes, levels, part, cuts, h, width, reach, terms)
        for r in range(rows):
            for j in range(len(part)):
                value = 0.0
                for k in range(terms):
                    value += on_left[r, k] * left[j, k] + on_right[r, k] * right[j, k]
                out[r, at + j] = value
