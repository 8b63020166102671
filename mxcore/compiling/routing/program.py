"""What is left to route, as arrays: nodes, and the runs that order them on each wire."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.circuits.table import GateTable
from mxcore.compiling.routing.rotations import Rotation
from mxcore.scheduling.heap import pop, push
from mxcore.scheduling.kernel import Indices, Times, kernel, signed

# A node is a block of 1, 2, 2 or 3 cz gates, or is copied from the source: a conditional two-qubit gate,
# or anything that needs no coupler. SWAP is no node, but is priced among them.
CZ, PHASE, PLANAR, GENERAL, FIXED_PAIR, FENCE, SWAP = range(7)
# In rough steps, routing included.
_LENGTHS = np.array([2, 3, 3, 4, 2, 0], np.int32)


@dataclass(eq=False)
class WireRun:
    entry: Rotation
    """Comes before its nodes."""
    commuting: bool


@dataclass
class Node:
    kind: int
    runs: list[WireRun]
    angles: tuple[float, float, float] = (0.0, 0.0, 0.0)
    source: int = -1


class Dependencies(NamedTuple):
    """A node is ready once its runs are the first on their wires with nodes left. Bits' wires are last."""

    kind: Indices
    first_slot: Indices
    """Node n is in the runs `run_of[first_slot[n] : first_slot[n + 1]]`, on the wires `wire_of[...]`."""
    run_of: Indices
    wire_of: Indices
    first_run: Indices
    """Wire w has the runs from `first_run[w]` to before `first_run[w + 1]`."""
    first_member: Indices
    members: Indices
    """The nodes of each run, the most urgent first."""
    tail: Indices
    """For each node, the length of the longest path from its start to the end."""
    run_tail: Indices
    """For each run, the same from its end."""


class Program(NamedTuple):
    table: GateTable
    forwards: Dependencies
    backwards: Dependencies
    angles: NDArray[np.float64]
    source: Indices
    """For a node that is copied, its operation in `table`."""
    entry: NDArray[np.float64]
    """By run. Each qubit's last run is empty, and its entry is what comes after all else."""
    final_wire: list[int]
    """The wire that each of the table's qubits ends on."""
    pairs: tuple[Indices, Indices]
    """The nodes that need a coupler, and their two wires."""

    @classmethod
    def of(
        cls, table: GateTable, nodes: Sequence[Node], runs: Sequence[Sequence[WireRun]], final_wire: list[int]
    ) -> Program:
        """`nodes` are in an order in which they could run, and `runs` are by wire."""
        number = {run: index for index, run in enumerate(run for on_wire in runs for run in on_wire)}
        kind = np.array([node.kind for node in nodes], np.int32)
        first_slot = _starts([len(node.runs) for node in nodes])
        run_of = np.array([number[run] for node in nodes for run in node.runs], np.int32)
        first_run = _starts([len(on_wire) for on_wire in runs])
        wire_of = (np.searchsorted(first_run, run_of, side="right") - 1).astype(np.int32)
        mirrored = first_run[wire_of] + first_run[wire_of + 1] - 1 - run_of
        latest_first = np.arange(len(nodes) - 1, -1, -1)
        paired = np.flatnonzero(kind < FENCE).astype(np.int32)
        return cls(
            table,
            _order(kind, first_slot, run_of, wire_of, first_run, latest_first),
            _order(kind, first_slot, mirrored, wire_of, first_run, latest_first[::-1].copy()),
            np.array([node.angles for node in nodes], float).reshape(-1, 3),
            np.array([node.source for node in nodes], np.int32),
            np.array([run.entry for run in number], float).reshape(-1, 4),
            final_wire,
            (paired, wire_of[first_slot[paired, None] + np.arange(2)]),
        )


def _starts(sizes: Sequence[int] | np.ndarray) -> Indices:
    return np.concatenate(([0], np.cumsum(sizes))).astype(np.int32)


def _order(
    kind: Indices,
    first_slot: Indices,
    run_of: Indices,
    wire_of: Indices,
    first_run: Indices,
    visits: np.ndarray,
) -> Dependencies:
    owner = np.repeat(np.arange(len(kind), dtype=np.int32), np.diff(first_slot))
    first_member = _starts(np.bincount(run_of, minlength=first_run[-1]))
    members = owner[np.argsort(run_of, kind="stable")]
    tail, run_tail = np.zeros(len(kind), np.int32), np.full(first_run[-1], -1, np.int32)
    dag = Dependencies(kind, first_slot, run_of, wire_of, first_run, first_member, members, tail, run_tail)
    _fill_tails(dag, _LENGTHS[kind], visits, np.empty((len(members) + 1, 2), np.int64))
    return dag._replace(members=owner[np.lexsort((-tail[owner], run_of))])


@kernel
def _fill_tails(dag: Dependencies, length: Indices, latest_first: np.ndarray, heap: Times) -> None:
    """A run's nodes take turns on their wire, so each has to wait for those that are more urgent."""
    _, first_slot, run_of, wire_of, first_run, first_member, members, tail, run_tail = dag
    for node in latest_first:
        for slot in range(first_slot[node], first_slot[node + 1]):
            run, end = run_of[slot], first_run[wire_of[slot] + 1]
            if run_tail[run] < 0:
                following, waited, run_tail[run] = run + 1, 0, 0
                while following < end and first_member[following] == first_member[following + 1]:
                    following += 1
                if following < end:
                    low, high = first_member[following], first_member[following + 1]
                    for member in range(low, high):  # by falling tail, and then in circuit order
                        later = signed(members[member])
                        push(heap, 0, member - low, member - tail[later] * len(members), later)
                    for size in range(high - low, 0, -1):
                        run_tail[run] = max(run_tail[run], waited + tail[heap[0, 1]])
                        waited += length[heap[0, 1]]
                        pop(heap, 0, size)
            tail[node] = max(tail[node], length[node] + run_tail[run])
