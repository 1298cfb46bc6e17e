"""What every export starts from."""

from dataclasses import dataclass

import numpy as np

from ..analysis.curves import Extras, Picture, picture_of
from ..analysis.dataset import Dataset
from ..arrays import Bounds, lazy
from ..errors import InputError
from ..kde import KDE
from ..modes import Peaks, TooManyPeaks, find_peaks
from ..modes.peaks import PATIENT
from ..tables import Table
from ..wording import peaks as wording
from ..wording import units
from ..wording.kernels import formula


@dataclass(frozen=True)
class Result:
    name: str  # of the file or the example
    table: Table
    dataset: Dataset
    kde: KDE
    rule: str  # what chose the bandwidth, in words
    notes: list[str]
    view: Bounds
    extras: Extras

    @lazy
    def peaks(self) -> Peaks:
        try:
            return find_peaks(self.kde.estimate, lattice=self.kde.lattice, budget=PATIENT)
        except TooManyPeaks:
            raise InputError("This bandwidth gives too many peaks to list. Widen it.") from None

    @lazy
    def picture(self) -> Picture:
        return picture_of(self.kde, self.view, self.extras, self.peaks.highest(200).places)

    @property
    def answer(self) -> str:
        real = self.kde.as_modes(self.peaks.only(self.peaks.significant))
        return wording.answer(real, self.dataset.unit, self.kde.bw, self.kde.log)

    @property
    def settings(self) -> dict[str, str]:
        kde, unit, chosen = self.kde, self.dataset.unit, self.dataset.selection
        bounds = kde.from_working(np.array(kde.estimate.bounds))
        low, high = (
            units.exact(bound, unit) if np.isfinite(working) else ""
            for bound, working in zip(bounds, kde.estimate.bounds, strict=True)
        )
        found = {
            "Data": self.name,
            "Column": chosen.column,
            "Values": f"{kde.n:,}",
            "Counts": chosen.counts,
            "Survey weights": chosen.weights,
            "Split by": chosen.group,
            "Scale": "log10" * kde.log,
            "Lower bound": low,
            "Upper bound": high,
            "Bandwidth": f"{units.width(kde.bw, unit, kde.log)} ({self.rule})",
            "Kernel": formula(kde.kernel),
        }
        return {name: value for name, value in found.items() if value}
