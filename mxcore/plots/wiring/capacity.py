"""How large a chip the cryostat holds, against k and tones, beside the published figures."""

from typing import Any

import pandas as pd

from mxcore.phrases import counted
from mxcore.plots.added_time import RING
from mxcore.plots.chart import Chart
from mxcore.plots.style import K_AXIS, NEUTRAL, PAPER, SERIES
from mxcore.plots.wiring import findings
from mxcore.wiring.capacity import largest_chip
from mxcore.wiring.hardware_bill import HardwareBill
from mxcore.wiring.presets import CRYOSTATS

_KS = (1, 2, 4, 8, 16, 32, 64)
_TONES = (1, 4, 16)
_WIDEST_LINEAR_SPREAD = 8
_TONE_COLOURS = (SERIES[0], SERIES[4], SERIES[3], SERIES[5])


def capacity_chart(bill: HardwareBill) -> Chart:
    setup, k = bill.setup, bill.operating.grouping.k
    ks = sorted({*_KS, k}) if k > _KS[-1] else list(_KS)
    curves = {
        tones: [largest_chip(bill.operating, setup, each, tones) for each in ks]
        for tones in sorted({*_TONES, setup.tones})
    }
    # Where tones change little the curves coincide, so each has smaller dots than the one below it.
    traces: list[dict[str, Any]] = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": counted(tones, "tone"),
            "x": ks,
            "y": qubits,
            "line": {"color": _TONE_COLOURS[index]},
            "marker": {"size": 14 - 3.5 * index, "line": {"width": 0}},
            "hovertemplate": "k = %{x}: about %{y:,} qubits",
        }
        for index, (tones, qubits) in enumerate(curves.items())
    ]
    ring = {"mode": "markers", "marker": RING, "cliponaxis": False, "hoverinfo": "skip"}
    traces.append({"type": "scatter", "name": "This design", "x": [k], "y": [bill.heat.largest_chip]} | ring)
    published = () if setup.cooling_w else CRYOSTATS[setup.cryostat].published
    levels = {f"{name} {qubits:,}": (qubits, PAPER) for name, qubits in published}
    if unshared := bill.unshared_heat.largest_chip:
        levels[f"Unshared, by this model, {unshared:,}"] = unshared, NEUTRAL
    traces += [_level(ks, name, *level) for name, level in levels.items()]
    layout = {
        "xaxis": {"title": {"text": K_AXIS}, "type": "log", "tickvals": ks, "fixedrange": True},
        "yaxis": _qubit_axis([qubits for trace in traces for qubits in trace["y"] if qubits]),
    }
    rows = [
        (each, tones, fit) for tones, qubits in curves.items() for each, fit in zip(ks, qubits, strict=True)
    ]
    data = pd.DataFrame(rows, columns=["k", "tones", "qubits that fit (estimate)"])
    return Chart(
        "How large a chip fits: an estimate",
        {"data": traces, "layout": layout},
        data,
        lambda: findings.capacity(bill),
    )


def _qubit_axis(counts: list[int]) -> dict[str, Any]:
    axis = {"title": {"text": "Qubits that fit"}, "fixedrange": True}
    most = max(counts, default=1)
    if most <= _WIDEST_LINEAR_SPREAD * min(counts, default=1):
        return axis | {"range": [0, 1.15 * most]}
    return axis | {"type": "log", "tickvals": [step * 10**power for power in range(8) for step in (1, 2, 5)]}


def _level(ks: list[int], name: str, qubits: int, colour: str) -> dict[str, Any]:
    """Ours is named below its line and a published one above, since the two may lie close."""
    return {
        "type": "scatter",
        "mode": "lines+markers+text",
        "marker": {"size": 7, "opacity": 0},  # keeps the text off the line
        "x": [ks[0], ks[-1]],
        "y": [qubits, qubits],
        "text": ["", name],
        "textposition": "bottom left" if colour == NEUTRAL else "top left",
        "line": {"color": colour, "dash": "dash", "width": 1.5},
        "showlegend": False,
        "hoverinfo": "skip",
    }
