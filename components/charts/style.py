"""The look of axes and grids, the same on every plot."""

import math
from typing import Any

from bokeh.models import CustomJSTickFormatter, DatetimeTicker, DatetimeTickFormatter, FixedTicker

from fkde_core.drawing import palette

from ..files import asset

_CLOCK = {"minsec": "%H:%M:%S", "minutes": "%H:%M", "hourmin": "%H:%M", "hours": "%H:%M"}


def style_figure(figure: Any, x_scale: str) -> None:
    figure.update(background_fill_alpha=0, border_fill_alpha=0, outline_line_alpha=0, title=None)
    figure.update(min_border_left=72, min_border_top=6, min_border_right=10, min_border_bottom=0)
    for grid in figure.grid:
        grid.update(grid_line_color=palette.DATA, grid_line_alpha=0.16)
    for axis in figure.axis:
        axis.update(
            axis_label_text_font_style="normal", axis_label_text_font_size="12px",
            major_label_text_font_size="11px", axis_label_standoff=4, major_tick_in=0,
            axis_line_alpha=0.4, major_tick_line_alpha=0.4, minor_tick_line_alpha=0,
        )  # fmt: skip
    figure.yaxis.ticker.desired_num_ticks = 4
    for axis in figure.axis:
        axis.formatter = CustomJSTickFormatter(code=asset("scripts/ticks.js"))
    if x_scale in ("date", "time"):
        figure.xgrid.ticker = figure.xaxis.ticker = DatetimeTicker()
        dates = {"days": "%Y-%m-%d", "months": "%b %Y"}
        formats: dict[str, Any] = _CLOCK | (dates if x_scale == "date" else {"days": "%H:%M"})
        if x_scale == "date":
            day: dict[str, Any] = dict.fromkeys([*_CLOCK, "seconds"], "%Y-%m-%d")
            formats["context"] = DatetimeTickFormatter(**day, days="", months="", years="")
        figure.xaxis.formatter = DatetimeTickFormatter(**formats)


def tick_decades(axis: Any, grid: Any, low: float, high: float) -> None:
    """Bokeh leaves a short log axis with a tick or two."""
    if not 0 < low < high * (1 - 1e-12):
        return
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    decades = math.log10(high / low)
    steps = (1, 2, 5) if decades < 1.8 else (1, 3) if decades < 3.2 else (1,)
    powers = range(first, last + 1, int(decades // 7) + 1)
    ticks = [step * 10.0**power for power in powers for step in steps]
    if decades < 0.6:  # nearly linear
        step = 10.0 ** math.floor(math.log10((high - low) / 2))
        step *= 1 if high - low < 8 * step else 2
        ticks = [i * step for i in range(math.ceil(low / step), int(high / step) + 1)]
    if getattr(axis.ticker, "ticks", None) != ticks:
        axis.ticker = grid.ticker = FixedTicker(ticks=ticks)
