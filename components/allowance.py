"""The cap on the data that all users together may have on the server."""

import ctypes
import gc
import os
import sys
from collections.abc import Hashable
from threading import Lock, Timer
from weakref import WeakKeyDictionary

from fkde_core import InputError

CAP = float(os.environ.get("FKDE_DATA_GB") or 4) * 1e9
PER_VALUE = 40  # bytes: the numbers, their copy as given, the sorted copy and its tree, and logs
PER_FILE_BYTE = 3  # while it is read: its content, and the table made of it

_held: "WeakKeyDictionary[Allowance, dict[str, tuple[Hashable, float]]]" = WeakKeyDictionary()
_lock, _tidying = Lock(), Lock()


class Allowance:
    """One page's share, under several headings."""

    def claim(self, heading: str, size: float, shared: Hashable = None) -> None:
        """Replace the claim under that heading, unless that would pass the cap.

        All claims to the same ``shared`` data count once.
        """
        with _lock:
            own = _held.setdefault(self, {})
            before, old = _total(), own.get(heading, (object(), 0))
            own[heading] = shared or object(), size
            if _total() > max(CAP, before):
                own[heading] = old
                raise InputError(
                    f"The server holds at most {CAP / 1e9:g} GB of data for all its users, and has "
                    f"no room for {size / 1e6:,.0f} MB more. Use less data, or try again when "
                    "others have closed their pages."
                )

    def keep(self, heading: str, instead_of: str) -> None:
        """What was claimed for work in progress now replaces what was held."""
        with _lock:
            own = _held.setdefault(self, {})
            own[instead_of] = own.pop(heading, (object(), 0))

    def release(self) -> None:
        with _lock:
            _held.pop(self, None)
        if _tidying.acquire(blocking=False):  # once for a whole class that leaves together
            timer = Timer(3, _tidy)
            timer.daemon = True
            timer.start()


def _total() -> float:
    return sum(dict(claim for own in _held.values() for claim in own.values()).values())


def _tidy() -> None:
    """A closed page's objects refer to each other, and glibc keeps freed memory unless asked."""
    _tidying.release()
    gc.collect()
    if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "malloc_trim"):
        library.malloc_trim(0)
