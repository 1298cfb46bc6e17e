"""What the public ``view`` methods give. Unlike the page, they serve both backends."""

from functools import cache
from typing import Any

import holoviews as hv

from ..answer.finding import Finding
from ..answer.mixture_fit import MixtureFit
from ..arrays import Bounds
from ..axis import Axis
from ..comparing.contrast import Contrast
from ..drawing import framing
from ..drawing.data_axis import DataAxis
from ..errors import InputError
from ..kde.rule_comparison import compare_rules
from ..kde.smoothing import Smoothing
from ..modes import scale_space
from ..serving.notebook import in_a_notebook
from ..wording import units
from ..wording.phrases import listed
from .answer import modes_view, normals_view
from .axis import along, density_frame, figures
from .categories import difference_view, pair_view
from .scale_space import scores_view, sizer_view, tree_view


@cache
def load_backends() -> None:
    """A notebook also needs Bokeh's scripts, unless its user has asked HoloViews for a backend."""
    import holoviews.plotting.mpl  # noqa: F401 (importing it registers it)

    if in_a_notebook() and not getattr(hv.extension, "_loaded", False):
        hv.extension("bokeh", logo=False, inline=True)  # or Panel 1.9 asks another host for them


def data_axis(axis: Axis, view: Bounds) -> DataAxis:
    load_backends()
    return DataAxis(axis.style, view, axis.sample.name)


def estimate_view(kde: Smoothing, kind: str, label: str) -> Any:
    _check(kind, "density", "derivative", "cdf", "lscv", "mlcv")
    estimate = kde.estimate
    axis = data_axis(kde.axis, framing.first_view(estimate))
    if kind in ("lscv", "mlcv"):
        return scores_view(*compare_rules(kde, kind), _width_unit(kde))
    x = framing.grid(estimate, axis.view)
    if kind == "density":
        frame, y = density_frame(axis), estimate.density(x)
    elif kind == "derivative":
        frame, y = along(axis, hv.Dimension("slope"), padding=(0, 0.08)), estimate.curves(x, [1])[0]
    else:
        frame, y = along(axis, hv.Dimension("cdf", label="share at or below")), estimate.cdf(x)
    tips = {"value": axis.written(x), frame.y.name: figures(y)}
    return frame.curve(kind, axis.at(x), y, label=str(label), tips=tips)


def answer_view(finding: Finding, kind: str, label: str) -> Any:
    _check(kind, "modes", "sizer", "tree")
    axis = data_axis(finding.axis, finding.outline.view)
    if kind == "modes":
        return modes_view(finding.outline, axis, str(label))
    kde = Smoothing(finding.axis)
    estimate, widths = kde.estimate, scale_space.bandwidths(kde.estimate)
    if kind == "sizer":
        verdicts = scale_space.slope_map(estimate, widths, axis.view, finding.level)
        return sizer_view(verdicts, widths, axis, _width_unit(kde))
    tree = scale_space.ModeTree(estimate, widths, axis.view, kde.lattice)
    return tree_view(tree, widths, axis, _width_unit(kde))


def mixture_view(fit: MixtureFit) -> Any:
    outline = fit.finding.outline
    axis = data_axis(fit.finding.axis, outline.view)
    return modes_view(outline, axis, "") * normals_view(fit.curves(axis.view), axis)


def comparison_view(contrast: Contrast) -> Any:
    axis = data_axis(contrast.axis, contrast.view)
    return (pair_view(contrast, axis) + difference_view(contrast, axis)).cols(1)


def _width_unit(kde: Smoothing) -> tuple[str, float]:
    return units.width_unit(kde.bw, kde.style.unit, kde.axis.scale)


def _check(kind: str, *kinds: str) -> None:
    if not isinstance(kind, str) or kind not in kinds:
        raise InputError(f"There is no view {kind!r}: use {listed([*map(repr, kinds)], 'or')}.")
