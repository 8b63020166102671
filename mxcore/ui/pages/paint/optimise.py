"""The Optimise button: search for a better grouping, and put it on the chip as one undo step."""

from functools import partial
from typing import cast

import streamlit as st

from mxcore.design.optimize import Optimized, optimize_grouping
from mxcore.plots.design.optimized import comparison_chart
from mxcore.ui import wording
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.live import LiveResult
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import MOST_LIMIT, Design, PageSettings, Scenario, SizeLimit
from mxcore.ui.widgets import charts, controls, progress
from mxcore.ui.widgets.boxes import optional_number
from mxcore.ui.widgets.messages import plain
from mxcore.ui.workload import circuits_of, sources

_SLOT = "optimise"
_REPORT = "optimised"


class OptimiseSettings(PageSettings):
    page = "optimise"
    k: SizeLimit | None = None
    max_distance: SizeLimit | None = None


def menu(scenario: Scenario, shown: LiveResult | None) -> None:
    help_text = "Search for the grouping with the shortest run. Pinned qubits stay on their line."
    icon, press = ":material/auto_fix_high:", controls.press(_SLOT)
    st.button("Optimise", icon=icon, help=help_text, disabled=shown is None, on_click=press)
    with st.popover("Limits", type="tertiary", help="What Optimise must respect").container(width=320):
        fullest = (shown.result.grouping if shown else scenario.grouping()).k
        own = session.settings(OptimiseSettings)
        k, reach = (
            optional_number(label, value, 1, MOST_LIMIT, key=f"optimise-{name}", blank=blank)
            for name, label, value, blank in (
                ("k", "Most qubits on a switch", own.k, f"{fullest}, as drawn"),
                ("reach", "Furthest apart, in couplers", own.max_distance, "No limit"),
            )
        )
    if (k, reach) != (own.k, own.max_distance):
        session.save(OptimiseSettings(k=k, max_distance=reach))
    if shown:
        controls.if_pressed(_SLOT, partial(_start, scenario, shown, k or fullest, reach))


def _start(scenario: Scenario, shown: LiveResult, k: int, reach: int | None) -> None:
    as_given = dict(zip(circuits_of(scenario), (result.circuit for result in shown.results), strict=True))
    search = partial(
        optimize_grouping,
        scenario.device(),
        [as_given[each] if each.choice.routed else each.source for each in sources(scenario)],
        k,
        timing=scenario.timing,
        scheduler=scenario.scheduler,
        start=scenario.drawing.but(line_names=()).grouping(scenario.device()),
        pinned=scenario.drawing.pinned,
        max_distance=reach,
        compiler=scenario.compiler,
        seed=scenario.circuit.seed,
    )
    with session.change():
        jobs.forget(_SLOT)
        jobs.ensure(
            _SLOT,
            scenario.design,
            lambda job: job.search(search, progress=job.report),
            keep=True,
            in_steps=True,
        )


def follow() -> Scenario:
    """The scenario, with the grouping of a search that has just ended, if nothing has changed meanwhile."""
    job = jobs.current(_SLOT)
    if job and job.done and job.value and job.key == session.scenario().design:
        _use(job.key, job.value)
    return session.scenario()


def status(scenario: Scenario) -> None:
    job = jobs.current(_SLOT)
    progress.status(_SLOT, "Searching for a better grouping", cancel="Stop and keep the best")
    if job and job.done and job.value:
        searched = cast(Design, job.key)
        if searched != scenario.design and searched.chip == scenario.chip:
            st.info("The search is done, but you have changed the drawing or the settings since it began.")
            st.button("Use its grouping anyway", on_click=session.on_click(_use, searched, job.value))


def _use(searched: Design, found: Optimized) -> None:
    drawn = session.scenario().drawing
    drawing = drawn.with_lines(found.grouping).but(line_names=drawn.line_names)
    with session.change() as visit:
        session.redraw(drawing=drawing)
        visit.kept[_REPORT] = searched.but(drawing=drawing), found
        jobs.forget(_SLOT)


def report(scenario: Scenario) -> None:
    """For as long as the chip shows what the search found."""
    design, found = session.visit().kept.get(_REPORT, (None, None))
    with st.container(key="slot-optimised"):
        if design == scenario.design:
            chart = remember(_REPORT, design, lambda: comparison_chart(found))
            charts.show(chart, key="optimised", caption=wording.caption(scenario))
            for note in found.notes:
                st.caption(plain(note))
