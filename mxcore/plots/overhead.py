"""The main page's charts: where the time goes, and how the ratio moves with k and with the routing."""

import numpy as np
import pandas as pd

from mxcore.plots import findings
from mxcore.plots.chart import Chart, label
from mxcore.plots.style import (
    ALERT,
    FAINT,
    RATIO_AXIS,
    SCHEDULER_COLOURS,
    SCHEDULER_LABELS,
    SWITCHING,
    k_axis,
    line_colour,
    translucent,
)
from mxcore.scheduling.activity import line_loads, waits_ns
from mxcore.scheduling.curves import paper_estimate
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize
from mxcore.units import format_ns, time_unit

_BINS = 30
_MOST_LINE_LABELS = 16


def _axis(title: str, **more: object) -> dict:
    return {"title": {"text": title}} | more


def _three_ways(result: Result) -> dict[str, Result]:
    circuit, wiring = result.given_circuit, (result.grouping, result.given_timing)
    bars = {SCHEDULER_LABELS[result.scheduler]: result}
    if circuit.compiler == "mxcore":
        bars = {"Our compiler": result, "Our scheduler alone": serialize(circuit.by_qiskit, *wiring)}
    if paper := paper_estimate(circuit, *wiring):
        bars.setdefault(SCHEDULER_LABELS["paper"], paper)
    return bars


def breakdown_chart(result: Result) -> Chart:
    """A bar for the result, and for the same source and wiring by Qiskit's routing and the paper's method."""
    bars = _three_ways(result)
    names, results = list(bars), list(bars.values())
    unit, scale = time_unit(max(result.serialized_ns for result in results))
    # Routing optimises again, so it can shorten a circuit.
    translated = [min(result.translated_ns, result.unshared_ns) for result in results]
    routing = [result.unshared_ns - ns for result, ns in zip(results, translated, strict=True)]
    stages = {
        "Translated": (translated, SWITCHING, "white"),
        "Added by routing": (routing, FAINT, "#0B1118"),
        "Added by sharing lines": ([result.added_ns for result in results], ALERT, "white"),
    }
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": stage,
            "y": names,
            "x": [ns / scale for ns in times],
            "marker": {"color": colour, "line": {"width": 0}},
            "text": [format_ns(ns) for ns in times],
            "textposition": "auto" if colour == ALERT else "inside",
            "insidetextanchor": "middle",
            "insidetextfont": {"color": ink},
            "textangle": 0,
            "cliponaxis": False,
            "hovertemplate": f"{stage}: %{{text}}<extra></extra>",
        }
        for stage, (times, colour, ink) in stages.items()
    ]
    longest = max(result.serialized_ns for result in results) / scale or 1
    layout = {
        "barmode": "stack",
        "bargap": 0.25,
        "legend": {"traceorder": "normal"},
        "xaxis": _axis(f"Run time ({unit})", range=[0, 1.14 * longest], fixedrange=True),
        "yaxis": {"autorange": "reversed", "fixedrange": True},
    }
    fields = ("translated", "routed", "serialized", "unshared")
    data = {f"{field} (ns)": [getattr(result, f"{field}_ns") for result in results] for field in fields}
    return Chart(
        "Where the time goes",
        {"data": traces, "layout": layout},
        lambda: pd.DataFrame({"scheduler": names} | data),
        lambda: findings.breakdown(result, results),
    )


def ratio_curve_chart(curve: pd.DataFrame, strategy: str, drawn: Result) -> Chart:
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": SCHEDULER_LABELS[scheduler],
            "x": rows["k"].to_numpy(),
            "y": rows["ratio"].to_numpy(),
            "line": {"color": SCHEDULER_COLOURS[scheduler]},
            "hovertemplate": "k = %{x}: %{y:.4f}×<extra></extra>",
        }
        for scheduler, rows in curve.groupby("scheduler")
    ]
    k = drawn.grouping.k
    traces.append(
        {
            "type": "scatter",
            "mode": "markers",
            "name": "Your drawing",
            "x": [k],
            "y": [drawn.wiring_ratio],
            "marker": {"symbol": "star", "size": 16, "color": ALERT},
            "hovertemplate": "Fullest line: %{x} qubits. %{y:.4f}×<extra></extra>",
        }
    )
    layout = {"xaxis": k_axis(drawn.grouping.num_qubits), "yaxis": _axis(RATIO_AXIS)}
    mark = {
        "k": k,
        "lines": drawn.lines,
        "scheduler": drawn.scheduler,
        "ratio": drawn.wiring_ratio,
        "grouping": "drawn",
    }
    data = pd.concat([curve.assign(grouping=strategy), pd.DataFrame([mark])], ignore_index=True)
    return Chart(
        f"Ratio against k, {strategy} grouping",
        {"data": traces, "layout": layout},
        data,
        lambda: findings.against_k(curve),
    )


