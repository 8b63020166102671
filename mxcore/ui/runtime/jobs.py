"""Slow work beside the page. A page asks for it on every run, and is run again when there is news."""

import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

import streamlit as st

from mxcore.errors import InputError
from mxcore.settings import limits
from mxcore.ui.runtime import session
from mxcore.ui.runtime.job import Job, VisitorJobs

T = TypeVar("T")
_POLL_SECONDS = 0.02


def of_visitor() -> VisitorJobs:
    return session.visit().jobs


def ensure(
    slot: str,
    key: Hashable,
    work: Callable[[Job[T]], T],
    *,
    keep: bool = False,
    wait: float = 0.0,
    in_steps: bool = False,
) -> Job[T]:
    """The job in `slot`, started now unless it is for `key` already. A job for another key is stopped.

    One that a run of the page does not ask for is stopped too, unless `keep`. `wait` gives a new job that
    many seconds, so that quick work shows no progress bar. A job is stopped at the workers' time limit,
    unless it goes `in_steps`: a bounded number of calls to workers, each with that limit.
    """
    jobs = of_visitor()
    job = jobs.by_slot.get(slot)
    if job is None or job.key != key:
        job = Job(key, keep, None if in_steps else limits().worker_seconds)
        with session.change():
            jobs.start(slot, job, work)
        wait_for(job, wait)
    return jobs.ask(job)


def answer(slot: str, key: Hashable, work: Callable[[Job[T]], T], text: str) -> T:
    """What the job gives, for work that the run cannot go on without. A new request ends the wait only."""
    job = ensure(slot, key, work, wait=0.3)
    if not job.done:
        st.toast(text, icon="spinner")
        wait_for(job, limits().worker_seconds * 2)
    if job.error or not job.done:
        forget(slot)
        raise InputError(job.error or "The server is too busy. Try again in a while.")
    return cast(T, job.value)


def wait_for(job: Job, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and not job.ended.wait(_POLL_SECONDS):
        session.end_if_overtaken()


def current(slot: str) -> Job[Any] | None:
    """The job in `slot`, if a button started one earlier."""
    jobs = of_visitor()
    return jobs.ask(jobs.by_slot[slot]) if slot in jobs.by_slot else None


def forget(slot: str) -> None:
    """Stop the job in `slot`, so that the next `ensure` starts afresh."""
    with session.change():
        of_visitor().forget(slot)
