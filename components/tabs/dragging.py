"""Gives the browser what it needs to redraw Explore by itself while a slider moves."""

from collections.abc import Iterable

from fkde_core.export.browser import view_cells

from ..charts.chart import Chart
from ..widgets.native import Drag
from .tab import Shared

WAITING = ["density.band", "density.gaussian", "density.modes", "density.bumps", "derivative.band"]


class Dragging:
    def __init__(self, shared: Shared, charts: Iterable[Chart]) -> None:
        self._state, self._window, _ = shared
        self._charts = {chart.key: chart for chart in charts}
        self._cells_of: tuple[object, ...] = ()
        self.component = Drag(hidden=WAITING, visible=False)

    def display(self) -> None:
        """After the plots, as this tells the browser that they have caught up."""
        state, window, result = self._state, self._window, self._state.result
        shown = {"bw": 0.0, "levels": state.kernel.weights().tolist()}
        if result is not None:
            floor = self._charts["density"].figure.y_range.start / 100 * (state.view == "log")
            shown |= {"bw": result.kde.bw, "order": state.order, "floor": floor}
            cdf, split = state.view == "cdf", bool(result.dataset.groups)
            if (inputs := (result.question, window.view, cdf, split)) != self._cells_of:
                self._cells_of = inputs
                cells = None if split else view_cells(result.kde.estimate, window.view, cdf)
                self.component.cells = cells and cells | {"x": window.to_plot(cells["x"])}
        plots = {key: chart.figure.id for key, chart in self._charts.items()}
        self.component.param.update(active=True, plots=plots, shown=shown)
