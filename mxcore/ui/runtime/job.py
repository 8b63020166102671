"""One piece of slow work in a thread, and all the jobs of one visitor. No Streamlit."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from mxcore.errors import Stopped
from mxcore.ui.runtime.faults import explain
from mxcore.workers import shared_pool, time_limit_message

T = TypeVar("T")
V = TypeVar("V")
_POLL_SECONDS = 0.1
_PROGRESS_EVERY_SECONDS = 1.5


class Job(Generic[T]):
    """`work(job)` runs in a thread, must not call Streamlit, and should end soon after `stop` is set."""

    def __init__(self, key: Hashable, keep: bool = False, most_seconds: float | None = None) -> None:
        self.key = key
        self.keep = keep
        self.most_seconds = most_seconds
        self.stop = threading.Event()
        self.ended = threading.Event()
        self.value: T | None = None
        """What `work` returned, or until then what it last published."""
        self.error: str | None = None
        self.fraction: float | None = None
        self.started: float | None = None
        self.publications = 0

    @property
    def done(self) -> bool:
        return self.ended.is_set()

    @property
    def seconds(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started

    def report(self, fraction: float) -> None:
        self.fraction = min(max(fraction, 0.0), 1.0)

    def publish(self, partial: T) -> None:
        self.value = partial
        self.publications += 1

    def in_worker(self, function: Callable[..., V], *args: Any, background: bool = False) -> V:
        """`function(*args)` in a worker process, which is ended at its caps or when this job is stopped."""
        return shared_pool(background=background).run(function, *args, capped=True, stop=self.stop)

    def search(self, function: Callable[..., V], *args: Any, **listeners: Callable[[Any], object]) -> V:
        """Like `in_worker`, at low priority, for a function that takes `stop` and then returns its best."""
        return shared_pool(background=True).run(
            function, *args, capped=True, stop=self.stop, listeners=listeners
        )

    def cap_from_now(self, seconds: float) -> None:
        """For work in the job's own thread that follows a wait for workers."""
        self.most_seconds = self.seconds + seconds

    def stop_if_overdue(self) -> None:
        if self.most_seconds and self.seconds > self.most_seconds and not (self.done or self.stop.is_set()):
            self.error = time_limit_message()
            self.stop.set()

    def run(self, work: Callable[["Job[T]"], T], slots: threading.Semaphore) -> None:
        try:
            while not slots.acquire(timeout=_POLL_SECONDS):
                if self.stop.is_set():
                    raise Stopped
            try:
                self.started = time.monotonic()
                self.value = work(self)
            finally:
                slots.release()
        except Stopped:
            pass
        except Exception as error:
            self.error = explain(error)
        finally:
            self.ended.set()


class VisitorJobs:
    """Jobs by slot. The page asks for its jobs each time that it runs."""

    def __init__(self, most_at_once: int) -> None:
        self.by_slot: dict[str, Job] = {}
        self._slots = threading.Semaphore(most_at_once)
        self._seen: dict[Job, tuple[bool, int]] = {}
        """The page's jobs as it last saw them: whether done, and how many publications."""
        self._asked: dict[Job, tuple[bool, int]] = {}
        self._last_run = time.monotonic()
        self.with_progress_bar: set[Job] = set()

    def start(self, slot: str, job: Job[T], work: Callable[[Job[T]], T]) -> None:
        self.forget(slot)
        self.by_slot[slot] = job
        threading.Thread(target=job.run, args=(work, self._slots), daemon=True).start()

    def ask(self, job: Job[T]) -> Job[T]:
        self._asked.setdefault(job, (job.done, job.publications))
        return job

    def forget(self, slot: str) -> None:
        if job := self.by_slot.pop(slot, None):
            job.stop.set()

    def begin_run(self) -> None:
        self._asked = {}

    def end_run(self) -> bool:
        """Stops the jobs that the run did not ask for. Returns whether it waits for any."""
        self._seen, self._last_run = dict(self._asked), time.monotonic()
        self.with_progress_bar &= self._seen.keys()
        for slot, job in list(self.by_slot.items()):
            if not (job in self._seen or job.keep or job.done):
                self.forget(slot)
        return any(not done for done, _ in self._seen.values())

    @property
    def busy(self) -> bool:
        return not all(job.done for job in list(self.by_slot.values()))

    @property
    def idle_seconds(self) -> float:
        return time.monotonic() - self._last_run

    def has_news(self) -> bool:
        due = self.idle_seconds > _PROGRESS_EVERY_SECONDS
        return any(
            job.done or (due and (job in self.with_progress_bar or job.publications != publications))
            for job, (done, publications) in self._seen.items()
            if not done
        )

    def abandon(self) -> None:
        """The visitor has gone. Only finished work that was to be kept awaits their return."""
        for slot, job in list(self.by_slot.items()):
            if not (job.done and job.keep):
                self.forget(slot)
