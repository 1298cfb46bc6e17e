"""Writes the sheets of Excel and OpenDocument files out as text, to be read as a CSV is."""

import csv
import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError

from ...errors import InputError
from ...wording.phrases import quoted
from ..account import UNUSED, check_width
from ..cells import unambiguous
from .extents import TOO_LARGE, compact


class Workbook:
    def __init__(self, data: bytes) -> None:
        data, self._refused, self._empty = compact(data)
        try:
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except PasswordError:
            raise InputError("This workbook needs a password. Save a copy without one.") from None
        self.names = self._book.sheet_names
        if not data.startswith(b"PK"):  # already parsed
            self._empty = {n for n in self.names if self._book.get_sheet_by_name(n).start is None}

    @property
    def filled(self) -> list[str]:
        return [name for name in self.names if name not in self._empty]

    def text(self, name: str) -> bytes:
        if name in self._refused:
            raise InputError(f"The sheet {quoted(name)} {TOO_LARGE}")
        sheet = self._book.get_sheet_by_name(name)
        if sheet.start is None:
            raise InputError("This sheet is empty.")
        check_width(sheet.width)
        out = io.StringIO("\n" * sheet.start[0])
        out.seek(0, io.SEEK_END)
        csv.writer(out, delimiter=UNUSED, lineterminator="\n").writerows(_rows(sheet, name))
        return out.getvalue().encode(errors="replace")


def _rows(sheet: Any, name: str) -> Iterator[list[str]]:
    try:
        rows = sheet.to_python()
    except BaseException as error:
        if type(error).__name__ not in ("PanicException", "OverflowError", "ValueError"):
            raise
        raise InputError(
            f"The sheet {quoted(name)} has a date or a time that is far out of range. "
            "Correct it, or format its cell as a number."
        ) from error
    return ([_text(cell) for cell in row] if row != [""] else [] for row in rows)


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return unambiguous(cell)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell).replace("\r", " ")
