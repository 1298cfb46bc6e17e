"""The longest that any corner of the controls and links holds up the server's other users."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from tornado.httpclient import AsyncHTTPClient

from tests.browser.driver import serving

from .student import Student
from .timing import ms, table

FLAT = "beta=" + ",".join(["1"] + ["0"] * 14 + ["1e-30"])  # sixteen terms, at the widest h
BIG, ALL = "example=gaussian&n=10000000", "bands=1&gaussian=1&own=1&order=2"
BOXED = "example=uniform&n=100000&lower=0&upper=1"
CORNERS = [
    "example=faithful",
    f"{BOXED}&bw=29&alpha=0",
    f"{BOXED}&bw=29&{FLAT}&{ALL}",
    f"{BOXED}&bw=29&{FLAT}&tab=modes",
    f"{BOXED}&bw=lscv&alpha=15&view=cdf",
    f"example=uniform&n=1000000&period=0.001&bw=0.029&{FLAT}&{ALL}",
    f"{BIG}&alpha=15&{ALL}",
    f"{BIG}&bw=1e-5&alpha=15&{ALL}",
    f"{BIG}&bw=1e-100&alpha=0&{ALL}",
    f"{BIG}&bw=1e100&{FLAT}&{ALL}",
    f"{BIG}&bw=0.001&alpha=0&tab=modes",
    f"{BIG}&bw=0.00003&lower=-6&upper=6&{ALL}",
    f"{BIG}&zoom=0,1e-12&bw=5&{ALL}",
    f"{BIG}&zoom=-1e300,1e300&{ALL}",
    f"{BIG}&log=1&view=log&tab=columns",
    f"{BIG}&where=x>0&exclude=1&weights=x",
    f"example=diamonds&column=price&group=clarity&weights=carat&lower=0&upper=19000&bw=500000&{FLAT}&{ALL}",
    f"example=diamonds&column=price&group=clarity&bw=0.1&alpha=15&arrange=ridges&{ALL}",
    "example=flights&bw=mlcv&tab=modes&score=mlcv",
    "example=flights&tab=columns",
    "example=claw&n=5000&bw=1e-6&alpha=0",
    "tab=learn&lesson=bandwidth&lesson.n=20000&lesson.density=claw&lesson.bandwidth=0.02",
    "tab=learn&lesson=derivatives&lesson.density=skew&lesson.bandwidth=0.02",
    "tab=learn&lesson=recursion",
    "tab=learn&lesson=pitfalls&lesson.n=100000&lesson.case=tail&lesson.remedy=1",
    "tab=learn&lesson=real&lesson.n=3000&lesson.shape=unlike&lesson.bandwidth=0.03",
    "tab=experiments",
]


async def _longest_wait(address: str, during: Callable[[], Awaitable[object]]) -> float:
    """Of another user who asks for a small file again and again."""
    work, longest = asyncio.ensure_future(during()), 0.0
    while not work.done():
        start = time.perf_counter()
        await AsyncHTTPClient().fetch(address.replace("/app", "/favicon.ico"), request_timeout=120)
        longest = max(longest, time.perf_counter() - start)
        await asyncio.sleep(0.01)
    await work
    return longest


async def _until_idle(server: psutil.Process, most: float) -> float:
    start = time.perf_counter()
    while time.perf_counter() < start + most:
        before = sum(server.cpu_times()[:2])
        await asyncio.sleep(0.4)
        if sum(server.cpu_times()[:2]) - before < 0.2:
            break
    return time.perf_counter() - start - 0.4


async def _visit(address: str, server: psutil.Process, query: str) -> list[str]:
    student = Student()

    async def use() -> None:
        await student.open(f"{address}?{query}")
        listening = asyncio.ensure_future(student.listen())
        await student.tell_frame("maths", "ready")
        await _until_idle(server, 8)
        for alpha in (15, 0):
            await student.set_degree(alpha)
            await _until_idle(server, 2)
        listening.cancel()

    wait = await _longest_wait(address, use)
    await student.leave()
    return [
        f"`{query.replace(FLAT, 'beta=…')}`",
        ms(wait),
        f"{await _until_idle(server, 60):.1f} s",
    ]


if __name__ == "__main__":
    with TemporaryDirectory() as folder, serving(Path(folder) / "log") as (address, process):
        server = psutil.Process(process.pid)
        asyncio.run(_visit(address, server, ""))
        rows = (asyncio.run(_visit(address, server, query)) for query in CORNERS)
        table(["Link", "Longest wait for others", "Work after leaving"], rows)
        print("\nErrors:", (Path(folder) / "log").read_text().count("ERROR"))
