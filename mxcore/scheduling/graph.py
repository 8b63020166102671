"""A circuit's dependencies, in the shape that the kernels walk fastest.

Nodes are in topological order, between a source (the first) and a sink (the last) that take no time. Every
node has two predecessors and two successors, with the source and the sink standing in for missing ones: an
operation on more wires is reached through a chain of empty nodes, and left through another. A virtual rz
delays nothing, so it has no node.

Operations that only read a bit do not wait for each other. Empty nodes (o) fan the write out to them, and
gather them again for the next write:

    measure --o--------o--------o
              |        |        |
             x 1      x 2      x 3
              |        |        |
              o--------o--------o-- measure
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
        kept = (table.kind != Kind.RZ) | (np.diff(table.offsets) > 1) | with_rz
        before, after, node_of = connections(table, kept)
        classes = gate_classes(table)
        gate_class = np.full(len(before), len(classes.kind), np.uint32)
        gate_class[node_of[kept]] = classes.of_operation[kept]
        graphs[with_rz] = Graph(before, after, gate_class, node_of)
    return graphs[with_rz]


def connections(table: GateTable, kept: NDArray[np.bool_]) -> tuple[Nodes, Nodes, Nodes]:
    """A `Graph`'s `before`, `after` and `node_of`. Operations on one wire may be left out of `kept`."""
    widths = np.diff(table.offsets)
    nodes = 2 + int(kept.sum()) + 2 * int((widths[widths > 2] - 2).sum() + table.only_read.sum())
    before = np.zeros((nodes, 2), np.uint32)
    after = np.full((nodes, 2), nodes - 1, np.uint32)
    node_of = np.zeros(len(table), np.uint32)
    width = table.num_qubits + table.num_clbits
    _connect(table.offsets, table.wires, table.only_read, kept, width, before, after, node_of)
    return before, after, node_of


def operation_times(table: GateTable, duration: Times, not_before: Times) -> tuple[Times, Times]:
    """Start each operation once its wires allow and `not_before` has come. Returns starts and waits."""
    start, wait = np.empty_like(duration), np.empty_like(duration)
    width = table.num_qubits + table.num_clbits
    _walk_wires(table.offsets, table.wires, table.only_read, duration, not_before, width, start, wait)
    return start, wait


@kernel
def _connect(
    offsets: Indices,
    wires: Indices,
    only_read: NDArray[np.bool_],
    kept: NDArray[np.bool_],
    width: int,
    before: Nodes,
    after: Nodes,
    node_of: Nodes,
) -> None:
    # For each wire: the node that hands on its last write, and the one that gathers the reads since.
    written, gathered = np.zeros(width, np.int64), np.zeros(width, np.int64)
    node = 0
    for op in range(len(kept)):
        if not kept[op]:
            continue
        low, high = offsets[op], offsets[op + 1]
        for at in range(low, high):
            wire = wires[at]
            if only_read[at]:
                node += 1
                before[node, 0], written[wire] = written[wire], node
            elif gathered[wire]:
                written[wire], gathered[wire] = gathered[wire], 0
        joined = written[wires[low]]
        for at in range(min(low + 1, high - 1), high):
            node += 1
            other = written[wires[at]]
            before[node, 0] = max(joined, other)
            before[node, 1] = 0 if joined == other else min(joined, other)
            joined = node
        node_of[op] = way_out = node
        for at in range(low, high):
            wire = wires[at]
            if low < at < high - 1:
                node += 1
                before[node, 0], way_out = way_out, node
            if only_read[at]:
                node += 1
                before[node, 0], before[node, 1] = way_out, gathered[wire]
                gathered[wire] = node
            else:
                written[wire] = way_out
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
    only_read: NDArray[np.bool_],
    duration: Times,
    not_before: Times,
    width: int,
    start: Times,
    wait: Times,
) -> None:
    written, free = np.zeros(width, np.int64), np.zeros(width, np.int64)
    for op in range(len(duration)):
        ready = 0
        for at in range(offsets[op], offsets[op + 1]):
            ready = max(ready, written[wires[at]] if only_read[at] else free[wires[at]])
        start[op] = max(ready, not_before[op])
        wait[op] = start[op] - ready
        end = start[op] + duration[op]
        for at in range(offsets[op], offsets[op + 1]):
            free[wires[at]] = max(free[wires[at]], end)
            if not only_read[at]:
                written[wires[at]] = end
