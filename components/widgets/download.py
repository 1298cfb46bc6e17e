"""Hands a file to the browser a piece at a time, or text to the clipboard."""

from typing import Any

import param

from ..files import asset
from .native import Native

PIECE = 4_000_000  # bytes; small enough that the server's other users feel no pause


class Download(Native):
    code = param.String("", doc="The script on show.")

    _esm = asset("scripts/download.js")
    _debounce = 5

    def __init__(self) -> None:
        super().__init__()
        self._name, self._content, self._sent = "", b"", 0

    def deliver(self, name: str, content: bytes) -> None:
        self._name, self._content, self._sent = name, content, 0
        self._send_piece()

    def copy(self) -> None:
        self._send_msg({"text": self.code})

    def _handle_msg(self, data: dict[str, Any]) -> None:
        if self._content and data.get("received") == self._sent:
            self._send_piece()

    def _send_piece(self) -> None:
        piece, size = self._content[self._sent : self._sent + PIECE], len(self._content)
        self._send_msg({"name": self._name, "piece": piece, "offset": self._sent, "size": size})
        self._sent += len(piece)
        if self._sent == size:
            self._content = b""
