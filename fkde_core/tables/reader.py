"""The way from a file to a table."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import polars as pl

from ..errors import InputError
from ..wording.phrases import quoted, some_of
from . import sheets, typed
from .account import ONE_COLUMN, Account, Options
from .cells import kind_of
from .containers import unpack
from .delimited import read_delimited
from .encoding import to_utf8
from .layout import Layout
from .rows import data_rows
from .table import Table


def read_table(
    source: str | os.PathLike[str] | bytes | BinaryIO,
    sheet: str | int | None = None,
    *,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    day_first: bool | None = None,
) -> Table:
    """Read a path, bytes or an open file, by its content. The options override what is found.

    >>> table = read_table(b"Weights\\n\\nname;kg\\nAda;61,5\\nBo;n/a\\nTotal;61,5\\n")
    >>> table.columns, table.numbers("kg")
    (['name', 'kg'], array([61.5,  nan]))
    """
    account = Account(Options(sheet, encoding, separator, decimal, header, day_first))
    kind, data = unpack(_content(source), account)
    if kind == "spreadsheet":
        return _from_workbook(data, account)
    if account.options.sheet not in (None, 0):
        raise InputError(f"This file has no sheet {quoted(sheet)}.")
    if kind != "text":
        return _table(
            (typed.read_parquet if kind == "Parquet" else typed.read_npy)(data, account), account
        )
    text, encoding = to_utf8(data, account)
    if separator is None and (document := typed.json_in(text)):
        return _table(typed.read_json(document, account), account)
    if separator is None and (column := _as_column(text, lines=1)):
        account.notes.append("The numbers are all on one line, and were read as one column.")
        text, account.options = column, replace(account.options, separator=ONE_COLUMN, header=0)
    frame, layout = read_delimited(text, encoding, account)
    return _table(frame, account, layout)


def pasted_file(text: str) -> bytes:
    """Pasted text as a file. A list of numbers that wraps over uneven lines is one column."""
    content = text.encode(errors="replace")
    counts = {
        len(re.findall(r"[\s;]+|, ", line.strip())) for line in text.splitlines() if line.strip()
    }
    return (len(counts) > 1 and "\t" not in text and _as_column(content)) or content


def _as_column(text: bytes, lines: int | None = None) -> bytes | None:
    """A plain list of numbers, rewritten with one to a line."""
    first = text.find(b"\n")
    if lines == 1 and first >= 0 and re.compile(rb"\S").search(text, first):
        return None
    listed = text.decode().strip()
    cells = re.split(
        r",?\s+|\s*[;|]\s*" if re.search(r"[\s;|]", listed) else ",", listed.rstrip(",;")
    )
    if len(cells) < 3 or not all(kind_of(cell) in ("number", "missing", "empty") for cell in cells):
        return None
    return "\n".join(cells).encode()


def _content(source: str | os.PathLike[str] | bytes | BinaryIO) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    try:
        content = source.read() if hasattr(source, "read") else Path(source).read_bytes()
    except OSError as error:
        raise InputError(f"Can't open “{source!s}”: {error.strerror}.") from error
    except (TypeError, ValueError):
        raise InputError(f"Give a path, bytes or an open file, not {quoted(source)}.") from None
    return content.encode() if isinstance(content, str) else content


def _from_workbook(data: bytes, account: Account) -> Table:
    """Unless one is asked for, the first sheet that holds a table, passing over a cover sheet."""
    book = sheets.open_workbook(data)
    wanted = account.pick_sheet(book.sheet_names, "sheet")
    found: list[Table] = []
    errors = [InputError("This workbook has no sheets.")] if not book.sheet_names else []
    for name in [wanted] if wanted else book.sheet_names:
        attempt = replace(account, notes=list(account.notes), doubts={}, sheet=name)
        others = [other for other in book.sheet_names if other != name]
        also = f" The workbook also has {some_of(others, 5)}." if others else ""
        attempt.notes.append(f"Read the sheet {quoted(name)}.{also}")
        try:
            frame, layout = sheets.read_sheet(book, name, attempt)
            found.append(_table(frame, attempt, layout))
        except InputError as error:
            errors.append(error)
        if found and found[-1].rows > 4:
            break
    if not found:
        raise errors[0]
    return max(found, key=lambda table: table.rows)


def _table(frame: pl.DataFrame, account: Account, layout: Layout | None = None) -> Table:
    if layout is not None:
        frame = data_rows(frame, layout, account)
    if frame.is_empty():
        raise InputError("This file has no rows of data: at most a header, or a line of text.")
    table = Table(frame, account, layout.names if layout else ())
    if not table.measured:
        raise InputError(
            "This file has no column of numbers or dates. If it is a table, check the separator "
            "and the header row."
        )
    return table
