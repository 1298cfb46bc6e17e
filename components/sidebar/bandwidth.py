"""How much to smooth."""

from fkde_core import framing, units
from fkde_core.bandwidth import RULES

from ..state import Analysis, State
from ..widgets.controls import choice, on_user_change, show
from ..widgets.native import Slider
from .section import Section


class BandwidthSection(Section):
    def __init__(self, state: State) -> None:
        super().__init__(state, "bandwidth")
        self._slider = Slider(
            label="Bandwidth", hint="The kernel's SD: wider is smoother.",
            start=0.01, end=10, log=True, open_ended=True,
        )  # fmt: skip
        on_user_change(self._slider, state.set_bandwidth)
        self.report_drags(self._slider)
        rules = {label: rule for rule, label in RULES.items()} | {"manual": "manual"}
        hint = "Chooses the bandwidth from the data. Moving the slider makes it manual."
        self._rule = choice("Rule", rules, self._choose, hint)
        self._shown: Analysis | None = None
        self.layout[:] = [self._slider, self._rule, self.problem]

    def _choose(self, rule: str) -> None:
        if rule == "manual":
            self.state.set_bandwidth(self._slider.value)
        else:
            self.state.refit("bandwidth", bw=rule)

    def display(self, analysis: Analysis) -> None:
        kde, slider = analysis.kde, self._slider
        if not analysis.same_axis(self._shown):
            start, end = framing.bandwidth_range(kde.estimate)
            unit = ("", 1.0) if analysis.dataset.unit == "number" else units.period(kde.bw)
            name, size = ("decades", 1.0) if kde.log else unit
            show(slider, start=start, end=end, unit=name, unit_size=size)
        self._shown = analysis
        show(slider, value=kde.bw, start=min(slider.start, kde.bw), end=max(slider.end, kde.bw))
        show(self._rule, value=analysis.fit.bw if analysis.fit.bw in RULES else "manual")
