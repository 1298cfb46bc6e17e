"""New curves a second during a drag at n = 1e7, beside what Bokeh can paint of the same plots."""

import asyncio
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from threading import Thread
from typing import Any
from urllib.parse import urlsplit

from tests.browser.driver import Dashboard, free_port, serving

from .page import OURS, browser, until_said, visit
from .timing import table

SECONDS, ROUNDS = 2, 3
DELAY = 0.05  # seconds each way
# Each slider's stretch, as shares of its length, and the layers that it changes.
CURVES = ["density.curve", "derivative.curve"]
KERNEL = [*CURVES, "kernel.kernel", "efficiency.density_now", "efficiency.derivative_now"]
DRAGS = {
    "Bandwidth": ("Bandwidth", 0.4, 0.8, CURVES),
    "β₀": ("β₀", 0.1, 0.9, KERNEL),
    "Degree α": ("Degree α", 0.1, 0.9, KERNEL),
    "Bandwidth, too narrow for the cells": ("Bandwidth", 0.1, 0.3, CURVES),
}
# Calls `step` once a frame, and counts the frames in which the density holds a new curve.
FRAMES = """async (step, seconds) => {
  const named = (name) => [...Bokeh.documents[0].all_models].findLast((m) => m.name == name);
  const source = named("density.curve").data_source, start = performance.now();
  let [count, frame, last] = [0, 0, source.data.y];
  const go = step(named);
  while (performance.now() - start < 1000 * seconds) {
    go(frame++);
    await new Promise(requestAnimationFrame);
    count += source.data.y !== last;
    last = source.data.y;
  }
  return count / seconds;
}"""
MOVE = """(range, [low, high, seconds]) => (%s)(() => (frame) => {
  const [min, max, step] = [range.min, range.max, range.step].map(Number);
  const notches = Math.floor(((high - low) * (max - min)) / step);
  range.value = min + low * (max - min) + step * Math.abs((frame %% (2 * notches)) - notches);
  range.dispatchEvent(new Event("input"));
}, seconds)"""
PAINT = """([layers, seconds]) => (%s)((named) => {
  const sources = layers.map((name) => named(name).data_source);
  const ready = sources.map(({ data }) => [1, 0.9].map((f) => ({ ...data, y: data.y.map((y) => f * y) })));
  return (frame) => sources.forEach((s, i) => s.setv({ data: ready[i][frame %% 2] }, { sync: false }));
}, seconds)"""


@contextmanager
def delayed(address: str, port: int) -> Iterator[str]:
    """A relay on loopback that holds every byte back."""

    async def pipe(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        while piece := await reader.read(1 << 20):
            loop.call_later(DELAY, writer.write, piece)
        loop.call_later(DELAY, writer.close)

    async def relay(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        theirs = await asyncio.open_connection("127.0.0.1", urlsplit(address).port)
        await asyncio.gather(
            pipe(reader, theirs[1]), pipe(theirs[0], writer), return_exceptions=True
        )

    loop = asyncio.new_event_loop()
    Thread(target=loop.run_forever, daemon=True).start()
    starting = asyncio.start_server(relay, "127.0.0.1", port)
    server = asyncio.run_coroutine_threadsafe(starting, loop).result()
    yield f"http://localhost:{port}/app"
    loop.call_soon_threadsafe(server.close)


def _rates(app: Dashboard, label: str, low: float, high: float, layers: list[str]) -> Any:
    with app.dragging(label, low):
        time.sleep(1)
        ours = app.control("slider", label).evaluate(MOVE % FRAMES, [low, high, SECONDS])
    time.sleep(2)
    app.type("Bandwidth", 0.1 + time.time() % 0.01)
    time.sleep(1)
    return ours, app.page.evaluate(PAINT % FRAMES, [layers, SECONDS])


def rows() -> Iterator[list[str]]:
    port = free_port()
    command = *OURS[0], "--allow-websocket-origin", f"localhost:{port}"
    with (
        browser() as (chromium, folder),
        serving(folder / "log") as (near, _),
        serving(folder / "other", command) as (hidden, _),
        delayed(hidden, port) as far,
    ):
        for network, address in (("none", near), (f"{2000 * DELAY:.0f} ms", far)):
            for job, drag in DRAGS.items():
                app = visit(chromium, address + "?example=gaussian&n=10000000")
                until_said(app, "One mode")
                app.type("Bandwidth", 0.1)
                rates = [_rates(app, *drag) for _ in range(ROUNDS)]
                ours, most = (median(column) for column in zip(*rates, strict=True))
                verdict = f"≥ 75%: {'met' if ours >= 0.75 * most else 'MISSED'}"
                verdict *= "narrow" not in job  # there the server draws
                yield [job, network, f"{ours:.0f}", f"{most:.0f}", f"{ours / most:.0%}", verdict]
                app.page.close()


if __name__ == "__main__":
    table(["Slider", "Delay", "New curves", "Bokeh can paint", "Share", "Target"], rows())
