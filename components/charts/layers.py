"""The kinds of mark on a plot, each declared as a HoloViews element with a style."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import holoviews as hv
import numpy as np

from fkde_core.drawing.palette import DATA

_ONE = np.ones(2)


@dataclass(frozen=True)
class Layer:
    element: hv.Element
    columns: tuple[str, ...]  # of its Bokeh data source, in the order that `draw` takes them
    colour: str
    shape: str  # in the legend
    label: str = ""
    style: Mapping[str, Any] = field(default_factory=dict)
    glyph: Mapping[str, Any] = field(default_factory=dict)  # what HoloViews has no option for


def line(
    colour: str, label: str = "", dash: str = "solid", width: float = 2, **style: Any
) -> Layer:
    style |= {"color": colour, "line_dash": dash, "line_width": width}
    return Layer(hv.Curve((_ONE, _ONE)), ("x", "y"), colour, dash, label, style)


def lines(colour: str, label: str = "", width: float = 1, **style: Any) -> Layer:
    style |= {"color": colour, "line_width": width}
    return Layer(hv.Path([(_ONE, _ONE)]), ("xs", "ys"), colour, "solid", label, style)


def styled_lines() -> Layer:
    """Takes a colour and a dash for each line."""
    glyph = {"line_color": {"field": "colour"}, "line_dash": {"field": "dash"}}
    return replace(lines(DATA, width=1.8), columns=("xs", "ys", "colour", "dash"), glyph=glyph)


def area(colour: str, label: str = "", alpha: float = 0.18) -> Layer:
    """Takes an outline, such as `between` gives."""
    style = {"fill_color": colour, "fill_alpha": alpha, "line_alpha": 0}
    return Layer(hv.Area((_ONE, _ONE)), ("x", "y"), colour, "area", label, style)


def dots(
    colour: str, label: str = "", size: float = 8, marker: str = "circle", **style: Any
) -> Layer:
    style = {"color": colour, "size": size, "marker": marker} | style
    shape = "ring" if style.get("fill_alpha") == 0 else marker
    return Layer(hv.Scatter((_ONE, _ONE)), ("x", "y"), colour, shape, label, style)


def strokes(
    colour: str, label: str = "", dash: str = "solid", width: float = 1, **style: Any
) -> Layer:
    style |= {"color": colour, "line_dash": dash, "line_width": width}
    return Layer(hv.Segments([(1, 1, 1, 1)]), ("x0", "y0", "x1", "y1"), colour, dash, label, style)


def bars(colour: str, label: str = "", alpha: float = 0.2, hatch: str = "") -> Layer:
    style = {"fill_color": colour, "fill_alpha": alpha, "line_alpha": 0}
    columns = "left", "bottom", "right", "top"
    glyph = {"hatch_pattern": hatch, "hatch_color": "white", "hatch_alpha": 0.5} if hatch else {}
    shape = {"/": "area up", "\\": "area down"}.get(hatch, "area")
    return Layer(hv.Rectangles([(1, 1, 1, 1)]), columns, colour, shape, label, style, glyph)


def labels(colour: str, offset: int = 0, **style: Any) -> Layer:
    style = {"text_color": colour, "text_font_size": "11px", "text_baseline": "bottom"} | style
    element = hv.Labels([(1, 1, "")], vdims="text")
    glyph = {"x_offset": offset, "text_font": {"value": "system-ui, sans-serif"}}
    return Layer(element, ("x", "y", "text"), colour, "", "", style, glyph)


def between(x: Any, low: Any, high: Any) -> tuple[Any, Any]:
    x, low, high = np.broadcast_arrays(x, low, high)
    return np.append(x, x[::-1]), np.append(high, low[::-1])
