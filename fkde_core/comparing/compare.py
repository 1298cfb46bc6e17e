"""The public `compare`, and the `Comparison` that it returns."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ..axis import NO_BOUNDS, Axis
from ..drawing import palette
from ..drawing.html import card
from ..drawing.sketch import Sketch
from ..errors import InputError
from ..sample.sample import Sample, observations_of
from .contrast import Contrast, pooled

if TYPE_CHECKING:
    from holoviews import Dimensioned


class Comparison:
    """Whether two samples differ, and where. `compare` makes it. Printed, it is a sentence.

    Examples
    --------
    >>> from fkde_core import compare
    >>> found = compare(range(100), range(200, 300))
    >>> found.p < 0.001, round(found.overlap, 1)
    (True, 0.0)
    """

    def __init__(self, contrast: Contrast) -> None:
        self._contrast = contrast

    @property
    def overlap(self) -> float:
        """The area under the lower of the two estimates: 0 if they are apart, and 1 if alike."""
        return self._contrast.found.overlap

    @property
    def p(self) -> float:
        """How often two samples of one law would differ so much, in one place or as a whole."""
        return self._contrast.found.p

    @property
    def regions(self) -> list[tuple[float, float]]:
        """The stretches in which the two estimates surely differ, left to right."""
        return self._contrast.regions

    @property
    def notes(self) -> list[str]:
        """Sentences on what was left out of either sample."""
        return list(self._contrast.notes)

    def view(self) -> Dimensioned:
        """Return a HoloViews plot of the two estimates, above their difference with its band.

        Returns
        -------
        holoviews.Layout

        Examples
        --------
        >>> from fkde_core import compare
        >>> estimates, difference = compare(range(100), range(50, 150)).view()
        """
        from ..views.library import comparison_view  # HoloViews is slow to import

        return comparison_view(self._contrast)

    def __str__(self) -> str:
        return str(self._contrast)

    def __repr__(self) -> str:
        return f"<Comparison: {self}>"

    def _repr_html_(self) -> str:
        own, x = self._contrast, self._contrast.found.x
        sketch = Sketch(own.view, own.axis.style)
        curves = zip((own.a.density(x), own.b.density(x)), palette.GROUPS, strict=False)
        for y, (colour, _) in sorted(curves, key=lambda curve: -curve[0].max()):
            sketch.curve(x, y, colour=colour)
        return card(str(self), sketch.svg(), [], self.notes)


def compare(
    a: Sample | ArrayLike,
    b: Sample | ArrayLike,
    bounds: tuple[float | None, float | None] = NO_BOUNDS,
    log: bool = False,
    period: float | None = None,
    level: float = 0.95,
    *,
    asinh: float | bool | None = None,
    names: tuple[str, str] = ("a", "b"),
) -> Comparison:
    """Say whether two independent samples differ, where, and how much they overlap.

    Parameters
    ----------
    a, b : Sample or array_like
        Both numbers, both dates or both durations.
    bounds, log, period, asinh
        The scale, as for `KDE`.
    level : float
        The confidence of the band, at all places at once.
    names : (str, str)
        What the sentence and the plot call the two.

    Returns
    -------
    Comparison

    References
    ----------
    P. H. Westfall and S. S. Young (1993), *Resampling-Based Multiple Testing*, Wiley.

    Examples
    --------
    >>> from fkde_core import compare
    >>> print(compare(range(0, 200, 2), range(1, 200, 2), names=("even", "odd")))
    “even” and “odd” show no clear difference (p > 0.99), and overlap by 99.5%.
    """
    if isinstance(names, str) or not hasattr(names, "__len__") or len(names) != 2:
        raise InputError("The names must be a pair, such as ('before', 'after').")
    samples = observations_of(a), observations_of(b)
    axis = Axis(pooled(*samples), bounds, log, period, asinh)
    return Comparison(Contrast(axis, samples, (str(names[0]), str(names[1])), level))
