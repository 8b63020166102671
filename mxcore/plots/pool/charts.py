"""The pool against its size, against fixed switches, and on Shan's benchmarks."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from mxcore.phrases import counted
from mxcore.plots.axes import count_axis
from mxcore.plots.chart import Chart
from mxcore.plots.pool import findings
from mxcore.plots.style import ALERT, BOUND, METHODS, NEUTRAL, OURS, PAPER, RATIO_AXIS, translucent
from mxcore.pool.shan import PUBLISHED_SHARED, PUBLISHED_UNSHARED

Rows = Sequence[Mapping[str, Any]]
POOL_SCHEDULER_LABELS = {"static": "Shan's static", "dynamic": "Shan's dynamic", "best": "mxcore, best"}
_COLOURS = {"static": METHODS[4], "dynamic": PAPER, "best": OURS}
_SYMBOLS = {"static": "square", "dynamic": "diamond", "best": "circle"}
_SWITCHES = {
    "trivial": ("Switches, trivial", METHODS[2]),
    "checkerboard": ("Switches, checkerboard", METHODS[1]),
}
_UNSHARED = "A channel for each qubit"
_CHANNELS_AXIS = "Channels, M"
_EXPANSION_AXIS = "Depth ÷ baseline depth"
_UTILISATION_AXIS = "Busy channel-slots (%)"
_MOST_TICKS = 12


def expansion_chart(curve: Rows, budget: float) -> Chart:
    data = _frame(curve)
    best = data[data["scheduler"] == "best"]
    bound = (best["lower_bound"] / best["baseline_depth"]).fillna(1)
    traces = _by_scheduler(data, data["expansion"], "%{y:.3f}×")
    traces += [
        _line("Lower bound", best["channels"], bound, BOUND, "%{y:.3f}×", dash="dot"),
        _line("Budget", best["channels"], [budget] * len(best), ALERT, "%{y:.3f}×", dash="dash"),
    ]
    layout = _layout(_spread_axis(_CHANNELS_AXIS, best["channels"]), _EXPANSION_AXIS)
    return Chart(
        "Depth expansion against channels",
        go.Figure(traces, layout),
        data,
        lambda: findings.fewest_channels(best, budget),
    )


def utilisation_chart(curve: Rows) -> Chart:
    data = _frame(curve)
    best = data[data["scheduler"] == "best"]
    traces = _by_scheduler(data, 100 * data["utilization"], "%{y:.1f} %")
    traces.append(
        _line(
            _UNSHARED,
            best["channels"],
            100 * best["baseline_utilization"],
            NEUTRAL,
            "%{y:.1f} %",
            dash="dash",
        )
    )
    layout = _layout(_spread_axis(_CHANNELS_AXIS, best["channels"]), _UTILISATION_AXIS, range=[0, 104])
    return Chart(
        "Utilisation against channels", go.Figure(traces, layout), data, lambda: findings.busiest_pool(best)
    )


def run_time_chart(curve: Rows, compared: int) -> Chart:
    data = pd.DataFrame(curve)
    series = {**_SWITCHES, "pool": ("Pool", OURS)}
    traces = [
        _line(name, data["lines"], (data[f"{key}_ns"] / data["routed_ns"]).fillna(1), colour, "%{y:.4f}×")
        # The pool often lies right on top of the checkerboard.
        | {"marker": {"size": 11, "symbol": "square-open"} if key == "checkerboard" else {}}
        for key, (name, colour) in series.items()
    ]
    layout = _layout(_spread_axis("Drive lines", data["lines"]), RATIO_AXIS) | _marking(compared)
    return Chart("Run time against lines", go.Figure(traces, layout), data, lambda: findings.gain(data))


def gain_chart(curve: Rows, compared: int) -> Chart:
    times = pd.DataFrame(curve)
    data = times[["lines"]].assign(
        **{
            f"gain over {key} (%)": 100 * (1 - times["pool_ns"] / times[f"{key}_ns"]).fillna(0)
            for key in _SWITCHES
        }
    )
    traces = [
        _line(f"Over {key} switches", data["lines"], data[f"gain over {key} (%)"], colour, "%{y:.2f} %")
        for key, (_, colour) in _SWITCHES.items()
    ]
    layout = _layout(_spread_axis("Drive lines", data["lines"]), "Run time saved (%)", rangemode="tozero")
    layout |= _marking(compared)
    return Chart("What the pool gains", go.Figure(traces, layout), data, lambda: findings.gain(times))


def _marking(lines: int) -> dict:
    across = {"type": "line", "x0": lines, "x1": lines, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    name = {"name": f"{counted(lines, 'line')}, as compared", "showlegend": True}
    return {"shapes": [across | name | {"line": {"color": NEUTRAL, "dash": "dot", "width": 1.5}}]}


def shan_utilisation_chart(runs: pd.DataFrame, chip: str) -> Chart:
    data = runs[runs["chip"] == chip]
    best = data[data["scheduler"] == "best"]
    unshared = {"name": "Unshared", "x": best["circuit"], "y": 100 * best["baseline_utilization"]}
    traces = [_dots(NEUTRAL, "circle-open", "%{y:.1f} %") | unshared]
    traces += _by_benchmark(data, 100 * data["utilization"], "%{y:.1f} %")
    bands = {
        "Published, shared": (PUBLISHED_SHARED, OURS),
        "Published, unshared": (PUBLISHED_UNSHARED, NEUTRAL),
    }
    layout = _benchmark_layout(_UTILISATION_AXIS, range=[35, 107]) | {
        "shapes": [_band(name, *span, colour) for name, (span, colour) in bands.items()]
    }
    return Chart(
        f"Utilisation on {chip}",
        go.Figure(traces, layout),
        data,
        lambda: findings.median_utilisation(best, chip),
    )


def shan_expansion_chart(runs: pd.DataFrame, chip: str) -> Chart:
    data = runs[runs["chip"] == chip]
    traces = _by_benchmark(data, data["expansion"], "%{y:.3f}×")
    layout = _benchmark_layout(_EXPANSION_AXIS, range=[0.95, runs["expansion"].max() + 0.05])
    return Chart(
        f"Depth expansion on {chip}",
        go.Figure(traces, layout),
        data,
        lambda: findings.median_expansion(data, chip),
    )


def _frame(curve: Rows) -> pd.DataFrame:
    return pd.DataFrame(curve).drop(columns="notes")


def _line(name: str, x: pd.Series, y: Any, colour: str, hover: str, dash: str | None = None) -> dict:
    return {
        "type": "scatter",
        "mode": "lines" if dash else "lines+markers",
        "name": name,
        "x": x,
        "y": y,
        "line": {"color": colour, "dash": dash, "width": 1.5 if dash else 2},
        "hovertemplate": hover,
    }


def _by_scheduler(data: pd.DataFrame, values: pd.Series, hover: str) -> list[dict]:
    return [
        _line(POOL_SCHEDULER_LABELS[name], rows["channels"], values[rows.index], _COLOURS[name], hover)
        | {"marker": {"symbol": _SYMBOLS[name]}}
        for name, rows in data.groupby("scheduler", sort=False)
    ]


def _dots(colour: str, symbol: str, hover: str) -> dict:
    marker = {"color": colour, "symbol": symbol, "size": 9, "line": {"width": 2 * symbol.endswith("open")}}
    return {"type": "scatter", "mode": "markers", "marker": marker, "hovertemplate": hover}


def _by_benchmark(data: pd.DataFrame, values: pd.Series, hover: str) -> list[dict]:
    return [
        _dots(_COLOURS[name], _SYMBOLS[name], hover)
        | {
            "name": POOL_SCHEDULER_LABELS[name],
            "x": rows["circuit"],
            "y": values[rows.index],
            "offsetgroup": name,
        }
        for name, rows in data.groupby("scheduler", sort=False)
    ]


def _band(name: str, low: float, high: float, colour: str) -> dict:
    outside = {"yanchor": "bottom"} if high == 1 else {}  # the top band is full of markers
    return {
        "type": "rect",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": 100 * low,
        "y1": 100 * high,
        "fillcolor": translucent(colour, 0.14),
        "line": {"width": 0},
        "layer": "below",
        "label": {"text": name, "textposition": "top right", "font": {"size": 11}} | outside,
    }


def _layout(x_axis: dict, y_title: str, **y_axis: object) -> dict:
    return {"xaxis": x_axis, "yaxis": {"title": {"text": y_title}} | y_axis, "hovermode": "x unified"}


def _benchmark_layout(y_title: str, **y_axis: object) -> dict:
    return _layout({"title": {"text": "Benchmark"}}, y_title, **y_axis) | {
        "scattermode": "group",
        "scattergap": 0.3,
    }


def _spread_axis(title: str, counts: pd.Series) -> dict:
    return count_axis(title, counts, room=(counts.max() / counts.min()) ** (1 / (1.5 * _MOST_TICKS)))
