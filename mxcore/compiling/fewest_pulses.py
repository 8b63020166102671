"""Qiskit writes a rotation in the fewest gates, and counts a virtual rz as one. This counts only pulses."""

from qiskit import QuantumCircuit
from qiskit.transpiler import InstructionProperties, Target
from qiskit.transpiler.passes import Optimize1qGatesDecomposition

from mxcore.circuits.interpreting import STANDARD_GATES
from mxcore.compiling.shielding import keeping_waits
from mxcore.compiling.uniform_chip import one_qubit_basis
from mxcore.hardware.device import Device
from mxcore.hardware.medians import Z_ROTATIONS

_ERROR_PER_PULSE = 2.0**-10


def in_fewest_pulses(circuit: QuantumCircuit, device: Device) -> QuantumCircuit:
    """Each run of one-qubit gates is written anew, if that saves a pulse or a gate. The layout is dropped."""
    target = Target(num_qubits=circuit.num_qubits)
    for name in one_qubit_basis(device):
        rate = InstructionProperties(error=0.0 if name in Z_ROTATIONS else _ERROR_PER_PULSE)
        target.add_instruction(STANDARD_GATES[name], {(qubit,): rate for qubit in range(circuit.num_qubits)})
    return keeping_waits(Optimize1qGatesDecomposition(target=target), circuit)
