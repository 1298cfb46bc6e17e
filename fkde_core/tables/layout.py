"""Finds where the data start among a file's first rows, and which rows are the header."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import TypeAlias

from ..errors import InputError
from ..wording.phrases import counted, some_of
from .account import Account, check_width
from .cells import VALUES, is_comment, is_value, kind_of, rough_number
from .names import Name, is_units, names_from

Row: TypeAlias = list[str]

JUDGED_ROWS, JUDGED_CELLS = 200, 30_000
PREAMBLE = 60  # rows of settings that may look like data, above the real header
HEADER_ROWS = 4


@dataclass(frozen=True)
class Layout:
    start: int  # the index of the first row of data
    names: list[Name]
    valued: list[int]  # the columns that hold numbers, dates or times
    above: list[Row]


class _Body:
    """What the rows of data look like, judged from those that hold a value."""

    def __init__(self, rows: list[Row]) -> None:
        most = max(min(JUDGED_ROWS, JUDGED_CELLS // max(map(len, rows))), 8)
        rows = [row for row in rows if row]
        self.hashes = sum(is_comment(row[0]) and len(row) > 1 for row in rows[-20:]) > 0.7 * len(
            rows[-20:]
        )
        rows = [row for row in rows if not self.comment(row)]
        rows = [row for row in rows[:: len(rows) // most + 1] if any(map(is_value, row))]
        votes: Counter[int] = Counter()
        for row in rows:
            votes[len(row)] += sum(map(is_value, row))
        self.width = max(votes, key=lambda width: (votes[width], -width), default=0)
        self.rows = [row for row in rows if 2 * len(row) > self.width]
        self.columns = [[r[j].strip() for r in self.rows if j < len(r)] for j in range(self.width)]
        tallies = [Counter(map(kind_of, column)) for column in self.columns]
        self.valued = [j for j, t in enumerate(tallies) if sum(t[k] for k in VALUES) > t["text"]]
        self.used = [j for j, column in enumerate(self.columns) if any(column)]
        self.usual = median(map(_filled, self.rows)) if self.rows else 0

    def comment(self, row: Row) -> bool:
        if not row or self.hashes:
            return False
        return is_comment(row[0]) and (row[0].strip() != "#" or _filled(row) == 1)

    def tally(self, row: Row) -> tuple[int, int]:
        """How many values and how many words a row has where values belong."""
        kinds = Counter(kind_of(row[j]) for j in self.valued if j < len(row))
        return sum(kinds[kind] for kind in VALUES), kinds["text"]

    def is_data(self, row: Row) -> bool:
        values, words = self.tally(row)
        full = 2 * _filled(row) > self.usual
        return values >= max(words, 1) and full and not self.comment(row)

    def is_label(self, row: Row) -> bool:
        """Whether a row could name the columns. A title fills only the first cell."""
        values, words = self.tally(row)
        if words <= values or self.comment(row) or _is_rule(row):
            return False
        texts = set(range(min(len(row), self.width))) - set(self.valued)
        if any(kind_of(row[j]) == "text" and self.columns[j].count(row[j]) > 1 for j in texts):
            return False  # it has a category that the data have
        short = len(row) == self.width - 1 == 1
        return len(self.used) == 1 or short or any(cell.strip() for cell in row[1:])

    def is_full_label(self, row: Row) -> bool:
        return self.is_label(row) and _filled(row) >= 0.75 * len(self.used)

    def is_flagged(self, row: Row) -> bool:
        """Whether a row's words are only spoilt numbers, such as 10* or 1.2k."""
        words = [row[j] for j in self.valued if j < len(row) and kind_of(row[j]) == "text"]
        return all(re.match(r"\W{0,2}\d", word) for word in words) and not is_units(row)

    def is_number_label(self, row: Row) -> bool:
        """Whether a row of years or other numbers is unlike the rows of data."""
        if self.tally(row)[1]:
            return True
        columns = [j for j in self.valued if j < len(row) and row[j].strip()]
        others = [other for other in self.rows if other is not row]
        if not others or not _ordered(row, columns):
            return False
        odd = sum(_stands_out(row[j], [r[j] for r in others if j < len(r)]) for j in columns)
        years = all(re.fullmatch(r"(1[89]|20)\d\d", row[j].strip()) for j in columns)
        if len(columns) == 1:
            return years and odd == 1 and len(others) > 2
        even = _ordered(row, columns, even=True)
        blank_corner = not row[0].strip() and all(self.columns[0][1:])
        rare = sum(_ordered(other, columns) for other in others) < len(others) / 2
        if years and _span(row, columns) == len(columns) - 1:
            rare = sum(_span(r, columns) == len(columns) - 1 for r in others) < len(others) / 2
        if years or blank_corner:
            return rare or odd > 0
        if even and sum(_ordered(r, columns, even=True) for r in others) <= len(others) / 2:
            return odd > len(columns) / 2
        return rare and odd == len(columns) > 2


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _ordered(row: Row, columns: list[int], even: bool = False) -> bool:
    cells = [row[j].strip() for j in columns if j < len(row)]
    if len(cells) > 1 and all(kind_of(cell) in ("date", "time") for cell in cells):
        return len(set(cells)) == len(cells)
    numbers = [number for number in map(rough_number, cells) if number is not None]
    steps = [round(b - a, 9) for a, b in pairwise(numbers)]
    one_way = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    return len(numbers) == len(columns) and one_way and (not even or len(set(steps)) <= 1)


