"""The one result that the page, the command and the exports present."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Bounds
from ..kde import KDE
from ..kernel import DEFAULT_KERNEL, Kernel
from ..modes import Peaks, find_peaks
from ..tables import Table
from ..values.inputs import check_level
from ..wording import peaks as wording
from ..wording import units
from ..wording.bandwidth import origin
from ..wording.kernels import formula
from .advice import Advice, advise
from .curves import parts_of
from .dataset import Dataset, Selection, select

MARKED, LISTED = 200, 40  # the most peaks on a plot, and in a table
PATIENT = 4_000_000  # points in a search that someone at a page will wait for: about five seconds


@dataclass(frozen=True)
class Fit:
    """How a dataset is smoothed and tested, apart from the kernel."""

    bw: float | str = "auto"  # a number, or a rule
    bounds: tuple[float | None, float | None] = (None, None)
    log: bool = False
    level: float = 0.95

    @property
    def rule(self) -> str:
        """For other data or another scale, where a bandwidth set by hand would mean nothing."""
        return self.bw if isinstance(self.bw, str) else "auto"


@dataclass(frozen=True, eq=False)
class Result:
    table: Table
    dataset: Dataset
    fit: Fit
    kde: KDE
    chosen_for: Kernel  # the bandwidth stays while the kernel changes
    advice: Advice
    _peaks: list[Peaks] = field(default_factory=list, init=False, repr=False)

    def with_bandwidth(self, bw: float) -> "Result":
        """Like `with_kernel`, at a cost that does not grow with the data."""
        fit = replace(self.fit, bw=bw)
        return replace(self, fit=fit, kde=_estimate(self.dataset, fit, self.kde.kernel))

    def with_kernel(self, kernel: Kernel) -> "Result":
        return replace(self, kde=self.kde.with_kernel(kernel))

    def peaks(self, budget: float = math.inf) -> Peaks:
        """Found once. Raises `TooManyPeaks` rather than evaluate more points than the budget."""
        if not self._peaks:
            kde = self.kde
            self._peaks.append(find_peaks(kde.estimate, self.fit.level, kde.lattice, budget))
        return self._peaks[0]

    def marked(self, view: Bounds) -> Peaks:
        return self.peaks().within(view).highest(MARKED)

    @property
    def listed(self) -> Peaks:
        return self.peaks().highest(LISTED)

    @property
    def sentence(self) -> str:
        peaks, kde = self.peaks(), self.kde
        modes = kde.as_modes(peaks.only(peaks.significant))
        return wording.answer(modes, self.dataset.unit, kde.bw, kde.log)

    def make_up(self, valleys: tuple[float | None, float | None]) -> dict[str, float]:
        """Each group's share of the data between two valleys."""
        low, high = valleys
        ends = np.array([-np.inf if low is None else low, np.inf if high is None else high])
        masses = {
            name: share * float(np.ptp(part.data.mass_to(self.kde.to_working(ends)))) / part.data.n
            for name, share, part in parts_of(self.kde, self.dataset.groups)
        }
        return {name: mass / (sum(masses.values()) or 1) for name, mass in masses.items()}

    @property
    def doubts(self) -> list[str]:
        """What the file did not settle."""
        own = self.table.column(self.dataset.selection.column).reading.doubts
        return [*self.table.account.doubts.values(), *own.values()]

    @property
    def notes(self) -> list[str]:
        return [*self.table.account.notes, *self.doubts, *self.dataset.notes, *self.kde.notes]

    @property
    def codes(self) -> tuple[float, ...]:
        """Values of the column that may stand for "missing"."""
        return tuple(self.table.column(self.dataset.selection.column).reading.codes)

    @property
    def bandwidth_text(self) -> str:
        kde = self.kde
        return f"{units.width(kde.bw, self.dataset.unit, kde.log)} ({origin(kde.bandwidth)})"

    @property
    def settings(self) -> dict[str, str]:
        kde, unit, chosen = self.kde, self.dataset.unit, self.dataset.selection
        low, high = (
            units.exact(bound, unit) if bound is not None and np.isfinite(working) else ""
            for bound, working in zip(self.fit.bounds, kde.estimate.bounds, strict=True)
        )
        found = {
            "Column": chosen.column,
            "Values": f"{kde.n:,}",
            "Counts": chosen.counts,
            "Survey weights": chosen.weights,
            "Split by": chosen.group,
            "Scale": "log10" * kde.log,
            "Lower bound": low,
            "Upper bound": high,
            "Bandwidth": self.bandwidth_text,
            "Kernel": formula(kde.kernel),
        }
        return {name: value for name, value in found.items() if value}


def analyse(
    table: Table,
    selection: Selection,
    fit: Fit,
    kernel: Kernel = DEFAULT_KERNEL,
    before: Result | None = None,
) -> Result:
    """Does all that grows with the data. The sample of ``before`` serves again where it can."""
    if before is not None and before.table is table and before.dataset.selection == selection:
        dataset = before.dataset
    else:
        dataset = select(table, selection)
    check_level(fit.level)
    kde = _estimate(dataset, fit, kernel)
    _ = kde.notes, kde.estimate.data.squared, parts_of(kde, dataset.groups)
    return Result(table, dataset, fit, kde, kernel, advise(kde))


def _estimate(dataset: Dataset, fit: Fit, kernel: Kernel) -> KDE:
    return KDE(dataset.sample, fit.bw, kernel, fit.bounds, fit.log)
