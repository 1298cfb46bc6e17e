"""A kernel in words: its formula, its figures, and what its centre does to the curves."""

import numpy as np

from ..kernel import Kernel
from ..kernel.polyexp import factorials
from .phrases import counted, number

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def formula(kernel: Kernel) -> str:
    """With the first coefficient that is not 0 scaled to 1."""
    beta = kernel.weights() / factorials(kernel.alpha + 1)
    scale, terms = beta[np.flatnonzero(beta)[0]], []
    for k in np.flatnonzero(beta):
        factor, power = (
            f"{beta[k] / scale:.3g}",
            "|u|" * bool(k) + str(k).translate(_RAISED) * int(k > 1),
        )
        terms.append(power if factor == "1" and k else factor + power)
    return f"K(u) = {scale:.3g} ({' + '.join(terms)}) exp(−|u|)"


def figures(kernel: Kernel) -> str:
    return (
        f"Variance {number(kernel.variance)}, roughness (∫K²) {number(kernel.roughness())}, "
        f"{counted(kernel.smoothness, 'continuous derivative')}."
    )


def cautions(kernel: Kernel) -> list[str]:
    found = []
    if kernel.smoothness == 0:
        found.append(
            "This kernel has a corner at its centre (β₀ ≠ β₁): the density has a kink at every "
            "value, its derivative jumps there, and there is no second derivative."
        )
    if kernel(np.linspace(0, 2 * kernel.sd, 200)).max() > kernel(0.0) * (1 + 1e-9):
        found.append(
            "This kernel dips at its centre: a lone value or a tight cluster shows as two peaks."
        )
    return found
