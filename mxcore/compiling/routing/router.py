"""One pass of routing, by a clock on each place and on each line.

Each turn makes the best *move*: a ready block on a coupler, with or without a swap, or a swap alone. A swap
is worth the *pull* of its qubits' next blocks, and every move loses by starting late. Moves are not made in
time order, so a qubit that has been idle travels in the past, for nothing:

    a ─■■■■■■─┬─     the block (a, b) is ready at time 6, and b is two couplers away
    . ─┬──────┴─     the swap is chosen then, but starts at 0
    b ─┴────────
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.coupling import HOP, CouplingGraph
from mxcore.compiling.routing.program import FENCE, FIXED_PAIR, PLANAR, SWAP, Dependencies
from mxcore.scheduling.kernel import Indices, kernel

NODE, FIRST, SECOND, SWAPPED = range(4)
"""The columns of a move. A swap alone has the node −1, and a fence has no places."""
_FADES = 256
_STEP = 3
"""A typical block, in the units of `Dependencies.tail`."""


class RouterParameters(NamedTuple):
    """How a pass decides. No one setting suits every circuit, so the search varies them."""

    window: float
    """How many of a qubit's next blocks pull."""
    patience: float
    """A block pulls less by e for each so many steps that others on its qubits are more urgent."""
    foresight: float
    """The pull of a block that is not ready."""
    reach: float
    """Pull grows with this power of the distance."""
    thrift: float
    """The pull that a swap must be worth."""
    roaming: float
    """What a swap gains by merging with a block."""
    eagerness: float
    """The worth of a block."""
    haste: float
    """What a move loses by starting a swap's time later."""
    urgency: float
    """How far a long way to go makes up for a late start."""
    noise: float
    crowding: float
    """How far a line's load holds its qubits back."""


