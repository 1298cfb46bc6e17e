"""Hands a file to the browser a piece at a time, or text to the clipboard."""

from collections import deque
from collections.abc import Callable
from typing import Any

import param

from ..files import asset
from .native import Native

PIECE = 4_000_000  # bytes; small enough that the server's other users feel no pause


class Download(Native):
    code = param.String("", doc="The script on show.")

    _esm = asset("scripts/download.js")

    def __init__(self) -> None:
        super().__init__()
        self._files: deque[tuple[str, bytes, Callable[[], None]]] = deque()
        self._sent = 0

    def deliver(
        self, name: str, content: bytes, arrived: Callable[[], None] = lambda: None
    ) -> None:
        """After those that are on their way."""
        self._files.append((name, content, arrived))
        if len(self._files) == 1:
            self._send_piece()

    def copy(self) -> None:
        self._send_msg({"text": self.code})

    def _handle_msg(self, data: dict[str, Any]) -> None:
        if self._files and data.get("received") == self._sent:
            if self._sent == len(self._files[0][1]):
                *_, arrived = self._files.popleft()
                arrived()
                self._sent = 0
            if self._files:
                self._send_piece()

    def _send_piece(self) -> None:
        name, content, _ = self._files[0]
        piece = content[self._sent : self._sent + PIECE]
        self._send_msg({"name": name, "piece": piece, "offset": self._sent, "size": len(content)})
        self._sent += len(piece)
