"""Which data: an example or a file, and which column of it."""

from typing import Any

from fkde_core.densities import DENSITIES
from fkde_core.tables import read_table

from ..sources import EXAMPLES, LEAST_N, MOST_N, Draw, Source, from_table
from ..state import Analysis, State
from ..widgets.controls import box, button, choice, on_user_change, show
from ..widgets.native import Slider, Text
from ..widgets.upload import Spool, Upload
from .section import Section

TITLES = {example.title: key for key, example in EXAMPLES.items()} | {
    f"Simulated ({density.letter}): {density.name}": key for key, density in DENSITIES.items()
}


class DataSection(Section):
    def __init__(self, state: State) -> None:
        super().__init__(state, "data")
        self._draw = Draw()
        self._example = choice("Data", TITLES, lambda key: self._ask(example=key))
        self._column = choice("Column", {}, lambda name: state.select(column=name))
        self._size = Slider(
            label="Sample size n", start=LEAST_N, end=MOST_N, step=1, log=True, value=self._draw.n
        )
        on_user_change(self._size, lambda n: self._ask(n=min(max(round(n), LEAST_N), MOST_N)))
        again = button("New sample", lambda: self._ask(seed=self._draw.seed + 1))
        self._simulation = box("stack", self._size, again, visible=False)
        self._credit = Text()
        upload = Upload(self._arrived, lambda text: state.complain("data", text))
        self.layout[:] = [
            self._example,
            self._credit,
            self._simulation,
            upload,
            self.problem,
            self._column,
        ]

    def _ask(self, **changes: Any) -> None:
        if changes.get("example") != "":
            self._draw = self._draw._replace(**changes)
            self.state.show_example(self._draw)

    def _arrived(self, spool: Spool) -> None:
        def read() -> Source:
            return from_table(spool.name, read_table(spool.path))

        self.state.load(read)

    def display(self, analysis: Analysis) -> None:
        source = analysis.source
        self._draw = source.draw or self._draw
        own = {} if source.draw else {f"File: {source.name}": ""}
        show(self._example, options=own | TITLES, value=source.draw.example if source.draw else "")
        names = {name: name for name in source.table.measured}
        column = analysis.dataset.selection.column
        show(self._column, options=names, value=column, visible=source.truth is None)
        show(self._size, value=self._draw.n)
        self._simulation.visible = source.truth is not None
        self._credit.say(source.credit)
