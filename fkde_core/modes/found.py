"""What an answer reports, in the data's own units."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class FoundMode:
    """``mass`` is the share of the data between the ``valleys``, spikes aside.

    ``p`` is how often noise alone gives a valley as deep as the weakest beside it, allowing for
    the search. A side with no valley has None, and so has the ``p`` of a lone mode.
    """

    location: float
    interval: tuple[float, float]
    mass: float
    valleys: tuple[float | None, float | None]
    bw: float
    p: float | None


@dataclass(frozen=True, slots=True)
class Spike:
    """``mass`` is the share of the data that is exactly ``value``."""

    value: float
    mass: float
