"""Compiles every loop ahead of its first use, or loads it from the cache."""

import numpy as np

from .kde import KDE
from .sample import Sample


def warm_up() -> None:
    values = np.random.default_rng(0).normal(size=500)
    kde = KDE(Sample(values, weights=np.exp(values)))
    kde.cdf(values)
    kde.at_samples()
    KDE(kde.sample, 0.01).modes()
