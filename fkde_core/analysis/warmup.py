"""Compiles every loop ahead of its first use, or loads it from the cache."""

import numpy as np

from ..answer import find_modes
from ..kde import KDE
from ..kernel import Kernel
from ..sample import Sample
from ..study.methods import METHODS


def warm_up() -> None:
    values = np.random.default_rng(0).normal(size=500)
    kde = KDE(Sample(values, weights=np.exp(values)))
    kde.cdf(values)
    kde.at_samples()
    KDE(kde.sample, 0.01).modes()
    find_modes(values.round(1))
    for alpha in range(16):  # the efficiency plot shows them all
        for derivative in (0, 1):
            Kernel.optimal(alpha, derivative)


def warm_up_study() -> None:
    values = np.random.default_rng(0).normal(size=50)
    for method in METHODS.values():
        method.run(values, np.linspace(-9, 9, 50), 0.5, 0)
