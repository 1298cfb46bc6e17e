"""How much to smooth."""

from fkde_core.analysis.result import Result
from fkde_core.drawing import framing
from fkde_core.wording import units
from fkde_core.wording.bandwidth import RULE_NAMES

from ..state import State
from ..widgets.controls import choice, on_user_change, show
from ..widgets.native import Slider
from .section import Section


class BandwidthSlider(Section):
    """On a phone there is a second one, under the density."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "bandwidth")
        self._slider = Slider(
            label="Bandwidth", hint="The kernel's SD: wider is smoother.",
            start=0.01, end=10, log=True, open_ended=True, drives="bw",
        )  # fmt: skip
        on_user_change(self._slider, state.set_bandwidth)
        self.report_drags(self._slider)
        self._axis: object = None
        self.layout[:] = [self._slider, self.problem]

    def display(self, result: Result) -> None:
        kde, slider = result.kde, self._slider
        if self.state.axis != self._axis:
            start, end = framing.bandwidth_range(kde.estimate)
            name, size = units.width_unit(kde.bw, result.dataset.unit, kde.axis.scale)
            show(slider, start=start, end=end, unit=name, unit_size=size)
        self._axis = self.state.axis
        show(slider, value=kde.bw, start=min(slider.start, kde.bw), end=max(slider.end, kde.bw))


class BandwidthSection(BandwidthSlider):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        rules = {label: rule for rule, label in RULE_NAMES.items()} | {"manual": "manual"}
        hint = "Chooses the bandwidth from the data. Moving the slider makes it manual."
        self._rule = choice("Rule", rules, self._choose, hint)
        self._rule.css_classes = ["follows"]
        self.layout.insert(1, self._rule)

    def _choose(self, rule: str) -> None:
        if rule == "manual":
            self.state.set_bandwidth(self._slider.value)
        else:
            self.state.refit("bandwidth", bw=rule)

    def display(self, result: Result) -> None:
        super().display(result)
        show(self._rule, value=result.fit.bw if result.fit.bw in RULE_NAMES else "manual")
