"""From a loaded circuit to a gate list, in the order written and with nothing optimised."""

from collections.abc import Iterator
from math import atan2

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import CircuitInstruction, Operation
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator

from mxcore.crossbar.gates import DECOMPOSITIONS, Gate, placed
from mxcore.crossbar.rotations import AXES, TOLERANCE, euler_angles, wrapped
from mxcore.crossbar.simulation import SQSWAP
from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit, limits

_DROPPED = ("measure", "barrier", "delay", "reset")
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
        name, angles = instruction.name, [float(value) for value in instruction.params]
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
        if operation.name == "if_else":
            return tuple(gate for block in operation.blocks for gate in self.gates(block))
        if operation.name in _DROPPED:
            return ()
        if _is_sqswap(operation):
            return (Gate("sqswap", (0, 1)),)
        definition = getattr(operation, "definition", None)
        return tuple(self.gates(_synthesised(operation) if definition is None else definition))


def _is_sqswap(operation: Operation) -> bool:
    """By its matrix, since a file may give that name to anything."""
    suspect = operation.num_qubits == 2 and operation.name in ("sqswap", "unitary", "annotated")
    return suspect and Operator(operation).equiv(SQSWAP, rtol=0, atol=1e-7)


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
