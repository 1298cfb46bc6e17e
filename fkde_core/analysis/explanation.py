"""Which column of categories best accounts for the modes.

The measure is the share by which a column shortens a code for the rows' modes. Each category has
to learn its own proportions as it goes (Krichevsky and Trofimov's code), so more categories cost
more, and a column that only names the rows saves nothing.
"""

import math
from typing import NamedTuple

import numpy as np
import polars as pl

from ..answer import Answer
from ..arrays import Floats
from ..cancel import checkpoint
from ..tables import Table
from ..wording.phrases import percent, quoted
from .dataset import Selection, usable_rows, values_of

MOST_ROWS = 50_000  # a random choice of so many settles a share to a percent
WHOLLY, PARTLY = 0.5, 0.15
_NUMBERS = {2: "two", 3: "three", 4: "four", 5: "five"}


class Explanation(NamedTuple):
    column: str
    share: float
    sentence: str


def explain(table: Table, selection: Selection, answer: Answer) -> Explanation | None:
    taken = selection.column, selection.counts, selection.weights
    names = [name for name in table.categories if name not in taken]
    if len(answer.modes) < 2 or not names:
        return None
    rows, weights = usable_rows(table, selection)
    if len(rows) > MOST_ROWS:
        chosen = np.sort(np.random.default_rng(0).choice(len(rows), MOST_ROWS, replace=False))
        rows, weights = rows[chosen], weights[chosen]
    if selection.weights:
        weights = weights / weights.max()
        weights = weights * (weights.sum() / (weights @ weights))
    modes = answer.label(values_of(table, selection)[rows])
    frame = pl.DataFrame({"row": rows, "mode": modes, "weight": weights}).filter(
        pl.col("mode") >= 0
    )
    plain = _code_length(frame.with_columns(category=pl.lit(0)), len(answer.modes))
    shares = {}
    for name in names:
        checkpoint()
        cells = table.column(name).cells.gather(frame["row"])
        shares[name] = (
            1 - _code_length(frame.with_columns(category=cells), len(answer.modes)) / plain
        )
    best = max(shares, key=lambda name: round(shares[name], 9))
    if shares[best] < PARTLY:
        return None
    verb = "accounts" if shares[best] >= WHOLLY else "partly accounts"
    count = _NUMBERS.get(len(answer.modes), f"{len(answer.modes):,}")
    text = f"{quoted(best)} {verb} for these {count} ({percent(shares[best])})."
    return Explanation(best, shares[best], text)


def _code_length(frame: pl.DataFrame, modes: int) -> float:
    """In nats."""
    cells, totals = (
        frame.group_by(keys).agg(pl.col("weight").sum())["weight"].to_numpy()
        for keys in (["category", "mode"], ["category"])
    )
    return _log_rising(totals, modes / 2) - _log_rising(cells, 0.5)


def _log_rising(counts: Floats, start: float) -> float:
    """Σ log(start · (start + 1) · …), with as many factors as each count."""
    values, times = np.unique(counts, return_counts=True)
    logs = [math.lgamma(start + value) - math.lgamma(start) for value in values.tolist()]
    return float(times @ np.array(logs))
