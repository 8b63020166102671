"""A circuit's dependencies, in the shape that the kernels walk fastest.

Nodes are in topological order, between a source (the first) and a sink (the last) that take no time. Every
node has two predecessors and two successors, with the source and the sink standing in for missing ones: an
operation on more wires is reached through a chain of empty nodes, and left through another. A virtual rz
delays nothing, so it has no node.
"""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from mxcore.circuits.table import GateTable, Kind
from mxcore.scheduling.durations import gate_classes
from mxcore.scheduling.kernel import Indices, Nodes, Times, kernel


@dataclass(frozen=True, eq=False)
class Graph:
    before: Nodes
    after: Nodes
    gate_class: Nodes
    """Empty nodes have the class after the table's last."""
    node_of: Nodes
    """For each operation; 0 if it has no node."""


_GRAPHS: WeakKeyDictionary[GateTable, dict[bool, Graph]] = WeakKeyDictionary()


def dependency_graph(table: GateTable, with_rz: bool) -> Graph:
    graphs = _GRAPHS.setdefault(table, {})
    if with_rz not in graphs:
        widths = np.diff(table.offsets)
        kept = (table.kind != Kind.RZ) | (widths > 1) | with_rz
        nodes = 2 + int(kept.sum()) + 2 * int((widths[widths > 2] - 2).sum())
        before = np.zeros((nodes, 2), np.uint32)
        after = np.full((nodes, 2), nodes - 1, np.uint32)
        node_of = np.zeros(len(table), np.uint32)
        last = np.zeros(table.num_qubits + table.num_clbits, np.uint32)
        _connect(table.offsets, table.wires, kept, last, before, after, node_of)
        classes = gate_classes(table)
        gate_class = np.full(nodes, len(classes.kind), np.uint32)
        gate_class[node_of[kept]] = classes.of_operation[kept]
        graphs[with_rz] = Graph(before, after, gate_class, node_of)
    return graphs[with_rz]


def operation_times(table: GateTable, duration: Times, not_before: Times) -> tuple[Times, Times]:
    """Start each operation once its wires are free and `not_before` has come. Returns starts and waits."""
    clock = np.zeros(table.num_qubits + table.num_clbits, np.int64)
    start, wait = np.empty_like(duration), np.empty_like(duration)
    _walk_wires(table.offsets, table.wires, duration, not_before, clock, start, wait)
    return start, wait


@kernel
def _connect(
    offsets: Indices,
    wires: Indices,
    kept: NDArray[np.bool_],
    last: Nodes,
    before: Nodes,
    after: Nodes,
    node_of: Nodes,
) -> None:
    node = 0
    for op in range(len(kept)):
        if not kept[op]:
            continue
        own = wires[offsets[op] : offsets[op + 1]]
        joined = np.int64(last[own[0]])
        for position in range(min(1, len(own) - 1), len(own)):
            node += 1
            other = np.int64(last[own[position]])
            before[node, 0] = max(joined, other)
            before[node, 1] = 0 if joined == other else min(joined, other)
            joined = np.int64(node)
        node_of[op] = node
        for position in range(len(own)):
            if 0 < position < len(own) - 1:
                node += 1
                before[node, 0] = node - 1
            last[own[position]] = node
    sink = len(before) - 1
    for node in range(1, sink):
        for side in range(2):
            earlier = before[node, side]
            if earlier:
                after[earlier, 0 if after[earlier, 0] == sink else 1] = node


@kernel
def _walk_wires(
    offsets: Indices,
    wires: Indices,
    duration: Times,
    not_before: Times,
    clock: Times,
    start: Times,
    wait: Times,
) -> None:
    for op in range(len(duration)):
        free = 0
        for at in range(offsets[op], offsets[op + 1]):
            free = max(free, clock[wires[at]])
        start[op] = max(free, not_before[op])
        wait[op] = start[op] - free
        for at in range(offsets[op], offsets[op + 1]):
            clock[wires[at]] = start[op] + duration[op]
