"""How every loop is compiled, and how long ones are spread over cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")

# The loops are bound by memory beyond a few cores, and a server has other users to serve.
CORES = min(4, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 2)


def jit(function: F) -> F:
    """Compile on first use, and keep the result on disk where there is a place for it."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no writeable cache folder
        return cast(F, numba.njit(**options)(function))


def inline(function: F) -> F:
    """Compile a helper into its callers, so that its vectors stay in registers."""
    options: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}
    return cast(F, numba.njit(forceinline=True, **options)(function))


def in_parallel(work: Callable[[int, int], T], count: int, least: int) -> list[T]:
    """Run ``work(start, stop)`` over parts of ``range(count)``, at least ``least`` to a thread.

    Plain threads, because Numba's ``parallel=True`` aborts the process when two users call it
    at once under its fallback threading layer.
    """
    parts = min(CORES, count // least)
    if parts <= 1:
        return [work(0, count)]
    first, *others = pairwise(count * i // parts for i in range(parts + 1))
    with ThreadPoolExecutor(parts - 1) as pool:
        futures = [pool.submit(work, *part) for part in others]
        return [work(*first), *(future.result() for future in futures)]
