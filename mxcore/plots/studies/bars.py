"""The breakdown of a run's time, schedulers compared, histograms, and the map over k and gate times."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from mxcore.plots import style
from mxcore.plots.chart import Chart
from mxcore.plots.studies.axes import AXES
from mxcore.plots.studies.canvas import Canvas
from mxcore.studies.published import PUBLISHED

_BINS = 30
_HEAT = [(0, style.translucent(style.SERIES[4], 0.2)), (0.5, style.SERIES[6]), (1, style.SERIES[5])]
_MOST_CELLS_WITH_NUMBERS = 10


def breakdown(summary: pd.DataFrame) -> Chart:
    """Of random circuits. Each bar stands in front of longer ones, so what shows is what it adds."""
    canvas = Canvas(
        summary[summary["scheduler"] != PUBLISHED].sort_values("gates", kind="stable"), "scheduler"
    )
    title, size = canvas.scale("serialized_ns")

    def bar(rows: pd.DataFrame, column: str, name: str, colour: str, panel: int) -> None:
        gates = rows["gates"].map("{:,.0f}".format)
        canvas.add(go.Bar(x=gates, y=rows[column] / size, name=name, marker_color=colour), panel)

    for series in reversed(list(canvas.series("k"))):
        bar(series.rows, "serialized_ns", f"Sharing, {series.name}", series.colour, series.panel)
    stages = canvas.rows.drop_duplicates("gates")
    for panel in range(len(canvas.panels)):
        bar(stages, "routed_ns", "Added by routing", style.FAINT, panel)
        bar(stages, "translated_ns", "Translated", style.SWITCHING, panel)
    canvas.figure.update_layout(barmode="overlay", legend_traceorder="reversed")
    canvas.figure.update_xaxes(title_text=AXES["gates"].title, type="category")
    canvas.y_axis(title)
    return canvas.chart("Where the time goes", "gates", "translated_ns", "routed_ns", "serialized_ns")


def scheduler_bars(summary: pd.DataFrame) -> Chart:
    canvas = Canvas(summary.sort_values("k", kind="stable"), "circuit", shared_y=False)
    title, size = canvas.scale("overhead_ns")
    for series in canvas.series("scheduler"):
        median, low, high = (series.rows["overhead_ns" + ending] / size for ending in ("", "_q1", "_q3"))
        quartiles = {
            "array": high - median,
            "arrayminus": median - low,
            "color": style.NEUTRAL,
            "thickness": 1.5,
        }
        k = series.rows["k"].astype(str)
        bars = go.Bar(x=k, y=median, name=series.name, marker_color=series.colour, error_y=quartiles)
        canvas.add(bars.update(offsetgroup=series.name), series.panel)
    canvas.figure.update_xaxes(title_text=style.K_AXIS, type="category")
    canvas.y_axis(title)
    return canvas.chart("Added time by scheduler", "overhead_ns")


def histograms(cases: pd.DataFrame, published: pd.DataFrame) -> Chart:
    """Of every circuit and seed, with each circuit's published median marked on the axis."""
    rows = pd.concat([cases, published], ignore_index=True)
    canvas = Canvas(rows.sort_values("k", kind="stable"), "k")
    largest = max([1.01, *rows.loc[np.isfinite(rows["ratio"]), "ratio"]])
    edges = np.linspace(1, largest, _BINS + 1)
    for series in canvas.series("scheduler"):
        ratios = series.rows["ratio"]
        if series.published:
            canvas.add_published(series, x=ratios, y=np.zeros(len(ratios)), cliponaxis=False, hoverinfo="x")
            continue
        counts = np.histogram(ratios, edges)[0]
        look = {
            "marker_color": style.translucent(series.colour, 0.7),
            "width": edges[1] - edges[0],
            "offset": 0,
        }
        canvas.add(go.Bar(x=edges[:-1], y=counts, name=series.name, **look), series.panel)
    canvas.figure.update_layout(barmode="overlay")
    canvas.x_axis("ratio")
    canvas.figure.update_xaxes(matches="x")
    canvas.y_axis("Runs", rangemode="nonnegative")
    return canvas.chart("Spread of the ratio over circuits and seeds", "ratio")


def overhead_map(summary: pd.DataFrame) -> Chart:
    canvas = Canvas(summary[summary["scheduler"] != PUBLISHED], "scheduler")
    for series in canvas.series("scheduler"):
        percent = 100 * (series.rows.pivot(index="gate_ratio", columns="k", values="ratio") - 1)
        numbers = [[_percent(value) for value in row] for row in percent.to_numpy()]
        cells = go.Heatmap(
            x=percent.columns.astype(str),
            y=[f"{ratio:.3g}" for ratio in percent.index],
            z=percent,
            text=numbers,
            texttemplate="%{text}" if max(percent.shape) <= _MOST_CELLS_WITH_NUMBERS else None,
            hovertemplate="k = %{x}, gate times %{y} : 1<br>%{text} longer<extra></extra>",
            name=series.name,
            coloraxis="coloraxis",
            xgap=2,
            ygap=2,
        )
        canvas.add(cells, series.panel, listed=False)
    bar = {"title_text": "Added time", "ticksuffix": " %", "thickness": 12}
    canvas.figure.update_layout(coloraxis={"colorscale": _HEAT, "cmin": 0, "colorbar": bar})
    canvas.figure.update_xaxes(title_text=style.K_AXIS, type="category")
    canvas.y_axis(AXES["gate_ratio"].title, type="category", showgrid=False)
    return canvas.chart("Added time over k and the gate times", "gate_ratio", "ratio")


def _percent(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.{0 if value >= 10 else 1}f} %"
