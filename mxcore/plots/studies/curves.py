"""Medians with quartile bands against one number, and the fits to them."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from mxcore.plots import style
from mxcore.plots.chart import Chart
from mxcore.plots.studies import findings
from mxcore.plots.studies.axes import fit_quality
from mxcore.plots.studies.canvas import Canvas, Series
from mxcore.studies.fits import linear, logarithmic
from mxcore.studies.published import PUBLISHED
from mxcore.studies.summary import scaling_fits

_HOVER = "%{x}: %{y:.4g}"


def median_curves(title: str, summary: pd.DataFrame, x: str, y: str, colour: str) -> Chart:
    """One panel if the schedulers are the colours; else a panel for each of them."""
    # Ratios share a scale. Added times differ too much between schedulers to be read on one.
    canvas = Canvas(summary, None if colour == "scheduler" else "scheduler", shared_y=y == "ratio")
    for series in canvas.series(colour):
        _draw_medians(canvas, series, x, y)
    if colour == "scheduler" and y == "ratio":
        bound = summary.groupby(x)["bound_ratio"].max()
        line = {"color": style.BOUND, "dash": "dot"}
        canvas.add(go.Scatter(x=bound.index, y=bound, name="Lower bound", mode="lines", line=line))
    canvas.x_axis(x)
    canvas.y_axis(canvas.scale(y)[0], rangemode="normal" if y == "ratio" else "tozero")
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


def _draw_medians(canvas: Canvas, series: Series, x: str, y: str, *, joined: bool = True) -> None:
    rows, size = series.rows.sort_values(x), canvas.scale(y)[1]
    across = rows[x].to_numpy() / canvas.scale(x)[1]
    median, low, high = (rows[y + ending].to_numpy() / size for ending in ("", "_q1", "_q3"))
    if series.published:
        canvas.add_published(series, x=across, y=median, hovertemplate=_HOVER)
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
    look = {"line_color": series.colour, "marker_size": 6 if joined else 8, "hovertemplate": _HOVER}
    canvas.add(
        go.Scatter(x=across, y=median, name=series.name, mode=mode, cliponaxis=False, **look), series.panel
    )
