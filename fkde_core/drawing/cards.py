"""An estimate and a kernel, as a notebook shows them."""

from collections.abc import Iterable

import numpy as np

from ..kernel import Kernel
from ..sums.estimate import Estimate
from ..values.scale import PLAIN
from ..wording import kernels
from ..wording.phrases import number
from ..wording.style import Style
from . import framing, palette
from .html import card
from .sketch import Sketch

KERNEL_VIEW = 4  # standard deviations on either side


def estimate_card(estimate: Estimate, style: Style, n: int, rule: str, notes: Iterable[str]) -> str:
    view = framing.first_view(estimate)
    x, sketch = framing.grid(estimate, view), Sketch(view, style)
    sketch.curve(x, estimate.density(x))
    rows = [
        ["n", "Bandwidth", "Rule", "Kernel"],
        [f"{n:,}", style.width(estimate.bw), rule, repr(estimate.kernel)],
    ]
    return card("Kernel density estimate", sketch.svg(), rows, notes)


def kernel_card(kernel: Kernel) -> str:
    reach = KERNEL_VIEW * kernel.sd
    u, sketch = np.linspace(-reach, reach, 241), Sketch((-reach, reach), Style("number", PLAIN))
    sketch.curve(u, kernel(u), colour=palette.KERNEL)
    figures = {
        "Degree α": str(kernel.alpha),
        "Variance": number(kernel.variance),
        "Roughness": number(kernel.roughness()),
        "Continuous derivatives": str(kernel.smoothness),
        "Efficiency": f"{kernel.efficiency():.1%}",
    }
    rows = [list(figures), list(figures.values())]
    return card(kernels.formula(kernel), sketch.svg(), rows, kernels.cautions(kernel))
