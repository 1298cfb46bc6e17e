"""Many pictures in little space. ``unpack.js`` undoes it.

From one setting to the next most layers stay as they are, so each array and each part is kept once.
"""

import base64
import gzip
import json
from typing import Any

import numpy as np

SCREEN_BITS = 13  # of a number's 23: a ten-thousandth of its size, which is well under a pixel


class Pack:
    def __init__(self, bits: int = SCREEN_BITS) -> None:
        self._dropped = 23 - bits
        self._arrays: dict[bytes, list[int]] = {}  # each with its start and its end
        self._parts: dict[str, int] = {}
        self._length = 0

    def part(self, value: Any) -> int:
        """Keeps anything that JSON can hold, with arrays in it too, and returns its number."""
        return self._parts.setdefault(json.dumps(value, default=self._array), len(self._parts))

    def _array(self, values: Any) -> Any:
        if not np.ndim(values):
            return values.item()
        pattern = np.asarray(values, "<f4").view("<u4")
        half = (1 << self._dropped) >> 1
        content = ((pattern + half) >> self._dropped << self._dropped).tobytes()
        if content not in self._arrays:
            self._arrays[content] = [self._length, self._length + len(values)]
            self._length += len(values)
        return {"span": self._arrays[content]}

    def packed(self, contents: Any) -> dict[str, str]:
        """``contents`` refers to the parts by their numbers."""
        text = f'{{"parts": [{",".join(self._parts)}], "contents": {json.dumps(contents)}}}'
        # Along a curve the steps are small, and their high bytes, once put together, are alike.
        steps = np.diff(np.frombuffer(b"".join(self._arrays), "<u4"), prepend=np.uint32(0))
        planes = steps.view(np.uint8).reshape(-1, 4).T.tobytes()
        return {"text": _compressed(text.encode()), "numbers": _compressed(planes)}


def _compressed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()
