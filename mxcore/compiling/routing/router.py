"""One pass of qubit routing: a greedy choice of moves, by the cost function in `cost.py`.

A *move* is a ready block on a coupler, with or without a swap, or a swap alone. Moves are not made in time
order, so a qubit that has been idle is swapped during that idle time, at no cost:

    a ─■■■■■■─┬─     the block (a, b) is ready at time 6, and b is two couplers away
    . ─┬──────┴─     the swap is chosen then, but starts at 0
    b ─┴────────
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.cost import (
    clear_gains,
    fill_tables,
    mergeable_move,
    merged_share,
    score,
    start_time,
    swap_duration,
    swap_gain,
    update_gains,
)
from mxcore.compiling.routing.coupling import GATES, LINE_LOAD, PULSE_TIME, CouplingGraph
from mxcore.compiling.routing.parameters import RouterParameters
from mxcore.compiling.routing.program import FENCE, FIXED_PAIR, PLANAR, SWAP, Dependencies
from mxcore.compiling.routing.state import (
    FIRST,
    NODE,
    NONE,
    SECOND,
    SWAPPED,
    RouterState,
    empty_state,
    mark_stale,
    place_wires,
    read_move,
    swap_wires,
)
from mxcore.scheduling.kernel import Indices, inlined, kernel, signed

_WORK_PER_MOVE = 60
_WORK_PER_QUBIT_SCANNED = 14


class RoutedMoves(NamedTuple):
    moves: Indices | None
    """None if the pass needed more than it was allowed."""
    final_layout: Indices
    work: int


def route(
    dag: Dependencies,
    graph: CouplingGraph,
    parameters: RouterParameters,
    *,
    layout: Indices,
    copied_time: NDArray[np.float64],
    prefix: Indices,
    network: Indices,
    seed: int,
    most_moves: int,
) -> RoutedMoves:
    """The moves begin with `prefix`. `copied_time` is, by node, the duration of one that is copied.

    A `network` is a path on which all neighbours swap, odd and even pairs in turn, so that all qubits meet.
    Unless it is empty, it takes the place of the cost function.
    """
    state = empty_state(dag, graph, len(layout), most_moves)
    finished = _make_moves(dag, graph, parameters, state, layout, copied_time, prefix, network, seed)
    return RoutedMoves(
        moves=state.moves[: state.counters["moves"]].copy() if finished else None,
        final_layout=state.wires["place"][: len(layout)].astype(np.int32),
        work=int(state.counters["work"]),
    )


@kernel
def _make_moves(
    dag: Dependencies,
    graph: CouplingGraph,
    parameters: RouterParameters,
    state: RouterState,
    layout: Indices,
    copied_time: NDArray[np.float64],
    prefix: Indices,
    network: Indices,
    seed: int,
) -> bool:
    np.random.seed(seed)
    fill_tables(parameters, state)
    _start(dag, graph, state, layout)
    counters, replayed, network_step = state.counters, 0, 0
    while counters.fences or counters.blocks_left:
        by_cost = False
        if counters.fences:  # a fence needs no coupler, so it goes at once
            counters.fences -= 1
            node, p, q, swapped = signed(state.fences[counters.fences]), NONE, NONE, False
        elif replayed < len(prefix):
            node, p, q, swapped = read_move(prefix, replayed)
            replayed += 1
            if p == NONE:
                continue
        elif len(network):
            p, q = _network_pair(network, network_step)
            node, swapped = signed(state.ready[state.places[p].wire, state.places[q].wire]), True
            network_step += 1
        else:
            _update_stale_gains(dag, graph, parameters, state)
            node, p, q = _best_move(dag, graph, parameters, state)
            if p == NONE:
                node, p, q = _forced_move(dag, graph, parameters, state)
            swapped, by_cost = node == NONE, True
        if counters.moves == len(state.moves):
            return False

        kind = SWAP if node == NONE else signed(dag.kind[node])
        if kind == FIXED_PAIR:
            # It is copied as it is, so it takes no swap, and its qubits first turn to suit the coupler.
            control = state.wires[dag.wire_of[dag.first_slot[node]]].place
            swapped = not graph.runs_forwards[control, p + q - control]
            if swapped:
                counters.forced, node, kind = node, NONE, SWAP
        if kind == SWAP:
            counters.swaps_in_a_row += 1
        else:
            if kind >= FIXED_PAIR:
                _time_copied_node(dag, state, node, copied_time[node])
            _complete_node(dag, graph, state, node)
        if by_cost and kind < FIXED_PAIR:
            swapped = _takes_swap(dag, graph, parameters, state, kind, p, q)
        _record_move(dag, graph, parameters, state, kind, node, p, q, swapped)
        if by_cost and (swapped or kind == FIXED_PAIR):
            _update_pair_gains(dag, graph, parameters, state, p, q)
        elif not by_cost and kind != FENCE:
            _invalidate_pair_gains(graph, state, p, q)
    return True


@inlined
def _start(dag: Dependencies, graph: CouplingGraph, state: RouterState, layout: Indices) -> None:
    place_wires(dag, layout, state.places, state.wires)
    state.counters.forced = NONE
    for node in range(len(state.nodes)):
        state.nodes[node].waits_for = dag.first_slot[node + 1] - dag.first_slot[node]
        if dag.kind[node] != FENCE:
            state.counters.blocks_left += 1
    for wire in range(len(state.wires)):
        _advance_wire(dag, graph, state, wire)


@inlined
def _network_pair(network: Indices, step: int) -> tuple[int, int]:
    pairs = len(network) - 1
    turn = step % pairs
    at = 2 * turn if 2 * turn < pairs else 2 * (turn - (pairs + 1) // 2) + 1
    return signed(network[at]), signed(network[at + 1])


@inlined
def _update_stale_gains(
    dag: Dependencies, graph: CouplingGraph, parameters: RouterParameters, state: RouterState
) -> None:
    while state.counters.stale:
        state.counters.stale -= 1
        wire = state.wires[state.stale[state.counters.stale]]
        wire.is_stale = False
        update_gains(dag, graph, parameters, state, wire.place, mark_partners=False)


@inlined
def _update_pair_gains(
    dag: Dependencies, graph: CouplingGraph, parameters: RouterParameters, state: RouterState, p: int, q: int
) -> None:
    for place in (p, q):
        update_gains(dag, graph, parameters, state, place, mark_partners=True)


@inlined
def _invalidate_pair_gains(graph: CouplingGraph, state: RouterState, p: int, q: int) -> None:
    for place in (p, q):
        if state.places[place].wire == NONE:
            clear_gains(graph, state, place)
        else:
            mark_stale(state, state.places[place].wire)


@inlined
def _best_move(
    dag: Dependencies, graph: CouplingGraph, parameters: RouterParameters, state: RouterState
) -> tuple[int, int, int]:
    """Its node and places. All are NONE if there is no candidate, or if the swaps seem to go in circles."""
    best, highest, qubits = (NONE, NONE, NONE), -math.inf, len(state.ready)
    if state.counters.forced != NONE or state.counters.swaps_in_a_row >= 2 * qubits + 20:
        return best
    for qubit in range(qubits):
        p = state.wires[qubit].place
        for link in range(signed(graph.first_link[p]), graph.first_link[p + 1]):
            q = signed(graph.neighbour[link])
            other = state.places[q].wire
            if other > qubit:  # each coupler once
                continue
            block = NONE if other == NONE else signed(state.ready[qubit, other])
            if (
                block != NONE
                or state.links[link].helps_ready
                or state.links[graph.link_back[link]].helps_ready
            ):
                candidate = score(dag, graph, parameters, state, p, link, is_swap=block == NONE)
                if candidate > highest:
                    best, highest = (block, p, q), candidate
    state.counters.work += _WORK_PER_QUBIT_SCANNED * qubits
    return best


@inlined
def _forced_move(
    dag: Dependencies, graph: CouplingGraph, parameters: RouterParameters, state: RouterState
) -> tuple[int, int, int]:
    """A step along a shortest path between the qubits of one block, until it has run. So every pass ends."""
    if state.counters.forced == NONE:
        state.counters.forced = _most_critical_ready_block(dag, state)
    block, delay_rate = state.counters.forced, parameters.delay_cost / swap_duration(graph)
    best, highest = (NONE, NONE, NONE), -math.inf
    for side in range(2):
        p = state.wires[dag.wire_of[dag.first_slot[block] + side]].place
        goal = state.wires[dag.wire_of[dag.first_slot[block] + 1 - side]].place
        for link in range(signed(graph.first_link[p]), graph.first_link[p + 1]):
            q = signed(graph.neighbour[link])
            if q == goal:
                return block, p, q
            if graph.distance[goal, q] < graph.distance[goal, p]:
                candidate = swap_gain(graph, state, link) - delay_rate * start_time(
                    graph, parameters, state, p, q
                )
                if candidate > highest:
                    best, highest = (NONE, p, q), candidate
    return best


@inlined
def _most_critical_ready_block(dag: Dependencies, state: RouterState) -> int:
    best = NONE
    for qubit in range(len(state.ready)):
        for member in range(state.wires[qubit].cursor, dag.first_member[state.wires[qubit].run + 1]):
            block = dag.members[member]
            if not state.nodes[block].done and state.nodes[block].waits_for == 0:
                if best == NONE or dag.tail[block] > dag.tail[best]:
                    best = block
                break
    return best


@inlined
def _time_copied_node(dag: Dependencies, state: RouterState, node: int, duration: float) -> None:
    slots, qubits, start = range(dag.first_slot[node], dag.first_slot[node + 1]), len(state.ready), 0.0
    for slot in slots:
        wire = state.wires[dag.wire_of[slot]]
        start = max(start, state.places[wire.place].clock if dag.wire_of[slot] < qubits else wire.clock)
    for slot in slots:
        wire = state.wires[dag.wire_of[slot]]
        if dag.wire_of[slot] < qubits:
            state.places[wire.place].clock, state.places[wire.place].last_move = start + duration, NONE
        elif wire.left == 1:  # those that only read a bit do not wait for each other
            wire.clock = start + duration


@inlined
def _complete_node(dag: Dependencies, graph: CouplingGraph, state: RouterState, node: int) -> None:
    state.nodes[node].done = True
    if dag.kind[node] != FENCE:
        a, b = dag.wire_of[dag.first_slot[node]], dag.wire_of[dag.first_slot[node] + 1]
        state.ready[a, b] = state.ready[b, a] = NONE
        state.counters.blocks_left -= 1
        state.counters.swaps_in_a_row = 0
        if state.counters.forced == node:
            state.counters.forced = NONE
    for slot in range(dag.first_slot[node], dag.first_slot[node + 1]):
        _advance_wire(dag, graph, state, signed(dag.wire_of[slot]))


@inlined
def _advance_wire(dag: Dependencies, graph: CouplingGraph, state: RouterState, index: int) -> None:
    """Counts one node of the wire as done. Once its run is over the next begins, on a qubit with a pulse."""
    wire, end_run = state.wires[index], dag.first_run[index + 1]
    wire.left -= 1
    while wire.left == 0 and wire.run + 1 < end_run:
        wire.run += 1
        wire.left = dag.first_member[wire.run + 1] - dag.first_member[wire.run]
        if index < len(state.ready):
            one_pulse = graph.prices[PLANAR, 0, PULSE_TIME]
            state.places[wire.place].clock += one_pulse
            state.line_load[graph.line[wire.place]] += one_pulse
        for member in range(dag.first_member[wire.run], dag.first_member[wire.run + 1]):
            node = dag.members[member]
            state.nodes[node].waits_for -= 1
            if state.nodes[node].waits_for == 0:
                _set_ready(dag, state, node)
    while wire.cursor < dag.first_member[end_run] and state.nodes[dag.members[wire.cursor]].done:
        wire.cursor += 1


@inlined
def _set_ready(dag: Dependencies, state: RouterState, node: int) -> None:
    if dag.kind[node] == FENCE:
        state.fences[state.counters.fences] = node
        state.counters.fences += 1
    else:
        a, b = signed(dag.wire_of[dag.first_slot[node]]), signed(dag.wire_of[dag.first_slot[node] + 1])
        state.ready[a, b] = state.ready[b, a] = node
        mark_stale(state, a)
        mark_stale(state, b)


@inlined
def _takes_swap(
    dag: Dependencies,
    graph: CouplingGraph,
    parameters: RouterParameters,
    state: RouterState,
    kind: int,
    p: int,
    q: int,
) -> bool:
    """Whether a swap should merge into the block that has just run on (p, q)."""
    _update_pair_gains(dag, graph, parameters, state, p, q)
    gain = swap_gain(graph, state, _link_between(graph, p, q))
    return gain + parameters.merge_bonus > parameters.swap_cost * merged_share(graph, kind)


@inlined
def _record_move(
    dag: Dependencies,
    graph: CouplingGraph,
    parameters: RouterParameters,
    state: RouterState,
    kind: int,
    node: int,
    p: int,
    q: int,
    swapped: bool,
) -> None:
    """Lists the move, advances the clocks and loads by it, and makes its swap."""
    move = mergeable_move(state, p, q) if kind == SWAP else NONE
    if move == NONE:
        move = state.counters.moves
        state.counters.moves += 1
        gates, pulse_time, load = _price(graph, kind, signed(swapped))
    else:
        node = signed(state.moves[move, NODE])
        gates, pulse_time, load = _price_of_merging(graph, signed(dag.kind[node]))
    if kind < FIXED_PAIR or kind == SWAP:
        start = start_time(graph, parameters, state, p, q)
        end = start + gates * graph.gate_time[_link_between(graph, p, q)] + pulse_time
        for place in (p, q):
            state.places[place].clock, state.places[place].last_move = end, move
            state.line_load[graph.line[place]] += load
    row = state.moves[move]
    row[NODE], row[FIRST], row[SECOND], row[SWAPPED] = node, p, q, swapped
    state.counters.work += _WORK_PER_MOVE
    if swapped:
        swap_wires(state.places, state.wires, p, q)


@inlined
def _price(graph: CouplingGraph, kind: int, swapped: int) -> tuple[float, float, float]:
    price = graph.prices[kind, swapped]
    return price[GATES], price[PULSE_TIME], price[LINE_LOAD]


@inlined
def _price_of_merging(graph: CouplingGraph, kind: int) -> tuple[float, float, float]:
    plain, swapped = _price(graph, kind, 0), _price(graph, kind, 1)
    return swapped[0] - plain[0], swapped[1] - plain[1], swapped[2] - plain[2]


@inlined
def _link_between(graph: CouplingGraph, p: int, q: int) -> int:
    for link in range(signed(graph.first_link[p]), graph.first_link[p + 1]):
        if graph.neighbour[link] == q:
            return link
    return NONE
