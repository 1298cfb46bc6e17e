"""The answer in words: one sentence, and a table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..modes.found import FoundMode, Spike
from ..sums.reflection import Circle
from . import units
from .dip import p_text
from .peaks import place
from .phrases import counted, listed, percents
from .units import Unit

NAMED = 5  # more would not be read
BEYOND_DOUBT, STRONG = 1e-4, 0.01  # the largest p of each grade
READING = (
    "p is how often noise alone would give a valley as deep as the weakest beside that mode, "
    "allowing for the search. A possible mode is a lead to check with more data."
)


class Style(NamedTuple):
    """How places on the axis are written."""

    unit: Unit
    log: bool
    circle: Circle | None

    @staticmethod
    def of(unit: Unit, log: bool, circle: Circle | None) -> "Style":
        """Dates on a circle are times since its start."""
        return Style("time" if circle and unit == "date" else unit, log, circle)

    def place(self, value: float, bw: float) -> str:
        if (
            self.circle is None
            and self.unit == "number"
            and value == round(value)
            and abs(value) < 1e12
        ):
            return units.recorded(value, self.unit)
        if self.circle is None:
            return place(value, self.unit, bw, self.log)
        text = place(float(self.circle.wrapped(np.array(value))), self.unit, bw, False)
        ends = [place(end, self.unit, bw, False) for end in self.circle]
        return ends[0] if text == ends[1] else text

    def location(self, mode: FoundMode) -> str:
        return self.place(mode.location, mode.bw)

    def span(self, ends: Sequence[float | None], bw: float) -> str:
        low, high = (None if end is None else self.place(end, bw) for end in ends)
        if low and high:
            return f"{low} to {high}"
        return f"above {low}" if low else f"below {high}" if high else "all"

    def interval(self, mode: FoundMode) -> str:
        low, high = mode.interval
        if self.circle and high - low > 0.8 * self.circle.period:
            return "anywhere"
        return self.span(mode.interval, float(np.clip(high - low, mode.bw / 10, mode.bw)))


def too_few(rows: int, effective: float) -> str:
    count = counted(rows, "value")
    if round(effective) < rows:
        count += f" that weigh as much as {effective:.0f}"
    return f"Only {count}: too few to tell how many modes there are."


def at_an_end(mode: FoundMode, lowest: bool, style: Style) -> str:
    return (
        f"The mode at {style.location(mode)} is the {'smallest' if lowest else 'largest'} value. A "
        f"steep rise looks like an abrupt end, so the peak may lie anywhere from "
        f"{style.interval(mode)}."
    )


def shares(modes: Sequence[FoundMode], spikes: Sequence[Spike]) -> tuple[list[str], list[str]]:
    """As percentages that add up to 100."""
    texts = percents([mode.mass for mode in modes] + [spike.mass for spike in spikes])
    return texts[: len(modes)], texts[len(modes) :]


def _named(places: Sequence[str], texts: Sequence[str], masses: Sequence[float], of: str) -> str:
    """The largest few, left to right."""
    largest = sorted(np.argsort(np.negative(masses), kind="stable")[:NAMED].tolist())
    return listed([f"{places[i]} ({texts[i]}{of * (i == largest[0])})" for i in largest])


def sentence(
    modes: Sequence[FoundMode],
    possible: Sequence[FoundMode],
    spikes: Sequence[Spike],
    style: Style,
    flat: bool,
) -> str:
    mode_shares, spike_shares = shares(modes, spikes)
    values = [units.recorded(spike.value, style.unit) for spike in spikes]
    of_the_data = " of the data"
    spiked = _named(
        values, spike_shares, [s.mass for s in spikes], of_the_data * (flat or not modes)
    )
    if not modes:
        if len(spikes) == 1:
            return f"Every value is {values[0]}, so there is no shape to find modes in."
        which = ", most often" if len(spikes) > NAMED else ":"
        return (
            f"Only {len(spikes)} distinct values{which} {spiked}. "
            "With nothing between them, there is no shape to find modes in."
        )
    places = [style.location(mode) for mode in modes]
    named = _named(places, mode_shares, [mode.mass for mode in modes], of_the_data)
    if flat:
        reach = style.interval(modes[0])
        reach = "all the way round" if reach == "anywhere" else f"from about {reach}"
        text = f"One mode, with no clear peak: the top is flat {reach}."
    elif len(modes) == 1:
        text = f"One mode, at {named if spikes else places[0]}."
    else:
        text = f"{len(modes):,} modes{'; the largest are' if len(modes) > NAMED else ':'} {named}."
    if spikes:
        text += f" {'A spike' if len(spikes) == 1 else 'Spikes'} at exactly {spiked}."
    if len(possible) > NAMED:
        text += f" Another {len(possible)} are possible."
    elif possible:
        at = listed([style.location(mode) for mode in possible])
        text += f" {'Another is' if len(possible) == 1 else 'Others are'} possible, at {at}."
    return text


def strength(p: float | None, clear: bool = True) -> str:
    if p is None:
        return "the only clear mode"
    grade = "beyond doubt" if p < BEYOND_DOUBT else "strong" if p < STRONG else "clear"
    return f"{grade if clear else 'possible'} ({p_text(p)})"


def table(
    modes: Sequence[FoundMode],
    possible: Sequence[FoundMode],
    spikes: Sequence[Spike],
    style: Style,
    level: float,
) -> list[list[str]]:
    """With a row of headings. A possible mode's share is part of a clear mode's."""

    def row(name: str, mode: FoundMode, share: str, clear: bool) -> list[str]:
        return [
            name, style.location(mode), style.interval(mode), share,
            style.span(mode.valleys, mode.bw), units.width(mode.bw, style.unit, style.log),
            strength(mode.p, clear),
        ]  # fmt: skip

    mode_shares, spike_shares = shares(modes, spikes)
    return [
        [
            "",
            "Location",
            f"{100 * level:.6g}% interval",
            "Share",
            "Reach",
            "Own bandwidth",
            "Strength",
        ],
        *(row(f"Mode {i + 1}", mode, mode_shares[i], True) for i, mode in enumerate(modes)),
        *(
            ["Spike", units.recorded(spike.value, style.unit), "", share, "this value", "", ""]
            for spike, share in zip(spikes, spike_shares, strict=True)
        ),
        *(row("Possible", mode, "counted above", False) for mode in possible),
    ]


def scale_notes(style: Style) -> list[str]:
    if style.log:
        return [
            "This is the density of log10(x), with the bandwidth in decades. "
            "Its modes differ from those of the density of x."
        ]
    if style.circle and style.unit == "time" and style.circle.period == units.DAY:
        return ["These are clock times, so they wrap around at midnight."]
    if style.circle:
        period = units.length(style.circle.period, style.unit)
        return [f"The values wrap around, with a period of {period}."]
    return []
