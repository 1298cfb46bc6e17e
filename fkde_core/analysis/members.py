"""The groups of a split side by side, and some rows of a mode."""

from typing import NamedTuple

import numpy as np

from ..answer.finding import Finding, finding_on
from ..cancel import checkpoint
from ..wording import units
from ..wording.phrases import counted
from .dataset import usable_rows, values_of
from .result import Result

ROWS, COLUMNS = 8, 40  # of a mode, on show


class GroupSummary(NamedTuple):
    name: str
    n: int
    median: float | None  # None on a circle, which has no middle
    answer: Finding


def summaries(result: Result) -> list[GroupSummary]:
    whole, found = result.kde.axis, []
    for group in result.dataset.groups:
        checkpoint()
        if whole.scale.log and not group.positive_weight:
            continue
        axis = whole.for_sample(group.sample)
        median = None if whole.circle else axis.recorded.quantile(0.5)
        answer = finding_on(axis, result.fit.level, series=result.fit.series)
        found.append(GroupSummary(group.name, axis.working.n, median, answer))
    return found


def groups_table(result: Result) -> list[list[str]]:
    """With a row of headings; empty without a split."""
    unit, resolution = result.dataset.unit, result.resolution
    rows = [
        [
            name,
            f"{n:,}",
            "" if median is None else units.brief(median, unit, resolution),
            str(answer),
        ]
        for name, n, median, answer in summaries(result)
    ]
    return [[result.dataset.selection.group or "", "n", "Median", "Its own answer"], *rows] * bool(
        rows
    )


def rows_of_mode(result: Result, index: int) -> tuple[str, list[list[str]]]:
    """A caption, and rows at even steps through the mode's values, under a row of headings."""
    table, selection, answer = result.table, result.dataset.selection, result.answer
    rows = usable_rows(table, selection)[0]
    values = values_of(table, selection)[rows]
    own = np.flatnonzero(answer.label(values) == index)
    steps = np.unique(((np.arange(ROWS) + 0.5) / ROWS * len(own)).astype(np.int64))
    shown = rows[own[np.argpartition(values[own], steps)[steps]]]
    names = list(dict.fromkeys([selection.column, *table.columns]))[:COLUMNS]
    cells = [table.column(name).labels(shown).fill_null("").to_list() for name in names]
    place = answer.style.location(answer.modes[index])
    caption = f"The mode at {place}: {len(shown)} of its {counted(len(own), 'row')}"
    body = [[f"{row + 1:,}", *rest] for row, *rest in zip(shown.tolist(), *cells, strict=True)]
    return caption, [["Row", *names], *body]
