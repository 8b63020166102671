"""What a schedule does to a state vector, with each pulse turning every qubit of its parity."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mxcore.crossbar.operations import Pulse, SqSwap
from mxcore.crossbar.schedule import Schedule
from mxcore.errors import InputError

Matrix = NDArray[np.complex128]

SQSWAP = np.array([[2, 0, 0, 0], [0, 1 + 1j, 1 - 1j, 0], [0, 1 - 1j, 1 + 1j, 0], [0, 0, 0, 2]]) / 2
_PAULI = {"x": np.array([[0, 1], [1, 0]]), "y": np.array([[0, -1j], [1j, 0]]), "z": np.diag([1, -1])}
_ONE = np.eye(2, dtype=complex)
_MOST_QUBITS = 26


def simulate(schedule: Schedule, state: ArrayLike | None = None) -> Matrix:
    """The state after the schedule, from `state` or from all zeros. Qubit 0 is the lowest bit."""
    qubits = len(schedule.starts)
    if qubits > _MOST_QUBITS:
        raise InputError(f"A state vector can hold {_MOST_QUBITS} qubits, not {qubits}.")
    amplitudes = np.eye(1, 2**qubits, dtype=complex) if state is None else np.asarray(state, dtype=complex)
    if amplitudes.size != 2**qubits:
        raise InputError(f"A state of {qubits} qubits has {2**qubits:,} amplitudes, not {amplitudes.size:,}.")
    tensor = amplitudes.reshape((2,) * qubits)
    for acted_on, matrix in _fused_gates(schedule):
        axes = [qubits - 1 - qubit for qubit in acted_on]
        inputs = range(len(axes), 2 * len(axes))
        tensor = np.tensordot(matrix.reshape((2,) * 2 * len(axes)), tensor, (inputs, axes))
        tensor = np.moveaxis(tensor, range(len(axes)), axes)
    return tensor.reshape(-1)


def _fused_gates(schedule: Schedule) -> list[tuple[tuple[int, ...], Matrix]]:
    """Multiply small matrices wherever possible, since each pass over the state is dear."""
    turns = np.array([_ONE] * len(schedule.starts))
    gates: list[tuple[tuple[int, ...], Matrix]] = []
    latest: dict[int, int] = {}
    for layout, cycle in schedule.replay():
        for operation in cycle:
            if isinstance(operation, Pulse):
                hit = [q for q in range(len(turns)) if layout.parity(q) == operation.parity]
                turns[hit] = _rotation(operation.axis, operation.angle) @ turns[hit]
            elif isinstance(operation, SqSwap):
                a, b = sorted(operation)
                if latest.get(a, -1) != latest.get(b, -2):
                    latest[a] = latest[b] = len(gates)
                    gates.append(((a, b), np.eye(4, dtype=complex)))
                gates[latest[a]] = (a, b), SQSWAP @ np.kron(turns[a], turns[b]) @ gates[latest[a]][1]
                turns[a] = turns[b] = _ONE
            elif operation.phase:
                turns[operation.qubit] = _rotation("z", operation.phase) @ turns[operation.qubit]
    return gates + [((qubit,), turn) for qubit, turn in enumerate(turns)]


def _rotation(axis: str, angle: float) -> Matrix:
    return np.cos(angle / 2) * _ONE - 1j * np.sin(angle / 2) * _PAULI[axis]
