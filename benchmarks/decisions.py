"""How often cut-offs and comparisons err, and what the decisions cost. Takes a number of runs."""

import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl
from sklearn.mixture import GaussianMixture

from fkde_core import Sample, compare, find_modes
from fkde_core.examples.densities import Density

from .shapes import ONE_MODE, Draw
from .timing import ms, race, table

# The lower group is N(0, 1). Each has the upper's share, mean and SD, and the sample's size.
PAIRS = (0.5, 4, 1, 200), (0.5, 5, 1, 600), (0.5, 8, 1, 200), (0.5, 3, 0.3, 500), (0.2, 8, 3, 2000)
LAWS: dict[str, Draw] = {name: ONE_MODE[name] for name in ("normal", "lognormal", "Cauchy")}
LAWS["Poisson"] = lambda n, rng: rng.poisson(3, n).astype(np.float64)
SIZES = (30, 30), (50, 1000), (2000, 2000)


def coverage(runs: int, pair: tuple[float, float, float, int]) -> list[str]:
    share, mean, sd, n = pair
    law, rng = Density("", "", ((1 - share, 0.0, 1.0), (share, mean, sd))), np.random.default_rng(n)
    x = np.linspace(0, mean, 10_000)
    valley, found = x[law.pdf(x).argmin()], []
    mass = float(law.cdf(np.array([valley]))[0])
    for answer in (find_modes(law.draw(n, rng)) for _ in range(runs)):
        if len(answer.cutoffs) == 1:
            (low, high), (least, most) = answer.cutoffs[0].interval, answer.modes[0].mass_interval
            found.append([low <= valley <= high, high - low, least <= mass <= most])
    held, width, shares = np.mean(found, axis=0)
    name = f"{share:.0%} N({mean}, {sd}²)"
    return [name, f"{n:,}", f"{held:.0%}", f"{width:.2f}", f"{shares:.0%}"]


def false_regions(runs: int, law: str) -> list[str]:
    rng = np.random.default_rng(0)

    def draw(n: int) -> Sample:
        if law == "normal, weighted":
            return Sample(rng.normal(size=n), weights=rng.lognormal(0, 0.7, n))
        return Sample(LAWS[law](n, rng))

    rates = (
        np.mean([bool(compare(draw(m), draw(n)).regions) for _ in range(runs)]) for m, n in SIZES
    )
    return [law, *(f"{rate:.1%}" for rate in rates)]


def times() -> list[list[str]]:
    rng = np.random.default_rng(0)
    values = rng.normal(2.5 * (rng.random(10**7) < 0.4))
    peer = GaussianMixture(2, random_state=0)
    ours, theirs = race(
        lambda: find_modes(values).mixture(2), partial(peer.fit, values[:, None]), rounds=1
    )
    with TemporaryDirectory() as folder:
        wells = {"well": np.arange(10**6) // 5000, "x": rng.normal(5 * (rng.random(10**6) < 0.4))}
        pl.DataFrame(wells).write_csv(path := Path(folder) / "wells.csv")
        command = [sys.executable, "-m", "fkde_core", "modes", str(path), "--column", "x"]
        run = partial(subprocess.run, check=True, capture_output=True)
        each, one = race(
            partial(run, [*command, "--each", "well"]), partial(run, command), rounds=1
        )
    return [
        ["The answer and two normals, n = 1e7", ms(ours), f"{ms(theirs)} (scikit-learn)"],
        ["`--each`, 200 samples of 5,000", ms(each), f"{ms(one)} (all as one sample)"],
    ]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 400
    with ProcessPoolExecutor() as pool:
        heading = ["N(0, 1), with", "n", "Holds the valley", "Its width", "Holds the share"]
        table(heading, pool.map(partial(coverage, count), PAIRS))
        heading = [f"A false region, of {count}", *(f"{m:,} and {n:,}" for m, n in SIZES)]
        table(heading, pool.map(partial(false_regions, count), [*LAWS, "normal, weighted"]))
    table(["Job", "Ours", "Beside"], times())
