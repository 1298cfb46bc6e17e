"""The modes of the current estimate: found at once if that is quick, or else in the background."""

import numpy as np
import param

from fkde_core.modes import Peaks, TooManyPeaks, find_peaks
from fkde_core.modes.peaks import PATIENT
from fkde_core.wording import peaks as wording

from .background import Lane
from .request import Analysis
from .state import State

QUICK = 20_000  # points evaluated: about 20 ms
MARKED = 200


class Findings(param.Parameterized):
    late = param.Event(doc="A search in the background has ended.")

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state, self._lane = state, Lane()
        self._analysis: Analysis | None = None
        self._peaks: Peaks | None = None
        self._sentence = ""

    def peaks(self) -> Peaks | None:
        """None while they are being sought, or if there are too many."""
        analysis = self._state.analysis
        if analysis is not self._analysis:
            self._lane.cancel()
            self._analysis = analysis
            self._take(_search(analysis, QUICK))
            if self._peaks is None:
                self._sentence = "Looking for modes among very many peaks…"
                self._lane.run(lambda: _search(analysis, PATIENT), self._arrived, self._failed)
        return self._peaks

    def sentence(self) -> str:
        self.peaks()
        return self._sentence

    def _take(self, peaks: Peaks | None) -> None:
        assert self._analysis is not None
        self._peaks, kde = peaks, self._analysis.kde
        if peaks is None:
            self._sentence = "This bandwidth gives too many peaks to test. Widen it."
        else:
            modes = kde.as_modes(peaks.only(np.flatnonzero(peaks.significant)))
            self._sentence = wording.answer(modes, self._analysis.dataset.unit, kde.bw, kde.log)

    def _arrived(self, peaks: Peaks | None) -> None:
        self._take(peaks)
        self.param.trigger("late")

    def _failed(self, text: str) -> None:
        self._sentence = text
        self.param.trigger("late")


def _search(analysis: Analysis, budget: int) -> Peaks | None:
    try:
        return find_peaks(analysis.kde.estimate, lattice=analysis.kde.lattice, budget=budget)
    except TooManyPeaks:
        return None
