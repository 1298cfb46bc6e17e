"""The kinds of mark on a plot, each a Bokeh glyph with a style."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from bokeh.models import Line, MultiLine, Patch, Quad, Scatter, Segment, Text
from bokeh.models.glyph import Glyph

from fkde_core.drawing.palette import DATA

from .style import FONT


@dataclass(frozen=True)
class Layer:
    kind: type[Glyph]
    columns: tuple[str, ...]  # of its data source, in the order that `draw` takes them
    colour: str
    shape: str  # in the legend
    label: str = ""
    style: Mapping[str, Any] = field(default_factory=dict)

    def glyph(self, size: float) -> Glyph:
        """A column named as a property of the glyph gives that property."""
        fields: Any = {name: name for name in self.columns if name in self.kind.properties()}
        return self.kind(**fields, **{**self.style, **self.sizes(size)})

    def sizes(self, size: float) -> dict[str, Any]:
        """Of its lines, dots and letters, at that many times the usual."""
        found = {key: size * self.style[key] for key in ("line_width", "size") if key in self.style}
        return found | ({"text_font_size": f"{11 * size:.0f}px"} if self.kind is Text else {})


def _stroke(colour: str, dash: str, width: float, alpha: float) -> dict[str, Any]:
    return {"line_color": colour, "line_dash": dash, "line_width": width, "line_alpha": alpha}


def line(colour: str, label: str = "", dash: str = "solid", width: float = 2) -> Layer:
    return Layer(Line, ("x", "y"), colour, dash, label, _stroke(colour, dash, width, 1))


def lines(colour: str, label: str = "", width: float = 1, alpha: float = 1) -> Layer:
    style = _stroke(colour, "solid", width, alpha)
    return Layer(MultiLine, ("xs", "ys"), colour, "solid" if alpha == 1 else "faint", label, style)


def styled_lines() -> Layer:
    """Takes a colour and a dash for each line."""
    style = {"line_color": {"field": "colour"}, "line_dash": {"field": "dash"}, "line_width": 1.8}
    return Layer(MultiLine, ("xs", "ys", "colour", "dash"), DATA, "solid", "", style)


def area(colour: str, label: str = "", alpha: float = 0.18) -> Layer:
    """Takes an outline, such as `between` gives."""
    style = {"fill_color": colour, "fill_alpha": alpha, "line_color": None}
    return Layer(Patch, ("x", "y"), colour, "area", label, style)


def dots(
    colour: str, label: str = "", size: float = 8, marker: str = "circle", **style: Any
) -> Layer:
    style = {"line_width": 1.4} | style
    style |= {"fill_color": colour, "line_color": colour, "size": size, "marker": marker}
    shape = "ring" if style.get("fill_alpha") == 0 and marker == "circle" else marker
    return Layer(Scatter, ("x", "y"), colour, shape, label, style)


def strokes(
    colour: str, label: str = "", dash: str = "solid", width: float = 1, alpha: float = 1,
    **style: Any,
) -> Layer:  # fmt: skip
    style |= _stroke(colour, dash, width, alpha)
    return Layer(Segment, ("x0", "y0", "x1", "y1"), colour, dash, label, style)


def bars(colour: str, label: str = "", alpha: float = 0.2) -> Layer:
    style = {"fill_color": colour, "fill_alpha": alpha, "line_color": None}
    shape = "band" if alpha == 1 else "area"
    return Layer(Quad, ("left", "bottom", "right", "top"), colour, shape, label, style)


def labels(colour: str, offset: int = 0, **style: Any) -> Layer:
    usual = {"text_baseline": "bottom", "text_align": "center"}
    font = {"value": FONT}
    style = usual | style | {"text_color": colour, "x_offset": offset, "text_font": font}
    return Layer(Text, ("x", "y", "text"), colour, "", "", style)


def between(x: Any, low: Any, high: Any) -> tuple[Any, Any]:
    x, low, high = np.broadcast_arrays(x, low, high)
    return np.append(x, x[::-1]), np.append(high, low[::-1])
