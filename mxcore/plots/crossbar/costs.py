"""What circuits cost on the crossbar, by strategy."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from mxcore.crossbar.comparing import RANDOM, FamilyMetrics
from mxcore.crossbar.result import Metrics
from mxcore.phrases import counted, listed
from mxcore.plots.chart import Chart, label
from mxcore.plots.crossbar.lattice import COLOURS
from mxcore.plots.style import NEUTRAL, OURS, PAPER, series_colour

STRATEGY_LABELS = {"spinq": "SpinQ", "parallel": "mxcore, parallel"}
_PHRASES = {"spinq": "SpinQ", "parallel": "our parallel compiler"}
AXES = {"qubits": "Qubits", "gates": "Native gates", "share": "Two-qubit gates (% of all)"}
MEASURES = ("Gate overhead", "Depth overhead", "Estimated success")
_KINDS = {
    "shuttle": ("Shuttling", COLOURS["barrier"]),
    "rotation": ("Pulses", COLOURS["pulse"]),
    "sqswap": ("√SWAP", COLOURS["sqswap"]),
}
_LOOKS = {"spinq": ("dot", "circle-open", PAPER), "parallel": ("solid", "circle", OURS)}


def cycles_chart(both: Sequence[Metrics]) -> Chart:
    names = [STRATEGY_LABELS[metrics.strategy] for metrics in both]
    counts = {name: [metrics.tally.cycles[kind] for metrics in both] for kind, (name, _) in _KINDS.items()}
    bars = [
        {"type": "bar", "orientation": "h", "y": names, "x": counts[name], "name": name}
        | {"marker": {"color": colour}, "hovertemplate": f"{name}: %{{x:,}} cycles<extra></extra>"}
        for name, colour in _KINDS.values()
    ]
    layout = {
        "barmode": "stack",
        "xaxis": {"title": {"text": "Cycles"}, "rangemode": "nonnegative", "tickformat": ",~r"},
        "yaxis": {"autorange": "reversed"},
        "legend": {"traceorder": "normal"},
    }
    data = pd.DataFrame({"strategy": names} | {f"{name} (cycles)": row for name, row in counts.items()})
    return Chart(
        "Where the cycles go",
        go.Figure(bars, layout),
        data,
        lambda: (
            "The circuit takes "
            + listed(f"{counted(each.cycles, 'cycle')} by {_PHRASES[each.strategy]}" for each in both)
        ),
    )


def trend_chart(points: Sequence[FamilyMetrics], axis: str, measure: str) -> Chart:
    """One of `MEASURES` against one of `AXES`, with a line for each family and strategy."""
    data = pd.DataFrame(map(_row, points))
    x, y = AXES[axis], f"{measure} (%)"
    families = list(dict.fromkeys(data["Circuits"]))
    random = families == [RANDOM]
    traces = []
    for index, family in enumerate(families):
        for strategy, (dash, symbol, colour) in _LOOKS.items():
            name = STRATEGY_LABELS[strategy]
            rows = data[(data["Circuits"] == family) & (data["Strategy"] == name)]
            colour = colour if random else series_colour(index)
            traces.append(
                {"type": "scatter", "x": rows[x], "y": rows[y], "name": name if random else label(family)}
                # An algorithm's share hardly changes with its size, so there is no trend to join up.
                | {"mode": "markers" if axis == "share" and not random else "lines+markers"}
                | {
                    "line": {"color": colour, "dash": dash, "width": 2},
                    "marker": {"symbol": symbol, "size": 7},
                }
                | {"showlegend": random or strategy == "parallel", "legendgroup": name if random else family}
                | {"hovertemplate": f"{label(family)}, {name}<br>%{{x:,.3~r}}: %{{y:,.3~r}} %<extra></extra>"}
            )
    if not random:
        traces += [
            {"type": "scatter", "x": [None], "y": [None], "name": STRATEGY_LABELS[strategy]}
            | {
                "line": {"color": NEUTRAL, "dash": dash},
                "marker": {"symbol": symbol},
                "mode": "lines+markers",
            }
            for strategy, (dash, symbol, _) in _LOOKS.items()
        ]
    decades = [step * 10**power for power in range(6) for step in (1, 3)]
    scale = {"type": "log", "tickvals": decades} if axis == "gates" else {}
    span = {"range": [0, 104]} if measure == MEASURES[-1] else {"rangemode": "tozero"}
    layout = {
        "xaxis": {"title": {"text": x}, "tickformat": ",~r"} | scale,
        "yaxis": {"title": {"text": y}, "tickformat": ",~r"} | span,
        "legend": {"tracegroupgap": 0},
    }
    return Chart(
        f"{measure}, {'random circuits' if random else 'algorithms'}",
        go.Figure(traces, layout),
        data,
        lambda: _median_finding(data, measure),
    )


def _median_finding(data: pd.DataFrame, measure: str) -> str:
    medians = data.groupby("Strategy")[f"{measure} (%)"].median()
    told = [
        f"{medians[name]:,.0f} % by {_PHRASES[key]}"
        for key, name in STRATEGY_LABELS.items()
        if name in medians
    ]
    return f"Over these circuits, the median {measure.lower()} is {listed(told)}"


def _row(point: FamilyMetrics) -> dict[str, object]:
    family, metrics = point
    sizes = metrics.qubits, metrics.gates_in, 100 * metrics.two_qubit_gates_in / metrics.gates_in
    costs = metrics.gate_overhead_percent, metrics.depth_overhead_percent, 100 * metrics.esp
    return (
        {"Circuits": family, "Strategy": STRATEGY_LABELS[metrics.strategy]}
        | dict(zip(AXES.values(), sizes, strict=True))
        | {f"{measure} (%)": cost for measure, cost in zip(MEASURES, costs, strict=True)}
        | {"Cycles": metrics.cycles}
    )
