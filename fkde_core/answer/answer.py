"""The public answer: clear modes, possible ones and spikes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import UNBOUNDED, Bounds, Floats, Ints, lazy
from ..axis import NO_BOUNDS, Axis
from ..modes.dip import Dip, dip_test
from ..modes.found import FoundMode, Spike
from ..modes.groups import Group, Groups, find_groups
from ..modes.own_curves import OwnCurves
from ..sample import Sample
from ..values.inputs import as_floats, check_level
from ..wording import answer as wording
from ..wording.answer import Style
from ..wording.dip import disagreement
from ..wording.ties import tie_notes
from ..wording.units import Unit
from .outline import Outline

HANDFUL = 10  # values; fewer can't show two groups of the five that a group needs
FLAT, FLAT_FROM = 0.6, 100  # an interval with this share of so many values is a flat top


def find_modes(
    sample_or_values: Sample | ArrayLike,
    bounds: tuple[float | None, float | None] = NO_BOUNDS,
    log: bool = False,
    period: float | None = None,
    level: float = 0.95,
) -> "Answer":
    """The modes of the data, found over all bandwidths.

    >>> rng = np.random.default_rng(1)
    >>> answer = find_modes([*rng.normal(1, 0.05, 400), *rng.normal(80, 20, 100)])
    >>> [round(mode.mass, 1) for mode in answer.modes]
    [0.8, 0.2]
    """
    given = sample_or_values
    sample = given if isinstance(given, Sample) else Sample(given)
    return Answer(Axis(sample, bounds, log, period), level, sample.unit)


class Answer:
    """``str`` gives it as a sentence. The masses of ``modes`` and ``spikes`` add up to 1."""

    def __init__(self, axis: Axis, level: float, unit: Unit) -> None:
        check_level(level)
        self.axis, self.level = axis, float(level)
        self.style = Style.of(unit, axis.log, axis.circle)
        self._rows, self._data = axis.line[0], axis.unrounded
        self._too_few = self._rows.n < HANDFUL - 0.5 and self._rows.low < self._rows.high
        self._spiked = self._data.spikes.none() if self._too_few else self._data.spikes
        self._groups = Groups()
        self.dip: Dip | None = None
        if self._data.grains and not self._too_few:
            bounds = UNBOUNDED if axis.circle else axis.bounds
            self._groups = find_groups(self._rows, self._data, bounds, self.level)
            self.dip = dip_test(self._data.grains[-1])
        self.modes = self._found(self._groups.clear)
        self.possible = self._found(self._groups.possible)
        spikes = zip(self._as_given(self._spiked.low), self._spiked.mass.tolist(), strict=True)
        self.spikes = [
            Spike(value, min(mass / self._rows.n, 1.0)) for value, mass in sorted(spikes)
        ]

    def _as_given(self, recorded: Floats) -> list[float]:
        """Undoes a turn of the circle exactly, where taking off the period would round."""
        if circle := self.axis.circle:
            x = self.axis.working.sorted.x
            turned = np.searchsorted(x + circle.period, recorded).clip(0, len(x) - 1)
            recorded = np.where(recorded > x[-1], x[turned], recorded)
        return recorded.tolist()

    def _share(self, span: Bounds) -> float:
        """Of the rows, without the spikes."""
        places = self._spiked.low
        if self.axis.log:
            places = np.log10(places)
        spiked = self._spiked.mass[(places > span[0]) & (places <= span[1])].sum()
        return float(np.clip((np.ptp(self._rows.mass_to(span)) - spiked) / self._rows.n, 0, 1))

    def _found(self, groups: tuple[Group, ...]) -> list[FoundMode]:
        return sorted(map(self._mode, groups), key=lambda mode: mode.location)

    def _mode(self, group: Group) -> FoundMode:
        places, valleys = np.array([group.location, *group.interval]), np.array(group.valleys)
        if circle := self.axis.circle:
            places += circle.wrapped(places[0]) - places[0]
            if np.isfinite(valleys).any():
                valleys = circle.wrapped(np.where(np.isinf(valleys), self.axis.line[1][0], valleys))
        location, low, high = self.axis.from_working(places).tolist()
        left, right = (
            float(self.axis.from_working(v)) if np.isfinite(v) else None for v in valleys
        )
        share = self._share(group.valleys)
        return FoundMode(location, (low, high), share, (left, right), group.bw, group.p)

    def __str__(self) -> str:
        if self._too_few:
            return wording.too_few(self.axis.working.n, self._rows.n)
        return wording.sentence(self.modes, self.possible, self.spikes, self.style, self._flat)

    def __repr__(self) -> str:
        return f"<Answer: {self}>"

    @property
    def _flat(self) -> bool:
        if len(self.modes) != 1 or self._data.grains[-1].effective < FLAT_FROM:
            return False
        levels, interval = self._data.levels, self._groups.clear[0].interval
        several = levels is None or ((levels >= interval[0]) & (levels <= interval[1])).sum() > 2
        return bool(several and self._share(interval) > FLAT * self.modes[0].mass)

    @property
    def remarks(self) -> list[str]:
        """The notes that bear on whether to believe the answer."""
        found = disagreement(self.dip, len(self.modes), self.level) if self.dip else []
        if self.modes and self._data.levels is None and not (self._flat or self.axis.circle):
            for at, end in ((0, self._rows.low), (-1, self._rows.high)):
                if self._groups.clear[at].location == end:
                    found.append(wording.at_an_end(self.modes[at], at == 0, self.style))
        return found

    @lazy
    def notes(self) -> list[str]:
        """Sentences on what was left out, on ties, and on how to read the answer."""
        ties = [] if self._too_few else tie_notes(self._data, self.style.unit)
        return [*self.axis.working.notes, *ties, *self.remarks, *wording.scale_notes(self.style)]

    def _on_line(self, points: Floats) -> Floats:
        """To the working scale, and on a circle to the turn that was searched."""
        working, circle = self.axis.to_working(points), self.axis.circle
        if circle is None:
            return working
        working = circle.wrapped(working)
        return np.where(working < self.axis.line[1][0], working + circle.period, working)

    @lazy
    def _curves(self) -> OwnCurves:
        pieces = [(g.valleys, g.bw, self._share(g.valleys)) for g in self._groups.pieces]
        return OwnCurves(self._data, pieces, self.axis.line[1])

    def pdf(self, points: ArrayLike) -> Floats:
        """Each mode smoothed at its own bandwidth. The area is 1 less the spikes."""
        given = as_floats(points, "points")
        return self._curves.density(self._on_line(given.ravel())).reshape(given.shape)[()]

    def label(self, values: ArrayLike) -> Ints:
        """The index in ``modes`` of each value's mode; −1 for a spike or a missing value."""
        given = as_floats(values, "values")
        spiked = self._spiked.hold(given if self.axis.log else self._on_line(given))
        return np.where(spiked, -1, self.nearest_label(given))[()]

    def nearest_label(self, places: Floats | float) -> Ints:
        """As `label`, but by the valleys alone."""
        at, clear = self._on_line(np.asarray(places)), self._groups.clear
        between = np.searchsorted([group.valleys[1] for group in clear[:-1]], at)
        return np.where(np.isfinite(at), self._ranks[between] if clear else -1, -1)

    @lazy
    def _ranks(self) -> Ints:
        """Of the clear groups in ``modes``, which on a circle starts elsewhere."""
        return np.argsort(np.argsort([self._mode(group).location for group in self._groups.clear]))

    @lazy
    def outline(self) -> Outline:
        return Outline(self.axis, self.style, self.pdf, self.modes, self.possible, self.spikes)

    @property
    def table(self) -> list[list[str]]:
        """In words, with a row of headings; empty if there is nothing to list."""
        rows = wording.table(self.modes, self.possible, self.spikes, self.style, self.level)
        return rows if len(rows) > 1 else []

    def plot(self, ax: Any = None) -> Any:
        """Draws the answer on Matplotlib axes, new ones by default, and returns them."""
        from .plot import plot  # Matplotlib is slow to import

        return plot(self.outline, ax)
