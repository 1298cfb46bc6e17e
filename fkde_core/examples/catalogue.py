"""The dashboard's example data, for scripts too."""

from functools import cache
from pathlib import Path

import numpy as np
import polars as pl

from ..errors import InputError
from ..tables import Sheet, Table
from ..values.inputs import whole_number
from ..wording.phrases import listed
from .densities import DENSITIES

_PACKAGE = Path(__file__).parent.parent
# The folder of app.py, components and assets: inside the package in a wheel, else beside it.
DASHBOARD = _PACKAGE / "_dashboard" if (_PACKAGE / "_dashboard").is_dir() else _PACKAGE.parent
SHIPPED = "faithful", "galaxies", "penguins", "flights", "diamonds"


def example_table(name: str, n: int = 1000, seed: int = 1) -> Table:
    """Return a shipped data set, or a sample from one of the paper's densities.

    Parameters
    ----------
    name : str
        "faithful", "galaxies", "penguins", "flights" or "diamonds"; or, to simulate a column "x",
        "gaussian", "uniform", "scale-mixture", "bimodal", "skew", "spiked-bimodal", "claw" or
        "skew-bimodal".
    n, seed : int
        Of a simulated sample.

    Returns
    -------
    Table

    Examples
    --------
    >>> from fkde_core import example_table
    >>> example_table("faithful")
    Table(272 rows; columns “eruptions”, “waiting”)
    """
    return Table(example_sheet(name, n, seed))


def example_sheet(name: str, n: int = 1000, seed: int = 1) -> Sheet:
    """Return what `example_table` holds."""
    if name in SHIPPED:
        return _shipped(name)
    if name not in DENSITIES:
        raise InputError(
            f"There is no example {name!r}: use {listed([*SHIPPED, *DENSITIES], 'or')}."
        )
    rng = np.random.default_rng(whole_number(seed, "The seed"))
    return Sheet(pl.DataFrame({"x": DENSITIES[name].draw(whole_number(n, "n"), rng)}))


@cache
def _shipped(name: str) -> Sheet:
    return Sheet(pl.read_parquet(DASHBOARD / "assets" / "examples" / f"{name}.parquet"))
