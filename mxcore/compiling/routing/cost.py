"""The router's cost function: SABRE's lookahead (Li, Ding and Xie, 2019), with a clock on qubits and lines.

The names in the equations are those of `RouterParameters`. Times are in typical two-qubit gates.

**Gain.** Moving a qubit from place p to its neighbour q changes the distance d to each partner. Over the
qubit's next `lookahead` blocks b, with the partner at place r:

    gain(p → q) = Σ weight(b) · (D(d(p, r)) − D(d(q, r)))
    weight(b)   = exp(−slack(b) / decay) · (1 if b is ready, else future_weight)
    D(d)        = (d^distance_exponent − 1) / (2^distance_exponent − 1)

slack(b) is how much shorter the path from b to the circuit's end is than that of the most critical block
on either of its qubits, in typical blocks. D is 0 for neighbours, and 1 at a distance of two couplers.

**Time.** A move on the coupler (p, q) waits for both qubits, and for the pulses that their lines have played:

    start(p, q) = max(clock(p), clock(q), line_load_weight · max(load(line(p)), load(line(q))))
    priority(p) = delay_cost · critical_path_weight · remaining(p) / 2 + noise · uniform(0, 1)

remaining(p) is the longest path from the qubit at p to the circuit's end, in typical blocks.

**Score.** The move with the highest score is made. With T the duration of a swap:

    score(move)  = value(move) + 2 · max(priority(p), priority(q)) − delay_cost · start(move) / T
    value(block) = block_reward
    value(swap)  = gain(p → q) + gain(q → p) − swap_cost · share

share is 1 for a swap alone. For one that merges into the block before it, share is the time that it adds to
that block, over T. A swap's start is shifted by T · (share · gate_time(p, q) − 1), so that it ranks by when
it ends. Only a swap of positive value that brings the qubits of a ready block closer is a candidate.

A block that has been chosen takes a swap with it if value(swap) + merge_bonus > 0.
"""

import math

import numpy as np

from mxcore.compiling.routing.coupling import GATES, HOP, PULSE_TIME, CouplingGraph
from mxcore.compiling.routing.parameters import RouterParameters
from mxcore.compiling.routing.program import FENCE, SWAP, Dependencies
from mxcore.compiling.routing.state import NODE, NONE, SWAPPED, RouterState, mark_stale
from mxcore.scheduling.kernel import inlined, signed

_TYPICAL_BLOCK = 3
"""In the units of `Dependencies.tail`."""
_LEAST_VALUE = 1e-9
_WORK_PER_UPDATE = 20
_WORK_PER_BLOCK = 12


@inlined
def fill_tables(parameters: RouterParameters, state: RouterState) -> None:
    """weight(b) and D(d). NumPy's own exp and power round differently from one processor to the next."""
    for slack in range(len(state.weight_by_slack)):
        state.weight_by_slack[slack] = math.exp(-slack / (_TYPICAL_BLOCK * parameters.decay))
    exponent = parameters.distance_exponent
    for distance in range(len(state.cost_by_distance)):
        state.cost_by_distance[distance] = (max(distance / HOP, 0.5) ** exponent - 1) / (2**exponent - 1)


@inlined
def clear_gains(graph: CouplingGraph, state: RouterState, place: int) -> None:
    for link in range(graph.first_link[place], graph.first_link[place + 1]):
        state.links[link].gain, state.links[link].helps_ready = 0.0, False
    state.places[place].priority = 0.0


