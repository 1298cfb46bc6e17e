"""Reads Excel and OpenDocument sheets as grids of text, to be laid out as a CSV is."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import polars as pl
from python_calamine import CalamineError, CalamineWorkbook, PasswordError

from ..errors import InputError
from .account import Account, check_size, check_width, damaged
from .dialect import HEAD_CELLS, HEAD_ROWS
from .layout import Layout, find_layout

CELL_BYTES = 32  # calamine fills the whole rectangle between the outermost cells
_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"[^>]*(?<!/)>')


def open_workbook(data: bytes) -> CalamineWorkbook:
    try:
        if data.startswith(b"PK"):
            _check_extents(zipfile.ZipFile(io.BytesIO(data)))
        return CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        raise InputError("This workbook needs a password. Save a copy without one.") from None
    except (CalamineError, zipfile.BadZipFile, OSError):
        raise damaged("spreadsheet") from None


def _check_extents(archive: zipfile.ZipFile) -> None:
    """One stray cell in a far corner would otherwise exhaust the memory, and end the server."""
    for name in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            letters, height = b"A", 1
            for piece in _whole_tags(archive, name):
                if cells := _FILLED.findall(piece):
                    letters = max({letters, *(c[0] for c in cells)}, key=lambda c: (len(c), c))
                    height = max(height, int(cells[-1][1]))
            width = sum((c - ord("A") + 1) * 26**i for i, c in enumerate(reversed(letters)))
            check_width(width)
            check_size(width * height * CELL_BYTES)


def _whole_tags(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with archive.open(name) as stream:
        rest = b""
        while piece := stream.read(1 << 22):
            whole, _, tail = (rest + piece).rpartition(b"<")
            rest = b"<" + tail[:1000]
            yield whole


def read_sheet(book: CalamineWorkbook, name: str, account: Account) -> tuple[pl.DataFrame, Layout]:
    try:
        sheet = book.get_sheet_by_name(name)
    except CalamineError:
        raise damaged("spreadsheet") from None
    check_width(sheet.width)
    rows = [[_text(cell) for cell in row] for row in sheet.to_python()]
    if not rows:
        raise InputError("This sheet is empty.")
    above: list[list[str]] = [[]] * (sheet.start[0] if sheet.start else 0)
    head = rows[: min(HEAD_ROWS, HEAD_CELLS // sheet.width + 30)]
    layout = find_layout(above + head, account)
    body = rows[max(layout.start - len(above), 0) :]
    columns = {str(j): [row[j] or None for row in body] for j in range(len(layout.names))}
    return pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String)), layout


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return unambiguous(cell)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell)


def unambiguous(number: float) -> str:
    """A true number as text that can't be taken for thousands: 1.234 gains a zero."""
    text = repr(number).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and "e" not in text else text
