"""Cycle time, logical error and Λ against k, and the error of each distance on a fixed number of lines."""

from collections.abc import Iterator, Sequence
from math import isfinite
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from mxcore.plots.chart import Chart
from mxcore.plots.qec import findings
from mxcore.plots.style import ALERT, NEUTRAL, OURS, k_axis, series_colour, translucent
from mxcore.qec.best_distance import DistanceChoice
from mxcore.qec.cycle import Cycle
from mxcore.qec.isolation_scan import SCAN_DISTANCE, ScanPoint
from mxcore.qec.memory import Memory
from mxcore.qec.statistics import Estimate, Evidence, format_error
from mxcore.qec.survey import Survey
from mxcore.units import format_ns, time_unit

_STEP_TO_PERFECT_DB = 8
_MOST_KS_NAMED = 5  # or the labels would overlap
_ERROR_AXIS_PIXELS = 80  # Plotly's own margin lets the title touch the ticks here
_SYMBOLS = {
    Evidence.SAMPLED: "circle",
    Evidence.UPPER_LIMIT: "triangle-down-open",
    Evidence.LOWER_LIMIT: "triangle-up-open",
}


def cycle_chart(survey: Survey) -> Chart:
    unit, size = time_unit(max(memory.cycle_ns for memory in survey.memories))
    figure = go.Figure()
    for style, memories in _by_distance(survey):
        figure.add_scatter(
            y=[memory.cycle_ns / size for memory in memories],
            hovertext=[f"{_wiring(memory)}<br>{format_ns(memory.cycle_ns, 4)}" for memory in memories],
            **style,
        )
    figure.update_layout(
        xaxis=_k_axis(survey), yaxis={"title": f"Cycle time ({unit})", "rangemode": "tozero"}
    )
    return Chart("Cycle time", figure, _survey_frame(survey), lambda: findings.longest_cycle(survey))


def error_chart(survey: Survey) -> Chart:
    figure = go.Figure()
    for style, memories in _by_distance(survey):
        errors = [memory.error for memory in memories]
        figure.add_scatter(
            **_with_intervals(errors),
            marker_symbol=[_SYMBOLS[error.evidence] for error in errors],
            hovertext=[f"{_wiring(memory)}<br>{_described(memory.error)}" for memory in memories],
            **style,
        )
    errors = [memory.error for memory in survey.memories]
    _name_limits(figure, errors)
    _add_willow_records(figure, survey)
    figure.update_layout(xaxis=_k_axis(survey), yaxis=_error_axis(errors), showlegend=True)
    return Chart(
        "Logical error per round", figure, _survey_frame(survey), lambda: findings.logical_error(survey)
    )


