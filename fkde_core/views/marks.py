"""HoloViews elements, each styled alike for Bokeh and, if that is loaded, for Matplotlib.

An element's ``name`` is its group, by which the page finds it. A ``label`` puts it in the legend.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np
from bokeh.models import PlainText

from ..wording.units import DAY

WIDTH, HEIGHT = 620, 320  # pixels, in a notebook
_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dotdash": "-."}
_MARKERS = {"circle": "o", "square": "s", "triangle": "^"}


class Frame(NamedTuple):
    """The axes of a plot. Each element carries them, so that it keeps them in any overlay."""

    x: hv.Dimension
    y: hv.Dimension
    options: Mapping[str, Any] = {}  # that both backends take, such as logx and xticks

    def curve(
        self,
        name: str,
        x: Any,
        y: Any,
        colour: str | None = None,
        label: str = "",
        dash: str = "solid",
        width: float = 2,
        tips: Mapping[str, Any] = {},
    ) -> Any:
        """With no colour, it takes the next of an overlay's. ``tips`` are shown on hover."""
        element = hv.Curve(
            (x, y, *tips.values()), self.x, self._values(tips), group=name, label=self._free(label)
        )
        own = {"color": colour} if colour else {}
        return self._styled(
            element,
            own | {"line_dash": dash, "line_width": width} | _hover(tips, "vline"),
            own
            | {"linewidth": 0.8 * width}
            | ({} if dash == "solid" else {"linestyle": _DASHES[dash]}),
        )

    def area(
        self,
        name: str,
        x: Any,
        low: Any,
        high: Any,
        colour: str,
        label: str = "",
        alpha: float = 0.2,
    ) -> Any:
        upper = self.y.clone(f"{self.y.name}_high", label=f"{self.y.label}, high")
        element = hv.Area(
            (x, low, high), self.x, [self.y, upper], group=name, label=self._free(label)
        )
        look = {"color": colour, "alpha": alpha}
        return self._styled(element, look | {"line_color": None}, look | {"linewidth": 0})

    def shapes(self, name: str, outlines: Sequence[tuple[Any, Any]], colour: str) -> Any:
        element = hv.Polygons(list(outlines), [self.x, self.y], group=name)
        bokeh = {"fill_color": colour, "fill_alpha": 0.4, "line_color": colour, "line_width": 1.3}
        return self._styled(
            element, bokeh, {"facecolor": colour, "edgecolor": colour, "alpha": 0.5}
        )

    def dots(
        self,
        name: str,
        x: Any,
        y: Any,
        colour: str,
        label: str = "",
        size: float = 9,
        marker: str = "circle",
        hollow: bool = False,
        tips: Mapping[str, Any] = {},
    ) -> Any:
        element = hv.Scatter(
            (x, y, *tips.values()), self.x, self._values(tips), group=name, label=self._free(label)
        )
        bokeh = {"color": colour, "size": size, "marker": marker, "line_width": 1.5}
        printed = {"edgecolors": colour, "s": 0.5 * size**2, "marker": _MARKERS[marker]}
        return self._styled(
            element,
            bokeh | {"fill_alpha": 0 if hollow else 1} | _hover(tips),
            printed | {"color": "none" if hollow else colour},
        )

    def strokes(
        self,
        name: str,
        ends: Sequence[Any],
        colour: str,
        label: str = "",
        dash: str = "solid",
        width: float = 1.2,
        tips: Mapping[str, Any] = {},
    ) -> Any:
        """``ends`` are x0, y0, x1 and y1."""
        element = self._with_corners(hv.Segments, name, ends, label, tips)
        return self._styled(
            element,
            {"color": colour, "line_dash": dash, "line_width": width} | _hover(tips),
            {"color": colour, "linestyle": _DASHES[dash], "linewidth": 0.8 * width},
        )

    def boxes(
        self,
        name: str,
        corners: Sequence[Any],
        colour: str,
        label: str = "",
        alpha: float = 0.25,
        tips: Mapping[str, Any] = {},
    ) -> Any:
        """``corners`` are left, bottom, right and top."""
        element = self._with_corners(hv.Rectangles, name, corners, label, tips)
        return self._styled(
            element,
            {"fill_color": colour, "fill_alpha": alpha, "line_color": None} | _hover(tips),
            {"facecolor": colour, "alpha": alpha, "linewidth": 0},
        )

    def texts(
        self,
        name: str,
        x: Any,
        y: Any,
        texts: Sequence[str],
        colour: str,
        align: str = "left",
        baseline: str = "bottom",
        bold: bool = False,
    ) -> Any:
        element = hv.Labels((x, y, list(texts)), [self.x, self.y], "text", group=name)
        bokeh = {"text_color": colour, "text_align": align, "text_baseline": baseline}
        bokeh["text_font_style"] = "bold" if bold else "normal"
        upright = "center" if baseline == "middle" else baseline
        printed = {"color": colour, "horizontalalignment": align, "verticalalignment": upright}
        return self._styled(element, bokeh | {"text_font_size": "11px"}, printed | {"size": 8})

    def overlay(self, elements: Sequence[Any]) -> Any:
        """The first at the bottom. Those with nothing to draw are left out, if any has."""
        drawn = [element for element in elements if len(element)] or elements[:1]
        return self._styled(hv.Overlay(drawn), {"legend_position": "top"}, {})

    def _free(self, label: str) -> str:
        """HoloViews would take a label that is also an axis's name for that axis's numbers."""
        return (
            f"{label} "
            if label in (self.x.name, self.x.label, self.y.name, self.y.label)
            else label
        )

    def _values(self, tips: Mapping[str, Any]) -> list[Any]:
        return [self.y, *_tip_names(tips)]

    def _with_corners(
        self, kind: Any, name: str, corners: Sequence[Any], label: str, tips: Mapping[str, Any]
    ) -> Any:
        far = [d.clone(f"{d.name}_end", label=f"{d.label}, end") for d in (self.x, self.y)]
        columns = *corners, *tips.values()
        return kind(
            columns, [self.x, self.y, *far], _tip_names(tips), group=name, label=self._free(label)
        )

    def _styled(self, element: Any, bokeh: dict[str, Any], printed: dict[str, Any]) -> Any:
        shared = {"title": "", **self.options}
        sized = {"width": WIDTH, "height": HEIGHT, "hooks": [_plain_in_bokeh], "active_tools": []}
        element = element.opts(backend="bokeh", **shared | sized | bokeh)
        if "matplotlib" in hv.Store.loaded_backends():
            sized = {"fig_size": 170, "hooks": [_plain_in_matplotlib, _dates_in_matplotlib]}
            if not (self.options.get("logx") or self.options.get("logy")):
                sized["aspect"] = WIDTH / HEIGHT  # which HoloViews gets wrong on a log axis
            element = element.opts(backend="matplotlib", **shared | sized | printed)
        return element


