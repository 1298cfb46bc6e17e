"""Gives every column one name of its own, from a header of any number of rows."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..wording.phrases import some_of
from .account import Account
from .cells import SIGN

_UNITS = re.compile(
    rf"[(\[].*[)\]]|(in )?[(\[]?(1/)?{SIGN}[)\]]?(/\w+)?|\d{{4}} ?= ?100|[-–]"
    r"|(?i:units?|counts?|number|percent|(kilo|milli|centi)?(met(er|re)|gram|second|lit(er|re))s?"
    r"|minutes|hours|degrees?\b.*|celsius|dollars|euros?|(thousand|million)s?\b.*|[ymdhs:/. -]{5,})"
)


class Name(NamedTuple):
    text: str
    unit: str = ""
    parts: tuple[str, ...] = ()  # one from each row of the header; none if it had no name


def is_units(row: list[str]) -> bool:
    cells = [cell.strip() for cell in row if cell.strip()]
    return 2 * sum(bool(_UNITS.fullmatch(cell)) for cell in cells) >= max(len(cells), 1)


def names_from(
    rows: list[list[str]], numbers: list[int], width: int, account: Account
) -> list[Name]:
    """``numbers`` are the rows' places in the file."""
    rows = [[" ".join(cell.replace("\ufeff", "").split()) for cell in row] for row in rows]
    width = max([width, *(j + 1 for row in rows for j, cell in enumerate(row) if cell)])
    rows = [(row + [""] * width)[:width] for row in rows]
    units = [""] * width
    if len(rows) > 1 and is_units(rows[-1]):
        units, numbers = rows.pop(), numbers[:-1]
    if not rows:
        account.notes.append("There is no header, so the columns are numbered.")
    elif len(rows) == 1:
        account.notes.append(
            f"The header is row {numbers[0]}{', above a row of units' * any(units)}."
        )
    else:
        account.notes.append(f"The names are joined from rows {numbers[0]} to {numbers[-1]}.")
    for row in rows[:-1]:  # a merged cell spans the blanks to its right
        for j in range(1, width):
            row[j] = row[j] or (row[j - 1] if rows[-1][j] and rows[-1][j - 1] else "")
    parts = [tuple(row[j] for row in rows if row[j]) for j in range(width)]
    texts = distinct((" ".join(part) for part in parts), account)
    return [Name(*fields) for fields in zip(texts, units, parts, strict=True)]


def distinct(given: Iterable[str], account: Account) -> list[str]:
    wanted = [name or f"column {j + 1}" for j, name in enumerate(given)]
    reserved, seen, names = set(wanted), Counter[str](), []
    for name in wanted:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in reserved:
            seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    if changed := [name for name in names if name not in reserved]:
        account.notes.append(f"Repeated names were numbered: {some_of(changed)}.")
    return names
