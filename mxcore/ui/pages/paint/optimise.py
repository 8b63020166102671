"""The Optimise button: search for a better grouping, and put it on the chip as one undo step."""

from typing import cast

import streamlit as st

from mxcore.design.optimize import Optimized, optimize_grouping
from mxcore.plots.design.optimized import comparison_chart
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.compiled import compile_capped
from mxcore.ui.runtime.live import Outcome
from mxcore.ui.scenario import Design, Scenario
from mxcore.ui.widgets import charts, wording
from mxcore.ui.widgets.messages import plain

_SLOT = "optimise"
_REPORT = "optimised"


def menu(scenario: Scenario, outcome: Outcome | None) -> None:
    help_text = "Search for the grouping with the shortest run. Pinned qubits stay on their line."
    pressed = st.button("Optimise", icon=":material/auto_fix_high:", help=help_text, disabled=outcome is None)
    with st.popover("Limits", type="tertiary", help="What Optimise must respect").container(width=320):
        fullest = scenario.grouping().k
        k = st.number_input(
            "Most qubits on a switch", 1, value=None, placeholder=f"{fullest}, as drawn", key="optimise-k"
        )
        reach = st.number_input(
            "Furthest apart, in couplers", 1, value=None, placeholder="No limit", key="optimise-reach"
        )
    if pressed and outcome:
        jobs.forget(_SLOT)
        jobs.ensure(
            _SLOT,
            scenario.design,
            lambda job: _search(job, scenario, outcome, k or fullest, reach),
            keep=True,
        )


def _search(job: jobs.Job, scenario: Scenario, outcome: Outcome, k: int, reach: int | None) -> Optimized:
    device = scenario.device()
    return optimize_grouping(
        device,
        [outcome.result.circuit if scenario.circuit.routed else scenario.source()],
        k,
        timing=scenario.timing,
        scheduler=scenario.scheduler,
        start=scenario.grouping(),
        pinned=scenario.drawing.pinned,
        max_distance=reach,
        compiler=lambda source, seed: compile_capped(source, device, seed, stop=job.stop),
        seed=scenario.circuit.seed,
        progress=job.report,
        stop=job.stop,
    )


def status() -> None:
    job = jobs.current(_SLOT)
    jobs.status(_SLOT, "Searching for a better grouping", cancel="Stop and keep the best")
    if not (job and job.done and job.value):
        return
    scenario = session.scenario()
    searched, found = cast(Design, job.key), job.value
    if searched != scenario.design:
        if searched.chip != scenario.chip:
            return
        st.info("The search is done, but you have changed the drawing or the settings since it began.")
        if not st.button("Use its grouping anyway"):
            return
    drawing = scenario.drawing.with_lines(found.grouping).but(line_names=scenario.drawing.line_names)
    with session.change() as visit:
        session.redraw(drawing=drawing)
        visit.kept[_REPORT] = searched.but(drawing=drawing), found
        jobs.forget(_SLOT)
    st.rerun()


def report() -> None:
    """For as long as the chip shows what the search found."""
    scenario = session.scenario()
    design, found = session.visit().kept.get(_REPORT, (None, None))
    with st.container(key="slot-optimised"):
        if design == scenario.design:
            charts.show(comparison_chart(found), key="optimised", caption=wording.caption(scenario))
            for note in found.notes:
                st.caption(plain(note))
