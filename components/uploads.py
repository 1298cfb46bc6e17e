"""Uploads on the disk. Each outlasts its page for a while, so that a reload can bring it back."""

import secrets
import time
from contextlib import suppress
from threading import Lock, Timer

from fkde_core import InputError
from fkde_core.cli.scratch import own_folder

from .allowance import Allowance, make_room_with

KEPT = 15 * 60  # seconds

_lock = Lock()
_spools: dict[str, "Spool"] = {}


class Spool:
    """A private temporary file. Its ``token`` is the only way to it, and is never in a link."""

    def __init__(self, name: str, size: int, pasted: bool) -> None:
        self.name, self.size, self.pasted, self.received = name, size, pasted, 0
        self.token, self.path = secrets.token_urlsafe(), own_folder() / secrets.token_hex(8)
        self._users: set[object] = set()
        self._spare, self._until = False, 0.0
        self._allowance = Allowance()
        self._allowance.claim("file", size)
        with _lock:
            _spools[self.token] = self

    def add(self, piece: bytes) -> None:
        if self.received + len(piece) > self.size:
            raise InputError("The file changed while it was being uploaded.")
        self.path.parent.mkdir(mode=0o700, exist_ok=True)  # a system may clear old ones away
        with self.path.open("ab") as file:
            self.received += file.write(piece)

    def hold(self, user: object) -> None:
        self._users.add(user)
        self._spare = False

    def let_go(self, user: object, spare: bool) -> None:
        """A ``spare`` one was replaced or could not be read, and gives way when room is short."""
        self._users.discard(user)
        if not self._users:
            self._spare, self._until = spare, time.monotonic() + KEPT
            timer = Timer(KEPT + 0.1, _sweep)
            timer.daemon = True
            timer.start()

    def delete(self) -> None:
        with _lock:
            _spools.pop(self.token, None)
        self._allowance.release()
        with suppress(OSError):  # Windows refuses while it is being read; it goes with the folder
            self.path.unlink()

    def is_due(self, short_of_room: bool) -> bool:
        over = 0 < self._until <= time.monotonic()
        return not self._users and (over or (short_of_room and self._spare))


class Holdings:
    """The uploads that one page needs, by what it needs them for."""

    def __init__(self) -> None:
        self._held: dict[str, Spool | None] = {}

    def hold(self, role: str, spool: Spool | None, spare: bool = True) -> None:
        old, self._held[role] = self._held.get(role), spool
        if spool:
            spool.hold((self, role))
        if old and old is not spool:
            old.let_go((self, role), spare)

    def close(self) -> None:
        for role in list(self._held):
            self.hold(role, None, spare=False)


def kept(token: str) -> Spool | None:
    return _spools.get(token)


def _sweep(short_of_room: bool = False) -> None:
    with _lock:
        due = [spool for spool in _spools.values() if spool.is_due(short_of_room)]
    for spool in due:
        spool.delete()


make_room_with(lambda: _sweep(short_of_room=True))
