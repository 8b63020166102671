"""One thread that brings visitors the news of their jobs, and stops jobs that are overdue or abandoned."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from mxcore.ui.runtime import crowd
from mxcore.ui.runtime.job import VisitorJobs

_POLL_SECONDS = 0.05
# Over all visitors, so that news from the background never crowds out their strokes.
_SECONDS_BETWEEN_RERUNS = 0.25
# A painter's next stroke brings the news for nothing, so a crowded server waits for it.
_IDLE_SECONDS_IN_A_CROWD = 5
# Long enough for a dropped connection to come back.
ABANDONED_AFTER_SECONDS = 15


@dataclass(eq=False)
class Watched:
    jobs: VisitorJobs
    rerun: Callable[[Callable[[], bool]], None]
    """Runs the visitor's page again, if they are there and the test that it is given still holds."""
    left_at: float | None = None


class Watcher:
    def __init__(self) -> None:
        self._queue: dict[Watched, None] = {}
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None
        self._last_rerun = -_SECONDS_BETWEEN_RERUNS

    def add(self, visitor: Watched) -> None:
        with self._lock:
            visitor.left_at = None
            self._queue[visitor] = None

    def start(self) -> None:
        with self._lock:
            if self._thread is None:
                self._thread = threading.Thread(target=self._watch, daemon=True)
                self._thread.start()

    def _watch(self) -> None:
        while True:
            time.sleep(_POLL_SECONDS)
            self.look(time.monotonic())

    def look(self, now: float) -> None:
        with self._lock:
            for visitor in list(self._queue):
                for job in list(visitor.jobs.by_slot.values()):
                    job.stop_if_overdue()
                if visitor.left_at is not None:
                    visitor.rerun(lambda: True)  # if they are back, their run tells us
                    if now - visitor.left_at > ABANDONED_AFTER_SECONDS:
                        visitor.jobs.abandon()
                        del self._queue[visitor]
                elif now - self._last_rerun >= _SECONDS_BETWEEN_RERUNS and _is_due(visitor.jobs):
                    visitor.rerun(visitor.jobs.has_news)
                    self._last_rerun = now
                    self._queue[visitor] = self._queue.pop(visitor)  # to the back


def _is_due(jobs: VisitorJobs) -> bool:
    return jobs.has_news() and (not crowd.visitors.crowded or jobs.idle_seconds > _IDLE_SECONDS_IN_A_CROWD)
