"""An answer on Matplotlib axes."""

from typing import Any

import numpy as np

from ..drawing import framing, palette
from ..drawing.axes import across, draw_strip, given_or_new, scale_axis
from ..wording.units import density_label
from .outline import Outline


def plot(outline: Outline, axes: Any = None) -> Any:
    axes = given_or_new(axes)
    style, view = outline.style, outline.view
    edges, heights = framing.histogram(outline.data, view, outline.step)
    axes.stairs(heights, across(edges, style), fill=True, color=palette.DATA, alpha=0.25)
    x = outline.points(view)
    curve = outline.density(x)
    if curve.any():
        axes.plot(across(x, style), curve, color=palette.DENSITY, linewidth=1.8)
    modes = np.array([mark.place for mark in outline.strip.modes])
    for places, fill in ((modes, "full"), (outline.strip.possible, "none")):
        tops = outline.density(places)
        axes.plot(across(places, style), tops, "o", color=palette.MODE, fillstyle=fill)
    scale_axis(axes, style, view)
    top = np.clip(heights.max(), curve.max(), 1.5 * curve.max() or np.inf)
    axes.set(ylim=(0, 1.1 * top), ylabel=density_label(style.unit, style.scale))
    draw_strip(axes, outline.strip, style, view)
    return axes
