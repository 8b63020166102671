"""The Design page's search for time alone on Qiskit's routings, and what it shows of the answer."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from mxcore.design.designer import Designer
from mxcore.design.front import Front, FrontPoint, front_headlines, front_of
from mxcore.design.workload import Workload, gather_workload
from mxcore.hardware.grouping import Grouping
from mxcore.long_calls import part_of
from mxcore.plots.chip import chip_chart
from mxcore.plots.design.front import front_chart
from mxcore.plots.titles import circuit_title
from mxcore.ui.pages.design import steps
from mxcore.ui.pages.design.question import Question, workload
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.compiled import compile_capped
from mxcore.ui.runtime.job import Job
from mxcore.ui.scenario import Design, Scenario
from mxcore.ui.widgets import charts, messages, pinning, progress, wording
from mxcore.ui.widgets.tiles import tiles

_SKETCH, _MEET = "design-sketch", "design-meet"
_HEIGHT = 380


class _Sketch(NamedTuple):
    make_designer: Callable[[], Designer]
    workload: Workload
    points: list[FrontPoint]
    baselines: dict[str, list[FrontPoint]]


class Answer(NamedTuple):
    front: Front
    baselines: dict[str, list[FrontPoint]]
    caption: str
    final: bool


def search(scenario: Scenario, question: Question) -> Answer | None:
    """The best answer so far. A new budget keeps the sketch of the front, and so is answered at once."""
    choices = workload(scenario, question)
    key = scenario.device(), choices, scenario.timing, scenario.scheduler, question.but(budget_percent=0)
    # Kept, since clicking a point leaves the page, and the visitor may be back for the next.
    sketching = jobs.ensure(
        _SKETCH, key, lambda job: _sketch(job, scenario, question), keep=True, in_steps=True
    )
    sketch, front = sketching.value, None
    if sketch and sketching.done and not sketching.error:
        meeting = jobs.ensure(
            _MEET,
            (key, question.budget, len(sketch.points)),
            lambda job: job.search(
                steps.meet, sketch.make_designer, sketch.points, question.budget, progress=job.report
            ),
            in_steps=True,
        )
        front = meeting.value
    progress.status(_SKETCH, "Routing the circuits and sketching the front")
    progress.status(_MEET, "Closing in on the fewest lines", cancel="Stop and keep the best")
    if sketch is None:
        return None
    more = "".join(f" · also {circuit_title(choice.name)}" for choice in choices[1:])
    shown = front or front_of(sketch.points, question.budget, sketch.workload)
    return Answer(shown, sketch.baselines, wording.caption(scenario) + more, final=front is not None)


def _sketch(job: Job[_Sketch], scenario: Scenario, question: Question) -> _Sketch:
    device, seed = scenario.device(), scenario.circuit.seed
    sources = [(scenario.source(choice), choice.routed) for choice in workload(scenario, question)]
    routed = gather_workload(
        device,
        [
            compile_capped(each, device, seed, routed=True, stop=job.stop) if placed else each
            for each, placed in sources
        ],
        routings=question.routings,
        compiler=lambda source, routing: compile_capped(source, device, routing, stop=job.stop),
        seed=seed,
        progress=part_of(job.report, 0, 0.3),
        stop=job.stop,
    )
    make_designer = partial(
        Designer,
        device,
        routed,
        question.k,
        scenario.timing,
        scenario.scheduler,
        question.max_distance,
        seed,
        1,
    )
    sketched = job.search(
        steps.sketch,
        make_designer,
        progress=part_of(job.report, 0.3, 1),
        publish=lambda so_far: job.publish(_Sketch(make_designer, routed, *so_far)),
    )
    return _Sketch(make_designer, routed, *sketched)


def show(scenario: Scenario, answer: Answer) -> None:
    front = answer.front
    tiles(front_headlines(front), key="design")
    with st.container(key="slot-design-warnings"):
        for warning in front.warnings if answer.final else ():
            st.warning(messages.plain(warning), icon=":material/warning:")
    with st.container(key="wide-design"):
        left, right = st.columns([3, 2], gap="large")
    with left:
        charts.show(
            front_chart(front, answer.baselines),
            key="design-front",
            caption=answer.caption,
            note="The worst circuit and routing. Click a point to open it in the painter.",
            height=_HEIGHT,
            choose="point",
        )
    with right:
        chip = chip_chart(scenario.device(), front.choice.grouping, pixels=_HEIGHT - 90)
        charts.show(chip, key="design-chip", caption=answer.caption, height=_HEIGHT - 20)
        with st.container(horizontal=True, horizontal_alignment="center", key="controls-design-use"):
            chosen = drawn_design(scenario, front.choice.grouping)
            open_it = session.on_click(session.open_in_painter, chosen)
            st.button("Open in the painter", icon=":material/brush:", type="primary", on_click=open_it)
            pinning.button(lambda: chosen)
    clicked = charts.newly_chosen("design-front")
    for point in front.points:
        if point.lines in clicked:
            session.open_in_painter(drawn_design(scenario, point.grouping))
    messages.notes([*_ASSUMPTIONS, *front.notes])


_ASSUMPTIONS = (
    "This is a search, not a proof: a design with fewer lines may exist.",
    "The budget holds for every circuit and routing that was searched. The painter shows only the sidebar's "
    "circuit and seed, so its ratio can be lower.",
    "Points far from the budget, and the two strategies, are timed by one pass of the scheduler.",
    "Lines may carry different numbers of qubits. Coupler lines are left out here; see the Wiring page.",
)


def drawn_design(scenario: Scenario, grouping: Grouping) -> Design:
    drawing = scenario.drawing.with_lines(grouping).but(pinned=())
    return scenario.design.but(drawing=drawing, k=grouping.k)
