"""Takes out the rows that are not data: blanks, comments, repeated headers, totals, footnotes."""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from ...arrays import Flags
from ...wording.phrases import counted, some_of
from ..account import Account
from ..cells import is_comment, is_value, kind_of, rough_number
from .body import Row
from .layout import Layout
from .totals import is_total_label, summary_rows

FOOTER = 100  # rows from the end in which to look
FOOTNOTE = re.compile(
    r"(?i)((data )?sources?|(foot)?notes?|quelle|fuente|stand|updated|created|generated|exported"
    r"|printed|downloaded|retrieved)\b.*(:|\b(on|at|by|from)\b)|(©|copyright\b|[*†‡]+ ?\w|\(?\d\) )"
    r"|\(?\d+ rows?\b"
)


def data_rows(frame: pl.DataFrame, layout: Layout, account: Account) -> pl.DataFrame:
    blank = _blank(frame)

    def drop(rows: Sequence[int] | Flags, what: str) -> None:
        nonlocal frame, blank
        gone = np.zeros(frame.height, bool)
        gone[rows] = True
        if gone.any():
            shown = [" ".join(_row(frame, i)) for i in np.flatnonzero(gone & ~blank)[:4].tolist()]
            if count := int((gone & ~blank).sum()):
                account.notes.append(f"Left out {counted(count, 'row')} {what}: {some_of(shown)}.")
            frame, blank = frame.filter(~gone), blank[~gone]

    drop(repeats := _repeats(frame, layout), "repeating the top of the file")
    drop(_comments(frame), "of comments")
    below = range(0) if repeats else _after_the_table(frame, layout, blank)
    if any(any(map(is_value, _row(frame, i))) for i in below[:FOOTER]):
        rows = counted(len(below), "row")
        account.passed_over.append(f"Passed over {rows} under another header, further down.")
    drop(below, "of a second table, or of notes, further down")
    drop(_footnotes(frame, layout, blank), "of notes at the end")
    if blank.any():
        account.notes.append(f"Skipped {counted(int(blank.sum()), 'empty row')}.")
        drop(blank, "")
    drop(summary_rows(frame, layout.valued, account), "of totals")
    return frame


def has_a_break(frame: pl.DataFrame, layout: Layout, judged: int) -> bool:
    """Whether a blank row parts the data, or a row has new words in place of all its values.

    The first ``judged`` rows are known to be one table, so their words are marks and not names.
    """
    columns = sorted((frame[:, j] for j in layout.valued), key=lambda c: c.dtype == pl.String)
    if not columns:
        return True
    first = columns[0]
    numbers = first.cast(pl.Float64, strict=False)
    rows = numbers.is_null().arg_true()
    if frame.width > 1 and len(rows):
        filled = np.ones(frame.height, bool)
        filled[rows.to_numpy()] = ~_blank(frame[rows])
        steps = np.diff(np.flatnonzero(filled))
        if len(steps) and steps.min() != steps.max():
            return True
    if first.dtype == pl.String:
        rows = rows.filter(first.gather(rows).str.contains(r"^[^0-9]*[^0-9\W]").fill_null(True))
    for column in (column for column in columns if column.dtype == pl.String):
        cells = column.gather(rows).drop_nulls().unique()
        cells = cells.filter(~cells.is_in(column.head(judged).implode()))
        if any(kind_of(cell) == "text" for cell in cells.head(1000)):
            return True
    return False


def _row(frame: pl.DataFrame, index: int) -> Row:
    cells = frame.row(index)
    return ["" if c is None else c.strip() if isinstance(c, str) else f"{c:.15g}" for c in cells]


def _blank(frame: pl.DataFrame) -> Flags:
    blank = np.ones(frame.height, bool)
    for column in sorted(frame, key=lambda column: column.dtype == pl.String):
        if column.dtype == pl.String:
            rows = np.flatnonzero(blank)
            blank[rows] = (column.gather(rows).str.strip_chars().fill_null("") == "").to_numpy()
        elif column.has_nulls():
            blank &= column.is_null().to_numpy()
        else:
            return np.zeros(frame.height, bool)
        if not blank.any():
            break
    return blank


def _repeats(frame: pl.DataFrame, layout: Layout) -> list[int]:
    """Files joined end to end bring their headers with them."""
    found: list[int] = []
    for row in layout.above[-20:]:
        cells = [(frame[:, j], cell.strip()) for j, cell in enumerate(row[: frame.width])]
        if any(c.dtype != pl.String and cell and rough_number(cell) is None for c, cell in cells):
            continue
        if frame.width == 1 and is_value(row[0]):
            continue
        rows = pl.int_range(frame.height, eager=True)
        for column, cell in sorted(cells, key=lambda pair: not pair[1]):
            part = column.gather(rows)
            if column.dtype == pl.String:
                rows = rows.filter(part.str.strip_chars(" \t\ufeff").fill_null("") == cell)
            else:
                rows = rows.filter(part.eq_missing(rough_number(cell)))
            if rows.is_empty():
                break
        found += rows.to_list()
    return found


def _comments(frame: pl.DataFrame) -> list[int]:
    """Unless most rows start that way, as with ranks or colours."""
    first = frame[:, 0]
    if first.dtype != pl.String:
        return []
    rows = (first.str.starts_with("#") | first.str.starts_with("//")).arg_true()
    if len(rows) > frame.height / 2:
        return []
    return [i for i, cell in zip(rows, first.gather(rows), strict=True) if is_comment(cell)]


def _after_the_table(frame: pl.DataFrame, layout: Layout, blank: Flags) -> range:
    """From an empty row that is followed by another header."""
    if blank.sum() < frame.height / 3:
        for gap in np.flatnonzero(blank[:-1] & ~blank[1:])[:1000].tolist():
            for i in range(gap + 1, min(gap + 4, frame.height - 1)):
                row = _row(frame, i)
                if any(map(is_value, row)) or blank[:gap].all():
                    break
                named = sum(kind_of(cell) == "text" for cell in row) > 1
                if named and any(kind_of(row[j]) == "text" for j in layout.valued):
                    return range(gap, frame.height)
    return range(0)


def _footnotes(frame: pl.DataFrame, layout: Layout, blank: Flags) -> range:
    end = frame.height
    while end > max(frame.height - FOOTER, 1):
        row = _row(frame, end - 1)
        cells = [cell for cell in row if cell]
        if cells and is_total_label(cells[0]) and any(map(is_value, cells)):
            break
        worded = bool(cells) and kind_of(cells[0]) == "text"
        valueless = not any(is_value(row[j]) for j in layout.valued)
        misplaced = worded and row.index(cells[0]) in layout.valued
        set_off = blank[max(end - 4, 0) : end].any() and blank.sum() < frame.height / 3
        aside = len(cells) == 1 or misplaced or set_off
        if cells and not (
            worded
            and (FOOTNOTE.match(cells[0]) or (valueless and aside) or (misplaced and set_off))
        ):
            break
        end -= 1
    return range(end, frame.height) if layout.valued else range(0)
