"""The toy model and the queueing argument, beside measured curves."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from mxcore.phrases import counted, listed
from mxcore.plots import style
from mxcore.plots.chart import Chart
from mxcore.plots.findings import added, against_k, method_phrase
from mxcore.plots.studies.axes import colours, fit_quality
from mxcore.studies.fits import fit_law, linear, logarithmic
from mxcore.studies.theory import extra_wait, harmonic, sampled_longest_waits
from mxcore.units import format_ns, time_unit

_MODEL, _SPARE = style.MODEL, style.NEUTRAL


def _figure(y_title: str) -> go.Figure:
    return go.Figure(layout={"xaxis_title": style.K_AXIS, "yaxis_title": y_title, "hovermode": "x unified"})


def _curve(
    figure: go.Figure, name: str, k: ArrayLike, values: ArrayLike, colour: str, dash: str = ""
) -> None:
    """Dashed curves are laws, and have no markers."""
    line = {"color": colour, "dash": dash or None, "width": 1.5 if dash else 2}
    mode = "lines" if dash else "lines+markers"
    figure.add_scatter(x=k, y=values, name=name, mode=mode, line=line, yhoverformat=".4g", xhoverformat=".3g")


def toy_chart(curves: pd.DataFrame) -> Chart:
    """From `toy_curves`."""
    ks, figure = curves.index.to_numpy(), _figure("Busy time, shared ÷ unshared")
    smooth = np.linspace(1, ks[-1], 100)
    for p2, ratios in curves.items():
        colour = _MODEL if p2 == curves.columns[-1] else _SPARE
        log, line = (fit_law(law, ks, (ratios - 1).round(12)) for law in (logarithmic, linear))
        quality = fit_quality(log.r_squared, line.r_squared)
        _curve(figure, f"p₂ = {p2:g}" + (f": {quality}" if quality else ""), ks, ratios, colour)
        for name, fit, dash in (("Fit to ln k", log, "dot"), ("Linear fit", line, "dash")):
            _curve(figure, name, smooth, 1 + fit.at(smooth), colour, dash)
            figure.data[-1].update(showlegend=False, hoverinfo="skip")
    return Chart(
        "The toy model, with and without two-qubit gates",
        figure,
        curves.rename(columns="ratio_at_p2_{:g}".format).reset_index(),
        lambda: (
            f"In the toy model, a line of {counted(ks[-1], 'qubit')} is busy "
            + listed(f"{ratio:.1f} times as long at p₂ = {p2:g}" for p2, ratio in curves.iloc[-1].items())
        ),
    )


def toy_against_schedules(curves: pd.DataFrame, measured: pd.DataFrame) -> Chart:
    predicted = curves.iloc[:, -1].rename("ratio").reset_index().assign(scheduler="toy model")
    figure = _figure("Shared ÷ unshared")
    _curve(figure, "Toy model: busy time", predicted["k"], predicted["ratio"], _MODEL)
    for scheduler, colour in colours("scheduler", list(measured["scheduler"].unique())).items():
        rows = measured[measured["scheduler"] == scheduler]
        _curve(figure, f"{style.SCHEDULER_LABELS[scheduler]}: run time", rows["k"], rows["ratio"], colour)
    data = pd.concat([predicted, measured[predicted.columns]], ignore_index=True)
    return Chart(
        "The same gates, scheduled as a real circuit",
        figure,
        data,
        lambda: f"{against_k(measured)}; the toy model has {added(predicted['ratio'].iloc[-1])}",
    )


def longest_wait_chart(ks: Sequence[int], mean_wait_ns: float, samples: int) -> Chart:
    waits, k = sampled_longest_waits(ks, mean_wait_ns, samples), np.asarray(ks, dtype=float)
    data = pd.DataFrame({"k": ks, "sampled_mean_ns": waits.mean(axis=1)})
    data["sampled_q1_ns"], data["sampled_q3_ns"] = np.quantile(waits, [0.25, 0.75], axis=1)
    data["harmonic_ns"], data["logarithm_ns"] = mean_wait_ns * harmonic(k), mean_wait_ns * logarithmic(k)
    unit, size = time_unit(data["sampled_q3_ns"].max())
    drawn = data / size
    figure = _figure(f"Longest wait ({unit})")
    band = np.r_[drawn["sampled_q3_ns"], drawn["sampled_q1_ns"][::-1]]
    fill = {"fill": "toself", "fillcolor": style.translucent(_MODEL, 0.18), "hoverinfo": "skip"}
    figure.add_scatter(x=np.r_[k, k[::-1]], y=band, mode="none", showlegend=False, **fill)
    _curve(figure, "Sampled mean and quartiles", k, drawn["sampled_mean_ns"], _MODEL)
    _curve(figure, "H<sub>k</sub> ÷ η", k, drawn["harmonic_ns"], style.BOUND, "dash")
    _curve(figure, "ln k ÷ η", k, drawn["logarithm_ns"], style.NEUTRAL, "dot")
    figure.update_xaxes(type="log", tickvals=ks)
    return Chart(
        "The longest of k exponential waits",
        figure,
        data,
        lambda: (
            f"On average, the longest of {ks[-1]:,} waits is only {harmonic(k)[-1]:.2f} times as long as one"
        ),
    )


def queue_against_schedules(measured: pd.DataFrame, mean_wait_ns: float) -> Chart:
    """Each scheduler's added time with the mean wait that fits it best, and the curve for `mean_wait_ns`."""
    ks = measured["k"].unique()
    chosen = mean_wait_ns * extra_wait(ks.astype(float))
    unit, size = time_unit(max(measured["overhead_ns"].max(), chosen.max()))
    figure, data = _figure(f"Added time ({unit})"), measured.assign(fitted_ns=np.nan)
    qualities = []
    for scheduler, colour in colours("scheduler", list(measured["scheduler"].unique())).items():
        own = measured["scheduler"] == scheduler
        fit = fit_law(extra_wait, ks, measured.loc[own, "overhead_ns"])
        data.loc[own, "fitted_ns"] = fit.at(ks)
        name = style.SCHEDULER_LABELS[scheduler]
        if np.isfinite(fit.r_squared):
            name += f": 1/η = {format_ns(fit.scale)}, R² {fit.r_squared:.2f}".replace("-", "−")
            qualities.append(f"{fit.r_squared:.2f}".replace("-", "−") + f" by {method_phrase(scheduler)}")
        _curve(figure, name, ks, measured.loc[own, "overhead_ns"] / size, colour)
        figure.data[-1].update(mode="markers", marker_size=8)
        _curve(figure, "Best fit", ks, fit.at(ks) / size, colour, "solid")
        figure.data[-1].update(showlegend=False)
    _curve(figure, f"Your 1/η = {format_ns(mean_wait_ns)}", ks, chosen / size, _MODEL, "dash")
    figure.update_xaxes(type="log", tickvals=ks)
    return Chart(
        "The queueing law against your circuit",
        figure,
        data,
        lambda: (
            f"The queueing law fits the added time with an R² of {listed(qualities)}" if qualities else ""
        ),
    )
