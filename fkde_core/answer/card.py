"""An answer as a notebook shows it."""

import numpy as np

from ..drawing import framing, palette
from ..drawing.html import card
from ..drawing.sketch import Sketch
from .finding import Finding
from .mixture_fit import MixtureFit


def answer_card(finding: Finding) -> str:
    outline = finding.outline
    view, strip = outline.view, outline.strip
    x, modes = outline.points(view), np.array([mark.place for mark in strip.modes])
    sketch = Sketch(view, outline.style)
    sketch.curve(x, outline.density(x), framing.histogram(outline.data, view, outline.step))
    sketch.dots(modes, outline.density(modes))
    sketch.spikes([spike.place for spike in strip.spikes])
    sketch.spikes([cut.place for cut in strip.cuts], palette.CUT)
    return card(str(finding), sketch.svg(), finding.table, finding.notes)


def mixture_card(fit: MixtureFit) -> str:
    outline = fit.finding.outline
    view = outline.view
    (x, parts), sketch = fit.curves(view), Sketch(view, outline.style)
    sketch.curve(x, parts.sum(axis=0), framing.histogram(outline.data, view, outline.step))
    for part in parts:
        sketch.curve(x, part, colour=palette.MIXTURE)
    return card(str(fit), sketch.svg(), fit.table, [])
