"""Spots numbers that are codes: −9999 for "missing", or 1745 for a quarter to six."""

import re
from collections.abc import Mapping

import numpy as np

from ..arrays import Floats

_CODE = re.compile(r"-?(9{2,}[78]?|8{3,}|7{3,})(\.9+)?|-[19]|-9\.9+|-?3276[78]|65535|-?1e\+[23]\d")
_NO_ANSWER = re.compile(
    r"(?i)refus|(do ?n.t|not) know|missing|unknown|no (answer|response)|inapplicable"
    r"|not (applicable|asked|stated|ascertained)|^(dk|na|n/a|iap)$"
)


def _shaped(value: float) -> bool:
    return bool(_CODE.fullmatch(f"{value:.12g}"))


def suspected_codes(values: Floats) -> list[float]:
    """Extremes that look like a code, and do not belong with the other values."""
    found: list[float] = []
    while len(values) > 3:
        ends = {float(np.fmin.reduce(values)), float(np.fmax.reduce(values))}
        codes = [end for end in sorted(ends) if _shaped(end) and _apart(end, values)]
        if not codes:
            break
        found += codes
        values = values[~np.isin(values, codes)]
    return found


def _apart(code: float, values: Floats) -> bool:
    levels, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    times, usual = counts[levels == code][0], np.ones(len(levels), bool)
    for end in (*range(min(3, len(levels))), *range(-min(3, len(levels)), 0)):  # other codes
        usual[end] = not _shaped(levels[end])
    levels, counts = levels[usual], counts[usual]
    if len(levels) < 2:
        return False
    low, high = levels[0], levels[-1]
    if -10 < code < 0:  # these are also ordinary numbers, unless nothing else is negative
        return bool(low >= 0 and len(levels) > 10 and (times > counts[0] or low > 3))
    far = max(low - code, code - high) > (high - low) / 2
    return bool(far or code < 0 <= low or times > 2 + 10 * counts[0 if code < low else -1])


def packs_clock_times(values: Floats) -> bool:
    """Whether the numbers look like 1745 for 17:45: over many hours, none ends in 60 to 99."""
    if not 0 <= np.fmin.reduce(values, initial=0) <= np.fmax.reduce(values, initial=0) <= 2400:
        return False
    levels = np.unique(values[~np.isnan(values)])
    if (levels % 1).any() or (levels % 100 >= 60).any():
        return False
    return len(np.unique(levels // 100)) >= 4 and len(np.unique(levels % 100)) >= 12


def labelled_missing(labels: Mapping[float, str]) -> list[float]:
    """Values that a file labels as no answer, without declaring them missing."""
    return [code for code, label in labels.items() if _NO_ANSWER.search(label)]
