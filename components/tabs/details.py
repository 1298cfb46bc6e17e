"""Some rows of a mode, which a click on the density brings up."""

import numpy as np
import panel as pn

from fkde_core.analysis.members import rows_of_mode

from ..background import Job
from ..widgets.controls import box, button
from ..widgets.native import Grid, Text
from .tab import Shared


class RowsCard(pn.viewable.Viewer):
    def __init__(self, shared: Shared) -> None:
        super().__init__()
        self._state, self._window, self._search = shared
        self._table, self._problem = Grid(), Text(kind="problem")
        self._job, self._question = Job(self._problem.say), tuple[object, ...]()
        self._layout = box("card free details", visible=False)

    def __panel__(self) -> pn.Column:
        return self._layout

    def open_at(self, x: float, _: float) -> None:
        """For a click at ``x`` on the plot."""
        result, answer = self._state.result, self._search.answer()
        if answer is None or not answer.modes:
            return
        index = int(
            answer.nearest_label(result.kde.from_working(np.array(self._window.from_plot(x))))
        )
        self._question = result.question
        self._job.update((result.question, index), lambda: rows_of_mode(result, index), self._fill)

    def _fill(self, found: tuple[str, list[list[str]]]) -> None:
        if not len(self._layout):
            self._layout[:] = [
                box("card-head", self._table, button("Close", self._close)),
                self._problem,
            ]
        self._table.caption, self._table.rows = found
        self._layout.visible = True

    def _close(self) -> None:
        self._job.forget()
        self._layout.visible = False

    def display(self) -> None:
        if self._state.result.question != self._question:
            self._close()
