"""An answer's tables, as pandas frames."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..decisions.summary import Summary
from ..errors import InputError
from ..sample.observations import Observations
from ..tables import Sheet
from ..tables.reader import sheet_of
from ..values.inputs import is_missing, the_column
from ..wording.phrases import counted
from ..wording.units import Unit
from .explanation import Rows, explanations
from .finding import Finding
from .partition import Partition


def in_own_terms(places: Iterable[float | None], unit: Unit) -> Any:
    """Seconds become dates or durations again, and None a missing value."""
    numbers = np.array(list(places), np.float64)
    if unit == "date":
        return pd.to_datetime((numbers * 1e3).round(), unit="ms")
    return pd.to_timedelta(numbers, unit="s") if unit == "time" else numbers


def modes_frame(finding: Finding) -> pd.DataFrame:
    modes, unit = finding.modes, finding.style.unit
    columns = {
        "location": in_own_terms((mode.location for mode in modes), unit),
        "location_low": in_own_terms((mode.interval[0] for mode in modes), unit),
        "location_high": in_own_terms((mode.interval[1] for mode in modes), unit),
        "mass": np.array([mode.mass for mode in modes]),
        "left_valley": in_own_terms((mode.valleys[0] for mode in modes), unit),
        "right_valley": in_own_terms((mode.valleys[1] for mode in modes), unit),
        "bw": np.array([mode.bw for mode in modes]),
        "p": np.array([mode.p for mode in modes], np.float64),
    }
    return pd.DataFrame(columns | _summary_columns(finding.summaries, unit, "mass"))


def groups_frame(partition: Partition, by: Any) -> pd.DataFrame:
    parts, sample = partition.parts, partition.finding.axis.sample
    unit = partition.finding.style.unit
    columns = {
        "above": in_own_terms((part.ends[0] for part in parts), unit),
        "up_to": in_own_terms((part.ends[1] for part in parts), unit),
        "share": np.array([part.mass for part in parts]),
    }
    frame = pd.DataFrame(
        columns | _summary_columns([part.summary for part in parts], unit, "share")
    )
    if by is None:
        return frame
    cells, kept = np.asarray(the_column(by, "categories"), object), sample.rows_in_use
    if cells.shape != kept.shape:
        raise InputError(
            f"Found {counted(len(kept), 'value')} but {cells.size:,} categories in by."
        )
    codes, names = pd.factorize(cells[kept], use_na_sentinel=False)
    shares = partition.make_up(sample.in_order, sample.weights_in_order, codes)
    titles = [f"of {'(missing)' if is_missing(name) else name}" for name in names]
    return pd.concat([frame, pd.DataFrame(shares, columns=titles)], axis=1)


def _summary_columns(summaries: Sequence[Summary], unit: Unit, share: str) -> dict[str, Any]:
    return {
        f"{share}_low": np.array([own.mass_interval[0] for own in summaries]),
        f"{share}_high": np.array([own.mass_interval[1] for own in summaries]),
        "n": np.array([own.n for own in summaries], np.int64),
        "mean": in_own_terms((own.mean for own in summaries), unit),
        "sd": in_own_terms((own.sd for own in summaries), "number" if unit == "number" else "time"),
        "median": in_own_terms((own.median for own in summaries), unit),
        "lower_quartile": in_own_terms((own.quartiles[0] for own in summaries), unit),
        "upper_quartile": in_own_terms((own.quartiles[1] for own in summaries), unit),
    }


def explanations_frame(finding: Finding, frame_or_table: Any) -> pd.DataFrame:
    sheet = sheet_of(frame_or_table)
    rows, own = _rows_in(sheet, finding.axis.sample)
    found = explanations(sheet, rows, finding, own)
    return pd.DataFrame(
        [(each.column, each.right, each.guess, each.share, each.sentence) for each in found],
        columns=["column", "right", "guess", "score", "sentence"],
    )


def _rows_in(sheet: Sheet, sample: Observations) -> tuple[Rows, list[str]]:
    """Where a sample's values stand in a table, and the columns that are those values."""
    given, values, weights = sample.rows_in_use, sample.in_order, sample.weights_in_order
    index = np.flatnonzero(given) if len(given) == sheet.rows else None
    own = []
    for name in sheet.measured:
        column = sheet.measure(name).reading.values
        at = np.flatnonzero(np.isfinite(column)) if index is None else index
        if len(at) == len(values) and np.allclose(column[at], values, rtol=1e-14, atol=0):
            index = at
            own.append(name)
    if index is None:
        raise InputError(
            f"The answer was given {counted(len(given), 'value')}, but the table has "
            f"{counted(sheet.rows, 'row')} and no column of those values. Give it the same rows."
        )
    return Rows(index, values, weights), own
