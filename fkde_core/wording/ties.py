"""What is worth saying of repeated values."""

from ..values.ties import Ties
from ..values.unrounded import Unrounded
from . import units
from .phrases import percent
from .units import Unit


def rounding_notes(step: float, unit: Unit) -> list[str]:
    return [f"The values are rounded to a step of {units.length(step, unit)}."] if step else []


def spike_notes(ties: Ties, unit: Unit) -> list[str]:
    if not ties.spike_share:
        return []
    value = units.recorded(ties.spike, unit)
    return [f"{percent(ties.spike_share)} of the values are exactly {value}."]


def tie_notes(data: Unrounded, unit: Unit) -> list[str]:
    """How the search for modes took the ties."""
    notes = rounding_notes(data.step, unit)
    if data.uneven:
        notes.append("The values are rounded to steps that change along the axis.")
    if data.heap_step:
        notes.append(
            f"The values heap up at steps of about {units.length(data.heap_step, unit)}, as when "
            "some are rounded more than others. The heaps are not counted as modes."
        )
    elif data.divisor > 1:
        notes.append(
            f"Spikes aside, each value occurs a multiple of {data.divisor:,} times, "
            "as if rows were repeated. The repeats are not counted as further evidence."
        )
    elif data.heaped:
        notes.append(
            "Some values are repeated far more than those beside them. Such heaps are taken as "
            "noise and not as modes, so a weak mode could be missed."
        )
    return notes
