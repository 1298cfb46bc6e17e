"""Why to believe the modes: their intervals, their fate at other bandwidths, and a second test."""

from collections.abc import Callable
from typing import Any

from fkde_core import KDE
from fkde_core.analysis.curves import NOTHING, curves_in
from fkde_core.analysis.result import LISTED, Result
from fkde_core.analysis.rule_comparison import compare_rules
from fkde_core.arrays import Floats
from fkde_core.modes import Peaks, scale_space
from fkde_core.modes.bootstrap import intervals
from fkde_core.modes.dip import dip_test
from fkde_core.wording import peaks as wording
from fkde_core.wording import units
from fkde_core.wording.bandwidth import score_notes
from fkde_core.wording.dip import dip_sentences
from fkde_core.wording.phrases import percent

from ..background import Job
from ..charts.curves import DensityChart
from ..charts.scale_space import ScoreChart, SlopeMap, TreeChart
from ..widgets.controls import box, switch
from ..widgets.native import Grid, Text
from .tab import Shared, Tab

GUIDE = (
    "On the map, a real mode is a rise followed by a fall; in the tree, it is a long bold branch. "
    "Click either, or the score, to try that bandwidth. A peak that does not stand out may still "
    "be real: these data are too few to tell. A mode's share includes the lesser peaks between its "
    "valleys. On the score, isj is improved Sheather–Jones, lscv and mlcv are least-squares and "
    "likelihood cross-validation, and d1 and d2 are for the derivatives."
)


class Modes(Tab):
    key = "modes"

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        window, choose = self.window, self._choose
        self._answer, self._problem = Text(kind="answer"), Text(kind="problem")
        self._density = DensityChart("modes-density", window)
        self._map, self._tree = SlopeMap(window, choose), TreeChart(window, choose)
        scores = {"Least squares": "lscv", "Likelihood": "mlcv"}
        self._scores = ScoreChart(window, choose, [switch(self.state.param.score, scores)])
        self._table, self._counts = Grid(), Grid(caption="Modes in view, by bandwidth")
        self._dip, self._score_notes = Text(kind="status"), Text()
        self._jobs = {
            name: Job(self._problem.say) for name in ("intervals", "map", "dip", "scores")
        }
        evidence = box("card free", self._table), box("card free", self._counts, self._dip)
        self.layout[:] = [
            self._answer,
            self._problem,
            box(
                "halves evidence",
                box("stack", self._density, self._map, self._tree),
                box("stack", *evidence, self._scores, self._score_notes),
            ),
            Text(lines=[GUIDE]),
        ]
        self._widths: Floats = NOTHING
        self._framed: tuple[Any, ...] = ()
        self.follow_estimate("score", "bands", "gaussian")

    def _choose(self, bw: float) -> None:
        self.state.set_bandwidth(float(f"{bw:.3g}"))

    def rest(self) -> None:
        for job in self._jobs.values():
            job.drop()

    def refresh(self) -> None:
        state, view = self.state, self.window.view
        result: Result = state.result
        kde, peaks = result.kde, self.search.peaks()
        new_axis = self._framed[:1] != (state.axis,)
        refit, self._framed = self._framed != (state.axis, view), (state.axis, view)
        if new_axis or not (state.dragging or self._widths[0] <= kde.bw <= self._widths[-1]):
            self._widths = scale_space.bandwidths(kde.estimate)
        if new_axis:
            for chart in (self._map, self._tree, self._scores):
                chart.clear()
        marked = self.search.marked(view)
        extras = state.extras._replace(cdf=False, order=0)
        curves = curves_in(kde, view, extras, marked.places if marked else NOTHING)
        self._density.display(curves, marked, "density", refit, state.dragging and not refit)
        self._answer.say(self.search.sentence())
        self._map.mark(kde.bw, self._widths)
        self._tree.mark(kde.bw, self._widths)
        self._scores.mark(kde.bw)

        data = result.dataset.sample, result.fit.log
        shape = *data, result.fit.bounds, kde.kernel
        self._list(result, peaks)
        self._start("map", (*shape, view, self._widths[0]), self._map_work(kde), self._show_tree)
        self._start(
            "dip",
            data,
            lambda: dip_test(kde.estimate.data, kde.lattice),
            lambda dip: self._dip.say(*dip_sentences(dip)),
        )
        rule = state.score
        self._start("scores", (*shape, rule), lambda: compare_rules(kde, rule), self._show_scores)

    def _start(
        self, job: str, inputs: Any, work: Callable[[], Any], done: Callable[[Any], None]
    ) -> None:
        """Slow work waits for the end of a drag, and the slowest for the map."""
        wait = self.state.dragging or (job == "scores" and self._jobs["map"].running)
        if self._jobs[job].update(inputs, work, done, wait):
            self._problem.say()
            if job == "map":
                self._counts.rows = [["Working…"]]

    def _list(self, result: Result, peaks: Peaks | None) -> None:
        if peaks is None:
            self._table.rows = []
            self._jobs["intervals"].drop()
            return
        kde, listed = result.kde, result.listed

        def fill(spans: Floats) -> None:
            ends = kde.from_working(spans).tolist()
            rows = wording.table(kde.as_modes(listed), result.dataset.unit, kde.bw, kde.log, ends)
            self._table.rows = rows[:1] + sorted(rows[1:], key=lambda row: row[2] == "no")
            more = len(peaks) > LISTED
            self._table.caption = f"{LISTED} of {len(peaks):,} peaks" if more else "Peaks"

        if not self._jobs["intervals"].is_for(kde):
            fill(NOTHING)
        real = listed.only(listed.significant)
        self._start("intervals", kde, lambda: intervals(kde.estimate, real), fill)

    def _map_work(self, kde: KDE) -> Callable[[], scale_space.ModeTree]:
        widths, view = self._widths, self.window.view
        show_map = self._jobs["map"].report(self._map.display)

        def work() -> scale_space.ModeTree:
            show_map(scale_space.slope_map(kde.estimate, widths, view), widths, view)
            return scale_space.ModeTree(kde.estimate, widths, view, kde.lattice)

        return work

    def _show_tree(self, tree: scale_space.ModeTree) -> None:
        self._tree.display(tree)
        unit, log = self.state.result.dataset.unit, self.state.result.fit.log
        rows = [
            [str(count), units.width(low, unit, log), units.width(high, unit, log)]
            for count, low, high in tree.runs()
        ]
        if len(tree.rows) < len(self._widths):
            rows.append(["too many peaks", "", "below that"])
        self._counts.rows = [["Modes that stand out", "From", "To"], *rows]
        spacing = percent(self._widths[1] / self._widths[0] - 1)
        self._counts.caption = f"Modes in view, at bandwidths {spacing} apart"
        self.changed()

    def _show_scores(self, found: Any) -> None:
        self._scores.display(*found)
        self._scores.mark(self.state.result.kde.bw)
        self._score_notes.say(*score_notes(found[0]))
