"""How cost grows from n = 1e3 to 1e8. Redraws ``docs/scaling.png``; needs 6 GB of memory."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import gaussian_kde

from fkde_core import KDE, Sample

from .peers import grid_over, peers
from .speed import BW, normal
from .timing import ms, race, table

SIZES = [10**power for power in range(3, 9)]
SCIPY_MOST = 100_000  # it takes two seconds by then
STYLES = {
    "Redraw": "-o", "First curve": "-s", "Sort and tree": "-^",
    "KDEpy": "--v", "SciPy": "--D", "One read": ":x",
}  # fmt: skip


def jobs(n: int) -> dict[str, Callable[[], object]]:
    values = normal(n)
    sample, grid = Sample(values), grid_over(values, BW)
    found: dict[str, Callable[[], object]] = {
        "Redraw": lambda: KDE(sample, BW).pdf(grid),
        "First curve": lambda: KDE(values, BW).pdf(grid),
        "Sort and tree": lambda: Sample(values),
        "KDEpy": peers(values, BW)["KDEpy"],
        "One read": values.max,
    }
    return found | ({"SciPy": lambda: gaussian_kde(values, BW)(grid)} if n <= SCIPY_MOST else {})


def rows(times: dict[str, list[float]]) -> Iterator[list[str]]:
    for n in SIZES:
        work = jobs(n)
        seconds = dict(zip(work, race(*work.values(), rounds=3), strict=True))
        for name, column in times.items():
            column.append(seconds.get(name, np.nan))
        yield [f"{n:,}", *(ms(seconds[name]) if name in seconds else "" for name in times)]


if __name__ == "__main__":
    times: dict[str, list[float]] = {name: [] for name in STYLES}
    table(["n", *times], rows(times))
    figure = Figure((7, 4), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="n", ylabel="seconds")
    for name, seconds in times.items():
        axes.plot(SIZES, seconds, STYLES[name], label=name, markersize=5)
    axes.grid(alpha=0.25)
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(Path(__file__).parent.parent / "docs" / "scaling.png", dpi=110)
