"""The charts below the timeline, each redrawn only when it is in view and what it shows has changed."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from mxcore.circuits.circuit import Circuit
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.phrases import counted
from mxcore.plots import overhead
from mxcore.plots.chart import Chart
from mxcore.scheduling import summary
from mxcore.scheduling.curves import ratio_against_k, ratio_over_seeds
from mxcore.ui import wording
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.compiled import compile_capped
from mxcore.ui.runtime.job import Job
from mxcore.ui.runtime.live import LiveResult
from mxcore.ui.runtime.memo import remember
from mxcore.ui.runtime.starting import is_small
from mxcore.ui.widgets import charts, messages, progress
from mxcore.ui.workload import alone

SEEDS = 20
# All routings are scheduled again for every drawing, which must stay quick.
_MOST_OPERATIONS_OVER_SEEDS = 700_000


def show(shown: LiveResult) -> None:
    with st.container(key="wide-charts"):
        cells = [*st.columns(2, gap="large"), *st.columns(2, gap="large")]
    for cell, draw in zip(cells, (_curve, _seeds, _waits, _loads), strict=True):
        with cell, messages.guard():
            draw(shown)


def _curve(shown: LiveResult) -> None:
    scenario, circuit = alone(session.scenario(), shown.circuit), shown.result.given_circuit
    key = circuit, scenario.timing, scenario.strategy, scenario.circuit.seed
    subject = scenario.circuit, circuit.device, *key[1:]

    def work(job: Job[pd.DataFrame]) -> pd.DataFrame:
        if is_small(circuit.device):
            return ratio_against_k(*key, stop=job.stop, progress=job.report)
        return job.search(ratio_against_k, *key, progress=job.report)

    job = jobs.ensure("curve", key, work, wait=0.05)
    # Each refined routing moves the curve a little, and meanwhile the last one stays.
    last: list = remember("last curve", subject, lambda: [None])
    points = last[0] = last[0] if job.value is None else job.value
    progress.status("curve", "Trying every k", quiet=points is not None)
    if points is not None:
        _show(
            "curve",
            shown,
            lambda: overhead.ratio_curve_chart(points, scenario.strategy, shown.result),
            id(points),
            caption=f"{wording.caption(scenario)} · {scenario.strategy} groupings · "
            f"fast scheduler, on the {circuit.compiler} compiler's routings for your drawing",
        )


def _show(
    key: str,
    shown: LiveResult,
    make: Callable[[], Chart],
    detail: object = None,
    height: int = 300,
    caption: str = "",
) -> None:
    charts.show_in_view(
        make,
        key=key,
        caption=caption or shown.caption,
        subject=shown.scenario.design,
        detail=(shown, detail),
        height=height,
    )


def _seeds(shown: LiveResult) -> None:
    scenario, result = alone(session.scenario(), shown.circuit), shown.result
    count = min(SEEDS, _MOST_OPERATIONS_OVER_SEEDS // max(len(result.given_circuit.by_qiskit), 1))
    if scenario.circuit.routed or count < 2:
        why = "is taken as routed" if scenario.circuit.routed else "is too large to route many times here"
        st.info(f"This circuit {why}, so there is no histogram over routings.", icon=":material/info:")
        return
    source, device = scenario.source(), scenario.device()

    def route_all(job: Job[tuple[Circuit, ...]]) -> tuple[Circuit, ...]:
        routings: tuple[Circuit, ...] = ()
        while len(routings) < count and not job.stop.is_set():
            routings += (compile_capped(source, device, len(routings), stop=job.stop),)
            job.publish(routings)
            job.report(len(routings) / count)
        return routings

    job = jobs.ensure("seeds", (scenario.circuit.but(seed=0), device), route_all, wait=0.02, in_steps=True)
    with st.container(key="slot-seeds"):
        if routings := job.value:
            inputs = routings, result.grouping, scenario.timing
            caption = (
                f"{wording.subject(scenario)} · {counted(result.lines, 'line')} · "
                f"Qiskit's routings with seeds 0 to {len(routings) - 1}"
            )
            chart = partial(_seeds_chart, *inputs)
            _show("seeds", shown, chart, routings, caption=caption)
    progress.status("seeds", "Routing with other seeds")


def _seeds_chart(routings: tuple[Circuit, ...], grouping: Grouping, timing: Timing) -> Chart:
    return overhead.seeds_chart(ratio_over_seeds(routings, grouping, timing))


def _waits(shown: LiveResult) -> None:
    _show("waits", shown, lambda: overhead.waits_chart(shown.result), height=260)


def _loads(shown: LiveResult) -> None:
    _show("loads", shown, lambda: overhead.load_chart(shown.result), height=260)


def assumptions(shown: LiveResult) -> None:
    notes = dict.fromkeys(
        [*shown.scenario.chip.notes, *(note for each in shown.results for note in each.notes)]
    )
    hardware = shown.priced(shown.scenario.hardware()).hardware.notes
    title = f"Assumptions, and {counted(len(notes), 'note')} on your input" if notes else "Assumptions"
    messages.notes([*notes, *summary.assumptions(shown.result), *hardware], title)
