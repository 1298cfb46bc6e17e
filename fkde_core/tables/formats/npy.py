"""NumPy's files, without ever unpickling."""

import io
import math
from typing import Any

import numpy as np
import polars as pl

from ...errors import InputError
from ..account import check_width, not_a_table
from .typed import Typed


def read_npy(data: bytes) -> list[Typed]:
    stream, npy = io.BytesIO(data), np.lib.format
    old = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
    shape, by_column, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("This NumPy file holds pickled objects, which are never opened.")
    array = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    array = np.atleast_1d(array.reshape(shape, order="F" if by_column else "C").squeeze())
    if array.ndim > (1 if dtype.names else 2):
        raise not_a_table(f"an array of {array.ndim} dimensions")
    if dtype.names:
        columns = {name: array[name] for name in dtype.names}
    else:
        check_width(len(np.atleast_2d(array.T)))
        columns = {f"column {j + 1}": column for j, column in enumerate(np.atleast_2d(array.T))}
    return [Typed(pl.DataFrame({name: _from_numpy(c) for name, c in columns.items()}))]


def _from_numpy(column: np.ndarray[Any, Any]) -> pl.Series:
    kind = column.dtype.kind
    if kind in "cV":
        raise not_a_table("an array of complex numbers or raw bytes")
    types = {"f": "f8", "i": "i8", "u": "u8", "M": "M8[us]", "m": "m8[us]", "b": "?"}
    if kind == "S":
        return pl.Series(np.char.decode(column, "latin-1"))
    return pl.Series(column.astype(types.get(kind, "U")))
