"""The curves, the modes and the user's own rows as CSV."""

import io
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import polars as pl

from ..analysis.dataset import values_of
from ..analysis.result import Result
from ..tables.account import Account
from ..tables.names import distinct
from .snapshot import Snapshot

# A spreadsheet runs a cell that starts so, unless it is a plain number or a lone sign.
_FORMULA = r"^\s*[-+=@＝＋－＠]|^[\t\r]"
_HARMLESS = r"^(?:[-+][$€£]?[0-9.,' ]+(?:[eE][-+]?[0-9]+)? ?[%$€£]?|[-+]+|-inf)$"
_DENSITY_NAMES = {"plain": "density", "log": "density_of_log10", "asinh": "density_of_asinh"}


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


def _in_own_terms(result: Result, places: pl.Series) -> pl.Series:
    """Dates as dates, and empty where there is no place."""
    series = places.fill_nan(None)
    if result.dataset.unit == "date":
        return (series * 1e3).round().cast(pl.Int64, strict=False).cast(pl.Datetime("ms"))
    return series


def curves_csv(snapshot: Snapshot) -> bytes:
    """Across the view. A band is the curve ± its margin."""
    result = snapshot.result
    curves = replace(snapshot, extras=snapshot.extras._replace(cdf=False, bands=True)).curves
    slope = "derivative" if snapshot.extras.order == 1 else "second_derivative"
    named = [
        (_DENSITY_NAMES[result.kde.axis.scale.name], curves.curve),
        ("density_margin_95", curves.margin),
        ("cdf", curves.other),
        (slope, curves.derivative),
        (f"{slope}_margin_95", curves.derivative_margin),
        ("gaussian", curves.gaussian),
        ("truth", curves.truth),
        *((f"density: {name}", curve) for name, curve in curves.groups),
    ]
    columns = [(name, pl.Series(curve)) for name, curve in named if len(curve)]
    return _csv(
        [("x", _in_own_terms(result, pl.Series(result.kde.from_working(curves.x)))), *columns]
    )


def modes_csv(snapshot: Snapshot) -> bytes:
    """The answer: its clear modes, then its possible ones, then its spikes."""
    result, answer = snapshot.result, snapshot.result.answer
    modes, blank = [*answer.modes, *answer.possible], [None] * len(answer.spikes)
    kinds = ["mode"] * len(answer.modes) + ["possible"] * len(answer.possible)
    clear = [mode.p is None or mode.p < 1 - answer.level for mode in modes]

    def numbers(values: Iterable[float | None]) -> pl.Series:
        return pl.Series([*values, *blank], dtype=pl.Float64)

    def places(values: Iterable[float | None]) -> pl.Series:
        return _in_own_terms(result, numbers(values))

    locations, masses = [mode.location for mode in modes], [mode.mass for mode in modes]
    return _csv({
        "mode": numbers(i + 1 if k == "mode" else None for i, k in enumerate(kinds)).cast(pl.Int64),
        "location": _in_own_terms(
            result, pl.Series([*locations, *(s.value for s in answer.spikes)], dtype=pl.Float64)
        ),
        "density": numbers(answer.pdf(locations).tolist()),
        "mass": pl.Series(masses + [spike.mass for spike in answer.spikes], dtype=pl.Float64),
        "significant": pl.Series([*clear, *blank], dtype=pl.Boolean),
        "left_valley": places(mode.valleys[0] for mode in modes),
        "right_valley": places(mode.valleys[1] for mode in modes),
        "location_low_95": places(mode.interval[0] for mode in modes),
        "location_high_95": places(mode.interval[1] for mode in modes),
        "kind": pl.Series(kinds + ["spike"] * len(blank), dtype=pl.String),
        "p": numbers(mode.p for mode in modes),
        "bw": numbers(mode.bw for mode in modes),
    })  # fmt: skip


def rows_csv(snapshot: Snapshot) -> bytes:
    """Each row that the filter keeps, with its mode: none for a spike or a missing value."""
    result, answer = snapshot.result, snapshot.result.answer
    table, index = result.table, answer.label(values_of(result.table, result.dataset.selection))
    locations = np.array([*(mode.location for mode in answer.modes), np.nan])[index]
    own = []
    for name in table.columns:
        column = table.column(name)
        own.append((name, column.cells if column.cells.dtype == pl.String else column.labels()))
    own += [
        ("mode", pl.Series(index + 1).scatter(np.flatnonzero(index < 0), None)),
        ("mode_location", _in_own_terms(result, pl.Series(locations))),
    ]
    kept = table.where(*result.dataset.selection.where)
    return _csv([(name, cells.filter(kept)) for name, cells in own])
