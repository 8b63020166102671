"""Circuits one above the other, the smallest first: their ratios, run times and densities."""

import pandas as pd
import plotly.graph_objects as go

from mxcore.plots import style
from mxcore.plots.chart import Chart, label
from mxcore.plots.studies import findings
from mxcore.plots.studies.canvas import Canvas
from mxcore.plots.titles import circuit_title
from mxcore.studies.published import PUBLISHED

_NS_PER_US = 1000


def ratios(summary: pd.DataFrame) -> Chart:
    canvas = _dots(summary, "ratio", 1)
    canvas.figure.update_xaxes(title_text=style.RATIO_AXIS, matches="x")
    return canvas.chart(
        "How much longer each circuit runs", "ratio", finding=lambda: findings.typical(summary)
    )


def run_times(summary: pd.DataFrame) -> Chart:
    canvas = _dots(summary, "serialized_ns", _NS_PER_US)
    routed = _one_row_each(summary)
    marker = {"symbol": "line-ns", "size": 13, "line": {"color": style.NEUTRAL, "width": 2}}
    for panel in range(len(canvas.panels)):
        times = routed["routed_ns"] / _NS_PER_US
        canvas.add(
            go.Scatter(x=times, y=_names(routed), name="No sharing", mode="markers", marker=marker), panel
        )
    canvas.figure.update_xaxes(title_text="Run time (µs)", type="log", dtick=1, matches="x")
    return canvas.chart(
        "Run time of each circuit", "routed_ns", "serialized_ns", finding=lambda: findings.typical(summary)
    )


def densities(summary: pd.DataFrame) -> Chart:
    rows = _one_row_each(summary)
    canvas = Canvas(rows)
    parts = (
        ("rho1", "One-qubit gates, ρ₁", style.SERIES[3]),
        ("rho2", "Two-qubit gates, ρ₂", style.SERIES[4]),
    )
    for column, name, colour in parts:
        canvas.add(go.Bar(x=rows[column], y=_names(rows), name=name, orientation="h", marker_color=colour))
    canvas.figure.update_layout(barmode="stack", legend_traceorder="normal")
    canvas.figure.update_xaxes(title_text="Share of qubits × layers that hold a gate", tickformat=".0%")
    _order(canvas, summary)
    return canvas.chart(
        "Gate densities after routing",
        "rho1",
        "rho2",
        "one_qubit_gates",
        "two_qubit_gates",
        finding=lambda: findings.densities(rows),
    )


def _dots(summary: pd.DataFrame, column: str, size: float) -> Canvas:
    canvas = Canvas(summary, "scheduler", title_room=max(0.04, 1 / (summary["circuit"].nunique() + 3)))
    for series in canvas.series("k"):
        median, low, high = (series.rows[column + ending] / size for ending in ("", "_q1", "_q3"))
        points = {"x": median, "y": _names(series.rows), "hovertemplate": "%{y}: %{x:.4g}"}
        if series.published:
            canvas.add_published(series, **points)
            continue
        faint = style.translucent(series.colour, 0.35)
        quartiles = {
            "array": high - median,
            "arrayminus": median - low,
            "color": faint,
            "width": 0,
            "thickness": 4,
        }
        dots = go.Scatter(
            name=series.name,
            mode="markers",
            marker={"color": series.colour, "size": 7},
            error_x=quartiles,
            **points,
        )
        canvas.add(dots, series.panel)
    _order(canvas, summary)
    return canvas


def _one_row_each(summary: pd.DataFrame) -> pd.DataFrame:
    rows = summary[summary["scheduler"] != PUBLISHED].drop_duplicates("circuit")
    return rows.iloc[(rows["one_qubit_gates"] + rows["two_qubit_gates"]).argsort(kind="stable")]


def _names(rows: pd.DataFrame) -> list[str]:
    return [label(circuit_title(name)) for name in rows["circuit"]]


def _order(canvas: Canvas, summary: pd.DataFrame) -> None:
    names = _names(_one_row_each(summary))
    canvas.figure.update_yaxes(type="category", categoryarray=names, range=[len(names) - 0.4, -0.6], dtick=1)
