"""What the lessons' pictures have in common: some controls, some charts and a reading."""

from collections.abc import Mapping
from typing import Any

import panel as pn

from ..charts.chart import Chart
from ..widgets.controls import box, choice, on_user_change, show, tick
from ..widgets.native import Slider, Text


class Picture(pn.viewable.Viewer):
    """``key`` prefixes the names of its charts, and ``preset`` overrides where controls start."""

    def __init__(self, key: str, preset: Mapping[str, Any]) -> None:
        super().__init__()
        self.key, self._preset = key, dict(preset)
        self.knobs: dict[str, Any] = {}
        self.buttons: list[Any] = []
        self.reading = Text(kind="reading")
        charts = self.build()
        if unknown := self._preset.keys() - self.knobs.keys():
            raise ValueError(f"The lesson {key!r} presets {unknown}; it has {list(self.knobs)}.")
        knobs = box("knobs", *self.knobs.values(), *self.buttons)
        self._layout = box(
            f"stack picture {'single' * (len(charts) == 1)}", knobs, *charts, self.reading
        )
        self.redraw()

    def __panel__(self) -> pn.Column:
        return self._layout

    def __getitem__(self, name: str) -> Any:
        return self.knobs[name].value

    def build(self) -> list[Chart]:
        """Add the controls, and return the charts."""
        raise NotImplementedError

    def redraw(self) -> None:
        raise NotImplementedError

    def add(self, name: str, widget: Any, value: Any) -> None:
        show(widget, value=self._preset.get(name, value))
        self.knobs[name] = widget

    def slider(
        self, name: str, label: str, value: float, span: tuple[float, float], **more: Any
    ) -> None:
        widget = Slider(label=label, start=span[0], end=span[1], **more)
        on_user_change(widget, lambda _: self.redraw())
        self.add(name, widget, value)

    def choice(self, name: str, label: str, options: Mapping[str, Any]) -> None:
        self.add(
            name, choice(label, options, lambda _: self.redraw()), next(iter(options.values()))
        )

    def tick(self, name: str, label: str) -> None:
        self.add(name, tick(label, "", lambda _: self.redraw()), False)