def seeds_chart(ratios: pd.DataFrame) -> Chart:
    finite = ratios[np.isfinite(ratios["ratio"].to_numpy(dtype=float))]
    edges = np.linspace(1, max([1.003, *finite["ratio"]]) + 1e-9, _BINS + 1)
    traces = [
        _histogram(rows["ratio"].to_numpy(), edges, SCHEDULER_COLOURS[scheduler], "%{x:.3f}×: %{y} routings")
        | {"name": f"{SCHEDULER_LABELS[scheduler]}: median {rows['ratio'].median():.3f}×", "showlegend": True}
        for scheduler, rows in finite.groupby("scheduler")
    ]
    layout = {"barmode": "overlay", "xaxis": _axis(RATIO_AXIS), "yaxis": _axis("Routings", tickformat="d")}
    title = f"Your drawing over {ratios['seed'].nunique()} routings by Qiskit"
    return Chart(title, {"data": traces, "layout": layout}, ratios, lambda: findings.over_seeds(ratios))


def waits_chart(result: Result) -> Chart:
    waits = waits_ns(result)
    waited = waits[waits > 0]
    unit, scale = time_unit(waited.max(initial=0))
    edges = np.linspace(0, waited.max(initial=1) / scale, _BINS + 1)
    bars = _histogram(waited / scale, edges, ALERT, f"About %{{x:.3g}} {unit}: %{{y}} gates")
    layout = {
        "xaxis": _axis(f"Wait ({unit})", range=[0, edges[-1]]),
        "yaxis": _axis("Gates", rangemode="nonnegative"),
    }
    data = pd.DataFrame({f"from ({unit})": edges[:-1], f"to ({unit})": edges[1:], "gates": bars["y"]})
    title = f"Waits: {len(waited):,} of {len(waits):,} gates wait for their line"
    return Chart(title, {"data": [bars], "layout": layout}, data, lambda: findings.waiting(waits))


def _histogram(values: np.ndarray, edges: np.ndarray, colour: str, hover: str) -> dict:
    return {
        "type": "bar",
        "x": (edges[:-1] + edges[1:]) / 2,
        "y": np.histogram(values, edges)[0],
        "width": 0.9 * (edges[1] - edges[0]),
        "marker": {"color": translucent(colour, 0.85), "line": {"width": 0}},
        "hovertemplate": f"{hover}<extra></extra>",
    }


def load_chart(result: Result) -> Chart:
    grouping, lines = result.grouping, list(range(result.lines))
    driving, switching = (100 * ns / (result.serialized_ns or 1) for ns in line_loads(result))
    names = [grouping.label(line) for line in lines]
    labels = list(map(label, names))
    colours = [line_colour(grouping, line) for line in lines]
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": lines,
            "y": shares,
            "customdata": labels,
            "marker": {"color": colour, "line": {"width": 0}},
            "hovertemplate": f"Line %{{customdata}}: {name.lower()} %{{y:.2f}} % of the time<extra></extra>",
        }
        for name, shares, colour in (("Driving", driving, colours), ("Switching", switching, SWITCHING))
    ]
    step = -(-result.lines // _MOST_LINE_LABELS)
    layout = {
        "barmode": "stack",
        "legend": {"traceorder": "normal"},
        "xaxis": _axis("Line", tickvals=lines[::step], ticktext=labels[::step]),
        "yaxis": _axis("Share of the run (%)", rangemode="nonnegative"),
    }
    sizes = [len(group) for group in grouping.members]
    data = pd.DataFrame({"line": names, "qubits": sizes, "driving (%)": driving, "switching (%)": switching})
    return Chart(
        "Load of each line",
        {"data": traces, "layout": layout},
        data,
        lambda: findings.busiest_line(driving + switching),
    )
