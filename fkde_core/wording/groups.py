"""The groups between cut-offs, as a table."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..decisions.summary import Summary
from ..values.scale import PLAIN
from . import units
from .phrases import percent
from .style import Style

MOST_NAMED = 3  # categories in a group's make-up


class MadeOf(NamedTuple):
    column: str
    names: Sequence[str]
    shares: Floats  # a row for each group, and a column for each name


def table(
    parts: Sequence[tuple[object, float, Summary]],
    shares: Sequence[str],
    style: Style,
    level: float,
    made_of: MadeOf | None,
    ends: Sequence[str],
) -> list[list[str]]:
    """With a row of headings; empty if there are no groups."""
    heading = [
        "",
        "Values",
        "n",
        "Share",
        f"{100 * level:.6g}% interval",
        "Mean",
        "SD",
        "Median",
        "Quartiles",
    ]
    rows = [
        [
            f"Group {i + 1}",
            ends[i],
            f"{own.n:,}",
            shares[i],
            " to ".join(map(percent, own.mass_interval)),
            *_figures(own, style),
        ]
        for i, (_, _, own) in enumerate(parts)
    ]
    if made_of:
        heading.append(f"By {made_of.column}")
        for row, own in zip(rows, made_of.shares, strict=True):
            row.append(_make_up(made_of.names, own))
    return [heading, *rows] if rows else []


def between(low: str | None, high: str | None) -> str:
    if low and high:
        return f"{low} to {high}"
    if low:
        return f"above {low}"
    return f"up to {high}" if high else "all"


def _figures(own: Summary, style: Style) -> list[str]:
    if not own.n:
        return [""] * 4
    spread = 0.0 if math.isnan(own.sd) else own.sd
    mean, median, low, high = (
        units.brief(value, style.unit, spread / 10)
        for value in (own.mean, own.median, *own.quartiles)
    )
    sd = "" if math.isnan(own.sd) else units.width(own.sd, style.unit, PLAIN)
    return [mean, sd, median, f"{low} to {high}"]


def _make_up(names: Sequence[str], shares: Floats) -> str:
    largest = [i for i in np.argsort(-shares, kind="stable").tolist() if shares[i] > 0]
    told = [f"{names[i]} {percent(shares[i])}" for i in largest[:MOST_NAMED]]
    if rest := largest[MOST_NAMED:]:
        told.append(f"{len(rest):,} more {percent(shares[rest].sum())}")
    return ", ".join(told)
