"""A translated circuit as two-qubit blocks in canonical form, with what commutes left unordered.

Every block is exp(i(a ZZ + b XX + c YY)) between one-qubit rotations. Where b = c = 0 it is diagonal,
whatever gates it was written in. Diagonal blocks with nothing but z rotations and π pulses between them form
a *run* on their qubit, and may go in any order:

    q0 ─ h ─●──rz──●──x──●── h ─●─        q0: the runs {A, B, C} and {D}
            A      B     C      D         The rz and the x move on into the second h, and C changes its sign.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from qiskit.synthesis import TwoQubitWeylDecomposition

from mxcore.circuits.interpreting import STANDARD_GATES
from mxcore.circuits.table import GateTable, Kind, Operation
from mxcore.compiling.routing.program import (
    CZ,
    FENCE,
    FIXED_PAIR,
    GENERAL,
    PHASE,
    PLANAR,
    Node,
    Program,
    WireRun,
)
from mxcore.compiling.routing.rotations import (
    IDENTITY,
    NEGLIGIBLE,
    Rotation,
    about_z,
    after,
    flips_z,
    from_matrix,
    inverse,
    keeps_z,
    rounded_to_z,
    to_matrix,
)

_SWAP = np.eye(4)[[0, 2, 1, 3]]
_X_TO_Z: Rotation = (0.5, -0.5, -0.5, -0.5)
"""And y to x, and z to y."""
_Step = tuple[Rotation, Rotation, str, tuple[float, ...], bool]
"""A rotation on each qubit of a pair, then a gate, its angles, and whether it takes the pair in reverse."""


class Canonical(NamedTuple):
    before: tuple[Rotation, Rotation]
    angles: tuple[float, float, float]
    """Of ZZ, XX and YY, by falling size, and none above π/4."""
    behind: tuple[Rotation, Rotation]
    swaps: bool
    """Whether a swap follows, which costs nothing: the qubits only change their names."""


def gate_matrix(name: str, angles: tuple[float, ...]) -> np.ndarray:
    return STANDARD_GATES[name].base_class(*angles).to_matrix()


def canonical(matrix: np.ndarray, may_swap: bool = True) -> Canonical:
    """Of a two-qubit gate whose first qubit is the lower bit."""
    weyl = TwoQubitWeylDecomposition(matrix, fidelity=None)
    a_full, b_full = (abs(angle - math.pi / 4) < NEGLIGIBLE for angle in (weyl.a, weyl.b))
    if may_swap and a_full and (b_full or abs(weyl.c) > NEGLIGIBLE):
        return canonical(_SWAP @ matrix, may_swap=False)._replace(swaps=True)
    first, second = (after(_X_TO_Z, from_matrix(part)) for part in (weyl.K2r, weyl.K2l))
    third, fourth = (after(from_matrix(part), inverse(_X_TO_Z)) for part in (weyl.K1r, weyl.K1l))
    a, b, c = (angle if abs(angle) > NEGLIGIBLE else 0.0 for angle in (weyl.a, weyl.b, weyl.c))
    return Canonical((first, second), (a, b, c), (third, fourth), swaps=False)


@lru_cache(maxsize=4096)
def _rotation(name: str, angles: tuple[float, ...]) -> Rotation:
    return about_z(angles[0]) if name == "rz" else from_matrix(gate_matrix(name, angles))


@lru_cache(maxsize=4096)
def _block(steps: tuple[_Step, ...]) -> Canonical:
    matrix = np.eye(4, dtype=complex)
    for first, second, name, angles, reverse in steps:
        rotations = np.einsum("ab,cd->acbd", to_matrix(second), to_matrix(first)).reshape(4, 4)
        gate = gate_matrix(name, angles)
        matrix = (_SWAP @ gate @ _SWAP if reverse else gate) @ rotations @ matrix
    return canonical(matrix)


@dataclass
class _OpenBlock:
    qubits: tuple[int, ...]
    steps: list[_Step] = field(default_factory=list)


def read_program(table: GateTable) -> Program:
    reader = _Reader(table)
    for index, (kind, operation) in enumerate(zip(table.kind.tolist(), table, strict=True)):
        if operation.conditions or kind > Kind.TWO_QUBIT or operation.name == "id":
            reader.keep(index, operation, FIXED_PAIR if kind == Kind.TWO_QUBIT else FENCE)
        elif kind == Kind.TWO_QUBIT:
            reader.entangle(operation)
        else:
            reader.rotate(operation)
    return reader.finish()


class _Reader:
    """A *qubit* is the table's. A *wire* follows a state, and so does not change where a swap was dropped."""

    def __init__(self, table: GateTable) -> None:
        self._table = table
        self._wire_of = list(range(table.num_qubits))
        self._open: dict[int, _OpenBlock] = {}
        self._loose = [IDENTITY] * table.num_qubits
        """By qubit: its rotations since its last two-qubit gate."""
        self._carried = [IDENTITY] * table.num_qubits
        """By wire: its rotations since its last run began."""
        self._runs: list[list[WireRun]] = [[] for _ in range(table.num_qubits + table.num_clbits)]
        self._nodes: list[Node] = []
        self._diagonal: dict[frozenset[WireRun], Node] = {}

    def rotate(self, operation: Operation) -> None:
        qubit = operation.qubits[0]
        self._loose[qubit] = after(_rotation(operation.name, tuple(operation.params)), self._loose[qubit])

    def entangle(self, operation: Operation) -> None:
        a, b = operation.qubits
        block = self._open.get(a)
        if block is None or block is not self._open.get(b):
            self._settle(a)
            self._settle(b)
            block = self._open[a] = self._open[b] = _OpenBlock((a, b))
        first, second = (self._loose[qubit] for qubit in block.qubits)
        block.steps.append((first, second, operation.name, tuple(operation.params), a != block.qubits[0]))
        self._loose[a] = self._loose[b] = IDENTITY

    def keep(self, index: int, operation: Operation, kind: int) -> None:
        """An operation that is copied as it is, and that nothing on its qubits may pass."""
        for qubit in operation.qubits:
            self._settle(qubit)
        runs = [self._begin_run(self._wire_of[qubit], commuting=False) for qubit in operation.qubits]
        for position, clbit in enumerate(operation.clbits):
            on_bit = self._runs[self._table.num_qubits + clbit]
            reads = position > 0 or self._table.kind[index] != Kind.MEASURE
            if not (reads and on_bit and on_bit[-1].commuting):
                on_bit.append(WireRun(IDENTITY, bool(reads)))
            runs.append(on_bit[-1])
        self._nodes.append(Node(kind, runs, source=index))

    def finish(self) -> Program:
        for qubit in range(self._table.num_qubits):
            self._settle(qubit)
        for wire in range(self._table.num_qubits):
            self._begin_run(wire, commuting=False)
        nodes = [node for node in self._nodes if node.kind >= FIXED_PAIR or node.angles[0]]
        return Program.of(self._table, nodes, self._runs, self._wire_of)

    def _settle(self, qubit: int) -> None:
        if block := self._open.get(qubit):
            self._close(block)
        self._carry(self._wire_of[qubit], self._loose[qubit])
        self._loose[qubit] = IDENTITY

    def _carry(self, wire: int, rotation: Rotation) -> None:
        self._carried[wire] = after(rotation, self._carried[wire])

    def _close(self, block: _OpenBlock) -> None:
        a, b = block.qubits
        del self._open[a], self._open[b]
        form, wires = _block(tuple(block.steps)), (self._wire_of[a], self._wire_of[b])
        for wire, rotation in zip(wires, form.before, strict=True):
            self._carry(wire, rotation)
        if form.angles[1]:
            runs = [self._begin_run(wire, commuting=False) for wire in wires]
            self._nodes.append(Node(GENERAL if form.angles[2] else PLANAR, runs, form.angles))
        elif form.angles[0]:
            self._add_diagonal(wires, form.angles[0])
        for wire, rotation in zip(wires, form.behind, strict=True):
            self._carry(wire, rotation)
        if form.swaps:
            self._wire_of[b], self._wire_of[a] = wires

    def _add_diagonal(self, wires: tuple[int, int], angle: float) -> None:
        runs = []
        for wire in wires:
            if self._runs[wire] and self._runs[wire][-1].commuting and keeps_z(self._carried[wire]):
                self._carried[wire] = rounded_to_z(self._carried[wire])
                angle = -angle if flips_z(self._carried[wire]) else angle
            else:
                self._begin_run(wire, commuting=True)
            runs.append(self._runs[wire][-1])
        if (node := self._diagonal.get(frozenset(runs))) is None:
            self._nodes.append(node := self._diagonal.setdefault(frozenset(runs), Node(PHASE, runs)))
        angle += node.angles[0]
        # A quarter turn is a Z on each qubit.
        turns = round(angle / (math.pi / 2))
        angle -= turns * math.pi / 2
        for wire in wires if turns else ():
            self._carry(wire, about_z(turns * math.pi))
        node.kind = CZ if abs(abs(angle) - math.pi / 4) < NEGLIGIBLE else PHASE
        node.angles = (angle if abs(angle) > NEGLIGIBLE else 0.0, 0.0, 0.0)

    def _begin_run(self, wire: int, commuting: bool) -> WireRun:
        self._runs[wire].append(WireRun(self._carried[wire], commuting))
        self._carried[wire] = IDENTITY
        return self._runs[wire][-1]
