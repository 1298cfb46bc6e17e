"""What a browser needs to redraw one view at any bandwidth and kernel: cells, and ``redraw.js``."""

import math
import re
from typing import Any

import numpy as np

from ..arrays import Bounds, Floats
from ..compiled.lanes import LANES
from ..drawing import framing
from ..examples.catalogue import DASHBOARD
from ..sums.cells import cell_sums
from ..sums.estimate import Estimate
from ..sums.reflection import Circle
from ..sums.tuned import reach

SCRIPTS = DASHBOARD / "assets" / "scripts"


def bundled(name: str) -> str:
    """A script with each module that it imports in that import's place, as none is served."""
    script = (SCRIPTS / name).read_text("utf-8")
    return re.sub(r'(?m)^import .* "\./(.*)";\n', lambda found: bundled(found[1]), script)


def view_cells(estimate: Estimate, view: Bounds, cdf: bool = False) -> dict[str, Any] | None:
    """As ``redraw.js`` takes them, on the working scale. None if it could not be exact."""
    data, (low, high) = estimate.data, estimate.bounds
    x = framing.even_grid(estimate, view, fine=True)
    if len(x) < 2 or not np.diff(x).min() > max(1e3 * np.spacing(np.abs(x).max()), 1e-100):
        return None
    if cdf and isinstance(estimate.bounds, Circle):  # it counts from a point that may be unseen
        return None
    # Mirror images grow in number with the bandwidth. No kernel has an h above 1/√2 of it.
    widest = min(high - low, 1e100)
    found = cell_sums(data, x, estimate.bounds, reach(data, widest / math.sqrt(2), LANES))
    filled = np.flatnonzero(found.cells.any(axis=1))
    return {
        "x": x,
        "step": float(x[-1] - x[0]) / (len(x) - 1),
        "stepsToABandwidth": framing.STEPS,
        "widest": widest,
        "n": data.n,
        "edges": found.edges,
        "first": found.points.start,
        "filled": filled.astype(np.int32),
        "cells": found.cells[filled].ravel(),
        "below": _share_below(estimate, x) if cdf else None,
    }


def _share_below(estimate: Estimate, x: Floats) -> Floats:
    """Of the values, with half of any that lie on the point."""
    data, (low, high) = estimate.data, estimate.bounds
    below = (data.mass_below(x) + data.mass_to(x)) / (2 * data.n)
    return np.select([x <= low, x >= high], [0.0, 1.0], below)
