"""Medians with quartile bands against one number, and the fits to them."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from mxcore.plots import style
from mxcore.plots.chart import Chart
from mxcore.plots.slowdown import SLOWDOWN_AXIS, SlowdownAxis
from mxcore.plots.studies import findings
from mxcore.plots.studies.axes import fit_quality
from mxcore.plots.studies.canvas import Canvas, Series
from mxcore.studies.fits import linear, logarithmic
from mxcore.studies.published import PUBLISHED
from mxcore.studies.summary import scaling_fits

_HOVER = "%{x}: %{customdata:.4g}"


def median_curves(title: str, summary: pd.DataFrame, x: str, y: str, colour: str) -> Chart:
    """One panel if the schedulers are the colours; else a panel for each of them."""
    # Ratios share a scale that keeps 1 % readable beside 200 %. Added times each have their own.
    canvas = Canvas(summary, None if colour == "scheduler" else "scheduler", shared_y=y == "ratio")
    axis = SlowdownAxis.fitting([*summary["ratio"], *summary["ratio_q3"]]) if y == "ratio" else None
    for series in canvas.series(colour):
        _draw_medians(canvas, series, x, y, place=axis.place if axis else float)
    if axis and colour == "scheduler":
        bound = summary.groupby(x)["bound_ratio"].max()
        points = {"x": bound.index, "y": bound.map(axis.place), "customdata": bound, "hovertemplate": _HOVER}
        line = {"color": style.BOUND, "dash": "dot"}
        canvas.add(go.Scatter(name="Lower bound", mode="lines", line=line, **points))
    canvas.x_axis(x)
    if axis:
        canvas.y_axis(SLOWDOWN_AXIS, **axis.scale())
    else:
        canvas.y_axis(canvas.scale(y)[0], rangemode="tozero")
    return canvas.chart(
        title, x, y, "bound_ratio", finding=lambda: findings.curve_ends(summary, x, y, colour)
    )


def fitted_curves(summary: pd.DataFrame) -> Chart:
    """The added time of one circuit against the size of its largest line, with both laws fitted."""
    canvas = Canvas(summary, "scheduler", shared_y=False, title_room=0.13)
    title, size = canvas.scale("overhead_ns")
    k = np.geomspace(1, summary["largest_line"].max(), 60)
    fits = scaling_fits(summary).set_index("scheduler")
    for series in canvas.series("scheduler"):
        rows = series.rows.assign(k=series.rows["largest_line"])
        _draw_medians(canvas, series._replace(rows=rows), "k", "overhead_ns", joined=False)
        if (scheduler := rows["scheduler"].iloc[0]) == PUBLISHED or scheduler not in fits.index:
            continue
        fit = fits.loc[scheduler]
        for name, dash, curve in (
            ("Fit to ln k", "solid", fit["log_scale_ns"] * logarithmic(k)),
            ("Linear fit", "dash", fit["linear_scale_ns"] * linear(k)),
        ):
            line = {"color": style.NEUTRAL, "dash": dash, "width": 1.5}
            canvas.add(go.Scatter(x=k, y=curve / size, name=name, mode="lines", line=line), series.panel)
        if quality := fit_quality(fit["log_r_squared"], fit["linear_r_squared"]):
            canvas.figure.layout.annotations[series.panel].text += f"<br>{quality}"
    canvas.x_axis("k")
    canvas.y_axis(title, rangemode="tozero")
    return canvas.chart(
        "Added time against k, with a logarithmic and a linear fit",
        "largest_line",
        "overhead_ns",
        finding=lambda: findings.better_law(fits),
    )


def _draw_medians(
    canvas: Canvas,
    series: Series,
    x: str,
    y: str,
    *,
    joined: bool = True,
    place: Callable[[float], float] = float,
) -> None:
    rows, size = series.rows.sort_values(x), canvas.scale(y)[1]
    across = rows[x].to_numpy() / canvas.scale(x)[1]
    median, low, high = ([place(value / size) for value in rows[y + end]] for end in ("", "_q1", "_q3"))
    points = {"x": across, "y": median, "customdata": rows[y].to_numpy() / size, "hovertemplate": _HOVER}
    if series.published:
        canvas.add_published(series, **points)
        return
    band = go.Scatter(
        x=np.r_[across, across[::-1]],
        y=np.r_[high, low[::-1]],
        name=series.name,
        mode="none",
        fill="toself",
        fillcolor=style.translucent(series.colour, 0.18),
        hoverinfo="skip",
    )
    canvas.add(band, series.panel, listed=False)
    mode = "lines+markers" if joined else "markers"
    look = {"line_color": series.colour, "marker_size": 6 if joined else 8}
    canvas.add(go.Scatter(name=series.name, mode=mode, cliponaxis=False, **points, **look), series.panel)
