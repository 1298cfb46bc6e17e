"""The default rule: Sheather and Jones's, unless ties have pulled it down."""

import math

import numpy as np

from ..arrays import UNBOUNDED, Bounds, Floats
from ..kernel import Kernel
from ..sums.gaussian import GaussianSums
from ..sums.spectrum import spectrum_of
from ..values.sorted_values import SortedValues
from ..values.unrounded import Unrounded
from . import plugin, reference
from .rules import Bandwidth, without_spike

PILOT = 2.0  # bandwidths: about the width at which the rule measures curvature
SWAYED = 0.5  # of that curvature, above which it is the ties' and not the density's
OVER_HEAPS = 0.8  # of the step between heaps, from which they no longer show
APART, REPEATED = 5, 10  # bandwidths for each spike in the range; values that make them spikes
_OWN_PAIR = 3 / math.sqrt(2 * math.pi)  # the Gaussian's fourth derivative at 0


def steadied(
    found: Bandwidth, data: SortedValues, ties: Unrounded, kernel: Kernel, bounds: Bounds
) -> Bandwidth:
    """``found`` is the rule's choice. Each heap looks to the rule like a very narrow mode."""
    if not ties.grains:  # only spikes: a curve should not suggest values between them
        apart = float(data.high - data.low) / APART / len(ties.spikes.mass)
        repeated = data.n >= REPEATED
        return Bandwidth(apart, "auto") if repeated and 0 < apart < found.bw else found
    if ties.grains[0].mass is data:
        return found
    fine, coarse, seen = ties.grains[0], ties.grains[-1], without_spike(data)
    heaps = fine.variance.n - min(fine.mass.n, fine.variance.n)
    spikes = np.sort(ties.spikes.mass)[: -1 if seen is not data else None]
    curvature = GaussianSums(seen, PILOT * found.bw, bounds).pairs(4)
    own = _OWN_PAIR * (heaps / seen.n / seen.n + ((spikes / seen.n) ** 2).sum())
    if own <= SWAYED * curvature:
        return found
    count = max(coarse.effective, 2.0)
    steady = SortedValues(coarse.mass.x, coarse.mass.weights * (count / coarse.mass.n), survey=True)
    if not steady.spread > 0:
        return found
    try:
        bw = reference.from_gaussian(plugin.sheather_jones(steady, bounds, 0.0), kernel)
    except plugin.RuleFailed:
        bw = reference.silverman(steady)
    if len(ties.grains) > 1 and coarse.cells is not None:
        bw = max(bw, OVER_HEAPS * float(np.median(coarse.cells.width)))
    return Bandwidth(bw, "auto") if bw > found.bw else found


def without_sorting(x: Floats, span: Bounds, kernel: Kernel) -> Bandwidth | None:
    """The same choice for many values with no ties and no bounds. None where it might differ."""
    if (found := spectrum_of(x, span)) is None:
        return None
    try:
        bw = plugin.sheather_jones(found, UNBOUNDED, 0.0)
    except plugin.RuleFailed:
        return None
    return Bandwidth(reference.from_gaussian(bw, kernel), "sj")
