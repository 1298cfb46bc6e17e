"""Ways to take the results away."""

import re
from collections.abc import Callable
from functools import partial

from fkde_core.analysis.result import PATIENT
from fkde_core.export.csv_files import curves_csv, modes_csv, rows_csv
from fkde_core.export.figure import figure_file
from fkde_core.export.report import report_html
from fkde_core.export.script import script
from fkde_core.export.snapshot import Snapshot

from ..background import Lane
from ..charts.window import Window
from ..sources import loading_call
from ..state import State
from ..widgets.controls import box, button, folded
from ..widgets.download import Download
from ..widgets.native import Fold, Text
from .section import Section

FILES: dict[str, tuple[str, Callable[[Snapshot], bytes]]] = {
    "Report (HTML)": ("report.html", report_html),
    "Figure (SVG)": ("figure.svg", partial(figure_file, kind="svg")),
    "Figure (PNG)": ("figure.png", partial(figure_file, kind="png")),
    "Curves (CSV)": ("curves.csv", curves_csv),
    "Modes (CSV)": ("modes.csv", modes_csv),
    "Rows by mode (CSV)": ("rows.csv", rows_csv),
}
SHARING = "To share an example, send the address of this page. It never holds your own data."


class ExportSection(Section):
    def __init__(self, state: State, window: Window) -> None:
        super().__init__(state, "export")
        self._window, self._lane, self._download = window, Lane(), Download()
        buttons = [button(label, partial(self._save, *file)) for label, file in FILES.items()]
        row = box("row", *buttons, button("Copy as Python", self._copy))
        parts = row, self._download, self.problem, Text(lines=[SHARING])
        self.layout[:] = [folded(Fold(label="Download and share"), *parts)]

    def _save(self, ending: str, make: Callable[[Snapshot], bytes]) -> None:
        state, result = self.state, self.state.result
        if result is None:
            return
        snapshot = Snapshot(state.source.name, result, self._window.view, state.extras)
        stem = re.sub(r"\W+", "-", result.dataset.selection.column).strip("-")[:60] or "kde"

        def work() -> bytes:
            result.peaks(PATIENT)
            return make(snapshot)

        def done(content: bytes) -> None:
            state.busy = ""
            self._download.deliver(f"{stem}-{ending}", content)

        def failed(text: str) -> None:
            state.busy = ""
            self.problem.say(text)

        self.problem.say()
        state.busy = "Preparing the download…"
        self._lane.run(work, done, failed)

    def _copy(self) -> None:
        if (result := self.state.result) is not None:
            self._download.copy(script(loading_call(self.state.source), result))
