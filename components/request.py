"""One consistent picture of some data."""

from dataclasses import dataclass, field
from typing import Any

from fkde_core import KDE, Kernel
from fkde_core.analysis.advice import Advice, advise
from fkde_core.analysis.curves import parts_of
from fkde_core.analysis.dataset import Dataset, Selection, select
from fkde_core.bandwidth import Choice
from fkde_core.cancel import checkpoint

from .allowance import PER_FILE_BYTE, PER_VALUE, Allowance
from .sources import Draw, File, Source, example, from_file


@dataclass(frozen=True)
class Fit:
    """How a dataset is smoothed, apart from the kernel."""

    bw: float | str = "auto"  # a number, or a rule
    bounds: tuple[float | None, float | None] = (None, None)
    log: bool = False

    @property
    def rule(self) -> str:
        """For other data or another scale, where a bandwidth set by hand would mean nothing."""
        return self.bw if isinstance(self.bw, str) else "auto"


@dataclass(frozen=True)
class Request:
    """Data to fetch, or that are at hand, and what to make of them."""

    origin: Draw | File | Source
    selection: Selection | None = None  # None for the source's own choice of column
    fit: Fit = field(default_factory=Fit)

    @property
    def quick(self) -> bool:
        """Whether it is done sooner than a progress bar could show."""
        plain = self.fit.bw == "auto" or not isinstance(self.fit.bw, str)
        return isinstance(self.origin, Draw) and self.origin.is_small and plain

    @property
    def activity(self) -> str:
        return "Reading the file" if isinstance(self.origin, File) else "Preparing the estimate"

    def plainer(self) -> "Request":
        """The next thing to try if this fails."""
        bare = Request(self.origin)
        return Request(Draw()) if self == bare else bare


@dataclass(frozen=True)
class Analysis:
    """A change makes a new one, or fails and leaves this in place."""

    source: Source
    dataset: Dataset
    fit: Fit
    choice: Choice  # stays while the kernel changes, so that moving α keeps the bandwidth
    chosen_for: Kernel
    kde: KDE
    advice: Advice

    def request(self, fit: Fit) -> Request:
        return Request(self.source, self.dataset.selection, fit)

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


def _fetch(origin: Draw | File, allowance: Allowance) -> Source:
    if isinstance(origin, File):
        allowance.claim("new", origin.uploaded * PER_FILE_BYTE * origin.path.stat().st_size)
        source = from_file(origin)
    else:
        allowance.claim("new", PER_VALUE * origin.n)
        source = example(origin)
    if source.file is None or source.file.uploaded:
        own = source.table.nbytes if source.file else 0
        allowance.claim("new", own + PER_VALUE * source.table.rows)
    return source


def analyse(
    request: Request, kernel: Kernel, before: Analysis | None, allowance: Allowance
) -> Analysis:
    """Does everything that grows with the data, so that a slider's work does not."""
    origin, fit = request.origin, request.fit
    source = origin if isinstance(origin, Source) else _fetch(origin, allowance)
    selection = request.selection or Selection(source.column)
    checkpoint()
    if before is not None and before.source is source and before.dataset.selection == selection:
        dataset = before.dataset
    else:
        dataset = select(source.table, selection)
    kde = KDE(dataset.sample, fit.bw, kernel, fit.bounds, fit.log)
    _ = kde.notes, kde.estimate.data.squared, parts_of(kde, dataset.groups), source.table.categories
    return Analysis(source, dataset, fit, kde.choice, kernel, kde, advise(kde))
