"""The answer's sentence, and a line on how the current curve stands to it."""

import numpy as np
import panel as pn

from fkde_core.wording import units

from ..widgets.controls import box, button, show
from ..widgets.native import Text
from .tab import Shared


class Verdict(pn.viewable.Viewer):
    def __init__(self, shared: Shared) -> None:
        super().__init__()
        self._state, self._window, self._search = shared
        self._sentence, self._line = Text(kind="answer"), Text(kind="status")
        self._go = button("", self._take_remedy)
        self._go.visible = False
        self._layout = box("verdict", self._sentence, box("remedy", self._line, self._go))

    def __panel__(self) -> pn.Column:
        return self._layout

    def display(self) -> None:
        search, result = self._search, self._state.result
        self._sentence.say(search.sentence())
        if search.answer() is None or search.peaks() is None:
            self._line.say(search.obstacle)
            show(self._go, visible=False)
            return
        _, line, remedy = result.agreement
        self._line.say(line)
        show(self._go, visible=remedy is not None)
        if remedy:
            mode, bw = remedy
            width = units.width(bw, result.dataset.unit, result.fit.log)
            show(
                self._go,
                label=f"See the mode at {result.answer.style.location(mode)} (bandwidth {width})",
            )

    def _take_remedy(self) -> None:
        result = self._state.result
        if result.has_answer and self._search.peaks() is not None and result.agreement.remedy:
            mode, bw = result.agreement.remedy
            self._state.set_bandwidth(bw)
            self._window.bring_into_view(float(result.kde.to_working(np.array(mode.location))), bw)
