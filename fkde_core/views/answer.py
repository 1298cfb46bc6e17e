"""The answer over a histogram."""

from typing import Any

import numpy as np

from ..answer.mixture_fit import MixtureCurves
from ..answer.outline import Outline
from ..drawing import framing, palette
from ..drawing.data_axis import DataAxis
from .axis import density_frame, figures


def modes_view(outline: Outline, axis: DataAxis, label: str) -> Any:
    """With a ``label`` it is one of several, so its curve takes the next colour of the overlay."""
    frame, strip = density_frame(axis), outline.strip
    x = outline.points(axis.view)
    density = outline.density(x)
    edges, heights = framing.histogram(outline.data, axis.view, outline.step)
    top = np.clip(heights.max(), density.max(), 1.5 * density.max() or np.inf)
    edges, heights = np.clip(edges, *axis.view), np.minimum(heights, top)
    modes, spikes = (np.array([m.place for m in marks]) for marks in (strip.modes, strip.spikes))
    if not len(modes):
        x, density = x[:0], density[:0]
    bars = axis.at(edges[:-1]), 0 * heights, axis.at(edges[1:]), heights
    stalks = axis.at(spikes), 0 * spikes, axis.at(spikes), np.full(len(spikes), top)
    tips = {"value": axis.written(x), "density": figures(density)}
    mode_tips = {"mode": axis.written(modes), "share": [mark.text for mark in strip.modes]}
    spike_tips = {"value": axis.written(spikes), "share": [mark.text for mark in strip.spikes]}
    cuts, named = np.array([cut.place for cut in strip.cuts]), strip.cut_labels(axis.view)
    lines = axis.at(cuts), 0 * cuts, axis.at(cuts), np.full(len(cuts), top)
    names = axis.at([cut.place for cut in named]), np.full(len(named), top), [c.text for c in named]
    possible = axis.at(strip.possible), outline.density(strip.possible)
    return frame.overlay(
        [
            frame.boxes("histogram", bars, palette.DATA),
            frame.curve(
                "density", axis.at(x), density, None if label else palette.DENSITY, label, tips=tips
            ),
            frame.strokes("spikes", stalks, palette.SPIKE, "spike", "dashed", 1.8, spike_tips),
            frame.strokes("cutoffs", lines, palette.CUT, dash="dotted"),
            frame.texts("cutoff names", *names, palette.CUT, baseline="top"),
            frame.dots("possible", *possible, palette.MODE, "possible mode", hollow=True),
            frame.dots(
                "modes",
                axis.at(modes),
                outline.density(modes),
                palette.MODE,
                "mode",
                tips=mode_tips,
            ),
        ]
    )


def normals_view(curves: MixtureCurves, axis: DataAxis) -> Any:
    frame, x = density_frame(axis), axis.at(curves.x)
    parts = [
        frame.area(f"normal {i}", x, 0 * y, y, palette.MIXTURE)
        for i, y in enumerate(curves.parts, 1)
    ]
    whole = frame.curve(
        "mixture", x, curves.parts.sum(axis=0), palette.MIXTURE, "mixture of normals"
    )
    return frame.overlay([*parts, whole])
