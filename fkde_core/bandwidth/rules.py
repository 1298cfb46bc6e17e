"""The rules by name, with the guards that real data need: spikes, rounding and failure."""

from typing import NamedTuple

from ..arrays import Bounds
from ..errors import InputError
from ..kernel import Kernel
from ..values.recording import without_spikes
from ..values.sorted_values import SortedValues
from . import plugin, reference
from .plugin import RuleFailed
from .validation import Scores, cross_validate

RULES = "auto", "sj", "isj", "lscv", "mlcv", "silverman", "normal", "normal-d1", "normal-d2"
RIPPLE_FREE = 1.5  # rounding steps, from which these kernels no longer show the rounding
SEARCH_BELOW, SEARCH_ABOVE = 12, 6  # times the plug-in choice, for cross-validation
_NORMAL = {"normal": 0, "normal-d1": 1, "normal-d2": 2}
_PLUGINS = {"sj": plugin.sheather_jones, "isj": plugin.improved_sheather_jones}


class Bandwidth(NamedTuple):
    """A bandwidth, and how it came about."""

    bw: float
    rule: str | None = None  # None if it was given as a number
    failure: tuple[str, str] | None = None  # the rule that was asked for, and why it failed
    without_spike: bool = False
    scores: Scores | None = None
    raised: bool = False  # to the rounding's floor


def choose(rule: str, data: SortedValues, kernel: Kernel, bounds: Bounds, step: float) -> Bandwidth:
    """``step`` is the data's rounding on the working scale, or 0."""
    if data.low == data.high:
        raise InputError(
            "All the values are equal, so no rule can choose a bandwidth: give it as a number."
        )
    if not data.sd > 0:
        raise InputError("One value has nearly all the weight: give the bandwidth as a number.")
    if rule in _NORMAL:
        return Bandwidth(reference.normal(data.sd, data.n, kernel, _NORMAL[rule]), rule)
    if rule == "silverman":
        return Bandwidth(reference.silverman(data), rule)
    rule, least = "sj" if rule == "auto" else rule, rounding_floor(data, step)
    try:
        found = _from_data(rule, data, kernel, bounds, step)
    except RuleFailed as reason:
        found = Bandwidth(reference.silverman(data), "silverman", (rule, str(reason)))
    return found if found.bw > least else found._replace(bw=least, raised=True)


def rounding_floor(data: SortedValues, step: float) -> float:
    """Data only a few steps wide get down to one step, to keep a shape."""
    return min(max(data.sd / 2, step), RIPPLE_FREE * step)


def scores(rule: str, data: SortedValues, kernel: Kernel, bounds: Bounds, step: float) -> Scores:
    """The curve that lscv or mlcv minimises, from far below the plug-in choice to far above."""
    key = kernel, bounds, step
    if data.memo.get(rule, [None])[0] != key:  # only the last is kept, as kernels are many
        usual = choose("sj", data, kernel, bounds, step).bw
        low = max(usual / SEARCH_BELOW, rounding_floor(data, step))
        high = min(
            max(SEARCH_ABOVE * usual, SEARCH_ABOVE / 2 * reference.silverman(data)),
            2 * (bounds[1] - bounds[0]),
        )
        span = low, max(high, 2 * low)
        data.memo[rule] = key, cross_validate(rule, without_spikes(data), kernel, bounds, span)
    return data.memo[rule][1]


def _from_data(
    rule: str, data: SortedValues, kernel: Kernel, bounds: Bounds, step: float
) -> Bandwidth:
    if not data.iqr > 0:
        raise RuleFailed("the middle half of the values are all equal")
    # A spike has infinite curvature, and would pull any rule to 0.
    rest, least = without_spikes(data), rounding_floor(data, step)
    if not rest.sd > 0:
        raise RuleFailed("there are only two distinct values")
    if rule not in _PLUGINS:
        found = scores(rule, data, kernel, bounds, step)
        return Bandwidth(found.best, rule, without_spike=rest is not data, scores=found)
    key = rule, bounds, least
    if key not in data.memo:
        data.memo[key] = _PLUGINS[rule](rest, bounds, least / 2)
    return Bandwidth(
        reference.from_gaussian(data.memo[key], kernel), rule, without_spike=rest is not data
    )
