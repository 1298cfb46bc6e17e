"""The rules by name, with the guards that real data need: spikes, rounding and failure."""

from typing import NamedTuple

from ..arrays import Bounds
from ..errors import InputError
from ..kernel import Kernel
from ..values.sorted_values import Ordered
from ..values.ties import ties_of
from ..wording.phrases import listed, number
from . import plugin, reference
from .plugin import RuleFailed
from .validation import Scores, cross_validate

RULES = {
    "auto": "automatic",
    "sj": "Sheather–Jones",
    "isj": "improved Sheather–Jones",
    "lscv": "least-squares cross-validation",
    "mlcv": "likelihood cross-validation",
    "silverman": "Silverman",
    "normal": "normal reference",
    "normal-d1": "normal reference, 1st derivative",
    "normal-d2": "normal reference, 2nd derivative",
}
_NORMAL = {"normal": 0, "normal-d1": 1, "normal-d2": 2}
_PLUGINS = {"sj": plugin.sheather_jones, "isj": plugin.improved_sheather_jones}


class Choice(NamedTuple):
    bw: float
    label: str  # what settled it, in words
    notes: tuple[str, ...] = ()


def choose(rule: str, data: Ordered, kernel: Kernel, bounds: Bounds, step: float) -> Choice:
    """``step`` is the data's rounding on the working scale, or 0."""
    if rule not in RULES:
        raise InputError(f"There is no rule {rule!r}: use {listed(list(RULES), 'or')}.")
    if data.low == data.high:
        raise InputError(
            "All the values are equal, so no rule can choose a bandwidth: give it as a number."
        )
    if not data.sd > 0:
        raise InputError("One value has nearly all the weight: give the bandwidth as a number.")
    if rule in _NORMAL:
        return Choice(reference.normal(data, kernel, _NORMAL[rule]), RULES[rule])
    if rule == "silverman":
        return Choice(reference.silverman(data), RULES[rule])
    rule, least = "sj" if rule == "auto" else rule, rounding_floor(data, step)
    try:
        choice = _from_data(rule, data, kernel, bounds, step)
    except RuleFailed as reason:
        note = f"The {RULES[rule]} rule failed because {reason}; Silverman's rule was used instead."
        choice = Choice(reference.silverman(data), RULES["silverman"], (note,))
    if choice.bw > least:
        return choice
    note = (
        f"The bandwidth was raised to {number(least)}: any narrower, and the rounding of the "
        "values would show as peaks."
    )
    return Choice(least, "raised to the rounding", (*choice.notes, note))


def rounding_floor(data: Ordered, step: float) -> float:
    """These kernels stop rippling at 1.5 steps. Data a few steps wide get 1, to keep a shape."""
    return step * min(max(data.sd / step / 2, 1.0), 1.5) if step else 0.0


def scores(rule: str, data: Ordered, kernel: Kernel, bounds: Bounds, step: float) -> Scores:
    """The curve that lscv or mlcv minimises, from far below the plug-in choice to far above."""
    key = kernel, bounds, step
    if data.memo.get(rule, [None])[0] != key:  # only the last is kept, as kernels are many
        usual = choose("sj", data, kernel, bounds, step).bw
        low = max(usual / 12, rounding_floor(data, step))
        high = min(max(6 * usual, 3 * reference.silverman(data)), 2 * (bounds[1] - bounds[0]))
        span = low, max(high, 2 * low)
        data.memo[rule] = key, cross_validate(rule, _without_spike(data), kernel, bounds, span)
    return data.memo[rule][1]


def _without_spike(data: Ordered) -> Ordered:
    """A spike has infinite curvature, and would pull any rule to 0."""
    if ties_of(data).spike_share and "rest" not in data.memo:
        data.memo["rest"] = data.only(data.x != ties_of(data).spike)
    return data.memo.get("rest", data)


def _from_data(rule: str, data: Ordered, kernel: Kernel, bounds: Bounds, step: float) -> Choice:
    if not data.iqr > 0:
        raise RuleFailed("the middle half of the values are all equal")
    rest, least = _without_spike(data), rounding_floor(data, step)
    if not rest.sd > 0:
        raise RuleFailed("there are only two distinct values")
    notes = ("The bandwidth was chosen without the spike of equal values.",) * (rest is not data)
    if rule not in _PLUGINS:
        found = scores(rule, data, kernel, bounds, step)
        return Choice(found.best, RULES[rule], notes + found.notes)
    key = rule, bounds, least
    if key not in data.memo:
        data.memo[key] = _PLUGINS[rule](rest, bounds, least / 2)
    return Choice(reference.from_gaussian(data.memo[key], kernel), RULES[rule], notes)
