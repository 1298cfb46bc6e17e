"""Timing and printing, the same for every benchmark."""

import time
from collections.abc import Callable, Iterable, Sequence


def race(*jobs: Callable[[], object], rounds: int = 15) -> list[float]:
    """Each job's best time in seconds.

    They take turns, so that all meet the same machine. A turn repeats its job for 50 ms, as a
    drag of a slider does.
    """
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for i, job in enumerate(jobs):
            end = time.perf_counter() + 0.05
            while (start := time.perf_counter()) < end:
                job()
                best[i] = min(best[i], time.perf_counter() - start)
    return best


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.0f} ms" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row as soon as it is measured."""
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def against(job: str, ours: float, other: float, most: float) -> list[str]:
    verdict = f"≤ {most:g}: {'met' if ours <= most * other else 'MISSED'}"
    return [job, ms(ours), ms(other), f"{ours / other:.2f}", verdict]
