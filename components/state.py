"""Everything that one browser tab has chosen, and the estimate that follows from it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import panel as pn
import param

from fkde_core import KDE, InputError, Kernel
from fkde_core.bandwidth import Choice
from fkde_core.dataset import Selection
from fkde_core.densities import DENSITIES
from fkde_core.kde import DEFAULT_KERNEL
from fkde_core.picture import Extras

from .analysis import Analysis, Fit, analyse
from .background import Lane, compiled
from .lessons.texts import LESSONS
from .sources import Draw, File, Source, example, from_file

QUICK_ROWS = 5000  # so few are ready sooner than a progress bar could show


class State(param.Parameterized):
    analysis = param.Parameter(doc="The current Analysis; None until the first is ready.")
    kernel = param.Parameter(DEFAULT_KERNEL)
    problems = param.Dict({}, doc="A sentence for each group of controls whose input failed.")
    busy = param.String("", doc="What is being worked on.")
    dragging = param.Boolean(False)
    file = param.Parameter(doc="The File last opened, whether or not it could be read.")
    file_shown = param.Boolean(False)

    tab: Any = param.Selector(objects=["explore", "modes", "learn", "experiments"])
    view: Any = param.Selector(objects=["density", "log", "cdf"])
    order: Any = param.Selector(objects=[1, 2])
    bands = param.Boolean(False)
    gaussian = param.Boolean(False)
    classics = param.Boolean(False)
    lesson: Any = param.Selector(objects=list(LESSONS))
    score: Any = param.Selector(objects=["lscv", "mlcv"])

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._lane = Lane()
        self._asked: tuple[Callable[[], Source], Selection | None, Fit] | None = None

    @property
    def extras(self) -> Extras:
        known = self.analysis.source.truth, self.analysis.dataset.groups
        return Extras(self.order, self.view == "cdf", self.bands, self.gaussian, *known)

    def show_example(
        self, draw: Draw, selection: Selection | None = None, fit: Fit | None = None
    ) -> None:
        now = self.analysis
        if now is not None and now.source.draw and now.source.draw.example == draw.example:
            fit = fit or now.fit
        self.file = None
        quick = draw.n <= QUICK_ROWS if draw.example in DENSITIES else draw.example == "faithful"
        self._ask(
            "data", lambda: example(draw), selection, fit or Fit(), "Preparing the data", quick
        )

    def open(self, file: File, column: str | None = None) -> None:
        """A file that is read again, with other options, stays on its column."""
        now, self.file = self.analysis, file
        if now is not None and now.source.file and now.source.file.path == file.path:
            column = now.dataset.selection.column
        self._ask("data", lambda: from_file(file, column), None, Fit(), "Reading the file")

    def select(self, cause: str, **changes: Any) -> None:
        read, selection, fit = self._latest()
        if selection is None:
            return
        if "column" in changes:
            roles = {role: getattr(selection, role) for role in ("counts", "weights", "group")}
            kept = {role: name for role, name in roles.items() if name != changes["column"]}
            selection, fit = Selection(changes["column"], **kept), Fit(self._rule(fit))
        self._ask(cause, read, replace(selection, **changes), fit, "Preparing the data")

    def refit(self, cause: str, **changes: Any) -> None:
        read, selection, fit = self._latest()
        if "log" in changes:
            fit = replace(fit, bw=self._rule(fit))
        self._ask(cause, read, selection, replace(fit, **changes), "Choosing the bandwidth")

    def set_bandwidth(self, bw: float) -> None:
        now = self.analysis
        if now is None:
            return
        if self._asked is not None and isinstance(self._asked[2].bw, str) and self._only_rule():
            self._settle()
        self._redo(
            "bandwidth", replace(now, fit=replace(now.fit, bw=bw), choice=Choice(bw, "manual"))
        )

    def set_kernel(self, make: Callable[[], Kernel]) -> None:
        try:
            self.kernel = make()
        except InputError as error:
            self.complain("kernel", str(error))
            return
        if self.analysis is not None:
            self._redo("kernel", self.analysis)

    def complain(self, cause: str, text: str) -> None:
        self.problems = self.problems | {cause: text}

    @staticmethod
    def _rule(fit: Fit) -> str:
        """A bandwidth set by hand means nothing on another scale."""
        return fit.bw if isinstance(fit.bw, str) else "auto"

    def _latest(self) -> tuple[Callable[[], Source], Selection | None, Fit]:
        """What was last asked for, so that quick changes add up."""
        now = self.analysis
        return self._asked or (lambda: now.source, now.dataset.selection, now.fit)

    def _only_rule(self) -> bool:
        """Whether the work under way would change nothing but the bandwidth."""
        assert self._asked is not None
        _, selection, fit = self._asked
        now = self.analysis
        same = selection is now.dataset.selection and replace(fit, bw=now.fit.bw) == now.fit
        return bool(same)

    def _settle(self) -> None:
        self._lane.cancel()
        self._asked, self.busy = None, ""

    def _ask(
        self,
        cause: str,
        read: Callable[[], Source],
        selection: Selection | None,
        fit: Fit,
        doing: str,
        quick: bool = False,
    ) -> None:
        now, kernel = self.analysis, self.kernel

        def work() -> Analysis:
            source = read()
            return analyse(source, selection or Selection(source.column), fit, kernel, now)

        def done(analysis: Analysis) -> None:
            self._asked = None
            self.param.update(busy="", problems={})
            if analysis.doubts and (now is None or analysis.doubts != now.doubts):
                self.file_shown = True
            self._redo(cause, analysis)

        def failed(text: str) -> None:
            self._asked, self.busy = None, ""
            self.complain(cause, text)
            if self.analysis is not None:
                self.param.trigger("analysis")  # the controls go back to what is shown

        self._asked = read, selection, fit
        starting = "Compiling the estimator. Only the first start takes long"
        self.busy = f"{doing if compiled.is_set() else starting}…"
        self._lane.run(work, done, failed, quick)

    def _redo(self, cause: str, analysis: Analysis) -> None:
        """Show the analysis with the current kernel."""
        fit = analysis.fit
        try:
            kde = KDE(analysis.dataset.sample, analysis.choice.bw, self.kernel, fit.bounds, fit.log)
        except InputError as error:
            self.complain(cause, str(error))
            return
        problems = {key: text for key, text in self.problems.items() if key != cause}
        with pn.io.hold():
            self.param.update(analysis=replace(analysis, kde=kde), problems=problems)
