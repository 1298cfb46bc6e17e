"""The peaks of one curve, in words."""

import math
from collections.abc import Sequence

from ..modes.peaks import Mode
from ..values.scale import Scale
from . import units
from .phrases import number, plain
from .units import Unit


def place(value: float, unit: Unit, bw: float, scale: Scale) -> str:
    """To a tenth of the bandwidth."""
    if unit == "number" and scale.plain and abs(value) < 10 * bw and 1e-4 < bw < 1e7:
        decimals = 1 - math.floor(math.log10(bw))  # near 0, three digits would be mostly noise
        return plain(value, max(decimals, 0))
    return units.position(
        value, unit, scale.unit_at(value) * (bw if scale.plain else min(bw, 1)) / 10
    )


def other_peak(merged: bool) -> str:
    """The name of a peak that the answer lacks. If that merges clear modes, it may be one."""
    return "other peak" if merged else "could be noise"


def table(peaks: Sequence[Mode], unit: Unit, bw: float, scale: Scale) -> list[list[str]]:
    """With a row of headings."""
    return [
        ["Peak at", "Stands out here", "Height"],
        *(
            [
                place(peak.location, unit, bw, scale),
                "yes" if peak.significant else "no",
                number(peak.density),
            ]
            for peak in peaks
        ),
    ]
