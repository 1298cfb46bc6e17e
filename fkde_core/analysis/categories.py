"""Every category of a column as a sample of its own, with none lumped together."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..answer.finding import Finding, finding_on
from ..arrays import Bounds, Floats
from ..cancel import checkpoint
from ..comparing.contrast import Contrast, pooled
from ..errors import InputError
from ..sample.observations import Observations
from ..wording import units
from ..wording.phrases import quoted, some_of
from .dataset import category_names, usable_rows, values_of
from .result import Result

RIDGE_POINTS, RIDGE_BARS = 400, 150  # enough for a ridge, of which a plot may have fifty


class Category(NamedTuple):
    name: str
    n: int
    median: float | None  # None on a circle, which has no middle
    answer: Finding | None
    refusal: str = ""  # why it has no answer

    @property
    def sentence(self) -> str:
        return self.refusal if self.answer is None else str(self.answer)


def samples_by(result: Result, by: str) -> Iterator[tuple[str, Callable[[], Observations]]]:
    """Each category's name and a way to make its sample, in the order of the column's values."""
    table, selection, whole = result.table, result.dataset.selection, result.dataset.sample
    rows, weights = usable_rows(table, selection)
    names, codes = category_names(table.column(by), rows)
    values, order = values_of(table, selection)[rows], np.argsort(codes, kind="stable")
    role = "weights" if selection.weights else "counts"
    for name, own in zip(names, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=True):

        def sample(own: np.ndarray = own) -> Observations:
            found = Observations(values[own], **{role: weights[own]})
            found.unit, found.name = whole.unit, whole.name
            return found

        yield name, sample


def each_category(
    result: Result, by: str, progress: Callable[[int, int], None] = lambda done, of: None
) -> list[Category]:
    """Each is on the scale of the whole, and is asked the same."""
    samples, fit, found = list(samples_by(result, by)), result.fit, []
    for done, (name, make) in enumerate(samples):
        checkpoint()
        progress(done, len(samples))
        sample = make()
        try:
            axis = result.kde.axis.for_sample(sample)
            answer = finding_on(axis, fit.level, fit.count, fit.series)
        except InputError as error:
            found.append(Category(name, sample.n, None, None, str(error)))
        else:
            median = None if axis.circle else axis.recorded.quantile(0.5)
            found.append(Category(name, axis.working.n, median, answer))
    return found


def categories_table(result: Result, by: str, categories: Sequence[Category]) -> list[list[str]]:
    """With a row of headings."""
    unit, rows = result.dataset.unit, [[by, "n", "Median", "Cut-offs", "Its own answer"]]
    for each in categories:
        median = "" if each.median is None else units.brief(each.median, unit, result.resolution)
        cuts = [each.answer.style.cutoff(cut) for cut in each.answer.cutoffs] if each.answer else []
        rows.append([each.name, f"{each.n:,}", median, "; ".join(cuts), each.sentence])
    return rows


def shape_of(answer: Finding, view: Bounds) -> tuple[Floats, Floats, Floats]:
    """Places, heights and modes for a ridge. Values that have no curve are drawn as bars."""
    outline = answer.outline
    modes = np.array([m.place for m in outline.strip.modes if view[0] <= m.place <= view[1]])
    if answer.modes:
        x = outline.points(view)
        x = np.union1d(x[:: max(len(x) // RIDGE_POINTS, 1)], np.r_[modes, x[-1]])
        return x, outline.density(x), modes
    edges = np.linspace(*view, RIDGE_BARS + 1)
    return np.repeat(edges, 2)[1:-1], np.repeat(np.diff(outline.data.mass_to(edges)), 2), modes


def contrast_of(result: Result, by: str, names: tuple[str, str]) -> Contrast:
    makers = dict(samples_by(result, by))
    for name in names:
        if name not in makers:
            raise InputError(
                f"{quoted(by)} has no category {quoted(name)}, only {some_of(makers, 12)}."
            )
    if names[0] == names[1]:
        raise InputError("Choose two different categories.")
    samples = makers[names[0]](), makers[names[1]]()
    axis = result.kde.axis.for_sample(pooled(*samples))
    return Contrast(axis, samples, names, result.fit.level)
