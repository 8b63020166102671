"""A job's progress bar, or its error with a way to try again."""

import streamlit as st

from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.widgets.messages import plain, show_error


def status(slot: str, text: str, *, cancel: str | None = None, quiet: bool = False) -> None:
    """A progress bar while the job in `slot` runs, unless `quiet`; its error if it failed; else nothing."""
    job = jobs.of_visitor().by_slot.get(slot)
    with st.container(key=f"slot-job-{slot}"):
        if job and job.error:
            show_error(job.error)
            st.button("Try again", key=f"retry-{slot}", on_click=session.on_click(jobs.forget, slot))
        elif job and not (job.done or quiet):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                _bar(job, text)
                if cancel:
                    st.button(cancel, key=f"cancel-{slot}", on_click=job.stop.set, disabled=job.stop.is_set())


def _bar(job: Job, text: str) -> None:
    jobs.of_visitor().with_progress_bar.add(job)
    spent = job.seconds
    if job.fraction and spent > 1:
        clock = f"about {_clock(spent * (1 - job.fraction) / job.fraction)} left"
    else:
        clock = f"{_clock(spent)} so far"
    st.progress(job.fraction or 0.0, plain(f"{text} · {clock}"))


def _clock(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
