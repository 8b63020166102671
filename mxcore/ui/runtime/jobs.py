"""Slow work beside the page. A page asks for it on every run, and is run again when there is news."""

import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mxcore.errors import Stopped
from mxcore.settings import limits
from mxcore.ui.runtime import session, waking
from mxcore.ui.widgets.messages import explain, plain, show_error

T = TypeVar("T")
_POLL_SECONDS = 0.1
_PROGRESS_EVERY_SECONDS = 1.5
# Over all visitors, so that news from the background never crowds out their strokes.
_SECONDS_BETWEEN_RERUNS = 0.4
_turn_to_rerun = threading.Lock()
# Long enough for a dropped connection to come back.
_ABANDONED_AFTER_SECONDS = 15


class Job(Generic[T]):
    """`work(job)` runs in a thread, must not call Streamlit, and should end soon after `stop` is set."""

    def __init__(self, key: Hashable, keep: bool) -> None:
        self.key = key
        self.keep = keep
        self.stop = threading.Event()
        self.value: T | None = None
        """What `work` returned, or until then what it last published."""
        self.error: str | None = None
        self.fraction: float | None = None
        self.started = time.monotonic()
        self._ended = threading.Event()
        self._news = 0
        self._seen = (0, False)

    @property
    def done(self) -> bool:
        return self._ended.is_set()

    def report(self, fraction: float) -> None:
        self.fraction = min(max(fraction, 0.0), 1.0)

    def publish(self, partial: T) -> None:
        self.value = partial
        self._news += 1

    def _run(self, work: Callable[["Job[T]"], T], slots: threading.Semaphore) -> None:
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
            self._ended.set()


@dataclass
class _Desk:
    """One visitor's jobs, by slot."""

    session_id: str
    slots: threading.Semaphore
    jobs: dict[str, Job] = field(default_factory=dict)
    asked: set[str] = field(default_factory=set)
    pending: list[Job] = field(default_factory=list)
    """Those that were unfinished when the page last looked."""
    shows_progress: bool = False
    last_run: float = 0.0
    watched: bool = False

    def has_news(self) -> bool:
        due = time.monotonic() - self.last_run > _PROGRESS_EVERY_SECONDS
        return any(
            job.done or (due and (self.shows_progress or job._news != job._seen[0])) for job in self.pending
        )


def _desk() -> _Desk:
    def open_desk() -> _Desk:
        context = get_script_run_ctx()
        return _Desk(context.session_id if context else "", threading.Semaphore(limits().jobs))

    return session.kept("jobs", open_desk)


def ensure(
    slot: str, key: Hashable, work: Callable[[Job[T]], T], *, keep: bool = False, wait: float = 0.0
) -> Job[T]:
    """The job in `slot`, started now unless it is for `key` already. A job for another key is stopped.

    One that a run of the page does not ask for is stopped too, unless `keep`. `wait` gives a new job that
    many seconds, so that quick work shows no progress bar.
    """
    desk = _desk()
    job = desk.jobs.get(slot)
    if job is None or job.key != key:
        forget(slot)
        job = desk.jobs[slot] = Job(key, keep)
        threading.Thread(target=job._run, args=(work, desk.slots), daemon=True).start()
        job._ended.wait(wait)
    return _ask(desk, slot, job)


def current(slot: str) -> Job[Any] | None:
    """The job in `slot`, if a button started one earlier."""
    desk = _desk()
    return _ask(desk, slot, desk.jobs[slot]) if slot in desk.jobs else None


def _ask(desk: _Desk, slot: str, job: Job[T]) -> Job[T]:
    desk.asked.add(slot)
    job._seen = (job._news, job.done)
    return job


def forget(slot: str) -> None:
    """Stop the job in `slot`, so that the next `ensure` starts afresh."""
    if job := _desk().jobs.pop(slot, None):
        job.stop.set()


def status(slot: str, text: str, *, cancel: str | None = None) -> None:
    """A progress bar while the job in `slot` runs, its error if it failed, else nothing."""
    job = _desk().jobs.get(slot)
    with st.container(key=f"slot-job-{slot}"):
        if job and job.error:
            show_error(job.error)
            st.button("Try again", key=f"retry-{slot}", on_click=session.on_click(forget, slot))
        elif job and not job.done:
            with st.container(horizontal=True, vertical_alignment="bottom"):
                _progress(job, text)
                if cancel:
                    st.button(cancel, key=f"cancel-{slot}", on_click=job.stop.set, disabled=job.stop.is_set())


def _progress(job: Job, text: str) -> None:
    _desk().shows_progress = True
    spent = time.monotonic() - job.started
    if job.fraction and spent > 1:
        clock = f"about {_clock(spent * (1 - job.fraction) / job.fraction)} left"
    else:
        clock = f"{_clock(spent)} so far"
    st.progress(job.fraction or 0.0, plain(f"{text} · {clock}"))


def _clock(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def begin_run() -> None:
    desk = _desk()
    desk.asked, desk.shows_progress = set(), False
    if not desk.watched and waking.is_connected(desk.session_id):
        desk.watched = True
        threading.Thread(target=_watch, args=(desk,), daemon=True).start()


def end_run() -> None:
    """Stop what the page no longer wants, and watch the rest for news."""
    desk = _desk()
    for slot, job in list(desk.jobs.items()):
        if slot not in desk.asked and not job.keep and not job.done:
            forget(slot)
    desk.last_run = time.monotonic()
    desk.pending = [job for slot, job in desk.jobs.items() if slot in desk.asked and not job._seen[1]]
    if desk.pending:
        st.container(key="unseen").caption("Working")  # lets a script tell when the page is complete


def _watch(desk: _Desk) -> None:
    """Bring the visitor the news, and stop their jobs once they have gone."""
    last_seen = time.monotonic()
    while time.monotonic() - last_seen < _ABANDONED_AFTER_SECONDS:
        time.sleep(_POLL_SECONDS)
        if waking.is_connected(desk.session_id):
            last_seen = time.monotonic()
            if desk.has_news():
                with _turn_to_rerun:
                    waking.rerun_when_idle(desk.session_id, desk.has_news)
                    time.sleep(_SECONDS_BETWEEN_RERUNS)
    desk.watched = False
    for slot, job in list(desk.jobs.items()):
        job.stop.set()
        if not job.done or not job.keep:
            desk.jobs.pop(slot, None)