def _tip_names(tips: Mapping[str, Any]) -> list[str]:
    """Fixed names, since a tooltip's template would take a user's for markup."""
    return [f"tip_{i}" for i in range(len(tips))]


def _hover(tips: Mapping[str, Any], mode: str = "mouse") -> dict[str, Any]:
    if not tips:
        return {}
    fields = [(title, f"@{name}") for title, name in zip(tips, _tip_names(tips), strict=True)]
    return {"hover_tooltips": fields, "hover_mode": mode}


def _plain_in_bokeh(plot: Any, _: Any) -> None:
    """Bokeh would take a user's $$a$$ for TeX."""
    for axis in plot.state.axis:
        if isinstance(axis.axis_label, str) and axis.axis_label:
            axis.axis_label = PlainText(text=axis.axis_label)


def _plain_in_matplotlib(plot: Any, _: Any) -> None:
    """Matplotlib would take a user's $a$ for a formula, and fail on one that is not."""
    from matplotlib.collections import PatchCollection  # the page never loads Matplotlib for this
    from matplotlib.legend_handler import HandlerPolyCollection

    axes = plot.handles["axis"]
    for text in (axes.xaxis.label, axes.yaxis.label, *axes.texts):
        text.set_parse_math(False)

    def plain_legend(*given: Any, **options: Any) -> Any:
        boxes = {PatchCollection: HandlerPolyCollection()}  # which have no key before version 3.11
        legend = type(axes).legend(axes, *given, **{"handler_map": boxes} | options)
        for text in legend.get_texts():
            text.set_parse_math(False)
        return legend

    axes.legend = plain_legend  # an overlay makes its legend after its elements' hooks have run


def _dates_in_matplotlib(plot: Any, element: Any) -> None:
    """HoloViews gives it the dates of strokes and boxes in microseconds, and it counts days."""
    if (
        isinstance(element, hv.Segments | hv.Rectangles)
        and element.dimension_values(0).dtype.kind == "M"
    ):
        axes, paths = plot.handles["axis"], plot.handles["artist"].get_paths()
        for path in paths:
            path.vertices = path.vertices / [1e6 * DAY, 1]
        axes.relim()
        axes.update_datalim(np.concatenate([path.vertices for path in paths]))
        axes.autoscale_view(scaley=False)
        axes.xaxis_date()
