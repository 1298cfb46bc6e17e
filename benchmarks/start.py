"""How long the page and the command take to start, each beside the least that it could take."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from tests.browser.driver import ROOT, serving

from .page import BARE, OURS, browser, until_painted, until_said, visit
from .timing import against, table

ROUNDS = 5


def _first_plot(chromium: Any, address: str, curve: str, start: float) -> float:
    """In a browser with nothing cached."""
    app = visit(chromium, address)
    until_painted(app, curve)
    seconds = time.perf_counter() - start
    app.page.wait_for_timeout(2000)  # for the server to fall idle
    app.page.close()
    return seconds


def _warm(chromium: Any, folder: Path, environment: dict[str, str]) -> Iterator[list[str]]:
    first, further = ([], []), ([], [])
    for _ in range(ROUNDS):
        for i, (command, path, curve) in enumerate((OURS, BARE)):
            start = time.perf_counter()
            with serving(folder / "log", command, env=environment) as (address, _):
                address = address.replace("/app", path)
                first[i].append(_first_plot(chromium, address, curve, start))
                further[i].append(_first_plot(chromium, address, curve, time.perf_counter()))
    yield against("Command to first plot, caches filled", *map(median, first), 2)
    yield against("A further visit, to first plot", *map(median, further), 2)


def _command(environment: dict[str, str]) -> list[str]:
    file = str(ROOT / "assets" / "examples" / "faithful.parquet")
    jobs = ["-m", "fkde_core", "modes", file], ["-c", "import numba, polars"]
    times: tuple[list[float], ...] = [], []
    for _ in range(2 * ROUNDS):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            subprocess.run([sys.executable, *job], env=environment, check=True, capture_output=True)
            taken.append(time.perf_counter() - start)
    job = "`fkde modes` on a small file, against importing Numba and Polars"
    return against(job, *map(median, times), 1.5)


def main() -> None:
    with browser() as (chromium, folder):
        environment = dict(os.environ)
        if "--warm" not in sys.argv:
            environment["NUMBA_CACHE_DIR"] = str(folder / "cache")
            start, rows = time.perf_counter(), []
            with serving(folder / "log", env=environment) as (address, _):
                app = visit(chromium, address)
                until_painted(app, "density.draft")
                rows.append(
                    ["A first look, and the kernel's plots", f"{time.perf_counter() - start:.1f} s"]
                )
                until_painted(app, "density.curve")
                rows.append(["The estimate", f"{time.perf_counter() - start:.1f} s"])
                until_said(app, "2 modes")
                rows.append(["The answer", f"{time.perf_counter() - start:.1f} s"])
                time.sleep(20)  # the other loops compile after those
                app.page.close()
            table(["On the very first start", "Time from the command"], rows)
        rows = [*_warm(chromium, folder, environment), _command(environment)]
        table(["Job", "Ours", "Bare", "Ratio", "Target"], rows)


if __name__ == "__main__":
    main()
