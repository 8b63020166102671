"""What changes during one routing pass. It is allocated here, since Numba is slow to compile allocations."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.coupling import HOP, NO_PATH, CouplingGraph
from mxcore.compiling.routing.program import Dependencies
from mxcore.scheduling.kernel import Indices, inlined, signed

NODE, FIRST, SECOND, SWAPPED = range(4)
"""The columns of a move. A swap alone has no node, and a fence has no places."""
NONE = -1
_MOST_SLACK = 255


def _record(**fields: type) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


PLACE = _record(
    wire=np.int64,  # the one that is here, or NONE
    clock=np.float64,  # when its last move ends
    priority=np.float64,
    last_move=np.int64,  # NONE after an operation that was copied
)
WIRE = _record(
    place=np.int64,  # of a qubit
    clock=np.float64,  # of a bit
    run=np.int64,  # the current one
    left=np.int64,  # nodes of that run that are not done
    cursor=np.int64,  # its first entry of `members` that is not done
    is_stale=np.bool_,  # whether its gains must be worked out again
)
_LINK = _record(
    gain=np.float64,  # of moving the qubit at its start to its end
    helps_ready=np.bool_,  # whether that brings the qubits of a ready block closer
)
_NODE = _record(
    waits_for=np.int32,  # how many of its runs have not begun
    done=np.bool_,
)
_COUNTERS = _record(
    moves=np.int64,
    work=np.int64,  # in about a nanosecond of one core
    blocks_left=np.int64,
    fences=np.int64,  # the height of `RouterState.fences`
    stale=np.int64,  # the height of `RouterState.stale`
    swaps_in_a_row=np.int64,
    forced=np.int64,  # the block that is being brought together at any cost, or NONE
)


class RouterState(NamedTuple):
    places: NDArray[np.void]
    wires: NDArray[np.void]
    links: NDArray[np.void]
    nodes: NDArray[np.void]
    counters: Any
    line_load: NDArray[np.float64]
    """By line, the time of its pulses and switching so far."""
    ready: Indices
    """By two qubits, the block between them that is ready, or NONE."""
    fences: Indices
    """A stack of those that are ready."""
    stale: Indices
    """A stack of qubits."""
    moves: Indices
    weight_by_slack: NDArray[np.float64]
    cost_by_distance: NDArray[np.float64]


def empty_state(dag: Dependencies, graph: CouplingGraph, qubits: int, most_moves: int) -> RouterState:
    places, nodes = len(graph.line), len(dag.kind)
    return RouterState(
        places=np.zeros(places, PLACE),
        wires=np.zeros(len(dag.first_run) - 1, WIRE),
        links=np.zeros(len(graph.neighbour), _LINK),
        nodes=np.zeros(nodes, _NODE),
        counters=np.zeros(1, _COUNTERS)[0],
        line_load=np.zeros(places),
        ready=np.full((qubits, qubits), NONE, np.int32),
        fences=np.empty(nodes, np.int32),
        stale=np.empty(qubits, np.int32),
        moves=np.empty((most_moves, 4), np.int32),
        weight_by_slack=np.empty(_MOST_SLACK + 1),
        cost_by_distance=np.empty(min(4 * HOP * places, NO_PATH) + 1),
    )


@inlined
def place_wires(
    dag: Dependencies, layout: Indices, places: NDArray[np.void], wires: NDArray[np.void]
) -> None:
    """Each wire stands just before its first run, with one node left to count off."""
    for place in range(len(places)):
        places[place].wire = places[place].last_move = NONE
    for qubit in range(len(layout)):
        places[layout[qubit]].wire, wires[qubit].place = qubit, layout[qubit]
    for wire in range(len(wires)):
        run = dag.first_run[wire]
        wires[wire].run, wires[wire].left, wires[wire].cursor = run - 1, 1, dag.first_member[run]


@inlined
def mark_stale(state: RouterState, qubit: int) -> None:
    if not state.wires[qubit].is_stale:
        state.wires[qubit].is_stale = True
        state.stale[state.counters.stale] = qubit
        state.counters.stale += 1


@inlined
def read_move(moves: Indices, index: int) -> tuple[int, int, int, bool]:
    row = moves[index]
    return signed(row[NODE]), signed(row[FIRST]), signed(row[SECOND]), row[SWAPPED] != 0


@inlined
def swap_wires(places: NDArray[np.void], wires: NDArray[np.void], p: int, q: int) -> None:
    places[p].wire, places[q].wire = places[q].wire, places[p].wire
    for place in (p, q):
        if places[place].wire != NONE:
            wires[places[place].wire].place = place