def _span(row: Row, columns: list[int]) -> float:
    numbers = [rough_number(row[j]) or 0 for j in columns if j < len(row)]
    return max(numbers, default=0) - min(numbers, default=0)


def _stands_out(cell: str, column: list[str]) -> bool:
    """By its kind, by being whole among fractions, or by lying well outside the column's range."""
    value, rest = rough_number(cell), [n for n in map(rough_number, column) if n is not None]
    if value is None or not rest:
        return value is None and bool(rest)
    margin = (max(rest) - min(rest)) / 2
    if not min(rest) - margin <= value <= max(rest) + margin:
        return True
    whole = not re.search("[.,]", cell)
    return whole and value < 1800 and sum(n % 1 != 0 for n in rest) > 0.95 * len(rest)


def find_layout(rows: list[Row], account: Account) -> Layout:
    if not any(map(_filled, rows)):
        raise InputError("This file is empty.")
    check_width(max(len(row) - (not row[-1]) for row in rows if row))
    body, forced = _Body(rows), account.options.header
    if forced is not None and forced > len(rows):
        raise InputError(f"The header must be among the first {len(rows):,} rows, not {forced:,}.")
    if forced is None:
        header, start = _find_header(rows, body, account)
    elif forced:
        header, start = [forced - 1], forced
    else:
        header, start = [], next((i for i, row in enumerate(rows) if body.is_data(row)), 0)
    if header:  # stray separators lengthen some rows, and the header says which are right
        fitting = [row for row in body.rows if len(row) == len(rows[header[-1]]) < body.width]
        if len(fitting) > len(body.rows) / 4:
            body = _Body(fitting)
    skipped = [row for i, row in enumerate(rows[:start]) if i not in header and _filled(row)]
    if skipped:
        texts = [" ".join(row) for row in skipped]
        account.notes.append(f"Skipped {counted(len(texts), 'row')} at the top: {some_of(texts)}.")
    account.top = [row[:40] for row in rows[: min(start, 200) + 6]]
    labels = [_lined_up(rows[i], body, account) for i in header]
    names = names_from(labels, [i + 1 for i in header], body.width, account)
    return Layout(start, names, body.valued, [row for row in rows[:start] if _filled(row)])


