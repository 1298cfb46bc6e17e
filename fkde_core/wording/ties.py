"""What is worth saying of repeated values."""

from ..values.ties import Ties
from .phrases import percent


def tie_notes(ties: Ties) -> list[str]:
    notes = []
    if ties.spike_share:
        notes.append(f"{percent(ties.spike_share)} of the values are exactly {ties.spike:.10g}.")
    if ties.step:
        notes.append(f"The values are rounded to a step of {ties.step:.3g}.")
    return notes
