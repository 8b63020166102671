"""Start, watch and cancel the page's study, and hand out its files."""

from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from mxcore.errors import InputError
from mxcore.phrases import counted
from mxcore.plots.studies.views import Selection
from mxcore.settings import is_public
from mxcore.studies.background import PUBLIC_MINUTES, run_in_background
from mxcore.studies.cases import PUBLIC_CASES, PUBLIC_COMPILATIONS, check_size
from mxcore.studies.results import results_bytes, results_frame
from mxcore.studies.study import Study
from mxcore.studies.sweep import Sweep
from mxcore.ui.pages.studies.picker import open_study_file
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import controls, downloads, progress
from mxcore.ui.widgets.messages import notes, plain

_SLOT = "study"
_RUN, _RESUME = "Run the study", "Resume"


class Results(NamedTuple):
    frame: pd.DataFrame
    selection: Selection | None
    """None while no case has succeeded."""


def run_controls(study: Study | None, *, at_once: bool) -> Results | None:
    """The Run button and the progress bar. `study` is None while the form is wrong.

    With `at_once` the study starts without a click. Returns the results so far of the latest one started.
    """
    job, text = jobs.current(_SLOT), study.to_toml() if study else None
    if study and at_once and not (job and job.key == text):
        job = _start(study)
        jobs.wait_for(job, 0.5)  # enough for one that this server has run before
    own_job = job if job and job.key == text else None
    obstacle = _obstacle(study) if study else ""
    action = _next_action(own_job) if study and not obstacle else None
    look: dict[str, Any] = {"type": "primary", "width": "stretch", "key": "study-run"}
    st.sidebar.button(action or _RUN, disabled=not action, on_click=controls.press(_SLOT), **look)
    if study and action:
        controls.if_pressed(_SLOT, partial(_start, study))
        if jobs.current(_SLOT) is not job:
            st.rerun()
    if study:
        size = counted(study.case_count, "case"), counted(study.compilation_count, "compiled circuit")
        st.sidebar.caption("{} on {}.".format(*size))
    sweep: Sweep | None = job.value if job else None
    with st.container(key="slot-study"):
        if obstacle:
            st.warning(plain(obstacle))
        elif study and not own_job:
            earlier = " Below are the results of the one before." if sweep and sweep.outcomes else ""
            st.info(f"Press **{_RUN}** to start this one.{earlier}", icon=":material/play_arrow:")
        elif action == _RESUME and sweep and own_job and not own_job.error:
            st.info(f"Cancelled after {sweep.tally.counted}. **{_RESUME}** goes on from there.")
        if job and (own_job or not job.done):
            progress.status(_SLOT, sweep.tally.counted if sweep else "Starting", cancel="Cancel")
    if sweep is None or not sweep.outcomes:
        return None
    return remember(_SLOT, (sweep, len(sweep.outcomes)), lambda: _results(sweep))


def _start(study: Study) -> Job[Sweep]:
    with session.change():
        jobs.forget(_SLOT)
        return jobs.ensure(_SLOT, study.to_toml(), partial(_work, study), keep=True, in_steps=True)


def _next_action(job: Job[Sweep] | None) -> str | None:
    if job and not job.done:
        return None
    if job is None or job.value is None:
        return _RUN
    tally = job.value.tally
    return _RESUME if tally.done < tally.total else "Retry the failed cases" if tally.failed else None


def _obstacle(study: Study) -> str:
    try:
        check_size(study)
    except InputError as error:
        return str(error)
    return ""


def _work(study: Study, job: Job[Sweep]) -> Sweep:
    def report(sweep: Sweep) -> None:
        job.report(sweep.tally.fraction)
        job.publish(sweep)

    return run_in_background(study, report, job.stop)


def _results(sweep: Sweep) -> Results:
    frame = results_frame(sweep.plan.cases, sweep.outcomes)
    return Results(frame, Selection.of(frame) if frame["error"].isna().any() else None)


def files(study: Study | None, results: Results | None) -> None:
    """Downloads, and the box for a study file."""
    offered = [downloads.Download("Study file", "study.toml", study.to_toml if study else None)]
    for title, suffix in (("CSV", ".csv"), ("Parquet", ".parquet")):
        make = partial(results_bytes, results.frame, suffix) if results else None
        offered.append(downloads.Download(f"Results as {title}", f"results{suffix}", make))
    downloads.buttons(offered, key="study", look="column")
    with st.expander("Open a study file"):
        controls.upload("A TOML study file", open_study_file, key="study-file", label_visibility="collapsed")
    if is_public():
        st.caption(
            f"This server runs up to {PUBLIC_CASES:,} cases on {PUBLIC_COMPILATIONS} compiled circuits, for "
            f"{PUBLIC_MINUTES} minutes at a time, with built-in circuits and chips."
        )


def failures(results: Results) -> None:
    failed = results.frame.dropna(subset="error")
    if len(failed):
        counts = failed.groupby(["circuit", "device", "error"], sort=False).size().head(50)
        lines = (f"{count:,} of {circuit} on {chip}: {why}" for (circuit, chip, why), count in counts.items())
        notes(lines, f"Left out of the pictures: {counted(len(failed), 'failed case')}")