@inlined
def update_gains(
    dag: Dependencies,
    graph: CouplingGraph,
    parameters: RouterParameters,
    state: RouterState,
    place: int,
    mark_partners: bool,
) -> None:
    """priority(place), and gain(place → q) for each neighbour q."""
    clear_gains(graph, state, place)
    qubit = state.places[place].wire
    if qubit == NONE:
        return
    wire, end = state.wires[qubit], dag.first_member[dag.first_run[qubit + 1]]
    if wire.cursor >= end:
        return
    longest_tail = dag.tail[dag.members[wire.cursor]]
    remaining = max(longest_tail, dag.run_tail[wire.run] + _TYPICAL_BLOCK * wire.left) / _TYPICAL_BLOCK
    priority = parameters.delay_cost * parameters.critical_path_weight * remaining / 2
    state.places[place].priority = priority + parameters.noise * np.random.random()

    seen = 0
    for member in range(wire.cursor, end):
        if seen >= parameters.lookahead:
            break
        block = dag.members[member]
        if state.nodes[block].done or dag.kind[block] == FENCE:
            continue
        seen += 1
        slot, is_ready = dag.first_slot[block], state.nodes[block].waits_for == 0
        partner = dag.wire_of[slot] + dag.wire_of[slot + 1] - qubit
        slack = max(longest_tail, dag.tail[dag.members[state.wires[partner].cursor]]) - dag.tail[block]
        weight = state.weight_by_slack[min(max(slack, 0), len(state.weight_by_slack) - 1)]
        weight *= 1.0 if is_ready else parameters.future_weight
        if mark_partners:
            mark_stale(state, partner)
        goal = state.wires[partner].place
        now = graph.distance[goal, place]
        for link in range(graph.first_link[place], graph.first_link[place + 1]):
            if graph.neighbour[link] != goal:
                then = graph.distance[goal, graph.neighbour[link]]
                state.links[link].gain += weight * (
                    state.cost_by_distance[now] - state.cost_by_distance[then]
                )
                state.links[link].helps_ready |= then < now and is_ready
    state.counters.work += _WORK_PER_UPDATE + _WORK_PER_BLOCK * seen


@inlined
def swap_gain(graph: CouplingGraph, state: RouterState, link: int) -> float:
    """gain(p → q) + gain(q → p)."""
    return state.links[link].gain + state.links[graph.link_back[link]].gain


@inlined
def start_time(
    graph: CouplingGraph, parameters: RouterParameters, state: RouterState, p: int, q: int
) -> float:
    load = max(state.line_load[graph.line[p]], state.line_load[graph.line[q]])
    return max(max(state.places[p].clock, state.places[q].clock), parameters.line_load_weight * load)


@inlined
def swap_duration(graph: CouplingGraph) -> float:
    return graph.prices[SWAP, 1, GATES] + graph.prices[SWAP, 1, PULSE_TIME]


@inlined
def merged_share(graph: CouplingGraph, kind: int) -> float:
    """The time that a swap adds to a block of this kind, over that of a swap alone."""
    swapped = graph.prices[kind, 1, GATES] + graph.prices[kind, 1, PULSE_TIME]
    return (swapped - graph.prices[kind, 0, GATES] - graph.prices[kind, 0, PULSE_TIME]) / swap_duration(graph)


@inlined
def mergeable_move(state: RouterState, p: int, q: int) -> int:
    """The last move on both places, if that is one block which could still take a swap. Else NONE."""
    move = state.places[p].last_move
    is_shared = move != NONE and move == state.places[q].last_move
    return move if is_shared and not state.moves[move, SWAPPED] else NONE


@inlined
def score(
    dag: Dependencies,
    graph: CouplingGraph,
    parameters: RouterParameters,
    state: RouterState,
    p: int,
    link: int,
    is_swap: bool,
) -> float:
    """Of the move on a link from p. It is −∞ for a swap of no value."""
    q, duration = signed(graph.neighbour[link]), swap_duration(graph)
    value, start = parameters.block_reward, start_time(graph, parameters, state, p, q)
    if is_swap:
        merged = mergeable_move(state, p, q)
        share = 1.0 if merged == NONE else merged_share(graph, signed(dag.kind[state.moves[merged, NODE]]))
        value = swap_gain(graph, state, link) - parameters.swap_cost * share
        if value <= _LEAST_VALUE:
            return -math.inf
        start += duration * (share * graph.gate_time[link] - 1)
    priority = max(state.places[p].priority, state.places[q].priority)
    return value + (2 * priority - parameters.delay_cost / duration * start)