def _add_willow_records(figure: go.Figure, survey: Survey) -> None:
    records = {memory.distance: memory.willow_record for memory in survey.memories if memory.willow_record}
    star = {"symbol": "star", "size": 12}
    figure.add_scatter(
        x=[1] * len(records),
        y=list(records.values()),
        mode="markers",
        marker=star | {"color": [series_colour(distance // 2 - 1) for distance in records]},
        hoverinfo="text",
        hovertext=[f"Measured on Willow, d = {d}<br>{format_error(error)}" for d, error in records.items()],
        showlegend=False,
    )
    figure.add_scatter(x=[None], y=[None], mode="markers", marker=star | {"color": NEUTRAL}, name="Willow")


def suppression_chart(survey: Survey) -> Chart:
    ks, factors = list(survey.suppression), list(survey.suppression.values())
    figure = go.Figure()
    figure.add_scatter(
        x=ks,
        **_with_intervals(factors),
        mode="lines+markers",
        line_color=OURS,
        hoverinfo="text",
        hovertext=[
            f"k = {k}<br>Λ = {f.value:.2f} ({f.low:.2f} to {f.high:.2f})"
            for k, f in zip(ks, factors, strict=True)
        ],
    )
    figure.add_hline(
        y=1,
        line={"color": NEUTRAL, "dash": "dot", "width": 1},
        annotation={"text": "Below 1, a larger code is worse"},
        annotation_position="bottom left",
    )
    y_axis = {"title": "Λ, error at d ÷ error at d + 2", "rangemode": "tozero"}
    figure.update_layout(xaxis=k_axis(max(ks)), yaxis=y_axis, showlegend=False)
    rows = [(k, *factor[:3]) for k, factor in survey.suppression.items()]
    return Chart(
        "Suppression factor Λ",
        figure,
        pd.DataFrame(rows, columns=["k", "suppression", "low", "high"]),
        lambda: findings.suppression(survey),
    )


def distance_chart(choice: DistanceChoice) -> Chart:
    candidates, best = choice.candidates, choice.best
    distances, fitted = [c.distance for c in candidates], [c.fitted for c in candidates]
    figure = go.Figure()
    figure.add_scatter(
        x=distances + distances[::-1],
        y=[error.high for error in fitted] + [error.low for error in fitted[::-1]],
        mode="none",
        fill="toself",
        fillcolor=translucent(NEUTRAL, 0.15),
        hoverinfo="skip",
        showlegend=False,
    )
    curve = {"color": NEUTRAL, "dash": "dot", "width": 1.5}
    figure.add_scatter(
        x=distances, y=[e.value for e in fitted], mode="lines", line=curve, hoverinfo="skip", showlegend=False
    )
    for evidence, marker in (
        (Evidence.SAMPLED, {"color": OURS}),
        (Evidence.FITTED, {"color": NEUTRAL, "symbol": "diamond"}),
        (Evidence.EXTRAPOLATED, {"color": NEUTRAL, "symbol": "diamond-open"}),
    ):
        if shown := [c for c in candidates if c.error.evidence == evidence]:
            figure.add_scatter(
                x=[c.distance for c in shown],
                **_with_intervals([c.error for c in shown]),
                mode="markers",
                marker={"size": 9, **marker},
                name=evidence.capitalize(),
                hoverinfo="text",
                hovertext=[f"{_timed(c.cycle)}<br>{_described(c.error)}" for c in shown],
            )
    ring = {"symbol": "circle-open", "size": 22, "color": ALERT, "line": {"width": 2}}
    figure.add_scatter(
        x=[best.distance], y=[best.error.value], mode="markers", marker=ring, name="Best", hoverinfo="skip"
    )
    step = -(-len(candidates) // _MOST_KS_NAMED)
    named = distances[distances.index(best.distance) % step :: step]
    ticks = [
        f"{c.distance}<br>k = {c.cycle.grouping.k}" if c.distance in named else str(c.distance)
        for c in candidates
    ]
    x_axis = {"title": "Code distance, d", "tickvals": distances, "ticktext": ticks, "tickangle": 0}
    figure.update_layout(
        xaxis=x_axis, yaxis=_error_axis(fitted), showlegend=True, margin_l=_ERROR_AXIS_PIXELS
    )
    return Chart(choice.verdict, figure, _frame([candidate.to_dict() for candidate in candidates]))


def isolation_chart(points: Sequence[ScanPoint]) -> Chart:
    """A perfect switch is drawn one step to the right of the best real one."""
    real = sorted({point.isolation_db for point in points if isfinite(point.isolation_db)})
    perfect = max(real, default=0) + _STEP_TO_PERFECT_DB
    figure = go.Figure()
    for index, k in enumerate(dict.fromkeys(point.k for point in points if point.k > 1)):
        own = [point for point in points if point.k == k]
        figure.add_scatter(
            x=[min(point.isolation_db, perfect) for point in own],
            **_with_intervals([point.error for point in own]),
            name=f"k = {k}",
            mode="lines+markers",
            line_color=series_colour(index),
            marker={"size": 7, "symbol": [_SYMBOLS[point.error.evidence] for point in own]},
            hovertext=[f"k = {k}<br>{_described(point.error)}" for point in own],
            hoverinfo="text",
        )
    for point in (point for point in points if point.k == 1):
        look = {"mode": "lines", "line": {"color": NEUTRAL, "dash": "dot"}, "hoverinfo": "skip"}
        figure.add_scatter(
            x=[min(real, default=0), perfect], y=[point.error.value] * 2, name="Unshared", **look
        )
    _name_limits(figure, [point.error for point in points])
    ticks = {"tickvals": [*real, perfect], "ticktext": [*(f"{db:g}" for db in real), "Perfect"]}
    figure.update_layout(
        xaxis={"title": "Isolation of the switch (dB)", **ticks},
        yaxis=_error_axis([point.error for point in points]),
        showlegend=True,
    )
    rows = [{"k": point.k, "isolation_db": point.isolation_db, **point.error.to_dict()} for point in points]
    return Chart(
        f"What leakage does to a code of distance {SCAN_DISTANCE}",
        figure,
        _frame(rows),
        lambda: findings.leakage(points),
    )


def _name_limits(figure: go.Figure, errors: Sequence[Estimate]) -> None:
    for limit in sorted({error.evidence for error in errors} - {Evidence.SAMPLED}):
        marker = {"symbol": _SYMBOLS[limit], "color": NEUTRAL}
        figure.add_scatter(x=[None], y=[None], mode="markers", marker=marker, name=limit.capitalize())


def _by_distance(survey: Survey) -> Iterator[tuple[dict[str, Any], list[Memory]]]:
    """Each distance's memories, with all of its trace but the heights."""
    for distance in sorted({memory.distance for memory in survey.memories}):
        memories = [memory for memory in survey.memories if memory.distance == distance]
        style = {
            "x": [memory.cycle.grouping.k for memory in memories],
            "name": f"d = {distance}",
            "mode": "lines+markers",
            "line_color": series_colour(distance // 2 - 1),
            "marker_size": 7,
            "hoverinfo": "text",
        }
        yield style, memories


def _with_intervals(estimates: Sequence[Estimate]) -> dict[str, Any]:
    """Heights, with a bar on each that was sampled."""
    sampled = [estimate.evidence == Evidence.SAMPLED for estimate in estimates]
    return {
        "y": [estimate.value for estimate in estimates],
        "error_y": {
            "array": [(e.high - e.value) * bar for e, bar in zip(estimates, sampled, strict=True)],
            "arrayminus": [(e.value - e.low) * bar for e, bar in zip(estimates, sampled, strict=True)],
            "thickness": 1.2,
            "width": 0,
        },
    }


def _k_axis(survey: Survey) -> dict[str, Any]:
    return k_axis(max(memory.cycle.grouping.k for memory in survey.memories))


def _error_axis(errors: Sequence[Estimate]) -> dict[str, Any]:
    spread = max(error.value for error in errors) / min(error.value for error in errors)
    steps = (1,) if spread > 300 else (1, 3) if spread > 10 else (1, 1.5, 2, 3, 5, 7)
    ticks = [step * 10.0**power for power in range(-30, 0) for step in steps]
    labels = list(map(format_error, ticks))
    return {"title": "Logical error per round", "type": "log", "tickvals": ticks, "ticktext": labels}


def _wiring(memory: Memory) -> str:
    return f"d = {memory.distance}, k = {memory.cycle.grouping.k}, lines: {memory.cycle.grouping.lines}"


def _timed(cycle: Cycle) -> str:
    return f"k = {cycle.grouping.k}, {format_ns(cycle.cycle_ns)} a cycle"


def _described(error: Estimate) -> str:
    return f"{error} ({error.explanation})"


def _survey_frame(survey: Survey) -> pd.DataFrame:
    return _frame([memory.to_dict() for memory in survey.memories]).drop(columns=["bases", "groups"])


def _frame(records: list[dict[str, Any]]) -> pd.DataFrame:
    frame = pd.DataFrame(records)
    frame["low"], frame["high"] = zip(*frame.pop("interval"), strict=True)
    return frame
