"""One thread answers the strokes of all visitors, in turn. Work that can wait gives way to it.

Python runs one thread at a time, and dozens that take turns would cost more than they compute.
"""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any, NamedTuple, TypeVar

from mxcore.long_calls import raise_if_stopped

T = TypeVar("T")
CROWDED_FROM = 3
"""Visitors who wait at once."""
_CROWDED_FOR_SECONDS = 2.0


class _Queued(NamedTuple):
    work: Callable[[], Any]
    urgent: bool
    future: Future[Any]


class StrokeQueue:
    """Each visitor has one place. So nobody waits for more than one answer to each of the others."""

    def __init__(self) -> None:
        self._waiting: dict[Hashable, _Queued] = {}
        self._changed = threading.Condition()
        self._crowded_until = 0.0
        self._thread: threading.Thread | None = None

    @property
    def crowded(self) -> bool:
        return time.monotonic() < self._crowded_until

    def wait_for_calm(self, pause_seconds: float, stop: threading.Event) -> None:
        """For a pause, and for as many more as the server stays crowded. Raises `Stopped` if stopped."""
        while not stop.wait(pause_seconds) and self.crowded:
            pass
        raise_if_stopped(stop)

    def submit(self, visitor: Hashable, work: Callable[[], T], *, urgent: bool) -> Future[T]:
        """This takes the place of the visitor's work that still waits. Urgent work goes before all other."""
        future: Future[T] = Future()
        with self._changed:
            if visitor in self._waiting:
                self._waiting[visitor].future.cancel()
            self._waiting[visitor] = _Queued(work, urgent, future)
            if len(self._waiting) >= CROWDED_FROM:
                self._crowded_until = time.monotonic() + _CROWDED_FOR_SECONDS
            if self._thread is None:
                self._thread = threading.Thread(target=self._serve, daemon=True)
                self._thread.start()
            self._changed.notify()
        return future

    def _serve(self) -> None:
        while True:
            self._do(self._next())

    def _next(self) -> _Queued:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting)
            return self._waiting.pop(max(self._waiting, key=lambda visitor: self._waiting[visitor].urgent))

    @staticmethod
    def _do(queued: _Queued) -> None:
        if queued.future.set_running_or_notify_cancel():
            try:
                queued.future.set_result(queued.work())
            except Exception as error:
                queued.future.set_exception(error)


shared = StrokeQueue()
