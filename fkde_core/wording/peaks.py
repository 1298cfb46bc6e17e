"""The modes in words: one sentence, and a table."""

import math
from collections.abc import Sequence

from ..modes.peaks import Mode
from . import units
from .phrases import listed, number, percent
from .units import Unit

NAMED = 3  # more would not fit on a line


def place(value: float, unit: Unit, bw: float, log: bool) -> str:
    """To a tenth of the bandwidth."""
    if unit == "number" and not log and abs(value) < 10 * bw and 1e-4 < bw < 1e7:
        decimals = 1 - math.floor(math.log10(bw))  # near 0, three digits would be mostly noise
        return f"{round(value, max(decimals, 0)) + 0.0:,.{max(decimals, 0)}f}"
    return units.position(value, unit, 0.23 * abs(value) * min(bw, 1) if log else bw / 10)


def answer(modes: Sequence[Mode], unit: Unit, bw: float, log: bool) -> str:
    real = [mode for mode in modes if mode.significant]
    if len(real) == 1:
        at = place(real[0].location, unit, bw, log)
        return f"One mode, at {at}. No second peak stands out from noise."
    largest = sorted(sorted(real, key=lambda m: -m.mass)[:NAMED], key=lambda m: m.location)
    parts = [
        f"{place(mode.location, unit, bw, log)} ({percent(mode.mass)}{' of the data' * (i == 0)})"
        for i, mode in enumerate(largest)
    ]
    link = "; the largest are" if len(real) > NAMED else ":"
    return f"{len(real):,} modes stand out from noise{link} {listed(parts)}."


def table(
    modes: Sequence[Mode],
    unit: Unit,
    bw: float,
    log: bool,
    intervals: Sequence[Sequence[float]] | None = None,
) -> list[list[str]]:
    """With a row of headings. ``intervals`` belong to the significant modes, in order."""

    def span(ends: Sequence[float | None], resolution: float) -> str:
        low, high = (None if end is None else place(end, unit, resolution, log) for end in ends)
        if low and high:
            return f"{low} to {high}"
        return f"above {low}" if low else f"below {high}" if high else "all"

    rows, pending = (
        [["Location", "95% interval", "Stands out", "Share", "Between valleys", "Height"]],
        iter(intervals or ()),
    )
    for mode in modes:
        interval = next(pending, None) if mode.significant else None
        rows.append([
            place(mode.location, unit, bw, log), span(interval, bw / 3) if interval else "",
            "yes" if mode.significant else "no", percent(mode.mass), span(mode.valleys, bw),
            number(mode.density),
        ])  # fmt: skip
    return [row[:1] + row[2:] for row in rows] if intervals is None else rows
