"""How often the default settings count the modes rightly. Takes an optional number of runs."""

import sys
from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator

from fkde_core import KDE
from fkde_core.arrays import Floats
from fkde_core.examples.densities import DENSITIES, Density

from .timing import table

Draw = Callable[[int, Generator], Floats]
SIZES = 300, 1000, 3000, 30_000, 100_000
ONE_MODE: dict[str, Draw] = {
    "normal": lambda n, rng: rng.normal(size=n),
    "uniform": lambda n, rng: rng.uniform(0, 4, n),
    "exponential": lambda n, rng: rng.exponential(size=n),
    "t, 3 degrees of freedom": lambda n, rng: rng.standard_t(3, n),
    "lognormal": lambda n, rng: rng.lognormal(size=n),
    "a peak, then a plateau": lambda n, rng: np.where(  # the hardest case for the test
        rng.random(n) < 0.7, rng.uniform(0, 10, n), np.abs(rng.normal(0, 0.3, n))
    ),
}
SEVERAL = {
    "the paper's bimodal": (DENSITIES["bimodal"], 2),
    "claw": (DENSITIES["claw"], 5),
    "0.98 N(0, 1) + 0.02 N(5, 0.4²)": (Density("", "", ((0.98, 0, 1), (0.02, 5, 0.4))), 2),
}


def share(draw: Draw, n: int, count: int, runs: int, step: float = 0) -> float:
    """The share of samples with that many significant modes."""
    rng, hits = np.random.default_rng([n, int(100 * step)]), 0
    for _ in range(runs):
        values = np.round(draw(n, rng) / step) * step if step else draw(n, rng)
        hits += sum(mode.significant for mode in KDE(values).modes()) == count
    return hits / runs


def false_alarms(runs: int) -> Iterator[list[str]]:
    for name, draw in ONE_MODE.items():
        for step in (0, 0.1, 1):
            rates = [f"{1 - share(draw, n, 1, runs, step):.1%}" for n in SIZES]
            yield [name, str(step or "none"), *rates]


if __name__ == "__main__":
    runs, sizes = int(sys.argv[1]) if sys.argv[1:] else 400, [f"n = {n:,}" for n in SIZES]
    table(["A second mode is found in", "Rounding", *sizes], false_alarms(runs))
    table(
        ["The count is right in", *sizes],
        (
            [name, *(f"{share(density.draw, n, count, runs):.1%}" for n in SIZES)]
            for name, (density, count) in SEVERAL.items()
        ),
    )
