"""Twenty pages move sliders for a minute, while one user uploads 200 MB and one runs the study."""

import asyncio
import random
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from tests.browser.driver import serving

from .page import browser, visit, write_large_csv
from .student import Student
from .timing import ms, table

STUDENTS, SECONDS = 20, 60
PAUSE = 1.0  # the mean number of seconds between one student's moves


async def attend(address: str, number: int, opened: list[float], waits: list[float]) -> int:
    """Each has a sample size of its own. Returns how many results were not for that size."""
    n, student, rng = 100_000 + number, Student(), random.Random(number)
    start = time.perf_counter()
    await student.open(f"{address}?example=claw&n={n}&seed={number}")
    opened.append(time.perf_counter() - start)
    while len(opened) < STUDENTS:
        await asyncio.sleep(0.1)
    strays, bw, end = 0, 0.1, time.perf_counter() + SECONDS
    while time.perf_counter() < end:
        await asyncio.sleep(rng.uniform(0, 2 * PAUSE))
        bw = round(0.1 + (bw + rng.uniform(0.01, 0.2)) % 0.4, 3)
        seconds, lines = await asyncio.wait_for(student.move(bw), 60)
        waits.append(seconds)
        strays += sum(f"n = {n:,} " not in line for line in lines)
    student.close()
    return strays


async def lesson(address: str, opened: list[float], waits: list[float]) -> int:
    return sum(await asyncio.gather(*(attend(address, i, opened, waits) for i in range(STUDENTS))))


def main() -> None:
    with browser() as (chromium, folder), serving(folder / "log") as (address, server):
        path, process = write_large_csv(folder / "large.csv"), psutil.Process(server.pid)
        analyst, teacher = visit(chromium, address), visit(chromium, address + "?tab=experiments")
        analyst.says("computed in", 120)
        time.sleep(8)
        before, opened, waits = process.memory_info().rss, list[float](), list[float]()
        with ThreadPoolExecutor(1) as pool:
            students = pool.submit(asyncio.run, lesson(address, opened, waits))
            while len(opened) < STUDENTS and not students.done():
                time.sleep(0.1)
            analyst.page.locator("input[type=file]").set_input_files(path)
            teacher.press("Run")
            analyst.says("n = 5,100,000", 180)
            teacher.says("Finished.", 180)
            during, strays = process.memory_info().rss, students.result()
        analyst.page.close()
        teacher.page.close()
        time.sleep(60)  # Bokeh waits up to 32 s for a closed page to come back
        log = (folder / "log").read_text()
        failures = log.count("Traceback") - 2 * log.count("raise WebSocketClosedError")
        sizes = [f"{size / 1e6:,.0f} MB" for size in (before, during, process.memory_info().rss)]
    rows = [
        ["All 20 pages open, when asked for at once", f"{max(opened):.0f} s"],
        ["Slider moves answered", f"{len(waits):,}"],
        [
            "Wait for a redraw: median, 95th percentile, longest",
            ", ".join(map(ms, np.quantile(waits, [0.5, 0.95, 1]))),
        ],
        ["Results on the wrong page", strays],
        ["Errors", failures + len(analyst.errors + teacher.errors)],
        ["Server's memory: before, during, a minute after closing", ", ".join(sizes)],
    ]
    table(["Measure", "Result"], rows)


if __name__ == "__main__":
    main()
