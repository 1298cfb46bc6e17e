"""Finds rows that sum up other rows. One "Total" among the values would invent a mode."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl

from ...arrays import Floats
from ...wording.phrases import counted
from ..account import Account
from ..cells import kind_of
from ..numbers import parse_numbers, usual_decimal

_TOTAL = (
    r"(?:(?:grand|sub|overall)[- ]?)?(?:totals?|totale|totaal|totalt|totaux|sum|summe|suma|somme"
    r"|gesamt(?:summe)?|insgesamt|zwischensumme|razem|ogółem|celkem|итого|всего|合计|合計|总计)"
)
_ANY_TOTAL = rf"(?i)(?:^|\W){_TOTAL}(?:$|\W)"
_STATISTICS: dict[str, Callable[[Floats], Any]] = {
    "mean|average|avg|mittelwert|durchschnitt|moyenne|media": np.mean,
    "median": np.median,
    "min(imum)?": np.min,
    "max(imum)?": np.max,
    "count|n": len,
    r"sd|st(an)?d(ard)?\.? ?(dev\w*)?|stdev": lambda values: np.std(values, ddof=1),
    "all|overall": np.sum,
}
SEARCHED = 100_000  # a table with subtotals shows one within so many rows
JUDGED_COLUMNS, LAST_ROWS = 12, 10
UNLABELLED = 6  # rows; with fewer, a value may well equal the sum of the rest by chance


def is_total_label(cell: str) -> bool:
    return bool(re.search(_ANY_TOTAL, cell)) or _statistic(cell) is not None


def _statistic(cell: str) -> Callable[[Floats], Any] | None:
    word = cell.strip(" :.*").lower()
    return next((f for names, f in _STATISTICS.items() if re.fullmatch(names, word)), None)


def _close(found: Floats, expected: Floats | float, slack: float = 2e-3) -> bool:
    with np.errstate(all="ignore"):
        return bool(np.any(np.abs(found / expected - 1) <= slack))


def summary_rows(frame: pl.DataFrame, valued: list[int], account: Account) -> list[int]:
    """A label alone is not enough, as a firm may be called Total and a person Max."""
    if frame.height < 3 or not valued:
        return []
    texts = [column for column in frame if column.dtype == pl.String][:JUDGED_COLUMNS]
    labelled = _labelled(texts)
    tail = range(frame.height - 1, max(frame.height - 1 - LAST_ROWS, 1), -1)
    labels = {i: [c[i] for c in texts if kind_of(c[i] or "") == "text"] for i in tail}
    if frame.height > SEARCHED and not labelled and not any(map(is_total_label, labels[tail[0]])):
        ends = pl.concat([frame.head(1000), frame.tail(1)])  # a sum of so many would stand out
        sizes = (np.nan_to_num(np.abs(_numbers(ends[:, j], account))) for j in valued)
        valued = [
            j
            for j, size in zip(valued, sizes, strict=True)
            if size[[0, -1]].max() > 2 * size[1:-1].max()
        ]
    columns = [_numbers(frame[:, j], account) for j in valued[-JUDGED_COLUMNS:]]
    if not columns:
        return []
    end = next((i for i in tail if not any(map(is_total_label, labels[i]))), tail[-1] - 1) + 1
    if not labelled and end == frame.height:
        if _ends_in_its_sum(columns, UNLABELLED):
            return [end - 1]
        named = any(is_total_label(column[0] or "") for column in texts)
        return (
            [0] if _ends_in_its_sum([c[::-1] for c in columns], 3 if named else UNLABELLED) else []
        )
    values = np.column_stack(columns)
    found = _subtotals(values, labelled)
    data = np.delete(values[:end], [i for i in found if i < end], axis=0)
    common = len(labelled) - len(found) > 3 + frame.height - end
    for i in range(end, frame.height):
        if (
            i not in found
            and not common
            and _sums_up(labels[i], values[i], data, frame.height - end > 1)
        ):
            found.append(i)
    if kept := set(labelled) - set(found):
        account.notes.append(
            f"Kept {counted(len(kept), 'row')} with a label like “Total”, as the values are not "
            "the sums of the rows nearby. Remove such rows if they are not data."
        )
    return found


def _labelled(texts: list[pl.Series]) -> list[int]:
    rows: set[int] = set()
    for column in texts:
        ends = pl.concat([column.head(SEARCHED), column.tail(LAST_ROWS)])
        if ends.str.contains(_ANY_TOTAL).any():
            rows.update(column.str.contains(_ANY_TOTAL).arg_true())
    return sorted(rows)


def _numbers(column: pl.Series, account: Account) -> Floats:
    if column.dtype != pl.String:
        return column.to_numpy()
    usual = usual_decimal(column.head(500).drop_nulls().to_list(), account)
    return parse_numbers(column, usual, Account(account.options))


def _ends_in_its_sum(columns: list[Floats], fewest: int) -> bool:
    filled = [column for column in columns if np.isfinite(column[-1])]
    if not filled or len(filled[0]) <= (fewest if len(filled) == 1 else 3):
        return False
    for column in filled:
        above = column[:-1]
        with np.errstate(all="ignore"):
            total = above.sum()
            total = np.nansum(above) if np.isnan(total) else total
        if not _close(column[-1], total, 1e-6) or np.count_nonzero(above[:1000]) < 3:
            return False
        if len(filled) == 1 and abs(column[-1]) <= np.nanmax(np.abs(above)) and column[-1] % 1 == 0:
            return False
    return True


def _subtotals(values: Floats, rows: list[int]) -> list[int]:
    """Those that equal the sum of the block above, the block below, or all other rows."""
    plain = np.nan_to_num(values, posinf=0, neginf=0)
    plain[rows] = 0
    before = np.vstack([np.zeros(values.shape[1]), plain.cumsum(axis=0)])
    edges = [0, *rows, len(values)]
    found = []
    for previous, i, following in zip(edges, rows, edges[2:], strict=False):
        sums = before[i] - before[previous], before[following] - before[i], before[-1]
        if _close(values[i], np.array(sums)):
            found.append(i)
    return found


def _sums_up(labels: list[str], row: Floats, data: Floats, among_others: bool) -> bool:
    columns = [column[np.isfinite(column)] for column in data.T]
    for label in labels:
        if re.fullmatch(rf"(?i)\W*{_TOTAL}\W*(\(.*\))?", label):
            return True
        statistic = _statistic(label)
        if statistic is not None and (among_others or label.lower() in ("mean", "average")):
            return True
        if is_total_label(label):
            expected = [(statistic or np.sum)(c) if len(c) > 1 else np.nan for c in columns]
            if _close(row, np.array(expected, float)):
                return True
    return False
