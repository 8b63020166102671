"""Start, watch and cancel the page's study.

A quick preset starts by itself, and has a job of its own, so that it never ends one that the user started.
"""

from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from mxcore.errors import InputError
from mxcore.phrases import counted
from mxcore.settings import is_public
from mxcore.studies.background import PUBLIC_MINUTES, StudyRequest, is_running, known_cases, run_in_background
from mxcore.studies.cases import PUBLIC_CASES, PUBLIC_COMPILATIONS, check_size
from mxcore.studies.sweep import Sweep
from mxcore.ui.pages.studies import results
from mxcore.ui.pages.studies.settings import CHOICES, StudySettings
from mxcore.ui.pages.studies.uploads import request_of
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.widgets import controls, progress
from mxcore.ui.widgets.messages import plain

_BY_HAND, _PRESET, _KNOWN = "study", "study-preset", "study-known"
_RUN, _RESUME = "Run the study", "Resume"


class _Started(NamedTuple):
    """The key of a study's job."""

    request: str
    place: str
    title: str


def run_controls(settings: StudySettings, *, form_is_valid: bool) -> results.Results | None:
    """The Run button and the progress bars. Returns the rows to show."""
    study, obstacle, request = settings.study(), "", None
    try:
        check_size(study)
        request = request_of(settings)
    except InputError as error:
        obstacle = str(error)
    _join_running_sweep(settings)
    slot = _PRESET if settings.is_quick_preset else _BY_HAND
    if request and slot == _PRESET and not _job_of(request, slot):
        jobs.wait_for(_start(slot, request, settings), 0.5)  # enough for one that this server has run before
    job = _job_of(request, slot) if request else None
    action = _next_action(job) if request and form_is_valid else None
    look: dict[str, Any] = {"type": "primary", "width": "stretch", "key": "study-run"}
    st.sidebar.button(action or _RUN, disabled=not action, on_click=controls.press(_BY_HAND), **look)
    if request and action:
        controls.if_pressed(_BY_HAND, partial(_start, slot, request, settings))
        if _job_of(request, slot) is not job:
            st.rerun()
    size = counted(study.case_count, "case"), counted(study.compilation_count, "compiled circuit")
    st.sidebar.caption("{} on {}.".format(*size))

    shown, advice = _rows_of_job(job, settings) if job else _rows_at_hand(request, settings)
    with st.container(key="slot-study"):
        if obstacle or not form_is_valid:
            st.warning(plain(obstacle) or "To run this study, mend the entry under **Change this study**.")
        elif advice:
            st.info(advice, icon=":material/play_arrow:")
        _progress_bars(job, settings)
    return shown


def _job_of(request: StudyRequest, slot: str) -> Job[Sweep] | None:
    job = jobs.of_visitor().by_slot.get(slot)
    return jobs.current(slot) if job and _started(job).request == request.key else None


def _started(job: Job[Sweep]) -> _Started:
    assert isinstance(job.key, _Started)
    return job.key


def _start(slot: str, request: StudyRequest, settings: StudySettings) -> Job[Sweep]:
    def work(job: Job[Sweep]) -> Sweep:
        def report(sweep: Sweep) -> None:
            job.report(sweep.tally.fraction)
            job.publish(sweep)

        return run_in_background(request, report, job.stop)

    with session.change():
        if slot == _BY_HAND:
            session.save(session.settings(StudySettings).but(started=(settings.preset, settings.size)))
        jobs.forget(slot)
        key = _Started(request.key, settings.place, settings.title)
        return jobs.ensure(slot, key, work, keep=True, in_steps=True)


def _join_running_sweep(settings: StudySettings) -> None:
    """After a reload, the visit before still runs the user's sweep for some seconds."""
    if settings.started and settings.started[0] in CHOICES and _BY_HAND not in jobs.of_visitor().by_slot:
        started = settings.showing(*settings.started)
        with suppress(InputError):
            if not started.is_quick_preset and is_running(request := request_of(started)):
                jobs.wait_for(_start(_BY_HAND, request, started), 0.2)


def _next_action(job: Job[Sweep] | None) -> str | None:
    if job and not job.done:
        return None
    if job is None or job.value is None:
        return _RUN
    tally = job.value.tally
    return _RESUME if tally.done < tally.total else "Retry the failed cases" if tally.failed else None


def _rows_of_job(job: Job[Sweep], settings: StudySettings) -> tuple[results.Results | None, str]:
    """With a sentence on what to do next, if there is any need."""
    if (sweep := job.value) is None:
        return None, ""
    cancelled = _next_action(job) == _RESUME and not job.error
    advice = f"Cancelled after {sweep.tally.counted}. **{_RESUME}** goes on from there." if cancelled else ""
    return results.of_sweep(sweep, settings.title, settings.place), advice


def _rows_at_hand(
    request: StudyRequest | None, settings: StudySettings
) -> tuple[results.Results | None, str]:
    """For a study with no job: its cases that the server knows, or else those from before it was changed."""
    latest = [job for slot in (_BY_HAND, _PRESET) if (job := jobs.of_visitor().by_slot.get(slot))]
    if request:
        # Another study's job may add to them.
        key = request.key, *((job.key, job.done) for job in latest)
        if known := jobs.ensure(_KNOWN, key, lambda _: known_cases(request), wait=0.5).value:
            tally = known.tally
            advice = f"Below are {tally.counted}. Press **{_RUN}** for the rest."
            return results.of_sweep(known, settings.title, settings.place), (
                advice if tally.done < tally.total else ""
            )
    advice = f"Press **{_RUN}** to start this one."
    for job in latest:
        if _started(job).place == settings.place and job.value and job.value.outcomes:
            whose = f"{_started(job).title}, before your last changes"
            earlier = results.of_sweep(job.value, whose, f"{settings.place}-earlier")
            return earlier, f"{advice} Below are the results of the one before."
    return None, advice


def _progress_bars(own: Job[Sweep] | None, settings: StudySettings) -> None:
    """For this study, for what it was before a change, and for any that the user started."""
    for slot in (_PRESET, _BY_HAND):
        job = jobs.of_visitor().by_slot.get(slot)
        if job is None or (job.done and job is not own):
            continue
        is_here = _started(job).place == settings.place
        if job is own or is_here or slot == _BY_HAND:
            jobs.current(slot)
            count = job.value.tally.counted if job.value else "Starting"
            text = count if job is own or is_here else f"{_started(job).title} goes on: {count}"
            progress.status(slot, text, cancel="Cancel")


def public_limits() -> None:
    if is_public():
        st.caption(
            f"This server runs up to {PUBLIC_CASES:,} cases on {PUBLIC_COMPILATIONS} compiled circuits, for "
            f"{PUBLIC_MINUTES} minutes at a time, with built-in chips, and built-in or uploaded circuits."
        )
