"""`find_modes`, the way in."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ..axis import NO_BOUNDS, Axis
from ..sample.sample import Sample, observations_of
from .answer import Answer
from .finding import finding_on


def find_modes(
    sample_or_values: Sample | ArrayLike,
    bounds: tuple[float | None, float | None] = NO_BOUNDS,
    log: bool = False,
    period: float | None = None,
    level: float = 0.95,
    *,
    count: int | None = None,
    series: bool = False,
    asinh: float | bool | None = None,
) -> Answer:
    """Find the modes of the data, over all bandwidths.

    A mode is clear if the valleys beside it are deeper than noise makes on any shape with one
    mode. Rounding, heaps and spikes are allowed for. ``docs/modes.md`` has the method.

    Parameters
    ----------
    sample_or_values : Sample or array_like
        Numbers, dates or durations, as a list, an array, or a column of any frame. Missing
        values are left out, with a note. Use a `Sample` to give counts or survey weights.
    bounds : (float or None, float or None)
        Known limits of the values. A value outside them is an error.
    log : bool
        Find the modes of log10(x). Places stay in the data's units, and values of 0 or less are
        left out, with a note.
    period : float, optional
        The values lie on a circle of this length, such as 24 or 360.
    level : float
        The confidence needed for a clear mode, and that of each interval.
    count : int, optional
        Give this many modes, the most prominent, whether or not they are clear. Each has its p.
    series : bool
        The rows are a time series or a chain, in order, so that neighbours are not independent
        evidence.
    asinh : float or True, optional
        Find the modes of asinh(x / asinh), which is like a log but allows 0 and less. True chooses
        the number from the data.

    Returns
    -------
    Answer
        Printed, it is a sentence.

    Raises
    ------
    InputError
        If there are no usable values, the options conflict, or no curve has ``count`` modes.

    References
    ----------
    M. C. Minnotte and D. W. Scott (1993), "The mode tree", J. Comput. Graph. Statist. 2, 51–68.

    Examples
    --------
    >>> from fkde_core import find_modes
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> values = [*rng.normal(1, 0.05, 400), *rng.normal(80, 20, 100)]
    >>> [round(mode.mass, 1) for mode in find_modes(values).modes]
    [0.8, 0.2]
    >>> len(find_modes(values, count=1).modes)
    1
    """
    axis = Axis(observations_of(sample_or_values), bounds, log, period, asinh)
    return Answer(finding_on(axis, level, count, series))
