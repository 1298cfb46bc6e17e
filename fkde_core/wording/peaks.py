"""The peaks of one curve, in words."""

import math
from collections.abc import Sequence

from ..modes.peaks import Mode
from . import units
from .phrases import number, plain
from .units import Unit


def place(value: float, unit: Unit, bw: float, log: bool) -> str:
    """To a tenth of the bandwidth."""
    if unit == "number" and not log and abs(value) < 10 * bw and 1e-4 < bw < 1e7:
        decimals = 1 - math.floor(math.log10(bw))  # near 0, three digits would be mostly noise
        return plain(value, max(decimals, 0))
    return units.position(value, unit, 0.23 * abs(value) * min(bw, 1) if log else bw / 10)


def table(peaks: Sequence[Mode], unit: Unit, bw: float, log: bool) -> list[list[str]]:
    """With a row of headings."""
    return [
        ["Peak at", "Stands out here", "Height"],
        *(
            [
                place(peak.location, unit, bw, log),
                "yes" if peak.significant else "no",
                number(peak.density),
            ]
            for peak in peaks
        ),
    ]
