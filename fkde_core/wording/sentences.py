"""The sentences of which an answer is made. One that has nothing to say is empty."""

from collections.abc import Sequence

import numpy as np

from ..modes.found import FoundMode, Spike
from ..values.constants import FEWEST
from ..values.scale import Scale
from . import units
from .answer import shares
from .dip import p_text
from .phrases import counted, listed, number, percent
from .style import Style

NAMED = 5  # more would not be read
NOT_GRADED = "The table gives only shares, so the evidence can't be graded until n is given."


def too_few(rows: int, effective: float) -> str:
    count = counted(rows, "value")
    if round(effective) < rows:
        count += f" that weigh as much as {effective:.0f}"
    return f"Only {count}: too few to tell how many modes there are."


def too_many_asked(count: int, most: int) -> str:
    return (
        f"No curve of these values has {count:,} modes of at least {FEWEST} values each: "
        f"ask for {most:,}{' or fewer' if most > 1 else ''}."
    )


def only_spikes(spikes: Sequence[Spike], style: Style) -> str:
    values = [units.recorded(spike.value, style.unit) for spike in spikes]
    if len(spikes) == 1:
        return f"Every value is {values[0]}, so there is no shape to find modes in."
    named = _named(values, shares([], spikes)[1], spikes, " of the data")
    which = ", most often" if len(spikes) > NAMED else ":"
    return (
        f"Only {len(spikes)} distinct values{which} {named}. "
        "With nothing between them, there is no shape to find modes in."
    )


def of_modes(
    modes: Sequence[FoundMode], spikes: Sequence[Spike], style: Style, adjective: str = ""
) -> str:
    noun = f"{adjective} mode".strip()
    places = [style.location(mode) for mode in modes]
    named = _named(places, shares(modes, spikes)[0], modes, " of the data")
    if len(modes) == 1:
        return f"One {noun}, at {named if spikes else places[0]}."
    if len(modes) > NAMED:
        return f"{len(modes):,} {noun}s; the largest are {named}."
    return f"{len(modes)} {noun}s: {named}."


def of_flat_top(mode: FoundMode, style: Style) -> str:
    if style.all_the_way_round(mode.interval):
        return "There is no clear peak: the top is flat all the way round."
    return f"There is no clear peak: the top is flat from about {style.interval(mode)}."


def under_broad(broad: int, modes: Sequence[FoundMode], spacing: float | None, style: Style) -> str:
    lead = f"Under {'it' if broad == 1 else 'them'} lie {len(modes):,} narrower modes"
    if spacing is None:
        return f"{lead}."
    if style.scale.log:
        return f"{lead}, evenly spaced by a factor of {number(10**spacing)}."
    step = units.length(spacing, style.unit) if style.scale.plain else style.width(spacing)
    return f"{lead}, evenly spaced {step} apart."


def of_spikes(modes: Sequence[FoundMode], spikes: Sequence[Spike], style: Style) -> str:
    if not spikes:
        return ""
    values = [units.recorded(spike.value, style.unit) for spike in spikes]
    named = _named(values, shares(modes, spikes)[1], spikes)
    return f"{'A spike' if len(spikes) == 1 else 'Spikes'} at exactly {named}."


def of_possible(possible: Sequence[FoundMode], style: Style) -> str:
    if not possible:
        return ""
    if len(possible) > NAMED:
        return f"Another {len(possible)} are possible, but could be noise."
    at = listed([f"{style.location(mode)} ({percent(mode.mass)})" for mode in possible])
    lead = "Another is" if len(possible) == 1 else "Others are"
    return f"{lead} possible, at {at}, but could be noise."


def as_asked(modes: Sequence[FoundMode], clear: int) -> str:
    """How a count that the user chose stands to the evidence."""
    if len(modes) == clear:
        return "That is the count asked for, and the count that is clear."
    if len(modes) < clear:
        return f"That is the count asked for; {clear:,} are clear."
    weakest = max(mode.p or 0.0 for mode in modes)
    extra = len(modes) - clear
    which = f"one could be noise ({p_text(weakest)})"
    if extra > 1:
        which = f"{extra:,} could be noise (the weakest has {p_text(weakest)})"
    return f"That is the count asked for; {which}."


def on_scale(scale: Scale, lead: str) -> str:
    return f"On {'a log' if scale.log else 'an asinh'} scale, {lead[0].lower()}{lead[1:]}"


def _named(
    places: Sequence[str], texts: Sequence[str], items: Sequence[FoundMode | Spike], of: str = ""
) -> str:
    """The largest few, left to right, each with its share. The first says what it is a share of."""
    largest = sorted(np.argsort([-item.mass for item in items], kind="stable")[:NAMED].tolist())
    return listed([f"{places[i]} ({texts[i]}{of if i == largest[0] else ''})" for i in largest])
