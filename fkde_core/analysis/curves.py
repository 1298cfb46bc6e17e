"""Every curve that a plot of one estimate needs, for one view, on the working scale."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..answer.finding import Finding
from ..arrays import Bounds, Floats
from ..drawing import framing
from ..examples.densities import Density
from ..kde.smoothing import Smoothing
from ..sums.estimate import Estimate
from ..sums.gaussian import GaussianSums
from .dataset import Group

NOTHING: Floats = np.empty(0)
FLAT = 3  # ranges between bounds: a Gaussian this wide is level to rounding, as is any wider
RIDGE = 0.8  # of the tallest group, from one ridge to the next


class Extras(NamedTuple):
    order: int = 1  # of the derivative; 0 for none
    cdf: bool = False
    bands: bool = False
    gaussian: bool = False
    truth: Density | None = None
    groups: Sequence[Group] = ()
    own: Finding | None = None  # to draw each of its modes at its own bandwidth
    equal: bool = False  # whether each group has an area of 1, and not its share
    ridges: bool = False  # whether each group stands above the next


@dataclass(frozen=True)
class Curves:
    """A curve that does not exist, or was not asked for, is empty."""

    x: Floats
    curve: Floats  # the density, or the distribution function
    other: Floats  # the other of those two
    derivative: Floats
    margin: Floats  # half the width of the pointwise 95% band
    derivative_margin: Floats
    histogram: tuple[Floats, Floats]
    rug: Floats
    truth: Floats
    true_derivative: Floats
    gaussian: Floats
    own: tuple[Floats, Floats]  # with points of its own
    bars: bool  # whether the histogram is a bar for each distinct value
    groups: list[tuple[str, Floats]]
    ridges: Floats  # the height that each group stands on


def curves_in(kde: Smoothing, view: Bounds, extras: Extras, also_at: Floats = NOTHING) -> Curves:
    """``also_at`` are peaks, which get points of their own if they are narrow or pointed."""
    estimate, order, cdf, own = kde.estimate, extras.order, extras.cdf, extras.own
    x = framing.grid(estimate, view)
    if len(x) and len(also_at) and (view[1] - view[0] > 64 * kde.bw or not kde.kernel.smoothness):
        x = np.union1d(x, also_at[(also_at > x[0]) & (also_at < x[-1])])
    orders = [0, order] if 0 < order <= kde.kernel.smoothness + 1 else [0]
    rows = estimate.curves(x, orders)
    density, derivative = _first_two(rows)
    margin, derivative_margin = _first_two(
        estimate.margins(x, orders, rows) if extras.bands else []
    )
    known, below = extras.truth if kde.axis.scale.plain else None, estimate.cdf(x)
    own_x = NOTHING if own is None or cdf or not own.modes else own.outline.points(view)
    groups = [
        (name, (1 if extras.equal else share) * (part.cdf(x) if cdf else part.density(x)))
        for name, share, part in parts_of(kde, extras.groups)
    ]
    tallest = max((y.max(initial=0) for _, y in groups), default=0)
    flat = FLAT * (estimate.bounds[1] - estimate.bounds[0])
    stacked = extras.ridges and not cdf
    return Curves(
        x=x,
        curve=below if cdf else density,
        other=density if cdf else below,
        derivative=derivative,
        margin=NOTHING if cdf else margin,
        derivative_margin=derivative_margin,
        histogram=framing.histogram(estimate.data, view, kde.even_step),
        rug=framing.rug(estimate.data, view),
        truth=NOTHING if known is None else (known.cdf if cdf else known.pdf)(x),
        true_derivative=NOTHING if known is None else known.pdf(x, order),
        gaussian=GaussianSums(estimate.data, min(kde.bw, flat), estimate.bounds).density(x)
        if extras.gaussian and not cdf
        else NOTHING,
        own=(own_x, own.outline.density(own_x) if own and len(own_x) else NOTHING),
        bars=framing.few_levels(estimate.data) is not None,
        groups=groups,
        ridges=RIDGE * tallest * np.arange(len(groups), dtype=np.float64)[::-1]
        if stacked
        else NOTHING,
    )


def _first_two(rows: Iterable[Floats]) -> tuple[Floats, Floats]:
    """A row that is not there is empty."""
    first, second, *_ = *rows, NOTHING, NOTHING
    return first, second


def parts_of(kde: Smoothing, groups: Sequence[Group]) -> list[tuple[str, float, Estimate]]:
    """Each group's name, share and estimate, all at the one bandwidth."""
    weights = [group.positive_weight if kde.log else group.weight for group in groups]
    return [
        (
            name,
            weight / sum(weights),
            replace(kde.estimate, data=kde.axis.other(sample).sorted),
        )
        for (name, sample, *_), weight in zip(groups, weights, strict=True)
        if weight > 0
    ]


def highest_points(curves: Curves, most: int) -> Floats:
    """The places of the highest maxima among the curve's own points."""
    y = curves.curve
    tops = 1 + np.flatnonzero((y[1:-1] > y[:-2]) & (y[1:-1] >= y[2:]))
    return np.sort(curves.x[tops[np.argsort(-y[tops])[:most]]])
