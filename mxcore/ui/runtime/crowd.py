"""Strokes of many visitors queue, and work that can wait gives way to them.

Python runs one thread at a time, and dozens that take turns at every message cost more than they compute.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from mxcore.long_calls import raise_if_stopped

_CROWDED_WAIT_SECONDS = 0.2
_CROWDED_FOR_SECONDS = 2.0


class Crowd:
    def __init__(self, at_once: int = 2, most_wait_seconds: float = 2.0) -> None:
        self._places = threading.Semaphore(at_once)
        self._most_wait_seconds = most_wait_seconds
        self._crowded_until = 0.0

    @property
    def crowded(self) -> bool:
        return time.monotonic() < self._crowded_until

    def wait_for_calm(self, pause_seconds: float, stop: threading.Event) -> None:
        """For a pause, and for as many more as the server stays crowded. Raises `Stopped` if stopped."""
        while not stop.wait(pause_seconds) and self.crowded:
            pass
        raise_if_stopped(stop)

    @contextmanager
    def queued(self) -> Iterator[None]:
        """A stroke that has waited too long goes ahead, so that one slow run cannot hold up all others."""
        arrived = time.monotonic()
        placed = self._places.acquire(timeout=self._most_wait_seconds)
        if time.monotonic() - arrived > _CROWDED_WAIT_SECONDS:
            self._crowded_until = time.monotonic() + _CROWDED_FOR_SECONDS
        try:
            yield
        finally:
            if placed:
                self._places.release()


visitors = Crowd()
