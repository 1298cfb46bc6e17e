"""The forward and backward passes over the sample's own points.

The sample is cut into segments, whose first L and R come from the tree. Sixteen segments then
run side by side, one to a lane, so that the recursion vectorises despite its dependency.
"""

import numpy as np

from ..arrays import Floats, Ints
from .jit import inline, jit
from .lanes import LANES, load, splat, store
from .sweep import states, write_steps

SEGMENT = 120  # short enough for a bundle's buffers to stay in the first-level cache
BUNDLE = SEGMENT * LANES
BATCH = 64 * BUNDLE  # values whose starting states are held at once


@inline
def _move(state: Floats, steps: Floats, terms: int) -> None:
    """L_k ← Σ_j p_(k−j) L_j in place, highest k first and two at a time to share the loads."""
    k = terms - 1
    while k > 0:
        step = load(steps, 0)
        upper, lower = step * load(state, k * LANES), splat(0.0)
        for lag in range(1, k + 1):
            old = load(state, (k - lag) * LANES)
            lower = lower + step * old
            step = load(steps, lag * LANES)
            upper = upper + step * old
        store(state, k * LANES, upper)
        store(state, (k - 1) * LANES, lower)
        k -= 2
    if k == 0:
        store(state, 0, load(steps, 0) * load(state, 0))


@jit
def _run(
    state: Floats, gaps: Floats, weights: Floats, coefficients: Floats, out: Floats, forward: bool
) -> None:
    """Add coefficients·state to each row of ``out``, read before that row's value enters."""
    terms = len(coefficients)
    steps = np.empty((terms, LANES))
    for count in range(SEGMENT):
        i = count if forward else SEGMENT - 1 - count
        write_steps(steps, 0, LANES, terms, load(gaps, (i if forward else i + 1) * LANES))
        _move(state, steps, terms)
        value = load(out, i * LANES)
        for k in range(terms):
            value = value + coefficients[k] * load(state, k * LANES)
        store(out, i * LANES, value)
        store(state, 0, load(state, 0) + load(weights, i * LANES))


@jit
def others(
    x: Floats, w: Floats, spans: Floats, nodes: Floats, levels: Ints,
    h: float, width: float, reach: float, on_left: Floats, on_right: Floats,
    out: Floats, start: int, stop: int,
) -> None:  # fmt: skip
    """out[i] = on_left·L + on_right·R at x[i] over all other values, for i in [start, stop)."""
    terms, last, per_h = len(on_left), len(x) - 1, 1 / h
    gaps = np.zeros((SEGMENT + 1, LANES))  # row i: the distance from value i − 1 to value i
    weights, sums = np.empty((SEGMENT, LANES)), np.empty((SEGMENT, LANES))
    ahead, behind = np.empty((terms, LANES)), np.empty((terms, LANES))
    for batch in range(start, stop, BATCH):
        end = min(batch + BATCH, stop)
        bundles = (end - batch + BUNDLE - 1) // BUNDLE
        cuts, points = np.empty(bundles * LANES + 1, np.int64), np.empty(bundles * LANES + 1)
        for j in range(len(cuts)):
            cuts[j] = min(batch + j * SEGMENT, end)
            points[j] = x[min(cuts[j], last)]
        left, right = states(x, w, spans, nodes, levels, points, cuts, h, width, reach, terms)
        for base in range(0, bundles * LANES, LANES):
            for i in range(SEGMENT):
                store(gaps, (i + 1) * LANES, splat(0.0))
                store(weights, i * LANES, splat(0.0))
                store(sums, i * LANES, splat(0.0))
            for lane in range(LANES):
                at = cuts[base + lane]
                for i in range(cuts[base + lane + 1] - at):
                    here, beyond = np.uint64(at + i), np.uint64(min(at + i + 1, last))
                    gaps[i + 1, lane] = (x[beyond] - x[here]) * per_h
                    weights[i, lane] = w[here] if len(w) else 1.0
                for k in range(terms):
                    ahead[k, lane] = left[base + lane, k]
                    behind[k, lane] = right[base + lane + 1, k]
            _run(ahead, gaps, weights, on_left, sums, True)
            _run(behind, gaps, weights, on_right, sums, False)
            for lane in range(LANES):
                at = cuts[base + lane]
                for i in range(cuts[base + lane + 1] - at):
                    out[np.uint64(at + i)] = sums[i, lane]
