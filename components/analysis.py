"""One consistent picture of some data."""

from dataclasses import dataclass
from typing import Any

from fkde_core import KDE, Kernel
from fkde_core.advice import Advice, advise
from fkde_core.bandwidth import Choice
from fkde_core.dataset import Dataset, Selection, select
from fkde_core.picture import parts_of

from .sources import Source


@dataclass(frozen=True)
class Fit:
    """How a dataset is smoothed, apart from the kernel."""

    bw: float | str = "auto"  # a number, or a rule
    bounds: tuple[float | None, float | None] = (None, None)
    log: bool = False


@dataclass(frozen=True)
class Analysis:
    """A change makes a new one, or fails and leaves this in place."""

    source: Source
    dataset: Dataset
    fit: Fit
    choice: Choice  # stays while the kernel changes, so that moving α keeps the bandwidth
    kde: KDE
    advice: Advice

    @property
    def notes(self) -> list[str]:
        reading = self.source.table.report.notes if self.source.file else []
        return [*reading, *self.dataset.notes, *self.kde.notes, *self.choice.notes]

    @property
    def doubts(self) -> list[str]:
        """What the file did not settle."""
        table = self.source.table
        own = table.column(self.dataset.selection.column).reading.doubts
        return [*table.report.doubts.values(), *own.values()]

    @property
    def codes(self) -> tuple[float, ...]:
        """Values of the column that may stand for "missing"."""
        return tuple(self.source.table.column(self.dataset.selection.column).reading.codes)

    @property
    def axis(self) -> tuple[Any, ...]:
        """Equal for analyses of the same quantity, so that a view of one suits the other."""
        origin, selection = self.source.truth or self.source.token, self.dataset.selection
        return origin, selection.column, selection.excluded, self.fit.log, self.fit.bounds


def analyse(
    source: Source, selection: Selection, fit: Fit, kernel: Kernel, before: Analysis | None
) -> Analysis:
    """Does everything that grows with the data, so that a slider's work does not."""
    if before is not None and before.source is source and before.dataset.selection == selection:
        dataset = before.dataset
    else:
        dataset = select(source.table, selection)
    kde = KDE(dataset.sample, fit.bw, kernel, fit.bounds, fit.log)
    _ = kde.notes, kde.estimate.data.squared, parts_of(kde, dataset.groups), source.table.categories
    return Analysis(source, dataset, fit, kde.choice, kde, advise(kde))
