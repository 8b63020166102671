"""Any two-qubit gate by way of cz: a gate as cz gates, and cz as a coupler's own gate.

Both rest on one fact: a gate that is *like cz* differs from it only by one-qubit rotations before and behind.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import pi

import numpy as np

from mxcore.circuits.interpreting import STANDARD_GATES
from mxcore.circuits.table import Operation
from mxcore.hardware.native_gates import ANGLE_COUNTS

Bounds = tuple[tuple[int, float, float], ...]
"""Which of a gate's angles, its lowest and its highest."""
Step = Operation | tuple[int, np.ndarray]
"""On the qubits 0 and 1: a two-qubit gate, or a qubit and its rotation."""
_CZ = Operation("cz", (0, 1))
_MOST_REPEATS = 16
_TOLERANCE = 1e-9


def matrix_of(name: str, angles: Sequence[float] = ()) -> np.ndarray:
    return STANDARD_GATES[name].base_class(*angles).to_matrix()


@lru_cache(maxsize=4096)
def in_cz_gates(name: str, angles: tuple[float, ...]) -> tuple[Step, ...]:
    if frames := _frames(matrix_of(name, angles)):
        return *enumerate(frames[0]), _CZ, *enumerate(frames[1])
    definition = STANDARD_GATES[name].base_class(*angles).definition
    steps: list[Step] = []
    for part in definition.data:
        qubits = [definition.find_bit(qubit).index for qubit in part.qubits]
        if len(qubits) == 1:
            steps.append((qubits[0], part.operation.to_matrix()))
        else:
            steps += on_qubits(in_cz_gates(part.name, tuple(map(float, part.params))), qubits)
    return tuple(steps)


@lru_cache(maxsize=256)
def cz_made_of(name: str, bounds: Bounds) -> tuple[Step, ...] | None:
    """In as few of these gates as we can find, or None."""
    gates = [Operation(name, (0, 1), (), angles) for angles in usual_angles(name, bounds)]
    for steps in _sequences(gates):
        if frames := _frames(_product(steps)):
            before, behind = ([(qubit, each.conj().T) for qubit, each in enumerate(side)] for side in frames)
            return *before, *steps, *behind
    return None


def usual_angles(name: str, bounds: Bounds) -> list[tuple[float, ...]]:
    """Quarter and half turns, or the nearest that the bounds allow, with any further angle near 0."""
    low, high = np.full((2, ANGLE_COUNTS.get(name, 0)), [[-np.inf], [np.inf]])
    for position, lowest, highest in bounds:
        low[position], high[position] = lowest, highest
    wanted = ([first, *[0.0] * len(low)][: len(low)] for first in (pi / 2, pi, -pi / 2, -pi, pi / 4, -pi / 4))
    return list(dict.fromkeys(tuple(np.clip(angles, low, high).tolist()) for angles in wanted))


def on_qubits(steps: Sequence[Step], qubits: Sequence[int]) -> Iterator[Step]:
    for step in steps:
        if isinstance(step, Operation):
            yield step._replace(qubits=tuple(qubits[each] for each in step.qubits))
        else:
            yield qubits[step[0]], step[1]


def _sequences(gates: list[Operation]) -> Iterator[list[Step]]:
    """The shortest first. An x between two half iswaps is like cz, and so is an sx between whole ones."""
    for count in range(1, _MOST_REPEATS + 1):
        for gate in gates:
            yield [gate] * count
            if count % 2 == 0:
                half: list[Step] = [gate] * (count // 2)
                yield from ([*half, (0, matrix_of(pulse)), *half] for pulse in ("x", "sx"))


def _product(steps: Sequence[Step]) -> np.ndarray:
    """Qubit 0 is the lower bit."""
    matrix, identity = np.eye(4, dtype=complex), np.eye(2)
    for step in steps:
        if isinstance(step, Operation):
            matrix = matrix_of(step.name, step.params) @ matrix
        else:
            matrix = (np.kron(step[1], identity) if step[0] else np.kron(identity, step[1])) @ matrix
    return matrix


def _frames(matrix: np.ndarray) -> tuple[Sequence[np.ndarray], Sequence[np.ndarray]] | None:
    """The rotations before and behind a cz that make this gate, if it is like cz about the axes z, x or y."""
    for before in product((np.eye(2), matrix_of("h"), matrix_of("sx")), repeat=2):
        rest = matrix @ np.kron(before[1], before[0]).conj().T @ matrix_of("cz")
        # Regrouped by qubit, a product of two rotations has rank 1.
        left, weights, right = np.linalg.svd(rest.reshape(2, 2, 2, 2).transpose(0, 2, 1, 3).reshape(4, 4))
        if weights[1] < _TOLERANCE:
            return before, [np.sqrt(2) * vector.reshape(2, 2) for vector in (right[0], left[:, 0])]
    return None
