"""The breakdown of a run's time, schedulers compared, histograms, and the map over k and gate times."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from mxcore.plots import style
from mxcore.plots.chart import Chart
from mxcore.plots.studies import findings
from mxcore.plots.studies.axes import AXES
from mxcore.plots.studies.canvas import Canvas
from mxcore.studies.published import PUBLISHED

_POWERS, _BINS_PER_POWER = (-3, 3), 6
# Opaque, so that the numbers in the cells read the same on a light and on a dark page.
_HEAT = [(0, "#E3EFF9"), (0.4, "#F2C572"), (0.75, style.SERIES[5]), (1, "#7A2E0E")]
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
    return canvas.chart(
        "Where the time goes",
        "gates",
        "translated_ns",
        "routed_ns",
        "serialized_ns",
        finding=lambda: findings.stages(summary),
    )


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
    return canvas.chart("Added time by scheduler", "overhead_ns", finding=lambda: findings.typical(summary))


def histograms(cases: pd.DataFrame, published: pd.DataFrame) -> Chart:
    """Of every circuit and seed, with each circuit's published median marked below.

    Bins are even in log(ratio − 1); even in the ratio, one would hold nearly all of our own schedules.
    """
    rows = pd.concat([cases, published], ignore_index=True).sort_values("k", kind="stable")
    rows["place"] = np.log10((rows["ratio"] - 1).clip(*10.0 ** np.array(_POWERS)))
    canvas, width = Canvas(rows, "k"), 1 / _BINS_PER_POWER
    edges = np.arange(_POWERS[0] - width / 2, rows["place"].max() + width * 1.5, width)
    tallest = 0
    for series in canvas.series("scheduler"):
        places = series.rows["place"]
        if series.published:
            below = np.full(len(places), -0.07 * tallest)
            canvas.add_published(series, x=places, y=below, text=series.rows["ratio"], hoverinfo="text")
            continue
        counts = np.histogram(places, edges)[0]
        tallest = max(tallest, counts.max())
        look = {"marker_color": style.translucent(series.colour, 0.7), "width": width, "hoverinfo": "y+name"}
        canvas.add(go.Bar(x=edges[:-1] + width / 2, y=counts, name=series.name, **look), series.panel)
    powers = range(_POWERS[0], _POWERS[1] + 1)
    ticks = [f"{'≤ ' if power == _POWERS[0] else ''}{1 + 10.0**power:g}" for power in powers]
    canvas.figure.update_layout(barmode="overlay")
    canvas.x_axis("ratio")
    canvas.figure.update_xaxes(matches="x", tickvals=list(powers), ticktext=ticks)
    canvas.y_axis("Runs")
    return canvas.chart(
        "Spread of the ratio over circuits and seeds", "ratio", finding=lambda: findings.typical(cases)
    )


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
    return canvas.chart(
        "Added time over k and the gate times",
        "gate_ratio",
        "ratio",
        finding=lambda: findings.curve_ends(summary, "k", "ratio", "gate_ratio"),
    )


def _percent(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.{0 if value >= 10 else 1}f} %"
