"""From a Qiskit circuit to a gate list, in the order written and with nothing optimised."""

from collections.abc import Iterator
from math import atan2, isfinite

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import CircuitInstruction, ControlFlowOp, Operation
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator

from mxcore.crossbar.gates import DECOMPOSITIONS, Gate, placed
from mxcore.crossbar.rotations import AXES, TOLERANCE, euler_angles, wrapped
from mxcore.crossbar.simulation import SQSWAP
from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit, limits

_DROPPED = ("measure", "barrier", "delay", "reset", "global_phase", "store")
_NOTES = {
    "reset": "Resets are left out, like measurements: the crossbar model has no cost for either.",
    "if_else": "Conditional gates are compiled as if taken; with an else, both branches in turn.",
}


def reduce_circuit(circuit: QuantumCircuit) -> tuple[tuple[Gate, ...], tuple[str, ...]]:
    """The gates, and notes on what was interpreted."""
    reducer, gates, most = _Reducer(), [], limits().gates
    for gate in reducer.gates(circuit):
        gates.append(gate)
        if len(gates) > most:
            check_limit("gates", len(gates), f"The circuit has more than {most:,} gates")
    return tuple(gates), tuple(note for name, note in _NOTES.items() if name in reducer.names)


class _Reducer:
    def __init__(self) -> None:
        self.names: set[str] = set()
        self._standard: dict[tuple, tuple[Gate, ...]] = {}

    def gates(self, circuit: QuantumCircuit) -> Iterator[Gate]:
        index = {qubit: position for position, qubit in enumerate(circuit.qubits)}
        for instruction in circuit.data:
            self.names.add(instruction.name)
            yield from placed(self._body(instruction), tuple(index[qubit] for qubit in instruction.qubits))

    def _body(self, instruction: CircuitInstruction) -> tuple[Gate, ...]:
        if not instruction.is_standard_gate():
            return self._expanded(instruction.operation)
        name, angles = instruction.name, [_angle(instruction.name, value) for value in instruction.params]
        key = (name, *angles)
        if key not in self._standard:
            if name in AXES or name in DECOMPOSITIONS:
                self._standard[key] = (Gate(name, tuple(range(len(instruction.qubits))), *angles),)
            elif len(instruction.qubits) == 1:
                self._standard[key] = _as_rotations(instruction.matrix)
            else:
                self._standard[key] = self._expanded(instruction.operation)
        return self._standard[key]

    def _expanded(self, operation: Operation) -> tuple[Gate, ...]:
        if operation.name == "for_loop":
            rounds, variable, body = operation.params
            bound = (
                body if variable is None else body.assign_parameters({variable: i}, strict=False)
                for i in rounds
            )
            return tuple(gate for block in bound for gate in self.gates(block))
        if operation.name in ("if_else", "box"):
            return tuple(gate for block in operation.blocks for gate in self.gates(block))
        if isinstance(operation, ControlFlowOp):
            raise InputError(f"The crossbar cannot run {quoted(operation.name)}: its length is not fixed.")
        definition = getattr(operation, "definition", None)
        if definition is None and operation.name in _DROPPED:
            return ()
        if _is_sqswap(operation, definition):
            return (Gate("sqswap", (0, 1)),)
        return tuple(self.gates(_synthesised(operation) if definition is None else definition))


def _angle(name: str, value: float) -> float:
    try:
        if isfinite(angle := float(value)):
            return angle
    except TypeError:
        pass
    raise InputError(f"The gate {name} needs a finite angle, not {quoted(value)}.")


def _is_sqswap(operation: Operation, definition: QuantumCircuit | None) -> bool:
    """By its matrix, if its name suggests it; by its name alone, if it has no body."""
    name = operation.name.lower()
    if operation.num_qubits != 2 or not ("swap" in name or name == "unitary"):
        return False
    if definition is None:
        return name == "sqswap"
    try:
        return Operator(operation).equiv(SQSWAP, rtol=0, atol=1e-7)
    except (QiskitError, TypeError):
        return False


def _synthesised(operation: Operation) -> QuantumCircuit:
    """For what Qiskit builds only on demand, such as permutations and Cliffords."""
    alone = QuantumCircuit(operation.num_qubits, operation.num_clbits)
    alone.append(operation, alone.qubits, alone.clbits)
    try:
        return transpile(alone, basis_gates=[*AXES, *DECOMPOSITIONS], optimization_level=0)
    except QiskitError:
        raise InputError(f"The gate {quoted(operation.name)} has no definition.") from None


def _as_rotations(matrix: np.ndarray) -> tuple[Gate, ...]:
    """One rotation if it is about x, y or z; else rz, ry, rz without the zero angles."""
    (top, _), (bottom, _) = matrix / np.sqrt(complex(np.linalg.det(matrix)))
    w, *vector = rotation = float(top.real), float(-bottom.imag), float(bottom.real), float(-top.imag)
    parts = [(name, part) for name, part in zip(AXES, vector, strict=True) if abs(part) > TOLERANCE]
    if len(parts) == 1:
        return (Gate(parts[0][0], (0,), wrapped(2 * atan2(parts[0][1], w))),)
    steps = zip(("rz", "ry", "rz"), euler_angles(rotation)[0], strict=True)
    return tuple(Gate(name, (0,), angle) for name, angle in steps if angle)
