"""An answer's cut-offs, and the summary of each group between them, in the data's units."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..arrays import Bounds, Floats
from ..decisions.cutoffs import valley_interval
from ..decisions.summary import Summary, share_interval, summary_of
from ..modes.found import Cutoff
from ..modes.groups import Group
from ..values.recording import without_spikes
from .search import Search


def valley_intervals(search: Search, groups: Sequence[Group]) -> list[Bounds]:
    """On the scale that was searched. On a circle, the last is where that was cut open."""
    x, histogram, found = search.rows.x, search.tree.histogram, []
    for left, right in pairwise(groups):
        cut = left.valleys[1]
        above = int(np.clip(np.searchsorted(x, cut, "right"), 1, len(x) - 1))
        gap = float(x[above - 1]), float(x[above])
        found.append(
            valley_interval(histogram, (left.peak, right.peak), (cut, cut), gap, search.level)
        )
    if (circle := search.axis.circle) and len(groups) > 1:
        start, peaks = search.axis.line[1][0], (groups[-1].peak, groups[0].peak)
        gap = float(x[-1]), float(x[0]) + circle.period
        found.append(
            valley_interval(histogram, peaks, (start + circle.period, start), gap, search.level)
        )
    return found


def reported_cutoffs(
    search: Search, groups: Sequence[Group], intervals: list[Bounds]
) -> list[Cutoff]:
    circle, found = search.axis.circle, []
    for group, interval in zip(groups, intervals, strict=False):
        cut = group.valleys[1] if np.isfinite(group.valleys[1]) else search.axis.line[1][0]
        if circle:
            unwrapped = cut if np.isfinite(group.valleys[1]) else cut + circle.period
            value = float(circle.wrapped(np.array(cut)))
            low, high = (value + (end - unwrapped) for end in interval)
        else:
            value = float(search.scale.from_working(np.array(cut)))
            low, high = _in_units(search, np.array(interval)).tolist()
        found.append(Cutoff(value, (min(low, value), max(high, value))))
    return sorted(found, key=float)


def _in_units(search: Search, places: Floats) -> Floats:
    """A value of the data comes back exactly, as by way of logs it would not."""
    x, recorded = search.rows.x, search.axis.recorded.x
    at = np.minimum(np.searchsorted(x, places), len(x) - 1)
    return np.where(x[at] == places, recorded[at], search.scale.from_working(places))


def group_summary(search: Search, span: Bounds, doubts: Sequence[Bounds]) -> Summary:
    """Of the values between two valleys, spikes aside. ``doubts`` are the cut-offs' intervals."""
    data, circle = without_spikes(search.axis.recorded), search.axis.circle
    first, stop = np.searchsorted(
        data.x, search.scale.from_working(np.array(span)), "right"
    ).tolist()
    lost = gained = 0.0
    for low, high in doubts:
        if low <= span[0] <= high:
            gained, lost = (
                gained + search.share((low, span[0])),
                lost + search.share((span[0], high)),
            )
        if low <= span[1] <= high:
            lost, gained = (
                lost + search.share((low, span[1])),
                gained + search.share((span[1], high)),
            )
    interval = share_interval(
        search.share(span), search.independent_rows, search.level, (lost, gained)
    )
    found = summary_of(data, first, stop)._replace(mass_interval=interval)
    if circle is None:
        return found
    mean, median, low, high = circle.wrapped(
        np.array([found.mean, found.median, *found.quartiles])
    ).tolist()
    return found._replace(mean=mean, median=median, quartiles=(low, high))