@kernel
def route(
    order: Dependencies,
    copied_time: NDArray[np.float64],
    graph: CouplingGraph,
    parameters: RouterParameters,
    layout: Indices,
    opening: Indices,
    network: Indices,
    seed: int,
    moves: Indices,
) -> tuple[int, Indices, int]:
    """Fills `moves`, beginning as `opening` does. Returns their number or −1, the last layout, and the work.

    A `network` is a path on which all neighbours swap, odd and even pairs in turn, so that all qubits meet.
    """
    kinds, first_slot, _, wire_of, first_run, first_member, members, tail, run_tail = order
    first_link, neighbour, link_back, gate_time, distance, runs_forwards, _, line, prices = graph
    qubits, places, wires = len(layout), len(line), len(first_run) - 1
    np.random.seed(seed)
    place_of, wire_at = layout.copy(), np.full(places, -1, np.int32)
    wire_at[layout] = np.arange(qubits)
    clock, bit_clock, load = np.zeros(places), np.zeros(wires), np.zeros(line.max() + 1)
    run, left = first_run[:-1] - 1, np.ones(wires, np.int32)
    missing, done = (first_slot[1:] - first_slot[:-1]), np.zeros(len(kinds), np.bool_)
    cursor = first_member[first_run[:-1]]
    ready = np.full((qubits, qubits), -1, np.int32)
    fences, tally = np.empty(len(kinds) + 1, np.int32), np.zeros(4, np.int64)
    waiting_fences, made, work, stale_count = range(4)
    # By link: the pull across it on the qubit at its start, and whether a ready block is part of that.
    pull, called = np.zeros(len(neighbour)), np.zeros(len(neighbour), np.bool_)
    stale, is_stale, lead = np.empty(qubits, np.int32), np.zeros(qubits, np.bool_), np.zeros(places)
    last_move = np.full(places, -1, np.int64)

    fade = np.exp(-np.arange(_FADES) / (_STEP * parameters.patience))
    hops = np.maximum(np.arange(min(4 * HOP * places, 65535) + 1) / HOP, 0.5)
    apart = (hops**parameters.reach - 1) / (2**parameters.reach - 1)
    swap_time = prices[SWAP, 1, 0] + prices[SWAP, 1, 1]
    haste, pulse_time = parameters.haste / swap_time, prices[PLANAR, 0, 1]

    def mark(wire: int) -> None:
        if not is_stale[wire]:
            is_stale[wire], stale[tally[stale_count]] = True, wire
            tally[stale_count] += 1

    def count_off(wire: int) -> None:
        left[wire] -= 1
        while left[wire] == 0 and run[wire] + 1 < first_run[wire + 1]:
            run[wire] += 1
            left[wire] = first_member[run[wire] + 1] - first_member[run[wire]]
            if wire < qubits:
                clock[place_of[wire]] += pulse_time
                load[line[place_of[wire]]] += pulse_time
            for member in range(first_member[run[wire]], first_member[run[wire] + 1]):
                node = members[member]
                missing[node] -= 1
                if missing[node] == 0 and kinds[node] == FENCE:
                    fences[tally[waiting_fences]] = node
                    tally[waiting_fences] += 1
                elif missing[node] == 0:
                    a, b = wire_of[first_slot[node]], wire_of[first_slot[node] + 1]
                    ready[a, b] = ready[b, a] = node
                    mark(a)
                    mark(b)
        end = first_member[first_run[wire + 1]]
        while cursor[wire] < end and done[members[cursor[wire]]]:
            cursor[wire] += 1

    def feel(place: int, tell_partners: bool) -> None:
        wire, low, high = wire_at[place], first_link[place], first_link[place + 1]
        for link in range(low, high):
            pull[link], called[link] = 0.0, False
        lead[place] = 0.0
        if wire >= 0 and cursor[wire] < first_member[first_run[wire + 1]]:
            member, seen, top = cursor[wire], 0, tail[members[cursor[wire]]]
            to_go = max(top, run_tail[run[wire]] + _STEP * left[wire]) / _STEP
            lead[place] = (
                parameters.haste * parameters.urgency * to_go / 2 + parameters.noise * np.random.random()
            )
            while member < first_member[first_run[wire + 1]] and seen < parameters.window:
                node = members[member]
                member += 1
                if done[node] or kinds[node] == FENCE:
                    continue
                seen += 1
                other = wire_of[first_slot[node]] + wire_of[first_slot[node] + 1] - wire
                behind = max(top, tail[members[cursor[other]]]) - tail[node]
                weight = fade[min(max(behind, 0), _FADES - 1)] * (
                    parameters.foresight if missing[node] else 1.0
                )
                if tell_partners:
                    mark(other)
                there = place_of[other]
                now = distance[there, place]
                for link in range(low, high):
                    if neighbour[link] != there:
                        then = distance[there, neighbour[link]]
                        pull[link] += weight * (apart[now] - apart[then])
                        called[link] |= then < now and missing[node] == 0
            tally[work] += 20 + 12 * seen

    def link_between(p: int, q: int) -> int:
        found = -1
        for link in range(first_link[p], first_link[p + 1]):
            found = link if neighbour[link] == q else found
        return found

    def start_of(p: int, q: int) -> float:
        return max(max(clock[p], clock[q]), parameters.crowding * max(load[line[p]], load[line[q]]))

    def merges(p: int, q: int) -> bool:
        """Whether the last move on both places is one block, which could still take a swap."""
        move = last_move[p]
        return move >= 0 and move == last_move[q] and not moves[move, SWAPPED]

    def surcharge(kind: int) -> float:
        return (prices[kind, 1, 0] + prices[kind, 1, 1] - prices[kind, 0, 0] - prices[kind, 0, 1]) / swap_time

    for wire in range(wires):
        count_off(wire)
    blocks_left = int((kinds < FENCE).sum())
    opened, forced, swaps_in_a_row, turn = 0, -1, 0, 0
    while True:
        deciding = False
        # A fence needs no coupler, so it goes at once.
        if tally[waiting_fences]:
            tally[waiting_fences] -= 1
            node, p, q, link, swapped = int(fences[tally[waiting_fences]]), -1, -1, -1, False
        elif blocks_left == 0:
            return tally[made], place_of, tally[work]
        elif opened < len(opening):
            node, p, q = int(opening[opened, NODE]), opening[opened, FIRST], opening[opened, SECOND]
            swapped, opened = opening[opened, SWAPPED] != 0, opened + 1
            if p < 0:
                continue
            link = link_between(p, q)
        elif len(network):
            pairs = len(network) - 1
            step = turn % pairs
            at = 2 * step if 2 * step < pairs else 2 * (step - (pairs + 1) // 2) + 1
            p, q, turn = network[at], network[at + 1], turn + 1
            node, link, swapped = int(ready[wire_at[p], wire_at[q]]), link_between(p, q), True
        else:
            while tally[stale_count]:
                tally[stale_count] -= 1
                is_stale[stale[tally[stale_count]]] = False
                feel(place_of[stale[tally[stale_count]]], False)
            node, p, q, link, swapped, highest = -1, -1, -1, -1, False, -np.inf
            if forced < 0 and swaps_in_a_row < 2 * qubits + 20:
                for a in range(qubits):
                    here = place_of[a]
                    for each in range(first_link[here], first_link[here + 1]):
                        there, b = neighbour[each], wire_at[neighbour[each]]
                        if b > a:
                            continue
                        block = ready[a, b] if b >= 0 else -1
                        if block < 0 and not (called[each] or called[link_back[each]]):
                            continue
                        score, start = parameters.eagerness, start_of(here, there)
                        if block < 0:
                            share = 1.0
                            if merges(here, there):
                                share = surcharge(kinds[moves[last_move[here], NODE]])
                            score = pull[each] + pull[link_back[each]] - parameters.thrift * share
                            if score <= 1e-9:
                                continue
                            start += swap_time * (share * gate_time[each] - 1)
                        score += 2 * max(lead[here], lead[there]) - haste * start
                        if score > highest:
                            highest, node, p, q, link = score, int(block), here, there, each
                tally[work] += 14 * qubits
            if link < 0:
                # Stuck, or going in circles: bring the most urgent block together by a shortest way.
                for a in range(qubits if forced < 0 else 0):
                    for member in range(cursor[a], first_member[run[a] + 1]):
                        block = members[member]
                        if not done[block] and missing[block] == 0:
                            forced = block if forced < 0 or tail[block] > tail[forced] else forced
                            break
                for side in range(2):
                    here = place_of[wire_of[first_slot[forced] + side]]
                    goal = place_of[wire_of[first_slot[forced] + 1 - side]]
                    for each in range(first_link[here], first_link[here + 1]):
                        there = neighbour[each]
                        score = pull[each] + pull[link_back[each]] - haste * start_of(here, there)
                        score = np.inf if there == goal else score
                        if distance[goal, there] < distance[goal, here] and score > highest:
                            highest, p, q, link = score, here, there, each
                            node = int(forced) if there == goal else -1
            swapped, deciding = node < 0, True

        if tally[made] == len(moves):
            return -1, place_of, tally[work]
        kind = SWAP if node < 0 else kinds[node]
        if kind == FIXED_PAIR:
            # It is copied as it is, so it takes no swap, and its qubits turn to suit the coupler.
            first = place_of[wire_of[first_slot[node]]]
            swapped = not runs_forwards[first, p + q - first]
            if swapped:
                forced, node, kind = node, -1, SWAP
        if node >= 0:
            done[node], end = True, 0.0
            own = wire_of[first_slot[node] : first_slot[node + 1]]
            if kind >= FIXED_PAIR:
                for wire in own:
                    end = max(end, clock[place_of[wire]] if wire < qubits else bit_clock[wire])
                end += copied_time[node]
                for wire in own:
                    if wire < qubits:
                        clock[place_of[wire]], last_move[place_of[wire]] = end, -1
                    elif left[wire] == 1:
                        bit_clock[wire] = end
            if kind != FENCE:
                ready[own[0], own[1]] = ready[own[1], own[0]] = -1
                blocks_left, swaps_in_a_row = blocks_left - 1, 0
                forced = -1 if node == forced else forced
            for wire in own:
                count_off(wire)
        else:
            swaps_in_a_row += 1
        if kind < FIXED_PAIR and deciding and not swapped:
            feel(p, True)
            feel(q, True)
            swapped = pull[link] + pull[link_back[link]] + parameters.roaming > parameters.thrift * surcharge(
                kind
            )

        move = tally[made]
        if kind < FIXED_PAIR or kind == SWAP:
            price = prices[kind, int(swapped)]
            gates, pulses, added = price[0], price[1], price[2]
            if kind == SWAP and merges(p, q):
                move = last_move[p]
                node = int(moves[move, NODE])
                more = prices[kinds[node]]
                gates, pulses, added = (
                    more[1, 0] - more[0, 0],
                    more[1, 1] - more[0, 1],
                    more[1, 2] - more[0, 2],
                )
            clock[p] = clock[q] = start_of(p, q) + gates * gate_time[link] + pulses
            load[line[p]] += added
            load[line[q]] += added
            last_move[p] = last_move[q] = move
        moves[move, NODE], moves[move, FIRST], moves[move, SECOND], moves[move, SWAPPED] = node, p, q, swapped
        tally[made] = max(tally[made], move + 1)
        tally[work] += 60
        if swapped:
            wire_at[p], wire_at[q] = wire_at[q], wire_at[p]
            for place in (p, q):
                if wire_at[place] >= 0:
                    place_of[wire_at[place]] = place
        for place in (int(p), int(q)):
            if deciding and (swapped or kind == FIXED_PAIR):
                feel(place, True)
            elif p >= 0 and wire_at[place] >= 0 and not deciding:
                mark(wire_at[place])
            elif p >= 0 and not deciding:
                feel(place, False)
