"""Formats that name and type their own columns: Parquet, NumPy and JSON."""

import io
import json
import math
import re
from typing import Any

import numpy as np
import polars as pl

from ..errors import InputError
from ..wording.phrases import quoted, some_of
from .account import MOST_COLUMNS, Account, check_size, check_width, damaged
from .containers import not_a_table
from .names import distinct
from .sheets import unambiguous

_POLARS_ERRORS = pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError
_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*([\[{"\]]|(-?[\d.eE+-]+|null|NaN)\s*(,|\]\s*$)))')
BULK = 1 << 20  # bytes of JSON from which Polars is worth trying first


def read_parquet(data: bytes, account: Account) -> pl.DataFrame:
    try:
        scan = pl.scan_parquet(io.BytesIO(data))
        check_width(len(scan.collect_schema()))
        rows, head = scan.select(pl.len()).collect().item(), scan.head(100).collect()
        check_size(rows * max(head.estimated_size() / max(head.height, 1), 8 * head.width))
        frame = scan.collect()
    except _POLARS_ERRORS:
        raise damaged("Parquet") from None
    account.notes.append("Read as Parquet.")
    return _flat(frame, account)


def read_npy(data: bytes, account: Account) -> pl.DataFrame:
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        old = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(stream)
        if dtype.hasobject:
            raise InputError("This NumPy file holds pickled objects, which are never opened.")
        array = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    except InputError:
        raise
    except Exception:  # the header is parsed as Python, which fails in many ways
        raise damaged("NumPy") from None
    array = np.atleast_1d(array.reshape(shape, order="F" if by_column else "C").squeeze())
    if array.ndim > (1 if dtype.names else 2):
        raise not_a_table(f"an array of {array.ndim} dimensions")
    if dtype.names:
        columns = {name: array[name] for name in dtype.names}
    else:
        check_width(array.shape[1] if array.ndim == 2 else 1)
        columns = {f"column {j + 1}": column for j, column in enumerate(np.atleast_2d(array.T))}
    account.notes.append("Read as a NumPy array.")
    return _flat(pl.DataFrame({name: _from_numpy(c) for name, c in columns.items()}), account)


def _from_numpy(column: np.ndarray[Any, Any]) -> pl.Series:
    kind = column.dtype.kind
    if kind in "cV":
        raise not_a_table("an array of complex numbers or raw bytes")
    types = {"f": "f8", "i": "i8", "u": "u8", "M": "M8[us]", "m": "m8[us]", "b": "?"}
    if kind == "S":
        return pl.Series(np.char.decode(column, "latin-1"))
    return pl.Series(column.astype(types.get(kind, "U")))


def json_in(text: bytes) -> bytes | None:
    """The text, if it is JSON, without comments above it or a code fence around it."""
    preamble = re.match(rb"(\s*(//|#|```).*\n){0,50}", text)
    start = preamble.end() if preamble else 0
    if not _JSON.match(text, start):
        return None
    return text[start:].rstrip().removesuffix(b"```") if start else text


def read_json(text: bytes, account: Account) -> pl.DataFrame:
    account.notes.append("Read as JSON.")
    frame = _flat_records(text) if len(text) > BULK else None
    if frame is not None:
        return _flat(frame, account)
    try:
        columns = _columns(_parse(text.decode()), account)
    except RecursionError:
        raise not_a_table("deeply nested JSON") from None
    cells = {name: list(map(_cell, values)) for name, values in columns.items()}
    return pl.DataFrame(cells, schema=dict.fromkeys(cells, pl.String))


def _flat_records(text: bytes) -> pl.DataFrame | None:
    """By Polars, where that is safe: records with few keys, no nesting and no true or false."""
    is_list = text.lstrip()[:1] == b"["
    keys = set(re.findall(rb'"([^"]*)"\s*:', text[:BULK] + text[-BULK:]))
    nested = text.count(b"[") > is_list or re.search(rb":\s*[{tf]", text)
    if nested or not 0 < len(keys) < MOST_COLUMNS / 10:
        return None
    try:
        read = pl.read_json if is_list else pl.read_ndjson
        return read(io.BytesIO(text), infer_schema_length=None)
    except _POLARS_ERRORS:
        return None


def _parse(text: str) -> Any:
    """One document, or one to a line."""
    decoder, documents, at, gap = json.JSONDecoder(parse_int=_whole), [], 0, re.compile(r"\s*")
    while (at := gap.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        try:
            document, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            if "\n" not in text[error.pos :].strip() and not text.rstrip().endswith(("}", "]")):
                raise damaged("JSON") from None
            raise InputError(
                f"This JSON is cut off or faulty at line {error.lineno:,}: {error.msg.lower()}."
            ) from None
        documents.append(document)
    return documents[0] if len(documents) == 1 else documents


def _whole(digits: str) -> int | float:
    return int(digits) if len(digits) < 400 else float(digits)


def _columns(document: Any, account: Account) -> dict[str, list[Any]]:
    if isinstance(document, dict):
        lists = {key: value for key, value in document.items() if isinstance(value, list)}
        tables = [k for k, v in lists.items() if v and isinstance(v[0], dict | list)]
        if tables:  # records inside an envelope
            key = max(tables, key=lambda key: len(lists[key]))
            account.notes.append(f"The rows are those under {quoted(key)}.")
            if others := [other for other in tables if other != key]:
                account.notes.append(f"Left out the lists under {some_of(others)}.")
            names, rows = document.get("columns"), lists[key]
            if isinstance(names, list) and all(
                isinstance(r, list) and len(r) == len(names) for r in rows
            ):
                rows = [dict(zip(map(str, names), row, strict=True)) for row in rows]
            return _columns(rows, account)
        if lists:
            longest = max(map(len, lists.values()))
            check_width(len(lists))
            check_size(16 * longest * len(lists))
            return {key: cells + [None] * (longest - len(cells)) for key, cells in lists.items()}
        parts = list(document.values())
        if parts and all(isinstance(part, dict) for part in parts):
            by_column = all(key.isdigit() for key in parts[0])  # as pandas writes by default
            if by_column:
                parts = [{name: c.get(i) for name, c in document.items()} for i in parts[0]]
            return _columns(parts, account)
        return _columns([document], account)
    nested = [
        item for item in document if item and isinstance(item, list) and isinstance(item[0], dict)
    ]
    if len(nested) == 1:  # records beside a description of them
        account.notes.append("The rows are those of the inner list.")
        document = nested[0]
    records = [_record(item) for item in document]
    names = list(dict.fromkeys(key for record in records for key in record))
    check_width(len(names))
    check_size(16 * len(names) * len(records))
    return {name: [record.get(name) for record in records] for name in names}


def _record(item: Any, prefix: str = "") -> dict[str, Any]:
    if not isinstance(item, dict):
        cells = item if isinstance(item, list) else [item]
        return {f"column {j + 1}": cell for j, cell in enumerate(cells)}
    record: dict[str, Any] = {}
    for key, value in item.items():
        record |= (
            _record(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
        )
    return record


def _cell(value: Any) -> str | None:
    if isinstance(value, float):
        return unambiguous(value)
    text = value if value is None or isinstance(value, str) else json.dumps(value)
    return text and text.encode(errors="replace").decode()


def _flat(frame: pl.DataFrame, account: Account) -> pl.DataFrame:
    """Numbers, dates and text only: the fields of a record become columns."""
    columns, pending, skipped = [], frame.get_columns()[::-1], []
    while pending:
        column = pending.pop()
        if column.dtype == pl.Struct:
            fields = column.struct.unnest().get_columns()
            pending += [field.alias(f"{column.name}.{field.name}") for field in fields[::-1]]
        elif column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Object):
            skipped.append(column.name)
        else:
            plain = column.dtype.is_numeric() or column.dtype.is_temporal()
            columns.append(column if plain else column.cast(pl.String))
    check_width(len(columns))
    if skipped:
        account.notes.append(f"Left out the columns that hold lists or bytes: {some_of(skipped)}.")
    names = distinct([column.name for column in columns], account)
    return pl.DataFrame(dict(zip(names, columns, strict=True)))
