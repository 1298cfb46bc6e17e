"""An estimate on Matplotlib axes."""

from typing import Any

from ..sums.estimate import Estimate
from ..wording.style import Style
from ..wording.units import density_label
from . import framing, palette
from .axes import across, given_or_new, scale_axis


def plot(estimate: Estimate, style: Style, axes: Any) -> Any:
    """Takes the axes' next colour and widens their view, so that estimates can be overlaid."""
    axes, view = given_or_new(axes), framing.first_view(estimate)
    x, before = framing.grid(estimate, view), axes.get_xlim() if axes.has_data() else None
    (line,) = axes.plot(across(x, style), estimate.density(x), linewidth=1.8)
    if len(rug := framing.rug(estimate.data, view)):
        colour = line.get_color() if before else palette.DATA
        axes.vlines(
            across(rug, style), 0, 0.03, colour, lw=0.6, transform=axes.get_xaxis_transform()
        )
    scale_axis(axes, style, view)
    if before:
        low, high = axes.get_xlim()
        axes.set_xlim(min(low, before[0]), max(high, before[1]))
    axes.autoscale(axis="y")
    axes.set(ylim=(0, None), ylabel=density_label(style.unit, style.scale))
    return axes
