"""Parquet, whose size once unpacked is worked out from its footer before anything is read."""

import io
from typing import Any

import polars as pl

from ..account import check_size, check_width
from .typed import Typed

# Field numbers in parquet.thrift.
ROW_GROUPS, COLUMNS, METADATA, TYPE, VALUES, UNPACKED, SIZES, TEXT_BYTES = 4, 1, 3, 1, 5, 6, 16, 1
BYTE_ARRAY = 6


def read_parquet(data: bytes) -> list[Typed]:
    scan = pl.scan_parquet(io.BytesIO(data))
    check_width(len(scan.collect_schema()))
    check_size(_stated_size(data))
    frame = scan.collect()
    # Text from a dictionary is held once, but is copied when its column is converted.
    texts = (c.str.len_bytes().cast(pl.Int64).sum() for c in frame if c.dtype == pl.String)
    check_size(max(frame.estimated_size(), sum(map(int, texts))))
    return [Typed(frame)]


def _stated_size(data: bytes) -> int:
    length = int.from_bytes(data[-8:-4], "little")
    footer, size = _value(io.BytesIO(data[-8 - length : -8]), 12), 0
    for group in footer.get(ROW_GROUPS, []):
        for column in (chunk[METADATA] for chunk in group[COLUMNS]):
            slots = column[VALUES] * (16 if column[TYPE] == BYTE_ARRAY else 8)
            size += max(slots, column[UNPACKED], column.get(SIZES, {}).get(TEXT_BYTES, 0))
    return size


def _varint(stream: io.BytesIO) -> int:
    value = shift = 0
    while (byte := stream.read(1)[0]) >= 0x80:
        value, shift = value | (byte & 0x7F) << shift, shift + 7
    return value | byte << shift


def _value(stream: io.BytesIO, kind: int) -> Any:
    """In Thrift's compact protocol. Polars reads the footer too, but does not tell these sizes."""
    if kind in (4, 5, 6):
        zigzag = _varint(stream)
        return zigzag >> 1 ^ -(zigzag & 1)
    if kind in (9, 10):
        count, item = divmod(stream.read(1)[0], 16)
        count = _varint(stream) if count == 15 else count
        return [_value(stream, max(item, 3)) for _ in range(min(count, len(stream.getbuffer())))]
    if kind == 12:
        fields, number = {}, 0
        while head := stream.read(1)[0]:
            number = number + (head >> 4) if head >> 4 else _value(stream, 4)
            fields[number] = _value(stream, head & 15)
        return fields
    return stream.read(_varint(stream) if kind == 8 else {1: 0, 2: 0, 3: 1, 7: 8, 13: 16}[kind])
