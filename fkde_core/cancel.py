"""Lets a caller abandon a long computation that runs in another thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

_stop: ContextVar[Event | None] = ContextVar("stop", default=None)


class Cancelled(Exception):
    """The result is no longer wanted."""


@contextmanager
def stopped_by(event: Event) -> Iterator[None]:
    """Within this block, `checkpoint` raises once ``event`` is set."""
    token = _stop.set(event)
    try:
        yield
    finally:
        _stop.reset(token)


def checkpoint() -> None:
    event = _stop.get()
    if event is not None and event.is_set():
        raise Cancelled
