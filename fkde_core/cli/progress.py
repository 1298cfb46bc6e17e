"""A line on standard error that says what is being done, on a terminal and once work is long."""

import shutil
import sys
import time
from threading import Event, Thread

AFTER, EVERY = 1.0, 0.2  # seconds
ERASE = "\r\x1b[K"


class Progress:
    def __init__(self) -> None:
        self.doing = "Starting"
        self._done, self._thread = Event(), Thread(target=self._show, daemon=True)

    def __enter__(self) -> "Progress":
        if sys.stderr.isatty():
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._thread.is_alive():
            self._thread.join()

    def _show(self) -> None:
        start = time.monotonic()
        if self._done.wait(AFTER):
            return
        while not self._done.is_set():
            line = f"{self.doing}… {time.monotonic() - start:.0f} s"
            print(
                ERASE + line[: shutil.get_terminal_size().columns - 1],
                end="",
                file=sys.stderr,
                flush=True,
            )
            self._done.wait(EVERY)
        print(ERASE, end="", file=sys.stderr, flush=True)
