"""Pages on the same example share its sample and its answer. An upload is never shared."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any
from weakref import WeakSet, WeakValueDictionary

from fkde_core.analysis.dataset import Selection
from fkde_core.analysis.result import Fit, Result
from fkde_core.cancel import checkpoint

from .sources import Draw, Source, example

SMALL = 10_000  # rows; such results outlast their pages, for the next visitor

_guard = Lock()
_turns: "WeakValueDictionary[Hashable, Any]" = WeakValueDictionary()
_sources: "WeakValueDictionary[Draw, Source]" = WeakValueDictionary()
_results: "WeakSet[Result]" = WeakSet()  # each lasts as long as a page holds it
_recent: deque[Result] = deque(maxlen=8)


@contextmanager
def turn(work: Hashable) -> Iterator[None]:
    """Of the pages that want the same work, one does it and the others find it done."""
    with _guard:
        lock = _turns.setdefault(work, Lock())
    while not lock.acquire(timeout=0.1):
        checkpoint()
    try:
        yield
    finally:
        lock.release()


def shared_source(draw: Draw) -> Source:
    with turn(draw):
        source = _sources[draw] = _sources.get(draw) or example(draw)
    return source


def shared_result(
    source: Source, selection: Selection, fit: Fit, analyse: Callable[[Result | None], Result]
) -> Result:
    """``analyse`` gets the result of another page from which it has most to gain."""

    def nearest() -> Result | None:
        with _guard:
            alike = [r for r in _results if r.table is source.table]
        alike = [result for result in alike if result.dataset.selection == selection]
        scale = fit.bounds, fit.log, fit.period
        return max(
            alike, key=lambda r: (r.fit.bounds, r.fit.log, r.fit.period) == scale, default=None
        )

    def offered(result: Result) -> Result:
        with _guard:
            _results.add(result)
            _recent.extend([result] * (source.table.rows <= SMALL))
        return result

    if source.table.rows > SMALL and nearest() is None:
        with turn((source.draw, selection)):
            if nearest() is None:
                return offered(analyse(None))
    return offered(analyse(nearest()))
