"""An answer on Matplotlib axes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..drawing import framing, palette
from ..drawing.axes import Canvas, across, draw_strip
from .outline import Outline

MOST_STRIPS = 4  # on shared axes; more would leave the curves no room


def plot(outline: Outline, axes: Any, line_options: Mapping[str, Any]) -> Any:
    """Alone on its axes it has the page's colours. Among others it is all in one colour."""
    style, view = outline.style, outline.view
    canvas = Canvas(axes, style)
    axes, alone = canvas.axes, canvas.fresh and not line_options.keys() & {"color", "c", "label"}
    x = outline.points(view)
    curve = outline.density(x)
    usual = {"color": palette.DENSITY} if alone else {}
    colour = canvas.line(x, np.where(curve.any(), curve, np.nan), usual, line_options)
    bars, marks = (palette.DATA, palette.MODE) if alone else (colour, colour)

    edges, heights = framing.histogram(outline.data, view, outline.step)
    axes.stairs(heights, across(edges, style), fill=True, color=bars, alpha=0.25 if alone else 0.15)
    modes = np.array([mark.place for mark in outline.strip.modes])
    for places, fill in ((modes, "full"), (outline.strip.possible, "none")):
        axes.plot(across(places, style), outline.density(places), "o", color=marks, fillstyle=fill)
    top = np.clip(heights.max(), curve.max(), 1.5 * curve.max() or np.inf)
    canvas.frame(view, 1.1 * top)
    if canvas.strips < MOST_STRIPS:
        draw_strip(axes, outline.strip, style, canvas.visible(view), marks)
    return axes
