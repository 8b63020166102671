"""A graph from networkx as a chip: its nodes and edges become the tables of a spreadsheet."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import networkx as nx

from mxcore.errors import quoted
from mxcore.hardware.description import is_error, is_time, titled_field
from mxcore.hardware.device_sheets import describe_sheets
from mxcore.hardware.qubit_labels import is_qubit, qubit_number
from mxcore.hardware.unused import unused_notes
from mxcore.tables import Row, heading

_GRID_SITE = re.compile(r"\((-?\d{1,9}), ?(-?\d{1,9})\)")
_PLACE_TITLES = ("x", "y", "row", "col", "column")


def describe_graph(name: str, graph: nx.Graph, notes: list[str]) -> dict[str, Any]:
    """The fields of a `ChipDescription`."""
    number = _numbers(list(graph), notes)
    nodes = [([number[node]], _grid_place(node) | data) for node, data in graph.nodes(data=True)]
    edges = [([number[a], number[b]], data) for a, b, data in graph.edges(data=True)]
    settings = [
        Row(name, [str(key), str(value)])
        for key, value in graph.graph.items()
        if isinstance(value, str | int | float) and value != ""
    ]
    unused = {key for _, data in (*nodes, *edges) for key in data if not _is_used(key)}
    unused |= {row.cells[0] for row in settings if not titled_field(row.cells[0])[0]}
    notes += unused_notes("attributes", sorted(unused))
    sheets = [
        [row for row in settings if titled_field(row.cells[0])[0]],
        _table(name, ["qubit1", "qubit2"], edges),
        _table(name, ["qubit", ""], [([*qubit, ""], data) for qubit, data in nodes]),
    ]
    return describe_sheets(name, sheets, notes) | ({"directed": True} if graph.is_directed() else {})


def _numbers(nodes: list[str], notes: list[str]) -> dict[str, int]:
    labels = [node.removeprefix("n") for node in nodes]  # n0, as most GraphML editors write
    if all(map(is_qubit, labels)) and len(set(numbers := list(map(qubit_number, labels)))) == len(nodes):
        return dict(zip(nodes, numbers, strict=True))
    if all(map(_grid_place, nodes)):
        nodes = sorted(nodes, key=lambda node: tuple(_grid_place(node).values()))
    notes.append(
        f"The graph's nodes are not qubit numbers, so they were counted from 0, "
        f"{quoted(nodes[0])} to {quoted(nodes[-1])}."
    )
    return {node: qubit for qubit, node in enumerate(nodes)}


def _grid_place(node: str) -> dict[str, int]:
    """Of a node such as (2, 3), which networkx's lattices have."""
    site = _GRID_SITE.fullmatch(node)
    return {"row": int(site[1]), "col": int(site[2])} if site else {}


def _is_used(key: str) -> bool:
    field = titled_field(key)[0] or ""
    is_frequency = field in ("frequencies_ghz", "anharmonicity_mhz")
    return heading(key) in _PLACE_TITLES or is_time(field) or is_error(field) or is_frequency


def _table(name: str, titles: list[str], entries: Iterable[tuple[list[Any], Mapping[str, Any]]]) -> list[Row]:
    entries = list(entries)
    # One column for each meaning, however many ways a file spells it.
    keys = list(
        {
            (titled_field(key), heading(key)): key for _, data in entries for key in data if _is_used(key)
        }.values()
    )
    rows = ([*qubits, *(data.get(key, "") for key in keys)] for qubits, data in entries)
    return [Row(name, [str(cell) for cell in cells]) for cells in ([*titles, *keys], *rows)]
