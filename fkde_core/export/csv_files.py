"""The curves, the modes and the user's own rows as CSV."""

import io
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import polars as pl

from ..analysis.dataset import values_of
from ..analysis.result import MARKED, Result
from ..arrays import Floats
from ..modes.bootstrap import intervals
from ..tables.account import Account
from ..tables.names import distinct
from .snapshot import Snapshot

# A spreadsheet runs a cell that starts so, unless it is a plain number or a lone sign.
_FORMULA = r"^\s*[-+=@＝＋－＠]|^[\t\r]"
_HARMLESS = r"^(?:[-+][$€£]?[0-9.,' ]+(?:[eE][-+]?[0-9]+)? ?[%$€£]?|[-+]+|-inf)$"


def _csv(columns: Mapping[str, pl.Series] | list[tuple[str, pl.Series]]) -> bytes:
    """UTF-8 with the mark by which Excel knows it. An apostrophe keeps a formula as text."""
    pairs = list(columns.items()) if isinstance(columns, Mapping) else columns
    names = distinct(_as_text(pl.Series([name for name, _ in pairs])), Account())
    cells = [_as_text(c) if c.dtype == pl.String else c for _, c in pairs]
    content = io.BytesIO()
    pl.DataFrame(dict(zip(names, cells, strict=True))).write_csv(content, include_bom=True)
    return content.getvalue()


def _as_text(cells: pl.Series) -> pl.Series:
    risky = (cells.str.contains(_FORMULA) & ~cells.str.contains(_HARMLESS)).fill_null(False)
    return ("'" + cells).zip_with(risky, cells) if risky.any() else cells


def _places(result: Result, working: Floats) -> pl.Series:
    """In the data's own terms, and empty where there is none."""
    values = np.where(np.isfinite(working), result.kde.from_working(working), np.nan)
    series = pl.Series(values).fill_nan(None)
    if result.dataset.unit == "date":
        return (series * 1e3).round().cast(pl.Int64, strict=False).cast(pl.Datetime("ms"))
    return series


def curves_csv(snapshot: Snapshot) -> bytes:
    """Across the view. A band is the curve ± its margin."""
    result = snapshot.result
    curves = replace(snapshot, extras=snapshot.extras._replace(cdf=False, bands=True)).curves
    slope = "derivative" if snapshot.extras.order == 1 else "second_derivative"
    named = [
        ("density_of_log10" if result.kde.log else "density", curves.curve),
        ("density_margin_95", curves.margin),
        ("cdf", result.kde.estimate.cdf(curves.x)),
        (slope, curves.derivative),
        (f"{slope}_margin_95", curves.derivative_margin),
        ("gaussian", curves.gaussian),
        ("truth", curves.truth),
        *((f"density: {name}", curve) for name, curve in curves.groups),
    ]
    columns = [(name, pl.Series(curve)) for name, curve in named if len(curve)]
    return _csv([("x", _places(result, curves.x)), *columns])


def modes_csv(snapshot: Snapshot) -> bytes:
    result, peaks = snapshot.result, snapshot.result.peaks()
    spans, rows = (
        np.full((len(peaks), 2), np.nan),
        np.flatnonzero(peaks.significant)[:MARKED],
    )
    spans[rows] = intervals(result.kde.estimate, peaks.only(rows))
    numbers = pl.Series(np.cumsum(peaks.significant)).scatter(
        np.flatnonzero(~peaks.significant), None
    )
    return _csv({
        "mode": numbers,
        "location": _places(result, peaks.places),
        "density": pl.Series(peaks.densities),
        "mass": pl.Series(peaks.masses),
        "significant": pl.Series(peaks.significant),
        "left_valley": _places(result, peaks.lefts),
        "right_valley": _places(result, peaks.rights),
        "location_low_95": _places(result, spans[:, 0]),
        "location_high_95": _places(result, spans[:, 1]),
    })  # fmt: skip


def rows_csv(snapshot: Snapshot) -> bytes:
    """Each row of the table, with the significant mode between whose valleys it lies."""
    result, peaks = snapshot.result, snapshot.result.peaks()
    table, real = result.table, peaks.only(peaks.significant)
    values = result.kde.to_working(values_of(table, result.dataset.selection))
    index, unused = np.searchsorted(real.rights[:-1], values), np.flatnonzero(~np.isfinite(values))
    own = []
    for name in table.columns:
        column = table.column(name)
        own.append((name, column.cells if column.cells.dtype == pl.String else column.labels()))
    return _csv([
        *own,
        ("mode", pl.Series(index + 1).scatter(unused, None)),
        ("mode_location", _places(result, real.places).gather(index).scatter(unused, None)),
    ])  # fmt: skip
