"""The paper's random circuits, in a chip's native gates, on any qubits whether coupled or not."""

from collections.abc import Sequence

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping

from mxcore.errors import InputError
from mxcore.hardware.device import Device

_ONE_QUBIT_SHARE = 0.7
_GATES = get_standard_gate_name_mapping()


def random_circuit(device: Device, qubits: int, gates: int, seed: int) -> QuantumCircuit:
    rng = np.random.default_rng(seed)
    circuit = QuantumCircuit(qubits)
    for _ in range(gates):
        width = 1 if qubits == 1 or rng.random() < _ONE_QUBIT_SHARE else 2
        _append_native(circuit, device, rng.choice(qubits, width, replace=False).tolist(), rng)
    circuit.measure_all()
    return circuit


def layered_circuit(
    device: Device, qubits: int, depth: int, rho1: float, rho2: float, seed: int
) -> QuantumCircuit:
    """On average, a layer has one-qubit gates on a share rho1 of the qubits and two-qubit ones on rho2."""
    if not (rho1 >= 0 and rho2 >= 0 and rho1 + rho2 <= 1):
        raise InputError(f"Densities cannot be negative or add up to more than 1 ({rho1:g} + {rho2:g}).")
    rng = np.random.default_rng(seed)
    circuit = QuantumCircuit(qubits)
    for _ in range(depth):
        order = rng.permutation(qubits).tolist()
        paired = 2 * min(int(rho2 * qubits / 2 + rng.random()), qubits // 2)
        for first in range(0, paired, 2):
            _append_native(circuit, device, order[first : first + 2], rng)
        for qubit in order[paired : paired + int(rho1 * qubits + rng.random())]:
            _append_native(circuit, device, [qubit], rng)
    circuit.measure_all()
    return circuit


def _append_native(
    circuit: QuantumCircuit, device: Device, qubits: Sequence[int], rng: np.random.Generator
) -> None:
    names = device.one_qubit_gates if len(qubits) == 1 else device.two_qubit_gates
    gate = _GATES[names[rng.integers(len(names))]]
    if gate.params:
        gate = gate.base_class(*rng.uniform(0, 2 * np.pi, len(gate.params)))
    circuit.append(gate, qubits, copy=False)