def _find_header(rows: list[Row], body: _Body, account: Account) -> tuple[list[int], int]:
    first = _first_data(rows, body)
    if first is None:  # there may be values further down
        widest = max(map(_filled, rows[:PREAMBLE]))
        first = next(i for i, row in enumerate(rows) if _filled(row) >= widest)
        return [first], first + 1
    last = next((i for i in reversed(range(first)) if body.is_label(rows[i])), None)
    while last and body.is_flagged(rows[last]) and body.is_label(rows[last - 1]):
        last -= 1
    named = last is not None and body.is_full_label(rows[last])
    if not named and body.is_number_label(rows[first]):
        last = first
        account.doubts["header"] = (
            f"Row {first + 1} holds numbers, but was taken as the header because it is unlike the "
            "rest. If it is data, say that there is no header."
        )
    if last is None:
        while first and _filled(rows[first - 1]) and _all_missing(rows[first - 1], body):
            first -= 1
        above = next((i for i in reversed(range(first)) if _filled(rows[i])), None)
        commented = above is not None and body.comment(rows[above])
        return [above] if above is not None and commented and len(
            rows[above]
        ) == body.width else [], first
    header = [last]
    while header[0] and len(header) < HEADER_ROWS and _continues(rows, header[0], body):
        header.insert(0, header[0] - 1)
    return header, last + 1 + (last + 1 < first and _is_rule(rows[last + 1]))


def _is_rule(row: Row) -> bool:
    return bool(re.fullmatch(r"[-=_+: ]*[-=_]{3}[-=_+: ]*", "".join(row)))


def _all_missing(row: Row, body: _Body) -> bool:
    return len(row) == body.width and not body.comment(row) and "missing" in map(kind_of, row)


def _first_data(rows: list[Row], body: _Body) -> int | None:
    """Settings such as "Gain,5" can look like data, so a header shortly after them wins."""
    data = [i for i, row in enumerate(rows[: 20 * PREAMBLE]) if body.is_data(row)]
    data = data or [i for i, row in enumerate(rows) if body.is_data(row)]
    if not data:
        return None
    first, spaced = data[0], sum(not _filled(row) for row in rows) > len(rows) / 3
    for i in range(first + 1, min(first + PREAMBLE, data[-1])):
        if not body.is_full_label(rows[i]) or rows[i] in rows[:first]:
            continue
        before, after = sum(first <= j < i for j in data), [j for j in data if j > i]
        headed = any(map(body.is_full_label, rows[max(first - 3, 0) : first]))
        set_off = not _filled(rows[i - 1]) and not spaced
        if (set_off and len(after) > 3 * before) or (
            not headed and len(body.used) > 1 and len(after) > before
        ):
            first = after[0]
    return first


def _continues(rows: list[Row], top: int, body: _Body) -> bool:
    """Whether the row above the header's top row belongs to the header too."""
    upper, lower = rows[top - 1], rows[top]
    filled = _filled(upper)
    if not filled or body.comment(upper) or upper[0].strip().endswith(":"):
        return False
    if is_units(lower):
        return body.is_label(upper)
    leading = all(cell.strip() for cell in upper[:filled])
    if leading and (filled < _filled(lower) or any(map(is_value, upper))):
        return False  # a title, or a setting and its value
    return not leading or filled > 2 or len(set(lower)) < len(lower)


def _lined_up(row: Row, body: _Body, account: Account) -> Row:
    """R writes no name above its row names, so that its header is one cell short."""
    row = [row[0].lstrip("#/% "), *row[1:]] if body.comment(row) else row
    if len(row) != body.width - 1 or body.width - 1 not in body.used:
        return row
    first = body.columns[0]
    if len(set(first)) == len(first) and (0 not in body.valued or all(map(str.isdigit, first))):
        account.notes.append("The header is one name short, so the first column is row names.")
        return ["", *row]
    account.doubts["separator"] = "The header has one name fewer than the rows have cells."
    return row
