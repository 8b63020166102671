"""From the router's moves to native gates, with as few pulses as can be seen one gate ahead.

No one-qubit rotation is written until a gate needs it, and then only as much of it as that gate needs: a cz
asks that the qubit's z axis be in place, and lets the rest pass. What is *owed* travels with the qubit,
through swaps too.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.natives import COPIED, ENTANGLER, EXCHANGER, GateSet
from mxcore.compiling.routing.program import FIXED_PAIR, PHASE, SWAP, Dependencies
from mxcore.compiling.routing.pulses import (
    Written,
    cheapest_turn,
    frame_for_swap,
    pay,
    pulses_needed,
    write_gate,
)
from mxcore.compiling.routing.recipes import recipe_for
from mxcore.compiling.routing.rotations import (
    IDENTITY,
    Rotation,
    after,
    flips_z,
    inverse,
    keeps_z,
    rounded_to_z,
)
from mxcore.scheduling.kernel import Indices, kernel

_Z: Rotation = (0.0, 0.0, 0.0, 1.0)


@kernel
def _row(rows: NDArray[np.float64], index: int) -> Rotation:
    return rows[index, 0], rows[index, 1], rows[index, 2], rows[index, 3]


@kernel
def _put(rows: NDArray[np.float64], index: int, rotation: Rotation) -> None:
    rows[index, 0], rows[index, 1], rows[index, 2], rows[index, 3] = rotation


class Style(NamedTuple):
    """Which qubit of a diagonal block takes its pulses, where either could."""

    colour: float
    """In pulses, how much the chip's second colour is preferred. Swaps keep such a habit up for free."""
    balance: float
    """The same for the line with less to do."""


