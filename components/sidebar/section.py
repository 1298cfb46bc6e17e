"""What the groups of controls have in common."""

from typing import Any

import panel as pn

from fkde_core.analysis.result import Result

from ..state import State
from ..widgets.controls import box
from ..widgets.native import Text


class Section(pn.viewable.Viewer):
    """A group of controls, with a place for the sentence on why its input failed.

    One that is ``aside`` is hidden while presenting.
    """

    def __init__(self, state: State, cause: str, aside: bool = False) -> None:
        super().__init__()
        self.state, self.problem = state, Text(kind="problem")
        self.layout = box("section aside" if aside else "section")
        state.param.watch(lambda event: self.problem.say(event.new.get(cause, "")), "problems")
        state.param.watch(lambda event: self.display(event.new), "result", precedence=1)

    def __panel__(self) -> pn.Column:
        return self.layout

    def display(self, result: Result) -> None:
        """Bring the controls into line with the state."""

    def report_drags(self, *sliders: Any) -> None:
        for slider in sliders:
            slider.param.watch(
                lambda event: self.state.param.update(dragging=event.new), "dragging"
            )
