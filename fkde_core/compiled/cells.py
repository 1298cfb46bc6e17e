"""The estimate on an even grid, straight from unsorted values.

Each value adds its powers to the cell between two edges that it falls in. A cell then stands in
for its values exactly as a node of the tree does, so that nothing needs sorting.
"""

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats, Ints
from .jit import inline, jit
from .lanes import LANES, Lanes, lesser, load, powers, splat, store, total
from .sweep import carry, gather, unload
from .tree import PLACES, TO_WEIGHTS

CHUNK = 256
BLOCK = 1 << 15  # values summed before their sums are set aside, which bounds the rounding
_TO_CHEBYSHEV = np.array(
    [np.pad(chebyshev.cheb2poly(np.eye(q + 1)[q]), (0, LANES - 1 - q)) for q in range(LANES)]
)


@jit
def copy_and_span(x: Floats, out: Floats) -> tuple[float, float]:
    """One pass that copies, and finds the least and greatest value; NaN if any is not finite."""
    low, high = np.full(LANES, x[0]), np.full(LANES, x[0])
    poison, whole = np.zeros(LANES), len(x) - len(x) % LANES
    for at in range(0, whole, LANES):
        values = load(x, at)
        store(out, at, values)
        store(low, 0, lesser(load(low, 0), values))
        store(high, 0, 0.0 - lesser(0.0 - load(high, 0), 0.0 - values))
        store(poison, 0, load(poison, 0) + values * 0.0)
    for i in range(whole, len(x)):
        out[i], low[0], high[0] = x[i], min(low[0], x[i]), max(high[0], x[i])
        poison[0] += x[i] * 0.0
    return low.min() + poison.sum(), high.max() + poison.sum()


@jit
def power_sums(x: Floats, edges: Floats) -> Floats:
    """Σ u^q over each cell, with u from −1 to 1 across it. Edges are even but for rounding."""
    count = len(edges) - 1
    origin, per_step = edges[0], count / (edges[-1] - edges[0])
    scales = 2 / (edges[1:] - edges[:-1])
    totals, room = np.zeros((count, LANES)), np.zeros((count + 1) * LANES)
    sums = room[(-room.ctypes.data % 128) // 8 :]  # each cell on two cache lines, not three
    rows, offsets = np.empty(CHUNK, np.int64), np.empty(CHUNK)
    for start in range(0, len(x), CHUNK):
        size = min(CHUNK, len(x) - start)
        for i in range(size):  # two short loops overlap better than one long chain
            value = x[np.uint64(start + i)]
            cell = np.uint64(np.int64((value - origin) * per_step))
            u = (value - edges[cell]) * scales[cell] - 1
            if abs(u) > 1:
                cell = np.uint64(np.int64(cell) + (1 if u > 0 else -1))
                u = (value - edges[cell]) * scales[cell] - 1
            rows[i], offsets[i] = np.int64(cell) * LANES, u
        for i in range(size):
            store(sums, rows[i], load(sums, rows[i]) + powers(offsets[i]))
        if (start + size) % BLOCK == 0 or start + size == len(x):
            for row in range(0, count * LANES, LANES):
                store(totals, row, load(totals, row) + load(sums, row))
                store(sums, row, splat(0.0))
    return totals


@inline
def _node(sums: Floats, cell: int) -> Lanes:
    """By way of Chebyshev sums, whose large rounding falls on the terms that matter least."""
    weights, own = splat(0.0), load(sums, cell * LANES)
    for q in range(LANES):
        weights = weights + total(own * load(_TO_CHEBYSHEV, q * LANES)) * load(
            TO_WEIGHTS, q * LANES
        )
    return weights


@jit
def cell_states(
    edges: Floats, cells: Floats, cuts: Ints, h: float, terms: int
) -> tuple[Floats, Floats]:
    """L and R of `sweep` at the edges whose indices are ``cuts``, from the cells' power sums."""
    points = edges[cuts]
    left, right = np.zeros((len(cuts), terms)), np.zeros((len(cuts), terms))
    sums = np.zeros((2 * terms, LANES))
    for j in range(len(cuts) + 1):
        start, before = (cuts[j - 1], points[j - 1]) if j else (0, -np.inf)
        stop, after = (cuts[j], points[j]) if j < len(cuts) else (len(cells), np.inf)
        for cell in range(start, stop):
            low, inside = edges[cell], (edges[cell + 1] - edges[cell]) * load(PLACES, 0)
            ahead, behind = (after - low) - inside, (low - before) + inside
            gather(sums, terms, ahead * (1 / h), behind * (1 / h), _node(cells, cell))
        unload(sums, left, right, j, 1.0)
    carry(points, h, left, right)
    return left, right
