"""Any two-qubit block, with or without a swap, as cz gates and rotations. F is a change of frame.

    F ─●─ rx ─●─ F⁻¹                F ─●─ rx h ─●─ h ────●─ h F⁻¹
    F ─●─ rx ─●─ F⁻¹                F ─●─ ry h ─●─ h ry ─●─ h F⁻¹
    exp(i(a ZZ + b XX))             exp(i(a ZZ + b XX + c YY)), and a swap

So a swap takes four pulses, with or without a diagonal block. Where iswap is native it replaces a last cz,
and the swap comes free.
"""

from typing import NamedTuple

from mxcore.compiling.routing.natives import GateSet
from mxcore.compiling.routing.program import CZ, FIXED_PAIR, GENERAL
from mxcore.compiling.routing.rotations import (
    HADAMARD,
    IDENTITY,
    QUARTER,
    Rotation,
    about_equator,
    about_z,
    after,
)
from mxcore.scheduling.kernel import helper, inlined

_Pair = tuple[Rotation, Rotation]


class BlockCircuit(NamedTuple):
    """Rotations on two wires, before each of `gates` cz gates and after the last."""

    gates: int
    layers: tuple[_Pair, _Pair, _Pair, _Pair]
    exchanges: int
    """How many of the last gates are iswap."""
    crossed: bool
    """Whether each qubit ends on the other's wire."""


@helper
def gate_count(kind: int, swapped: bool, has_entangler: bool, has_exchanger: bool) -> int:
    """Two-qubit gates for a node, with or without a swap."""
    if kind == FIXED_PAIR:
        return 1
    if kind == CZ:
        return 1 if (has_exchanger if swapped else has_entangler) else 2
    return 3 if kind == GENERAL or (swapped and not (has_entangler and has_exchanger)) else 2


@inlined
def block_circuit(kind: int, a: float, b: float, c: float, swapped: bool, gates: GateSet) -> BlockCircuit:
    """For exp(i(a ZZ + b XX + c YY))."""
    count = gate_count(kind, swapped, gates.has_entangler, gates.has_exchanger)
    exchanges = count if not gates.has_entangler else int(gates.has_exchanger and swapped != (count == 3))
    hadamards, nothing = (HADAMARD, HADAMARD), (IDENTITY, IDENTITY)
    if count == 1:
        turn = about_z(-2 * a)
        return BlockCircuit(1, (nothing, (turn, turn), nothing, nothing), exchanges, False)
    if count == 2 and swapped and not gates.has_exchanger:
        last = after(about_z(-2 * a), HADAMARD)
        return BlockCircuit(2, (hadamards, hadamards, (last, last), nothing), 0, True)
    if count == 2:
        frame, middle = (HADAMARD, IDENTITY), (about_equator(0.0, -2 * a), about_equator(0.0, -2 * b))
        return BlockCircuit(2, (frame, middle, frame, nothing), exchanges, False)
    crossed = swapped != (exchanges % 2 == 1)
    if not crossed:  # a swap is exp(iπ/4 (ZZ + XX + YY)), so this undoes the circuit's own
        a, b, c = a - QUARTER / 2, b - QUARTER / 2, c - QUARTER / 2
    layers = (
        (HADAMARD, about_z(QUARTER)),
        (after(HADAMARD, about_equator(0.0, -2 * a)), after(HADAMARD, about_equator(QUARTER, -2 * b))),
        (HADAMARD, after(about_equator(QUARTER, 2 * c), HADAMARD)),
        (after(about_z(-QUARTER), HADAMARD), IDENTITY),
    )
    return BlockCircuit(3, layers, exchanges, crossed)
