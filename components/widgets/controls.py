"""Panel's own widgets and layouts, in this page's style."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import panel as pn
import param

from ..files import asset
from .native import Fold, Tick


def _styled(**options: Any) -> dict[str, Any]:
    plain = {"stylesheets": [asset("styles/widgets.css")], "design": pn.theme.Native, "margin": 0}
    return plain | options


def box(kind: str, *children: Any, **options: Any) -> pn.Column:
    """A container that ``layout.css`` lays out by its class."""
    return pn.Column(
        *children,
        css_classes=kind.split(),
        stylesheets=[asset("styles/layout.css")],
        **{"sizing_mode": "stretch_width", "margin": 0} | options,
    )


def folded(handle: Fold, build: Callable[[], Sequence[Any]]) -> pn.Column:
    """What is inside is built when first opened. Most visits never open it."""
    layout: Any = box("stack", handle)

    def follow(event: param.parameterized.Event) -> None:
        with pn.io.hold():
            if len(layout) == 1:
                layout.append(box("stack", *build()))
            layout[1].visible = event.new

    handle.param.watch(follow, "open")
    return layout


def on_user_change(
    widget: Any, action: Callable[[Any], object] | None, name: str = "value"
) -> None:
    """Call ``action`` for a change made in the browser, and not for one made by `show`."""

    def changed(event: param.parameterized.Event) -> None:
        if action and not getattr(widget, "_showing", False):
            with pn.io.hold():
                action(event.new)

    widget.param.watch(changed, name)


def show(widget: Any, **values: Any) -> None:
    """Make a widget display the state."""
    widget._showing = True
    try:
        widget.param.update(
            {key: new for key, new in values.items() if getattr(widget, key) != new}
        )
    finally:
        widget._showing = False


def choice(
    label: str, options: Mapping[str, Any], action: Callable[[Any], None], hint: str = ""
) -> pn.widgets.Select:
    settings = _styled(sizing_mode="stretch_width", description=hint or None)
    widget = pn.widgets.Select(label=label, options=dict(options), **settings)
    on_user_change(widget, action)
    return widget


def tick(label: str, hint: str, action: Callable[[bool], None] | None) -> Tick:
    widget = Tick(label=label, hint=hint, sizing_mode=None)
    on_user_change(widget, action)
    return widget


def ticks(action: Callable[[list[str]], None]) -> pn.widgets.CheckBoxGroup:
    widget = pn.widgets.CheckBoxGroup(**_styled(sizing_mode="stretch_width"))
    on_user_change(widget, action)
    return widget


def entry(
    label: str, action: Callable[[str], None] | None, placeholder: str = ""
) -> pn.widgets.TextInput:
    settings = _styled(sizing_mode="stretch_width", placeholder=placeholder)
    widget = pn.widgets.TextInput(label=label, **settings)
    on_user_change(widget, action)
    return widget


def button(label: str, action: Callable[[], object], hint: str = "") -> pn.widgets.Button:
    widget = pn.widgets.Button(label=label, **_styled(description=hint or None))
    on_user_change(widget, lambda _: action(), "clicks")
    return widget


def switch(
    parameter: param.Parameter, labels: Mapping[str, Any], kind: str = "switch"
) -> pn.widgets.RadioButtonGroup:
    """A row of buttons that sets one parameter."""
    return pn.widgets.RadioButtonGroup.from_param(
        parameter, options=dict(labels), **_styled(css_classes=[kind])
    )


def toggle(parameter: param.Parameter, label: str, hint: str) -> Tick:
    """A box to tick that sets one parameter."""
    owner: Any = parameter.owner
    widget = tick(label, hint, lambda value: setattr(owner, str(parameter.name), value))
    show(widget, value=getattr(owner, str(parameter.name)))
    owner.param.watch(lambda event: show(widget, value=event.new), parameter.name)
    return widget


def prose(text: str, kind: str = "") -> pn.pane.Markdown:
    """Markdown with formulas. It is taken as HTML, so it is never for a user's text.

    The punctuation in a formula is escaped, or Markdown would take it for its own.
    """
    options = _styled(css_classes=["prose", *kind.split()], sizing_mode="stretch_width")
    parts = re.split(r"(\$\$.*?\$\$|\\\(.*?\\\))", text, flags=re.DOTALL)
    parts[1::2] = [re.sub(r"([^\w\s]|_)", r"\\\1", formula) for formula in parts[1::2]]
    return pn.pane.Markdown("".join(parts), disable_anchors=True, **options)
