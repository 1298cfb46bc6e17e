"""How often `find_modes` is right, and what it costs. Takes an optional number of runs."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

import numpy as np
from numpy.random import Generator

from fkde_core import KDE, Answer, find_modes
from fkde_core.arrays import Floats
from fkde_core.examples.densities import DENSITIES, Density

from .timing import race, table

Draw = Callable[[int, Generator], Floats]


def mixture(*parts: tuple[float, float, float]) -> Draw:
    """Of normals, each a weight, a mean and an SD."""
    total = sum(part[0] for part in parts)
    return Density("", "", tuple((w / total, mean, sd) for w, mean, sd in parts)).draw


def heaped(values: Floats, rng: Generator) -> Floats:
    """40% rounded to halves, and the rest to twentieths."""
    step = np.where(rng.random(len(values)) < 0.4, 0.5, 0.05)
    return np.round(np.round(values / step) * step, 2)


SIZES = 30, 100, 300, 3000, 100_000
ONE_MODE: dict[str, Draw] = {
    "normal": lambda n, rng: rng.normal(size=n),
    "uniform": lambda n, rng: rng.uniform(0, 4, n),
    "exponential": lambda n, rng: rng.exponential(size=n),
    "lognormal": lambda n, rng: rng.lognormal(size=n),
    "Cauchy": lambda n, rng: rng.standard_cauchy(n),
    "Pareto, index 0.5": lambda n, rng: rng.pareto(0.5, n),
    "plateau": lambda n, rng: np.where(
        rng.random(n) < 0.7, rng.uniform(0, 10, n), np.abs(rng.normal(0, 0.3, n))
    ),
    "stairs": lambda n, rng: rng.random(n) * rng.choice([1, 3, 10], n),
}
RECORDED: dict[str, Callable[[Floats, Generator], Floats]] = {
    "exact": lambda values, rng: values,
    "to 0.1": lambda values, rng: values.round(1),
    "to 1": lambda values, rng: values.round(),
    "heaped": heaped,
}
_AGES = (40, 95, 2), (40, 120, 2), (70, 1100, 60), (90, 1750, 60), (40, 2700, 50)
SEVERAL: dict[str, tuple[Draw, int, int]] = {  # with the sample's size and its number of modes
    "Two normals 4 SD apart": (mixture((1, 0, 1), (1, 4, 1)), 100, 2),
    "The paper's bimodal, small": (DENSITIES["bimodal"].draw, 300, 2),
    "The paper's bimodal": (DENSITIES["bimodal"].draw, 1000, 2),
    "0.98 N(0, 1) + 0.02 N(5, 0.4²)": (mixture((0.98, 0, 1), (0.02, 5, 0.4)), 1000, 2),
    "Claw": (DENSITIES["claw"].draw, 3000, 5),
    "0.9 N(2, 0.1²) + 0.1 N(80, 20²)": (mixture((0.9, 2, 0.1), (0.1, 80, 20)), 300, 2),
    "Five ages, of SD 2 to 60": (mixture(*_AGES), 100, 5),
}
PEAKS = {"normal": 0.0, "lognormal": np.exp(-1.0)}


def answers(draw: Draw, n: int, runs: int, recorded: str = "exact") -> Iterator[Answer]:
    rng = np.random.default_rng([n, runs])
    for _ in range(runs):
        yield find_modes(RECORDED[recorded](draw(n, rng), rng))


def false_rates(shape: str, recorded: str, n: int, runs: int) -> Floats:
    """Of a second clear mode, and of a possible one."""
    found = answers(ONE_MODE[shape], n, runs, recorded)
    return np.mean([(len(a.modes) > 1, bool(a.possible)) for a in found], axis=0)


def power(name: str, runs: int) -> list[str]:
    draw, n, count = SEVERAL[name]
    counts = [(len(a.modes), len(a.modes) + len(a.possible)) for a in answers(draw, n, runs)]
    return [name, f"{n:,}", *(f"{share:.0%}" for share in (np.array(counts) == count).mean(axis=0))]


def coverage(shape: str, runs: int) -> list[str]:
    def share(n: int) -> float:
        spans = [answer.modes[0].interval for answer in answers(ONE_MODE[shape], n, runs)]
        return float(np.mean([low <= PEAKS[shape] <= high for low, high in spans]))

    return [shape, *(f"{share(n):.0%}" for n in SIZES)]


def peaks(values: Floats) -> object:
    return KDE(values).modes()


def cost(name: str, draw: Draw, recorded: str = "exact") -> list[str]:
    ratios = []
    for power_of_ten in range(3, 8):
        rng = np.random.default_rng(0)
        values = RECORDED[recorded](draw(10**power_of_ten, rng), rng)
        ours, peer = race(partial(find_modes, values), partial(peaks, values), rounds=3)
        ratios.append(f"{ours / peer:.1f}")
    return [name, *ratios]


def main(runs: int) -> None:
    sizes, cases = [f"n = {n:,}" for n in SIZES], list(product(ONE_MODE, RECORDED, SIZES))
    with ProcessPoolExecutor() as pool:
        rates = np.reshape(
            list(pool.map(false_rates, *zip(*cases, strict=True), [runs] * len(cases))),
            (len(ONE_MODE), len(RECORDED), len(SIZES), 2),
        )
        powers = list(pool.map(power, SEVERAL, [runs] * len(SEVERAL)))
        covered = list(pool.map(coverage, PEAKS, [runs] * len(PEAKS)))
    table(
        ["False clear / possible, worst recording", *sizes],
        (
            [shape, *(f"{clear:.1%} / {possible:.0%}" for clear, possible in row)]
            for shape, row in zip(ONE_MODE, rates.max(axis=1), strict=True)
        ),
    )
    table(["The count is right", "n", "Clear", "With possible"], powers)
    table(["The interval holds the mode", *sizes], covered)
    table(
        ["Time over that of KDE(values).modes()", *(f"n = 1e{k}" for k in range(3, 8))],
        [
            cost("normal", ONE_MODE["normal"]),
            cost("normal, heaped", ONE_MODE["normal"], "heaped"),
            cost("lognormal", ONE_MODE["lognormal"]),
            cost("claw", DENSITIES["claw"].draw),
            cost("five ages", mixture(*_AGES)),
        ],
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