@kernel
def synthesise(
    order: Dependencies,
    angles: NDArray[np.float64],
    entry: NDArray[np.float64],
    gates: GateSet,
    runs_forwards: NDArray[np.bool_],
    colour: Indices,
    line: Indices,
    style: Style,
    layout: Indices,
    moves: Indices,
    out: Written,
) -> Indices:
    """Returns where each wire ends. Bits are numbered after the places, as in a gate table."""
    kinds, first_slot, _, wire_of, first_run, first_member = order[:6]
    around, free_angle = gates.around.reshape(-1, 4), gates.free_angle
    qubits, places = len(layout), len(colour)
    place_of, wire_at = layout.copy(), np.full(places, -1, np.int32)
    owed, load = np.zeros((places, 4)), np.zeros(line.max() + 1)
    owed[:, 0] = 1
    run, left = first_run[:qubits] - 1, np.ones(qubits, np.int32)

    def count_off(wire: int) -> None:
        left[wire] -= 1
        while left[wire] == 0 and run[wire] + 1 < first_run[wire + 1]:
            run[wire] += 1
            left[wire] = first_member[run[wire] + 1] - first_member[run[wire]]
            _put(owed, place_of[wire], after(_row(entry, run[wire]), _row(owed, place_of[wire])))

    def pay_all(place: int) -> None:
        load[line[place]] += pay(out, gates, place, _row(owed, place), IDENTITY, True)[1]
        _put(owed, place, IDENTITY)

    for wire in range(qubits):
        wire_at[layout[wire]] = wire
        count_off(wire)

    for move in range(len(moves)):
        node, p, q, swapped = moves[move, 0], moves[move, 1], moves[move, 2], moves[move, 3] != 0
        kind = SWAP if node < 0 else kinds[node]
        own = wire_of[first_slot[node] : first_slot[node + 1]] if node >= 0 else wire_of[:0]
        if node >= 0 and kind >= FIXED_PAIR:
            for wire in own:
                if wire < qubits:
                    pay_all(place_of[wire])
            index = out.size[0]
            at = out.offsets[index]
            out.code[index], out.node[index] = COPIED, node
            for position, wire in enumerate(own):
                out.wires[at + position] = place_of[wire] if wire < qubits else wire - qubits + places
            out.offsets[index + 1], out.size[0] = at + len(own), index + 1
        else:
            a, b, c = (angles[node, 0], angles[node, 1], angles[node, 2]) if node >= 0 else (0.0, 0.0, 0.0)
            recipe = recipe_for(kind, a, b, c, swapped, gates)
            base = 4 * (recipe.exchanges == recipe.gates)

            # Every block is symmetric, so either qubit may take the first wire.
            best, outer, start = math.inf, (IDENTITY, IDENTITY), (p, q)
            for ends in ((p, q), (q, p)):
                leader = 0 if runs_forwards[ends[0], ends[1]] else 1
                cost = style.balance * np.sign(load[line[ends[0]]] - load[line[ends[1]]])
                cost -= style.colour * colour[ends[0]]
                frames = (IDENTITY, IDENTITY)
                for side in range(2):
                    debt, first = _row(owed, ends[side]), recipe.layers[0][side]
                    before, behind = (
                        _row(around, base + (side ^ leader)),
                        _row(around, base + 2 + (side ^ leader)),
                    )
                    frame, pulses = IDENTITY, 0
                    if kind == SWAP:
                        frame = frame_for_swap(debt, first, before, behind)
                    elif kind <= PHASE:
                        frame, pulses = cheapest_turn(debt, first, before, free_angle)
                    else:
                        pulses = pulses_needed(after(first, debt), before, free_angle)
                    cost += pulses
                    if side == 0 and kind == PHASE:
                        # Where the gate acts about x, the block's angle is a virtual turn.
                        cost -= 0.001 * left[wire_at[ends[0]]] + 1.5 * (not keeps_z(before) and not swapped)
                    frames = (frame, frames[1]) if side == 0 else (frames[0], frame)
                if cost < best:
                    best, outer, start = cost, frames, ends

            ends = start
            one, two = after(outer[0], _row(owed, ends[0])), after(outer[1], _row(owed, ends[1]))
            for step in range(recipe.gates):
                one, two = after(recipe.layers[step][0], one), after(recipe.layers[step][1], two)
                exchange = step >= recipe.gates - recipe.exchanges
                base, leader = 4 * exchange, 0 if runs_forwards[ends[0], ends[1]] else 1
                if leader == 0 and runs_forwards[ends[1], ends[0]]:
                    lead, follow = _row(around, base), _row(around, base + 1)
                    saved = pulses_needed(one, lead, free_angle) + pulses_needed(two, follow, free_angle)
                    saved -= pulses_needed(one, follow, free_angle) + pulses_needed(two, lead, free_angle)
                    leader = int(saved > 0 or (saved == 0 and load[line[ends[1]]] < load[line[ends[0]]]))
                before_one, before_two = _row(around, base + leader), _row(around, base + 1 - leader)
                one, pulses_one = pay(out, gates, ends[0], one, before_one, False)
                two, pulses_two = pay(out, gates, ends[1], two, before_two, False)
                load[line[ends[0]]] += pulses_one
                load[line[ends[1]]] += pulses_two
                write_gate(out, EXCHANGER if exchange else ENTANGLER, ends[leader], ends[1 - leader], 0.0)
                one = rounded_to_z(after(one, inverse(before_one)))
                two = rounded_to_z(after(two, inverse(before_two)))
                # A π pulse that passes a cz leaves a Z on the other qubit.
                one, two = after(_Z, one) if flips_z(two) else one, after(_Z, two) if flips_z(one) else two
                one = after(one, inverse(_row(around, base + 2 + leader)))
                two = after(two, inverse(_row(around, base + 3 - leader)))
                if exchange:
                    ends = (ends[1], ends[0])
            one, two = after(recipe.layers[recipe.gates][0], one), after(recipe.layers[recipe.gates][1], two)
            if recipe.crossed:
                one, two, ends = two, one, (ends[1], ends[0])
            _put(owed, ends[0], after(inverse(outer[0]), one))
            _put(owed, ends[1], after(inverse(outer[1]), two))
            if swapped:
                wire_at[p], wire_at[q] = wire_at[q], wire_at[p]
                for place in (p, q):
                    if wire_at[place] >= 0:
                        place_of[wire_at[place]] = place
        for wire in own:
            if wire < qubits:
                count_off(wire)
    for place in range(places):
        pay_all(place)
    return place_of
