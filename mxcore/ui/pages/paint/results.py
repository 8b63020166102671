"""The main page's numbers and charts, each redrawn only when what it shows has changed."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from mxcore.circuits.circuit import Circuit
from mxcore.hardware.strategies import strategy_grouping
from mxcore.phrases import counted
from mxcore.plots import overhead
from mxcore.plots.chart import Chart
from mxcore.plots.schedule import schedule_track
from mxcore.plots.style import SCHEDULER_LABELS
from mxcore.plots.timeline import Track
from mxcore.scheduling import summary
from mxcore.scheduling.curves import ratio_against_k, ratio_over_seeds
from mxcore.scheduling.serialize import serialize
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.compiled import compile_capped
from mxcore.ui.runtime.job import Job
from mxcore.ui.runtime.live import Outcome
from mxcore.ui.runtime.memo import remember
from mxcore.ui.runtime.starting import is_small
from mxcore.ui.scenario import PageSettings
from mxcore.ui.widgets import charts, controls, messages, progress, timeline
from mxcore.ui.widgets.tiles import tiles

SEEDS = 20
# All routings are scheduled again on every stroke, which must stay quick.
_MOST_OPERATIONS_OVER_SEEDS = 700_000
_REFINING_BOUND = "Lower bound, refining…"
_BESIDE = {"": "Alone", "unshared": "Beside unshared", "paper": "Beside the paper's"}


class TimelineSettings(PageSettings):
    page = "paint"
    by_line: bool = False
    beside: str = ""
    critical_path: bool = False


def numbers(outcome: Outcome) -> None:
    with st.container(gap="xsmall"):
        for key, row in headlines(outcome).items():
            tiles(row, key=key)


def headlines(outcome: Outcome) -> dict[str, list[summary.Headline]]:
    def work_out() -> dict[str, list[summary.Headline]]:
        costs = summary.cost_headlines(outcome.result)
        if outcome.rerouting:
            waiting = "A first answer. The routing is refined when you pause."
            costs[1] = costs[1]._replace(label="Ratio, refining…", explanation=waiting)
        context = [_bound(outcome), summary.paper_headline(outcome.result, outcome.paper)]
        return {"cost": costs, "context": context}

    return remember("headlines", outcome, work_out)


def _bound(outcome: Outcome) -> summary.Headline:
    if outcome.bound_later:
        return summary.Headline(
            _REFINING_BOUND, "–", "For a circuit this long, it is worked out when you pause."
        )
    bound = summary.bound_headline(outcome.result)
    return bound._replace(label=_REFINING_BOUND) if outcome.refining else bound


def breakdown(outcome: Outcome) -> None:
    charts.show(breakdown_chart(outcome), key="breakdown", caption=outcome.caption, height=180)


def breakdown_chart(outcome: Outcome) -> Chart:
    return remember("breakdown", outcome, lambda: overhead.breakdown_chart(outcome.result))


def schedule(outcome: Outcome) -> None:
    settings = session.settings(TimelineSettings)

    def choose() -> None:
        def segments(label: str, value: object, names: dict, key: str) -> object:
            options = {"format_func": names.get, "required": True, "label_visibility": "collapsed"}
            shown = value if value in names else next(iter(names))
            return controls.bound(st.segmented_control, label, shown, list(names), key=key, **options)

        chosen = settings.but(
            by_line=segments("Rows", settings.by_line, {False: "By qubit", True: "By line"}, "timeline-rows"),
            beside=segments("Compare", settings.beside, _BESIDE, "timeline-beside"),
            critical_path=controls.bound(
                st.toggle, "Critical path", settings.critical_path, key="timeline-path"
            ),
        )
        if chosen != settings:
            session.save(chosen)
            st.rerun()

    tracks = _tracks(outcome)
    rows = len(tracks[0].row_labels)
    timeline.show(
        "Timeline",
        tracks,
        key="timeline",
        caption=outcome.caption,
        subject=_zoom_subject(outcome),
        height=90 + len(tracks) * min(max(11 * rows, 150), 420 // len(tracks) + 40),
        controls=choose,
    )


def timeline_chart(outcome: Outcome) -> Chart:
    return timeline.zoomed("Timeline", _tracks(outcome), key="timeline", subject=_zoom_subject(outcome)).chart


def _zoom_subject(outcome: Outcome) -> object:
    return outcome.scenario.chip, outcome.scenario.circuit, outcome.scenario.timing


def _tracks(outcome: Outcome) -> list[Track]:
    settings = session.settings(TimelineSettings)
    return remember("tracks", (outcome, settings), lambda: _make_tracks(outcome, settings))


def _make_tracks(outcome: Outcome, settings: TimelineSettings) -> list[Track]:
    result, by_line = outcome.result, settings.by_line
    title, path = f"Shared lines: {SCHEDULER_LABELS[result.scheduler]}", settings.critical_path
    tracks = [schedule_track(result, title, by_line=by_line, waiting=outcome.waiting, with_path=path)]
    if settings.beside == "paper" and outcome.paper:
        tracks.append(schedule_track(outcome.paper, "Shared lines: the paper's method", by_line=by_line))
    elif settings.beside == "unshared":
        alone = serialize(
            result.given_circuit, strategy_grouping(result.circuit.device, 1), result.given_timing
        )
        tracks.append(
            schedule_track(alone, "A line for every qubit", by_line=by_line, drawn_as=result.grouping)
        )
    return tracks


def curve(outcome: Outcome) -> None:
    scenario, circuit = session.scenario(), outcome.result.given_circuit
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
            outcome,
            lambda: overhead.ratio_curve_chart(points, scenario.strategy, outcome.result),
            id(points),
        )


def _show(
    key: str, outcome: Outcome, make: Callable[[], Chart], detail: object = None, height: int = 300
) -> None:
    charts.show_in_view(
        make,
        key=key,
        caption=outcome.caption,
        subject=outcome.scenario.design,
        detail=(outcome, detail),
        height=height,
    )


def seeds(outcome: Outcome) -> None:
    scenario, result = session.scenario(), outcome.result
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
            _show("seeds", outcome, lambda: overhead.seeds_chart(ratio_over_seeds(*inputs)), routings)
    progress.status("seeds", "Routing with other seeds")


def waits(outcome: Outcome) -> None:
    _show("waits", outcome, lambda: overhead.waits_chart(outcome.result), height=260)


def loads(outcome: Outcome) -> None:
    _show("loads", outcome, lambda: overhead.load_chart(outcome.result), height=260)


def assumptions(outcome: Outcome) -> None:
    notes = (*outcome.scenario.chip.notes, *outcome.result.notes)
    title = f"Assumptions, and {counted(len(notes), 'note')} on your input" if notes else "Assumptions"
    messages.notes([*notes, *summary.assumptions(outcome.result)], title)
