"""Spots numbers such as −9999 that stand for "missing"."""

import re

import numpy as np

from ..arrays import Floats

_CODE = re.compile(r"-?(9{2,}[78]?|8{3,}|7{3,})(\.9+)?|-[19]|-9\.9+|-?3276[78]|65535|-?1e\+[23]\d")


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
