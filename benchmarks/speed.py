"""Every speed and memory target, each beside its peer. ``--no-browser`` leaves out the page."""

import os
import re
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from fkde_core import KDE, Kernel, Sample
from fkde_core.analysis.curves import Extras, curves_in
from fkde_core.arrays import Floats
from fkde_core.drawing import framing
from fkde_core.modes import find_peaks
from fkde_core.modes.scan import Scan

from .page import slider_to_paint
from .peers import error, grid_over, peers
from .timing import against, ms, race, table

Row = list[str]
BW = 0.05  # about what the rules choose for these normal samples


def normal(n: float) -> Floats:
    return np.random.default_rng(0).normal(size=int(n))


def against_peer(
    job: str, values: Floats, bw: float, ours: Callable[[], KDE], target: float,
    grid: Floats | None = None, weights: Floats | None = None,
) -> Row:  # fmt: skip
    points, rivals = grid_over(values, bw) if grid is None else grid, peers(values, bw, weights)
    mine, *theirs = race(lambda: ours().pdf(points), *rivals.values())
    name = list(rivals)[int(np.argmin(theirs))]
    ratio, kde = min(theirs) / mine, ours()
    errors = (
        error((points, kde.pdf(points)), values, bw, kde, weights),
        error(rivals[name](), values, bw, None, weights),
    )
    verdict = f"≥ {target:g}: {'met' if ratio >= target else 'MISSED'}" if target else ""
    return [job, ms(mine), f"{ms(min(theirs))} ({name})", f"{ratio:.1f}", verdict, *errors]


def redraws() -> Iterator[Row]:
    for size, target in (("1e6", 20), ("5e6", 4), ("1e7", 100)):
        values = normal(float(size))
        sample = Sample(values)
        yield against_peer(
            f"New bandwidth, n = {size}", values, BW, lambda s=sample: KDE(s, BW), target
        )
    values = normal(1e6)
    sample, zoom = Sample(values), np.linspace(0.5, 1, 1024)
    yield against_peer("Zoom, n = 1e6", values, BW, lambda: KDE(sample, BW), 20, zoom)
    yield against_peer(
        "New kernel, n = 1e6",
        values,
        BW,
        lambda: KDE(sample, BW, Kernel([1, 1, 0.4, 0.2, 0.05])),
        20,
    )
    weights = np.random.default_rng(1).lognormal(size=len(values))
    weighted = Sample(values, weights=weights)
    yield against_peer(
        "Survey weights, n = 1e6", values, BW, lambda: KDE(weighted, BW), 20, weights=weights
    )
    heavy = np.exp(2 * values)
    tailed, job = Sample(heavy), "Lognormal(0, 2), bw 0.01, n = 1e6"
    yield against_peer(
        job, heavy, 0.01, lambda: KDE(tailed, 0.01), 3, np.linspace(0, heavy.max(), 1024)
    )
    yield against_peer(
        "The same, zoomed to (0, 100)",
        heavy,
        0.01,
        lambda: KDE(tailed, 0.01),
        3,
        np.linspace(0, 100, 1024),
    )
    for size in ("1e6", "1e7"):
        raw = normal(float(size))
        yield against_peer(
            f"First curve, unsorted, n = {size}", raw, BW, lambda x=raw: KDE(x, BW), 1
        )
        yield against_peer("The same, with the sort and `auto`", raw, BW, lambda x=raw: KDE(x), 0)


def slider_step(sample: Sample, bw: float) -> Callable[[], object]:
    view = framing.first_view(KDE(sample, bw).estimate)

    def step() -> object:
        kde = KDE(sample, bw)
        peaks = find_peaks(kde.estimate, lattice=kde.lattice)
        return curves_in(kde, view, Extras(bands=True), peaks.places)

    return step


def comparisons() -> Iterator[Row]:
    values = normal(1e6)
    sample = Sample(np.sort(values))
    k4, k15, sort = race(
        KDE(sample, BW).at_samples,
        KDE(sample, BW, Kernel.smooth(15)).at_samples,
        lambda: np.sort(values),
    )
    yield against("At all 1e6 sample points, against `numpy.sort`", k4, sort, 3)
    yield against("The same with K15, against K4", k15, k4, 4)
    samples = Sample(normal(1e7)), Sample(normal(1e4))
    job = "Curves, bands and modes, n = 1e7 against 1e4"
    yield against(f"{job}, bw {BW}", *race(*(slider_step(s, BW) for s in samples)), 2)
    yield against(
        "The same, each at its `auto` bandwidth",
        *race(*(slider_step(s, KDE(s).bw) for s in samples)),
        2,
    )
    if "--no-browser" not in sys.argv:
        yield against("Slider to paint, n = 1e7, against a bare page", *slider_to_paint(), 1.5)


def parts_of_a_step() -> Iterator[Row]:
    for n in (1e4, 1e7):
        sample = Sample(normal(n))
        for bw in (BW, KDE(sample).bw):
            estimate = KDE(sample, bw).estimate
            x = framing.grid(estimate, framing.first_view(estimate))
            jobs = (
                partial(estimate.curves, x, [0, 1]),
                partial(estimate.squares, x, [0, 1]),
                partial(find_peaks, estimate),
            )
            yield [
                f"{n:,.0f}",
                f"{bw:.3f}",
                *map(ms, race(*jobs)),
                f"{Scan(estimate, np.inf).size:,}",
            ]


def memory() -> Row:
    values = normal(1e7)
    tracemalloc.start()
    sample = Sample(values)
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return [f"{sample.n:,}", f"{held / values.nbytes:.2f}", f"{peak / values.nbytes:.2f}"]


ASSEMBLY = """
import numpy as np
from fkde_core import KDE
from fkde_core.compiled import at_values, cells, sweep, tree
kde = KDE(np.random.default_rng(0).normal(size=50_000), 0.1)
kde.pdf(np.linspace(-5, 5, 99)), kde.at_samples()
for loop in (tree._fill, sweep.states, at_values._run, cells.power_sums):
    print("LOOP", loop.__name__, *loop.inspect_asm().values())
"""


def vectorisation() -> Iterator[Row]:
    """Compiled afresh, as cached code can't be inspected. It knows the mnemonics of x86."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        text = subprocess.check_output([sys.executable, "-c", ASSEMBLY], env=environment, text=True)
    for loop in text.split("LOOP ")[1:]:
        kinds = re.findall(r"v(?:add|sub|mul|fn?m(?:add|sub)\d+)([ps])d\s.*?%([xyz])mm", loop)
        yield [
            f"`{loop.split()[0]}`",
            *(str(kinds.count(("p", size))) for size in "zy"),
            str(sum(k[0] == "s" for k in kinds)),
        ]


if __name__ == "__main__":
    table(["Job", "Ours", "Peer", "Times faster", "Target", "Our error", "Its error"], redraws())
    table(["Job", "Ours", "Other", "Ratio", "Target"], comparisons())
    table(["n", "bw", "Curves", "Bands", "Modes", "Points scanned for modes"], parts_of_a_step())
    table(["n", "Held ÷ array (≤ 2.5)", "Peak ÷ array (≤ 4)"], [memory()])
    table(["Loop", "512-bit arithmetic", "256-bit", "Scalar"], vectorisation())
