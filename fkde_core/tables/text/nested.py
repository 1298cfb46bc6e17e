"""Rows that sum up others without a label that says so, found from their values alone."""

import numpy as np

from ...arrays import Floats

MOST_ROWS = 5000  # a table with subtotals is meant to be read by people
MOST_PARTS = 200  # under one subtotal
ROUNDING = 2e-3  # of a sum, whose parts were rounded apart from it
COVERED = 0.7  # of the rows: subtotals order a whole table, and coincidences only a part


def nested_subtotals(values: Floats) -> list[int]:
    """The rows that equal the sum of those under them, or else of those over them, at any depth."""
    usable = values[values > 0]
    varied = len(np.unique(usable)) >= COVERED * len(usable) > 0  # small counts often add up
    if len(values) > MOST_ROWS or not varied or (values < 0).any():
        return []
    below = _closing_sums(values)
    above = [len(values) - 1 - row for row in _closing_sums(values[::-1])]
    return sorted(above) if len(above) >= len(below) else below


def _closing_sums(values: Floats) -> list[int]:
    """Going down, a row that is the sum of the last few that are still open takes their place."""
    still_open: list[int] = []
    sums, covered = [], set()
    rows = np.flatnonzero(values > 0).tolist()
    for row in rows:
        running = np.cumsum(values[still_open[: -MOST_PARTS - 1 : -1]])
        misses = np.abs(running[1:] - values[row])  # a sum has two parts at least
        if len(misses) and misses.min() <= ROUNDING * values[row]:
            parts = int(misses.argmin()) + 2
            sums.append(row)
            covered.update([row, *still_open[-parts:]])
            del still_open[-parts:]
        still_open.append(row)
    return sums if len(sums) > 1 and len(covered) >= COVERED * len(rows) else []
