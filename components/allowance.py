"""The cap on the data that all users together may have on the server."""

import ctypes
import gc
import os
import sys
from threading import Lock, Timer
from weakref import WeakKeyDictionary

from fkde_core import InputError

CAP = float(os.environ.get("FKDE_DATA_GB") or 4) * 1e9
PER_VALUE = 40  # bytes: the numbers, their copy as given, the sorted copy and its tree, and logs
PER_FILE_BYTE = 3  # while it is read: its content, and the table made of it

_held: "WeakKeyDictionary[Allowance, dict[str, float]]" = WeakKeyDictionary()
_lock, _tidying = Lock(), Lock()


class Allowance:
    """One page's share, under several headings."""

    def claim(self, heading: str, size: float) -> None:
        """Replace the claim under that heading, unless that would pass the cap."""
        with _lock:
            own = _held.setdefault(self, {})
            rest = sum(sum(claims.values()) for claims in _held.values()) - own.get(heading, 0)
            if size > own.get(heading, 0) and rest + size > CAP:
                raise InputError(
                    f"The server holds at most {CAP / 1e9:g} GB of data for all its users, and has "
                    f"no room for {size / 1e6:,.0f} MB more. Use less data, or try again when "
                    "others have closed their pages."
                )
            own[heading] = size

    def keep(self, heading: str, instead_of: str) -> None:
        """What was claimed for work in progress now replaces what was held."""
        with _lock:
            own = _held.setdefault(self, {})
            own[instead_of] = own.pop(heading, 0)

    def release(self) -> None:
        with _lock:
            _held.pop(self, None)
        if _tidying.acquire(blocking=False):  # once for a whole class that leaves together
            timer = Timer(3, _tidy)
            timer.daemon = True
            timer.start()


def _tidy() -> None:
    """A closed page's objects refer to each other, and glibc keeps freed memory unless asked."""
    _tidying.release()
    gc.collect()
    if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "malloc_trim"):
        library.malloc_trim(0)
