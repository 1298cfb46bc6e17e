"""Two tables that appear under the plots when they apply: the groups, and a mode's rows."""

import numpy as np
import panel as pn

from fkde_core.analysis.comparison import groups_table, rows_of_mode

from ..background import Job
from ..widgets.controls import box, button, switch
from ..widgets.native import Grid, Text
from .tab import Shared


class GroupsCard(pn.viewable.Viewer):
    def __init__(self, shared: Shared) -> None:
        super().__init__()
        self._state, self._table, self._problem = shared.state, Grid(), Text(kind="problem")
        self._job = Job(self._problem.say)
        self._layout = box("card free details", visible=False)

    def __panel__(self) -> pn.Column:
        return self._layout

    def display(self) -> None:
        result, settings = self._state.result, self._state.param
        self._layout.visible = bool(result.dataset.groups)
        if not result.dataset.groups:
            self._job.drop()
            return
        if not len(self._layout):  # most pages never split, and need not build these
            areas = switch(settings.areas, {"By share": "share", "Each area 1": "equal"})
            stack = switch(settings.arrange, {"Overlaid": "overlaid", "Ridges": "ridges"})
            self._layout[:] = [box("card-head", self._table, areas, stack), self._problem]
        if self._job.update(result.question, lambda: groups_table(result), self._fill):
            self._table.rows = [["Looking at each group…"]]
            self._problem.say()

    def _fill(self, rows: list[list[str]]) -> None:
        self._table.rows = rows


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
