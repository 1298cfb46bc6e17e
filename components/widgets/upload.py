"""A file picker that streams to disk.

Panel's pickers hold the whole file in memory several times over, and check its size only in the
browser. This one sends a piece at a time, each after the server has taken the one before.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fkde_core import InputError

from ..files import asset
from .native import Native

MOST_BYTES = 500_000_000


class Spool:
    """A private temporary file, deleted when nothing refers to it any more."""

    def __init__(self, name: str, size: int, pasted: bool) -> None:
        self.name, self.size, self.pasted, self.received = name, size, pasted, 0
        self._folder = tempfile.TemporaryDirectory(prefix="fkde-", ignore_cleanup_errors=True)
        self.path = Path(self._folder.name) / "upload"
        self.path.touch()

    def add(self, piece: bytes) -> None:
        with self.path.open("ab") as file:
            self.received += file.write(piece)


class Upload(Native):
    _esm = asset("scripts/upload.js")
    _debounce = 5

    def __init__(
        self,
        admit: Callable[[int], None],  # raises InputError to refuse a file of that size
        arrived: Callable[[Spool], None],
        refused: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._admit, self._arrived, self._refused = admit, arrived, refused
        self._spool: Spool | None = None
        self._ticket = 0

    def _handle_msg(self, data: dict[str, Any]) -> None:
        if "name" in data:
            self._ticket = data["ticket"]
            self._spool = Spool(str(data["name"]), int(data["size"]), bool(data.get("pasted")))
        spool = self._spool
        if spool is None or data["ticket"] != self._ticket:
            return
        piece = bytes(data.get("piece", b""))
        if data.get("unreadable"):
            self._refuse("The browser could not read that file. Was it moved or changed?")
        elif max(spool.size, spool.received + len(piece)) > MOST_BYTES:
            self._refuse(
                f"This file has {spool.size / 1e6:,.0f} MB, and uploads are limited to "
                f"{MOST_BYTES / 1e6:.0f} MB. Compress it, or keep fewer columns."
            )
        else:
            self._take(spool, piece)

    def _take(self, spool: Spool, piece: bytes) -> None:
        try:
            self._admit(max(spool.size, spool.received + len(piece)))
            spool.add(piece)
        except InputError as error:
            self._refuse(str(error))
            return
        except OSError as error:
            self._refuse(f"The server could not store the file: {error.strerror}.")
            return
        finished = spool.received >= spool.size
        self._send_msg({"ticket": self._ticket, "received": spool.received, "stop": finished})
        if finished:
            self._spool = None
            self._arrived(spool)

    def _refuse(self, text: str) -> None:
        self._spool = None
        self._send_msg({"ticket": self._ticket, "stop": True})
        self._refused(text)
