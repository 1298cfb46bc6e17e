"""A column of a table, ready to estimate."""

from dataclasses import dataclass

from .sample import Sample
from .tables import Table
from .units import Unit


@dataclass(frozen=True)
class Selection:
    column: str


@dataclass(frozen=True)
class Dataset:
    selection: Selection
    sample: Sample
    unit: Unit = "number"
    notes: tuple[str, ...] = ()


def select(table: Table, selection: Selection) -> Dataset:
    return Dataset(selection, Sample(table.numbers(selection.column)))
