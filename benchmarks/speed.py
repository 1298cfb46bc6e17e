"""A new bandwidth on a prepared sample, beside KDEpy."""

import numpy as np
from KDEpy import FFTKDE

from fkde_core import KDE, Sample

from .timing import ms, race, table

if __name__ == "__main__":
    values, grid = np.random.default_rng(0).normal(size=5_000_000), np.linspace(-7, 7, 1024)
    sample = Sample(values)
    ours, peer = race(
        lambda: KDE(sample, 0.05).pdf(grid), lambda: FFTKDE(bw=0.05).fit(values).evaluate(grid)
    )
    table(["Ours", "KDEpy", "Ratio"], [[ms(ours), ms(peer), f"{peer / ours:.0f}"]])
