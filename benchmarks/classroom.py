"""Thirty pages opened at once, and a hundred that change their bandwidth and kernel."""

import asyncio
import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil

from tests.browser.driver import serving

from .page import BARE, OURS
from .student import Student
from .timing import against, ms, table

ARRIVALS, STUDENTS, SECONDS = 30, 100, 20
PAUSES = 10.0, 5.0, 2.0  # mean seconds between one student's rests; the server hears of no more


async def _arrive(address: str, count: int) -> float:
    students, start = [Student() for _ in range(count)], time.perf_counter()
    await asyncio.gather(*(student.open(address) for student in students))
    seconds = time.perf_counter() - start
    for student in students:
        student.close()
    return seconds


def arrivals(log: Path) -> list[str]:
    times = []
    for command, path, _ in (OURS, BARE):
        with serving(log, command) as (address, _):
            asyncio.run(_arrive(address := address.replace("/app", path), 1))
            time.sleep(3)
            times.append(asyncio.run(_arrive(address, ARRIVALS)))
    return against(f"{ARRIVALS} pages opened at once", *times, 2)


async def _work(student: Student, n: int, pause: float, seconds: float, waits: list[float]) -> int:
    """Each has a sample size of its own. Returns how many results were not for that size."""
    strays, rng, end = 0, random.Random(n + pause), time.perf_counter() + seconds
    while (rest := rng.expovariate(1 / pause)) < end - time.perf_counter():
        await asyncio.sleep(rest)
        bw, alpha = student.bw, student.alpha
        if rng.random() < 0.5:
            bw = round(0.1 + (bw + rng.uniform(0.01, 0.2)) % 0.35, 3)
        else:
            alpha = rng.choice([other for other in range(1, 9) if other != alpha])
        wait, lines = await asyncio.wait_for(student.move(bw, alpha), 60)
        waits.append(wait)
        strays += sum(f"n = {n:,} " not in line for line in lines)
    return strays


async def _lesson(address: str, server: psutil.Process) -> list[list[str]]:
    students, lone, rows = {100_000 + i: Student() for i in range(STUDENTS)}, list[float](), []
    for n, student in students.items():
        await student.open(f"{address}?example=claw&n={n}&seed={n}&bw=0.1")
        await asyncio.wait_for(student.until_drawn(), 30)
        student.bw = 0.1
        if not lone:
            await asyncio.sleep(3)
            await _work(student, n, 0.2, 10, lone)
    await asyncio.sleep(3)
    for pause in PAUSES:
        waits: list[float] = []
        strays = await asyncio.gather(
            *(_work(student, n, pause, SECONDS, waits) for n, student in students.items())
        )
        usual, slow = np.quantile(waits, [0.5, 0.95])
        _, *verdict = against("", slow, float(np.median(lone)), 5)
        memory = f"{server.memory_info().rss / 1e9:.1f} GB"
        rows.append([f"{pause:g} s", len(waits), ms(usual), *verdict, sum(strays), memory])
    return rows


def lesson(log: Path) -> Iterator[list[str]]:
    with serving(log) as (address, server):
        yield from asyncio.run(_lesson(address, psutil.Process(server.pid)))
        text = log.read_text()
    print("\nErrors:", text.count("Traceback") - 2 * text.count("raise WebSocketClosedError"))


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        table(["Job", "Ours", "Bare", "Ratio", "Target"], [arrivals(Path(folder) / "log")])
        if "--arrivals" not in sys.argv:
            header = ["Each moves every", "Moves", "Median wait", "95%", "Alone", "Ratio", "Target"]
            table([*header, "On the wrong page", "Memory"], lesson(Path(folder) / "log"))
