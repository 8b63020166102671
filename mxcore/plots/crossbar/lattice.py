"""One cycle on the lattice, as a figure."""

from collections.abc import Iterable, Sequence
from functools import partial

import pandas as pd
import plotly.graph_objects as go

from mxcore.crossbar.lattice import Site
from mxcore.crossbar.scenes import Scene
from mxcore.plots.chart import Chart, label
from mxcore.plots.style import ALERT, NEUTRAL, SERIES, translucent

COLOURS = {
    "qubit": SERIES[0],
    "barrier": SERIES[1],
    "sqswap": SERIES[2],
    "pulse": SERIES[3],
    "voltage": SERIES[6],
    "alert": ALERT,
}
Point = tuple[float, float]
_OVERHANG = 0.6


def lattice_chart(title: str, side: int, sites: Sequence[Site], scene: Scene, pixels: int = 400) -> Chart:
    pitch = pixels / (side + 1)
    traces = [*_shared_lines(side, scene, pitch), *_qubits(side, sites, scene, pitch)]
    shapes = [
        {"type": "rect", "x0": x - 0.42, "x1": x + 0.42, "y0": -0.5, "y1": side - 0.5, "line": {"width": 0}}
        | {"fillcolor": translucent(COLOURS["pulse"], 0.25), "layer": "below"}
        for x in range(side)
        if x % 2 in scene.pulsed
    ]
    hidden = {"visible": False, "range": [-0.8, side + 0.1], "fixedrange": True}
    notes = [
        *_line_labels(side, scene, pitch),
        *(_arrow(sites[q], goal, pitch) for q, goal in scene.shuttles),
    ]
    layout = {"xaxis": hidden, "yaxis": hidden | {"scaleanchor": "x"}, "shapes": shapes, "annotations": notes}
    goals = dict(scene.shuttles)
    rows = [(qubit, *site, *goals.get(qubit, site)) for qubit, site in enumerate(sites)]
    data = pd.DataFrame(rows, columns=["qubit", "column", "row", "column after", "row after"])
    resized = partial(lattice_chart, title, side, sites, scene)
    return Chart(title, go.Figure(traces, layout), data, for_height=resized)


def _shared_lines(side: int, scene: Scene, pitch: float) -> list[dict]:
    def barrier(kind: str, index: int) -> list[Point]:
        ends = [(index + 0.5, -0.5), (index + 0.5, side - 0.5)]
        return ends if kind == "CL" else [(y, x) for x, y in ends]

    every = [barrier(kind, index) for kind in ("CL", "RL") for index in range(side - 1)]
    diagonals = list(zip(_diagonals(side), scene.levels, strict=True))
    return [
        _segments(every, translucent(NEUTRAL, 0.4), 1),
        _segments([ends for ends, level in diagonals if not level], translucent(NEUTRAL, 0.45), 1),
        _segments(
            [ends for ends, level in diagonals if level],
            COLOURS["voltage"],
            3,
            "Diagonal line at a raised voltage V",
        ),
        _segments(
            [barrier(*opened) for opened in scene.barriers], COLOURS["barrier"], 0.1 * pitch, "Open barrier"
        ),
    ]


def _diagonals(side: int) -> list[list[Point]]:
    """The lower and the upper end of each QL, from the top left to the bottom right."""
    top = side - 1 + _OVERHANG
    return [
        [(max(k, 0) - 0.3, max(-k, 0) - 0.3), (top + min(k, 0), top - max(k, 0))]
        for k in range(1 - side, side)
    ]


def _line_labels(side: int, scene: Scene, pitch: float) -> list[dict]:
    """Each line's voltage, and between two lines how their voltages compare."""
    ends = [upper for _, upper in _diagonals(side)]
    names = [
        (x + 0.12, y + 0.15, f"V<sub>{k}</sub>".replace("-", "−")) for k, (x, y) in enumerate(ends, 1 - side)
    ]
    signs = []
    for index, relation in enumerate(scene.relations):
        (x0, y0, _), (x1, y1, _) = names[index : index + 2]
        signs.append(((x0 + x1) / 2, (y0 + y1) / 2, label(relation), 0 if y0 == y1 else 90))
    look = {"showarrow": False, "font": {"size": min(14, 0.4 * pitch)}}
    return [
        look | {"x": x, "y": y, "text": text, "textangle": angle}
        for x, y, text, angle in [*((*name, 0) for name in names), *signs]
        if text
    ]


def _qubits(side: int, sites: Sequence[Site], scene: Scene, pitch: float) -> list[dict]:
    empty = sorted({(x, y) for x in range(side) for y in range(side)} - set(sites))
    turned = [qubit for qubit, (x, _) in enumerate(sites) if x % 2 in scene.pulsed]
    resting = [qubit for qubit in range(len(sites)) if qubit not in turned]
    ring = {"symbol": "circle-open", "color": ALERT, "size": 0.78 * pitch, "line": {"width": 3}}
    traces = [
        _segments([[sites[a], sites[b]] for a, b in scene.sqswaps], COLOURS["sqswap"], 0.25 * pitch, "√SWAP"),
        _markers(empty, {"color": translucent(NEUTRAL, 0.55), "size": 0.18 * pitch}, "Empty dot"),
        _markers(scene.violation.sites if scene.violation else (), ring, "Where a rule is broken"),
    ]
    for qubits, colour, name in ((resting, "qubit", "Qubit"), (turned, "pulse", "Turned by the pulse")):
        text = {
            "mode": "markers+text",
            "text": qubits,
            "textfont": {"color": "white", "size": 0.27 * pitch + 1},
        }
        marker = {"color": COLOURS[colour], "size": 0.56 * pitch}
        traces.append(_markers([sites[qubit] for qubit in qubits], marker, name) | text)
    return traces


def _arrow(origin: Site, goal: Site, pitch: float) -> dict:
    ends = {
        "ax": origin[0],
        "ay": origin[1],
        "axref": "x",
        "ayref": "y",
        "x": goal[0],
        "y": goal[1],
        "text": "",
    }
    return ends | {
        "arrowhead": 2,
        "arrowwidth": 2.5,
        "arrowcolor": COLOURS["qubit"],
        "startstandoff": 0.28 * pitch,
    }


def _segments(segments: Iterable[Sequence[Point]], colour: str, width: float, name: str = "") -> dict:
    points = [point for ends in segments for point in (*ends, (None, None))]
    return _trace(points, name) | {"mode": "lines", "line": {"color": colour, "width": width}}


def _markers(sites: Sequence[Site], marker: dict, name: str) -> dict:
    return _trace(sites, name) | {"mode": "markers", "marker": marker}


def _trace(points: Sequence[tuple], name: str) -> dict:
    x, y = [point[0] for point in points], [point[1] for point in points]
    return {"type": "scatter", "x": x, "y": y, "name": name, "showlegend": bool(name), "hoverinfo": "skip"}
