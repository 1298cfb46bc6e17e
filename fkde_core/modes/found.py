"""What an answer reports, in the data's own units."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class FoundMode:
    """A mode of the data, in an `Answer`. Places are in the data's units.

    Attributes
    ----------
    location : float
        Where its peak is.
    interval : (float, float)
        A confidence interval for that. On a circle it may pass the end of the turn.
    mass : float
        The share of the data between its valleys, spikes aside.
    valleys : (float or None, float or None)
        To its left and right; None where there is none.
    bw : float
        The bandwidth that suits it, on the answer's scale.
    p : float or None
        How often noise alone gives a valley as deep as the weakest beside it, allowing for the
        search. None for a lone mode.

    Examples
    --------
    >>> from fkde_core import example_table, find_modes
    >>> first, second = find_modes(example_table("faithful").numbers("eruptions")).modes
    >>> first.location, first.interval
    (1.85, (1.817, 1.933))
    """

    location: float
    interval: tuple[float, float]
    mass: float
    valleys: tuple[float | None, float | None]
    bw: float
    p: float | None


@dataclass(frozen=True, slots=True)
class Spike:
    """One exact value that holds far more of the data than its neighbours.

    Attributes
    ----------
    value : float
        In the data's units.
    mass : float
        The share of the data that is exactly that.

    Examples
    --------
    >>> from fkde_core import find_modes
    >>> find_modes([0] * 50 + [5 + i / 7 for i in range(50)]).spikes
    [Spike(value=0.0, mass=0.5)]
    """

    value: float
    mass: float
