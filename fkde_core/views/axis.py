"""The axes that the views share."""

from typing import Any

import holoviews as hv
import numpy as np

from ..arrays import Bounds, Floats
from ..drawing.data_axis import DataAxis
from ..drawing.ticks import labelled_ticks, log_ticks
from ..wording import units
from .marks import Frame

TICKS, DATE_TICKS = 6, 4


def along(axis: DataAxis, y: hv.Dimension, **options: Any) -> Frame:
    """The data's axis across, and ``y`` upward."""
    style = axis.style
    label = axis.label or "value"
    if not style.scale.plain:  # which also keeps a layout from linking it to a plain axis
        label += f", on {'a log' if style.scale.log else 'an asinh'} scale"
    x = hv.Dimension("value", label=label, soft_range=tuple(axis.at(axis.view)))
    if style.unit == "date":
        options["xticks"] = DATE_TICKS
    if style.scale.log:
        options["logx"] = True
    elif style.scale.asinh or style.unit == "time":
        ticks = labelled_ticks(style, axis.view, TICKS)
        options["xticks"] = list(zip(axis.at(list(ticks)).tolist(), ticks.values(), strict=True))
    return Frame(x, y, {"padding": (0, (0, 0.08))} | options)


def density_frame(axis: DataAxis) -> Frame:
    label = units.density_label(axis.style.unit, axis.style.scale)
    return along(axis, hv.Dimension("density", label=label, soft_range=(0, None)))


def bandwidth_dimension(unit: str, widths: Bounds) -> hv.Dimension:
    label = f"bandwidth, {unit}" if unit else "bandwidth"
    return hv.Dimension("bandwidth", label=label, range=widths)


def bandwidth_ticks(widths: Bounds) -> list[tuple[float, str]]:
    """Bokeh leaves a short log axis with a tick or two."""
    low, high = np.log10(widths)
    return [(width, f"{width:g}") for width in log_ticks((low, high), 8).tolist()]


def figures(values: Floats) -> list[str]:
    """For a tooltip."""
    return [f"{value:.3g}" for value in values.tolist()]
