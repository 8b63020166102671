"""A job's progress bar, or its error with a way to try again."""

import streamlit as st

from mxcore.circuits.circuit import Circuit
from mxcore.ui.runtime import compiled, jobs, live, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.scenario import Scenario, WorkloadChoice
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
                st.progress(job.fraction or 0.0, plain(with_clock(job, text)))
                if cancel:
                    st.button(cancel, key=f"cancel-{slot}", on_click=job.stop.set, disabled=job.stop.is_set())


def routed_circuit(scenario: Scenario) -> Circuit | None:
    """The sidebar's circuit as Qiskit routes it. Until then None, with a progress bar or a message."""
    circuits = _routed(scenario.but(workload=WorkloadChoice()))
    return circuits[0] if circuits else None


def _routed(scenario: Scenario) -> live.Circuits | None:
    job = compiled.by_qiskit(scenario)
    status(compiled.SLOT, compiled.DOING)
    return job.value


def live_result(scenario: Scenario) -> live.LiveResult | None:
    """The best that is known of the scenario's design, while a job refines it. None as above."""
    if (by_qiskit := _routed(scenario)) is None:
        return None
    shown = live.refined(scenario, by_qiskit)
    if live.has_failed(scenario, by_qiskit):
        status(live.SLOT, "")
    return shown


def with_clock(job: Job, text: str) -> str:
    """The page then runs every now and then, to keep it current."""
    jobs.of_visitor().with_progress_bar.add(job)
    spent = job.seconds
    if job.fraction and spent > 1:
        clock = f"about {_clock(spent * (1 - job.fraction) / job.fraction)} left"
    else:
        clock = f"{_clock(spent)} so far"
    return f"{text} · {clock}"


def _clock(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
