"""An estimate on Matplotlib axes."""

from collections.abc import Mapping
from typing import Any

from ..sums.estimate import Estimate
from ..wording.style import Style
from . import framing, palette
from .axes import Canvas, across


def plot(estimate: Estimate, style: Style, axes: Any, line_options: Mapping[str, Any]) -> Any:
    canvas, view = Canvas(axes, style), framing.first_view(estimate)
    axes, x = canvas.axes, framing.grid(estimate, view)
    density = estimate.density(x)
    colour = canvas.line(x, density, {}, line_options)
    if len(rug := framing.rug(estimate.data, view)):
        colour = palette.DATA if canvas.fresh and not line_options else colour
        axes.vlines(across(rug, style), 0, 0.03 * density.max(), colour, lw=0.6)
    canvas.frame(view, 1.05 * density.max())
    return axes
