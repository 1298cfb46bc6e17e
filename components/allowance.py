"""The cap on the data that all users together may have on the server."""

import ctypes
import gc
import os
import sys
from collections.abc import Callable, Hashable
from threading import Lock, RLock, Timer
from weakref import WeakKeyDictionary

from fkde_core import InputError
from fkde_core.cancel import checkpoint

CAP = float(os.environ.get("FKDE_DATA_GB") or 4) * 1e9
PER_VALUE = (
    64  # bytes: the sample, its sorted copy and its tree, its logs, and the search for modes
)

_held: "WeakKeyDictionary[Allowance, dict[str, tuple[Hashable, float]]]" = WeakKeyDictionary()
_lock, _tidying = RLock(), Lock()


class Allowance:
    """The share of one page or one upload, under several headings.

    ``give_way`` is called when another's claim does not fit, and may release this one.
    """

    def __init__(self, give_way: Callable[[], None] = lambda: None) -> None:
        self.give_way = give_way

    def claim(self, heading: str, size: float, shared: Hashable = None) -> None:
        """Replace the claim under that heading, unless that would pass the cap.

        All claims to the same ``shared`` data count once.
        """
        checkpoint()  # work that was dropped must leave no claim behind
        if self._fits(heading, size, shared):
            return
        with _lock:
            holders = list(_held)
        for holder in holders:
            holder.give_way()
        if not self._fits(heading, size, shared):
            raise InputError(
                f"The server holds at most {CAP / 1e9:g} GB of data for all its users, and has no "
                "room for these. Use less data, or try again when others have closed their pages."
            )

    def _fits(self, heading: str, size: float, shared: Hashable) -> bool:
        with _lock:
            own = _held.setdefault(self, {})
            before, old = total(), own.get(heading, (object(), 0))
            own[heading] = shared or object(), size
            if not (fits := total() <= max(CAP, before)):
                own[heading] = old
        return fits

    def settle(self, keep: bool) -> None:
        """Claims whose heading starts with "new" are for work in progress, which has ended."""
        with _lock:
            own = _held.setdefault(self, {})
            new = {heading: own.pop(heading) for heading in list(own) if heading.startswith("new")}
            own |= {f"kept {heading}": claim for heading, claim in new.items()} if keep else {}

    def release(self) -> None:
        with _lock:
            _held.pop(self, None)
        if _tidying.acquire(blocking=False):  # once for a whole class that leaves together
            timer = Timer(3, _tidy)
            timer.daemon = True
            timer.start()


def total() -> float:
    with _lock:
        claims = [claim for own in _held.values() for claim in own.values()]
    return sum(dict(sorted(claims, key=lambda claim: claim[1])).values())


def _tidy() -> None:
    """A closed page's objects refer to each other, and glibc keeps freed memory unless asked."""
    _tidying.release()
    gc.collect()
    if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "malloc_trim"):
        library.malloc_trim(0)
