"""Reads a file into named columns."""

from pathlib import Path

import polars as pl

from ..arrays import Floats
from ..errors import InputError


class Table:
    def __init__(self, frame: pl.DataFrame) -> None:
        self.frame, self.columns = frame, frame.columns
        self.measured = [name for name in self.columns if frame[name].dtype.is_numeric()]

    def numbers(self, name: str) -> Floats:
        return self.frame[name].cast(pl.Float64).to_numpy()


def read_table(path: Path) -> Table:
    try:
        table = Table(pl.read_parquet(path) if path.suffix == ".parquet" else pl.read_csv(path))
    except pl.exceptions.PolarsError:
        raise InputError("This file could not be read as a table.") from None
    if not table.measured:
        raise InputError("This file has no column of numbers.")
    return table
