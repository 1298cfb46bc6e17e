"""The page in Chromium: from slider to paint, the start, the Modes tab and a large upload."""

import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import polars as pl
from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard, launch, serving, until

from .timing import table

# The command, the path of the page, and its first curve.
OURS = ("panel", "serve", "app.py", "--address", "127.0.0.1"), "/app", "density.curve"
BARE = ("panel", "serve", "benchmarks/bare_page.py", *OURS[0][3:]), "/bare_page", "curve0"

# From a key press on the focused slider to the frame after the one that paints the new curve.
WATCH = """(name) => {
  const curve = [...Bokeh.documents[0].all_models].findLast((m) => m.name == name).data_source;
  window.painted = new Promise((done) => {
    let start;
    const pressed = () => (start = performance.now());
    document.addEventListener("keydown", pressed, {once: true, capture: true});
    const changed = () => {
      curve.properties.data.change.disconnect(changed);
      requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now() - start)));
    };
    curve.properties.data.change.connect(changed);
  });
}"""


@contextmanager
def browser() -> Iterator[tuple[Any, Path]]:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        yield launch(playwright), Path(folder)


def visit(chromium: Any, address: str) -> Dashboard:
    return Dashboard(chromium.new_page(viewport={"width": 1440, "height": 900}), address)


def until_said(app: Dashboard, text: str) -> None:
    """Asks the models, as searching the whole page for text would slow what is being timed."""
    lines = "[m.data?.lines, m.data?.rows?.[0]].flat()"
    models = "[...(window.Bokeh?.documents[0]?.all_models ?? [])]"
    found = f"(text) => {models}.some((m) => {lines}.some((line) => line?.includes?.(text)))"
    app.page.wait_for_function(found, arg=text, polling=50, timeout=180_000)
    app.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")


def until_painted(app: Dashboard, layer: str) -> None:
    models = "[...(window.Bokeh?.documents[0]?.all_models ?? [])]"
    plotted = "m.name == name && m.data_source.data.x.length && Bokeh.index.find_one(m)"
    found = f"(name) => {models}.some((m) => ({plotted})?.has_finished?.())"
    app.page.wait_for_function(found, arg=layer, polling=50, timeout=180_000)
    app.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")


def simulate(app: Dashboard, n: int) -> None:
    app.says("computed in", 120)
    app.choose("Data", "Simulated (a): Gaussian")
    app.type("Sample size n", n)
    app.says(f"n = {n:,}")


def write_large_csv(path: Path) -> Path:
    values = np.random.default_rng(0).normal(size=(5_100_000, 2))
    pl.DataFrame(values, ["a", "b"]).write_csv(path)
    return path


def _step(page: Any, slider: Any, curve: str) -> float:
    slider.focus()
    page.wait_for_timeout(400)
    page.evaluate(WATCH, curve)
    page.keyboard.press("ArrowRight")
    return float(page.evaluate("window.painted")) / 1000


def slider_to_paint() -> tuple[float, float]:
    """Ours at n = 1e7 and a bare page's, as medians of steps taken in turn."""
    bare_command = "panel", "serve", "benchmarks/bare_page.py", "--address", "127.0.0.1"
    with (
        browser() as (chromium, folder),
        serving(folder / "ours") as (ours, _),
        serving(folder / "bare", bare_command) as (bare, _),
    ):
        app, peer = visit(chromium, ours), visit(chromium, bare.replace("/app", "/bare_page"))
        simulate(app, 10_000_000)
        sliders = app.control("slider", "Bandwidth"), peer.page.locator(".noUi-handle")
        steps = [
            (_step(app.page, sliders[0], "density.curve"), _step(peer.page, sliders[1], "curve0"))
            for _ in range(25)
        ]
    return median(step[0] for step in steps), median(step[1] for step in steps)


def _rows() -> Iterator[list[str]]:
    with browser() as (chromium, folder):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
        for cache in ("empty", "filled"):
            start = time.perf_counter()
            with serving(folder / "log", env=environment) as (address, _):
                app = visit(chromium, address)
                until_said(app, "K(u)")
                yield [
                    f"Command to first content, cache {cache}",
                    f"{time.perf_counter() - start:.1f} s",
                ]
                until_said(app, "computed in")
                yield [
                    f"Command to first plot, cache {cache}",
                    f"{time.perf_counter() - start:.1f} s",
                ]
                time.sleep(8)  # the study's loops compile after the rest
                app.page.close()
                if cache == "filled":
                    yield from _in_use(chromium, address, folder)


def _tree(app: Any) -> float:
    """A number that changes with the mode tree; 0 while there is none."""
    return app.model("tree.modes", "m.data_source.data.x0.reduce((a, b) => a + b, 0)") or 0


def _has_new_tree(app: Any, before: float) -> bool:
    return _tree(app) not in (0, before)


def _in_use(chromium: Any, address: str, folder: Path) -> Iterator[list[str]]:
    start = time.perf_counter()
    app = visit(chromium, address)
    until_said(app, "computed in")
    yield ["A further visit, to first plot", f"{time.perf_counter() - start:.1f} s"]
    simulate(app, 1_000_000)
    time.sleep(1)
    for job, button in (("Click on Modes", "Modes"), ("A new sample there", "New sample")):
        before, start = _tree(app), time.perf_counter()
        app.press(button)
        until(partial(_has_new_tree, app, before))
        yield [f"{job}, to map and tree, n = 1e6", f"{time.perf_counter() - start:.1f} s"]
        app.says("dip test")
    app.press("Experiments")
    app.press("Run")
    start = time.perf_counter()
    until_said(app, "Finished.")
    yield ["The default experiment", f"{time.perf_counter() - start:.1f} s"]
    app.press("Explore")
    path, start = write_large_csv(folder / "large.csv"), time.perf_counter()
    app.page.locator("input[type=file]").set_input_files(path)
    until_said(app, "n = 5,100,000")
    yield ["A CSV of 200 MB, from upload to plot", f"{time.perf_counter() - start:.1f} s"]


if __name__ == "__main__":
    table(["Job", "Time"], _rows())
