"""Each drive cable's bands, with a tick for each qubit, and the frequency at which lines clash."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from mxcore.plots.chart import Chart, label
from mxcore.plots.style import ALERT, line_colour, translucent
from mxcore.plots.wiring import findings
from mxcore.wiring.cables import Cabling, Frequencies
from mxcore.wiring.hardware_bill import HardwareBill
from mxcore.wiring.setup import MHZ_PER_GHZ

_ROW_PIXELS, _MOST_PIXELS, _FRAME_PIXELS = 26, 460, 90
_MOST_NAMED_LINES = 40


def bands_height(cabling: Cabling) -> int:
    return _FRAME_PIXELS + min(_ROW_PIXELS * max(cabling.cables, 4), _MOST_PIXELS)


def bands_chart(bill: HardwareBill, pixels: int = _MOST_PIXELS) -> Chart:
    cabling, grouping = bill.cabling, bill.cabling.grouping
    row_pixels = min(_ROW_PIXELS, pixels / cabling.cables)
    by_colour: dict[str, list[int]] = {}
    for line in range(grouping.lines):
        by_colour.setdefault(line_colour(grouping, line), []).append(line)
    traces = [
        trace for colour, lines in by_colour.items() for trace in _lines(cabling, lines, colour, row_pixels)
    ]
    if grouping.lines <= _MOST_NAMED_LINES and row_pixels >= 12:
        traces.append(_names(cabling))
    known = cabling.origin is not Frequencies.UNKNOWN
    low, high = cabling.bands_ghz.min(), cabling.bands_ghz.max()
    room = 0.05 * (high - low) or 0.1
    layout: dict[str, Any] = {
        "xaxis": {
            "title": {"text": "Frequency (GHz)" if known else "Above the cable's first tone (GHz)"},
            "range": [low - room, high + room],
            "showgrid": True,
        },
        "yaxis": {
            "title": {"text": "Cable"},
            "range": [cabling.cables - 0.4, -0.6],
            "dtick": -(-cabling.cables // 16),
            "zeroline": False,
            "fixedrange": True,
        },
        "showlegend": False,
    }
    if clash := cabling.clash:
        half = bill.setup.guard_mhz / MHZ_PER_GHZ / 2
        stripe = {"x0": clash.at_ghz - half, "x1": clash.at_ghz + half, "yref": "paper", "y0": 0, "y1": 1}
        look = {"fillcolor": translucent(ALERT, 0.14), "line": {"color": ALERT, "width": 1, "dash": "dot"}}
        layout["shapes"] = [{"type": "rect", "layer": "below", **stripe, **look}]
        place = {"x": clash.at_ghz, "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
        text = f"{len(clash.lines):,} lines clash here"
        layout["annotations"] = [{"text": text, "font": {"color": ALERT}, **place}]
    return Chart(
        "The bands on each cable",
        {"data": traces, "layout": layout},
        lambda: _frame(cabling),
        lambda: findings.cables(bill),
        for_height=partial(bands_chart, bill),
    )


def _lines(cabling: Cabling, lines: list[int], colour: str, row_pixels: float) -> list[dict[str, Any]]:
    grouping, gaps = cabling.grouping, np.full(len(lines), np.nan)
    rows = cabling.cable_of[lines]
    bands = {
        "mode": "lines",
        "x": np.column_stack([*cabling.bands_ghz[:, lines], gaps]).ravel(),
        "y": np.column_stack([rows, rows, gaps]).ravel(),
        "line": {"color": translucent(colour, 0.45), "width": max(0.6 * row_pixels, 1)},
        "hoverinfo": "skip",
    }
    qubits = [qubit for line in lines for qubit in grouping.members[line]]
    ticks = {
        "mode": "markers",
        "x": cabling.frequencies_ghz[qubits],
        "y": cabling.cable_of[grouping.line_of[qubits]],
        "marker": {
            "symbol": "line-ns",
            "size": max(0.42 * row_pixels, 2),
            "line": {"color": colour, "width": 3},
        },
        "hovertext": [f"Qubit {q}, on line {label(grouping.label(grouping.line_of[q]))}" for q in qubits],
        "hoverinfo": "text+x",
    }
    return [{"type": "scatter"} | trace for trace in (bands, ticks)]


def _names(cabling: Cabling) -> dict[str, Any]:
    names = [f" {label(cabling.grouping.label(line)[:8])}" for line in range(cabling.grouping.lines)]
    place = {"x": cabling.bands_ghz[1], "y": cabling.cable_of, "textposition": "middle right"}
    return {
        "type": "scatter",
        "mode": "text",
        "text": names,
        "hoverinfo": "skip",
        "cliponaxis": False,
        **place,
    }


def _frame(cabling: Cabling) -> pd.DataFrame:
    lines = range(cabling.grouping.lines)
    clashing = set(cabling.clash.lines if cabling.clash else ())
    return pd.DataFrame(
        {
            "line": list(map(cabling.grouping.label, lines)),
            "cable": cabling.cable_of,
            "lowest (GHz)": cabling.bands_ghz[0],
            "highest (GHz)": cabling.bands_ghz[1],
            "in the clash": [line in clashing for line in lines],
        }
    )
