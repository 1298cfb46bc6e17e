"""The four live plots."""

import time
from typing import Any

import panel as pn

from fkde_core import framing, units
from fkde_core.picture import picture_of
from fkde_core.words import counted

from ..charts.curves import DensityChart, DerivativeChart
from ..charts.kernel import EfficiencyChart, KernelChart
from ..charts.window import Window
from ..state import Analysis, State
from ..widgets.controls import box, switch
from ..widgets.native import Text


class Explore(pn.viewable.Viewer):
    def __init__(self, state: State, window: Window) -> None:
        super().__init__()
        self._state, self._window = state, window
        views = {"Density": "density", "Log y": "log", "Cumulative": "cdf"}
        self._density = DensityChart(window, [switch(state.param.view, views)])
        self._derivative = DerivativeChart(
            window, [switch(state.param.order, {"First": 1, "Second": 2})]
        )
        self._kernel, self._efficiency = KernelChart(), EfficiencyChart()
        self._status, self._notes = Text(kind="status"), Text()
        self._layout = box(
            "tab",
            box("plots", self._density, self._derivative, self._kernel, self._efficiency),
            self._status,
            self._notes,
        )
        self._framed: tuple[Any, ...] = ()
        self._shown: Analysis | None = None
        state.param.watch(self._redraw, ["analysis", "view", "order", "tab"], precedence=1)
        state.param.watch(lambda event: None if event.new else self._redraw(), "dragging")
        window.param.watch(self._redraw, "view")
        self._redraw()

    def __panel__(self) -> pn.Column:
        return self._layout

    def _redraw(self, *_: Any) -> None:
        state, view = self._state, self._window.view
        analysis: Analysis | None = state.analysis
        if state.tab != "explore" or analysis is None:
            return
        framed = view, state.view, state.order
        refit = framed != self._framed or not analysis.same_axis(self._shown)
        still = state.dragging and not refit
        self._framed, self._shown = framed, analysis
        start = time.perf_counter()
        picture = picture_of(
            analysis.kde, view, state.order, state.view == "cdf", analysis.source.truth
        )
        seconds = time.perf_counter() - start
        with pn.io.hold():
            self._density.display(picture, state.view, refit, still)
            self._derivative.display(picture, state.order, refit, still)
            self._derivative.legend.title = (
                "Derivative"
                if state.order <= state.kernel.smoothness + 1
                else "A kernel with a corner has no second derivative"
            )
            self._kernel.display(state.kernel, still)
            self._efficiency.display(state.kernel, still)
            self._status.say(self._summary(analysis, seconds))
            self._notes.say(*analysis.notes)

    def _summary(self, analysis: Analysis, seconds: float) -> str:
        kde, unit = analysis.kde, analysis.dataset.unit
        parts = [
            f"n = {kde.n:,}",
            f"bw {units.width(kde.bw, unit, kde.log)} ({analysis.choice.label})",
            f"h {units.width(kde.h, unit, kde.log)}",
            f"computed in {seconds * 1000:.1f} ms",
        ]
        if hidden := framing.outside(kde.estimate.data, self._window.view):
            parts.append(f"{counted(hidden, 'value')} outside the view")
        return " · ".join(parts)
