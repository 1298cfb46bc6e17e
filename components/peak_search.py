"""The peaks of the current estimate: found at once if that is quick, or else in the background."""

import param

from fkde_core.analysis.result import PATIENT, Result
from fkde_core.arrays import Bounds
from fkde_core.modes import Peaks, TooManyPeaks

from .background import Lane
from .state import State

QUICK = 20_000  # points evaluated: about 20 ms


class PeakSearch(param.Parameterized):
    late = param.Event(doc="A search in the background has ended.")

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state, self._lane = state, Lane()
        self._result: Result | None = None
        self._obstacle = ""  # why there are no peaks to show

    def peaks(self) -> Peaks | None:
        """None while they are being sought, or if there are too many."""
        result = self._state.result
        if result is not self._result:
            self._lane.cancel()
            self._result, self._obstacle = result, ""
            try:
                result.peaks(QUICK)
            except TooManyPeaks:
                self._obstacle = "Looking for modes among very many peaks…"
                self._lane.run(lambda: result.peaks(PATIENT), lambda _: self._end(""), self._end)
        return None if self._obstacle else result.peaks()

    def marked(self, view: Bounds) -> Peaks | None:
        return None if self.peaks() is None else self._state.result.marked(view)

    def sentence(self) -> str:
        return self._obstacle if self.peaks() is None else self._state.result.sentence

    def _end(self, obstacle: str) -> None:
        self._obstacle = obstacle
        self.param.trigger("late")
