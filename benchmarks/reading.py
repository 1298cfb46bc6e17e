"""A clean CSV from disk to one column of numbers, beside ``polars.read_csv``."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from fkde_core import read_table

from .timing import ms, race, table

ROWS = 10_000_000


def measure(name: str, frame: pl.DataFrame, path: Path, ending: str = "\n") -> list[str]:
    frame.write_csv(path, line_terminator=ending)
    ours, peer = race(
        lambda: read_table(path).numbers("x"), lambda: pl.read_csv(path)["x"].to_numpy(), rounds=5
    )
    size = f"{path.stat().st_size / 1e6:.0f} MB"
    return [name, f"{frame.height:,}", size, ms(ours), ms(peer), f"{ours / peer:.2f}"]


def rows(path: Path) -> Iterator[list[str]]:
    rng = np.random.default_rng(0)
    x, kind = rng.normal(size=ROWS), pl.Series(["red", "green", "blue"])[rng.integers(3, size=ROWS)]
    mixed = pl.DataFrame({"id": np.arange(ROWS), "kind": kind, "x": x.round(4)})
    yield measure("one column", pl.DataFrame({"x": x}), path)
    yield measure("id, category, number", mixed, path)
    yield measure("the same, Windows line endings", mixed, path, "\r\n")
    yield measure("the same, twice as long", pl.concat([mixed, mixed]), path)
    gaps = pl.when(pl.col("id") % 100 != 7).then("x")
    yield measure("the same, 1% of the numbers missing", mixed.with_columns(gaps), path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        header = ["File", "Rows", "Size", "Ours", "Polars", "Ratio (target ≤ 2)"]
        table(header, rows(Path(folder) / "clean.csv"))
