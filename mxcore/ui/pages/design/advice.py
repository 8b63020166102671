"""The Design page's answer: a first one at once, and better ones as they come."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

import streamlit as st

from mxcore.design.advice import Advice
from mxcore.design.requirements import Requirements
from mxcore.design.trials import Trial
from mxcore.design.wording import advice_headlines
from mxcore.errors import Stopped
from mxcore.phrases import counted
from mxcore.plots.chip import chip_chart
from mxcore.plots.design.limits import limits_chart
from mxcore.plots.design.report import design_report, titled_costs
from mxcore.plots.titles import chip_title, circuit_title
from mxcore.ui import wording
from mxcore.ui.pages.design import advising
from mxcore.ui.pages.design.advising import Found, Request
from mxcore.ui.pages.design.question import Question, workload
from mxcore.ui.pages.wiring import bill
from mxcore.ui.runtime import common_results, jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.scenario import Design, Scenario
from mxcore.ui.widgets import charts, downloads, hardware_setup, messages, pinning, progress
from mxcore.ui.widgets.tiles import tiles
from mxcore.wiring.summary import heat_caption

_SLOT = "design-advice"
# A search that meets a worker's time limit begins again, and finds its routings in the cache.
_MOST_CALLS = 3
_CHIP_HEIGHT = 300


def search(scenario: Scenario, question: Question) -> Found | None:
    choices, setup = workload(scenario, question), hardware_setup.current() if question.hardware else None
    limits = question.budget, setup, question.k, question.max_distance
    request = Request(
        scenario.device(),
        bool(question.mix),
        tuple((scenario.source(choice), choice.routed) for choice in choices),
        scenario.compiler,
        question.routings,
        Requirements(*limits, scenario.timing, scenario.scheduler, scenario.circuit.seed),
    )
    work = partial(_advise, request)
    if scenario.chip.file or any(choice.file for choice in choices):
        # Kept, since clicking a point leaves the page, and the visitor may be back for the next.
        job = jobs.ensure(_SLOT, request, work, keep=True, in_steps=True)
    else:
        job = common_results.ensure(_SLOT, request, work)
    if job.value:
        progress.status(_SLOT, "Improving the answer below", cancel="Stop and keep it")
    else:
        progress.status(_SLOT, "Compiling the circuits for a first answer")
    with st.container(horizontal=True, vertical_alignment="center", key="slot-design-stopped"):
        if job.done and job.value and not (job.value.advice.complete or job.error):
            st.caption("The search ended early, so a better answer may exist.", width="content")
            if job.stop.is_set():
                st.button("Search again", on_click=session.on_click(jobs.forget, _SLOT))
    return job.value


def _advise(request: Request, job: Job[Found]) -> Found:
    found = job.in_worker(advising.first_answer, request)
    job.publish(found)
    for call in range(_MOST_CALLS):
        publish = (lambda _: None) if call else job.publish
        with suppress(Stopped):
            job.publish(job.search(advising.full_answer, request, progress=job.report, publish=publish))
        found = job.value or found
        if found.advice.complete or job.stop.is_set():
            break
    return found


def show(scenario: Scenario, found: Found) -> None:
    advice = found.advice
    build, *reasons = advice.sentences
    with st.container(border=True, gap="xsmall", key="design-sentence"):
        st.markdown(messages.plain(build))
        st.markdown(" ".join(map(messages.plain, reasons)))
    job = jobs.current(_SLOT)
    tiles(advice_headlines(advice), key="design", provisional=bool(job and not job.done))
    with st.container(key="slot-design-warnings"):
        for warning in advice.warnings:
            st.warning(messages.plain(warning), icon=":material/warning:")
    with st.container(key="wide-design"):
        left, right = st.columns([3, 2], gap="large")
    caption = _caption(scenario, advice)
    with left:
        charts.show(
            limits_chart(advice),
            key="design-front",
            caption=caption,
            note="The best wiring found at each size, on its worst circuit. Click one to paint it.",
            height=500 if advice.setup else 380,
            choose="point",
        )
    with right:
        chip = chip_chart(scenario.device(), advice.choice.switches, pixels=_CHIP_HEIGHT - 20)
        charts.show(chip, key="design-chip", caption=caption, height=_CHIP_HEIGHT + 60)
        _buttons(scenario, found)
    clicked = charts.newly_chosen("design-front")
    for point in advice.points:
        if point.cables in clicked:
            _open(scenario, advice, point)
    st.markdown("**The workload, on this wiring**")
    heads, rows = titled_costs(advice)
    bill.table(rows, heads)
    messages.notes([*_ASSUMPTIONS, *advice.notes])


_ASSUMPTIONS = (
    "Every limit holds for every circuit. The painter and Compare show only the sidebar's circuit.",
    "Wirings far from the answer get one pass of the scheduler, and no routing of their own.",
    "Lines may carry different numbers of qubits. Each coupler keeps a line here; see the Wiring page.",
)


def _buttons(scenario: Scenario, found: Found) -> None:
    advice = found.advice
    with st.container(horizontal=True, horizontal_alignment="center", key="controls-design-use"):
        open_it = session.on_click(_open, scenario, advice, advice.choice)
        st.button("Open in the painter", icon=":material/brush:", type="primary", on_click=open_it)
        pinning.button(lambda: _design(scenario, advice.choice))
        report = partial(design_report, advice, found.slowest) if found.slowest else None
        downloads.buttons([downloads.Download("Report", "design.html", report)], key="design")


def _open(scenario: Scenario, advice: Advice, point: Trial) -> None:
    if advice.setup and point.tones < min(advice.setup.tones, point.lines):
        tones = counted(point.tones, "tone")
        session.notify(
            f"This design puts at most {tones} on a cable. Set that under Wiring to see its figures."
        )
    session.open_in_painter(_design(scenario, point))


def _design(scenario: Scenario, point: Trial) -> Design:
    """The order of the lines decides which share a cable, so with tones it must stay."""
    grouping = point.grouping if point.cables < point.lines else point.switches
    return scenario.design.but(drawing=scenario.drawing.with_lines(grouping).but(pinned=()), k=grouping.k)


def _caption(scenario: Scenario, advice: Advice) -> str:
    parts = [
        "; ".join(dict.fromkeys(circuit_title(cost.circuit) for cost in advice.choice.costs)),
        chip_title(scenario.chip.name),
        wording.times_text(scenario.timing.over(scenario.device().timing)),
        f"{scenario.compiler} compiler",
    ]
    if setup := advice.setup:
        parts.append(f"{heat_caption(setup)}, isolation {setup.marked('isolation_db')}")
    return " · ".join(parts)
