"""`find_modes`, the way in."""

from numpy.typing import ArrayLike

from ..axis import NO_BOUNDS, Axis
from ..errors import InputError
from ..modes import cuts
from ..sample import Sample
from ..values.inputs import whole_number
from ..wording import sentences
from .answer import Answer
from .search import Search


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
        Numbers, dates or durations. Missing values are left out, with a note. Use a `Sample` to
        give counts or survey weights.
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
    >>> import numpy as np
    >>> rng = np.random.default_rng(1)
    >>> values = [*rng.normal(1, 0.05, 400), *rng.normal(80, 20, 100)]
    >>> [round(mode.mass, 1) for mode in find_modes(values).modes]
    [0.8, 0.2]
    >>> len(find_modes(values, count=1).modes)
    1
    """
    given = sample_or_values
    sample = given if isinstance(given, Sample) else Sample(given)
    return answer_on(Axis(sample, bounds, log, period, asinh), level, count, series)


def answer_on(axis: Axis, level: float, count: int | None = None, series: bool = False) -> Answer:
    """`find_modes`, for a sample that is already on its axis."""
    search = Search(axis, level, series)
    if count is None:
        return Answer(search)
    count = whole_number(count, "The count of modes", least=1)
    if not search.has_shape:
        raise InputError("These values have no shape to find modes in, so no count can be given.")
    valleys = cuts.prominent_valleys(search.tree, count - 1)
    if len(valleys) + 1 < count:
        raise InputError(sentences.too_many_asked(count, len(valleys) + 1))
    return Answer(search, valleys, asked=True)
