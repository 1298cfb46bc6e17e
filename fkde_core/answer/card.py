"""An answer as a notebook shows it."""

import numpy as np

from ..drawing import framing
from ..drawing.html import card
from ..drawing.sketch import Sketch
from .finding import Finding


def answer_card(finding: Finding) -> str:
    outline = finding.outline
    view, strip = outline.view, outline.strip
    x, modes = outline.points(view), np.array([mark.place for mark in strip.modes])
    sketch = Sketch(view, outline.style)
    sketch.curve(x, outline.density(x), framing.histogram(outline.data, view, outline.step))
    sketch.dots(modes, outline.density(modes))
    sketch.spikes([spike.place for spike in strip.spikes])
    return card(str(finding), sketch.svg(), finding.table, finding.notes)
