"""What a kernel's centre does to the curves."""

import numpy as np

from .kernel import Kernel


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
