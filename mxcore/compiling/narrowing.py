"""Dropping the qubits that a circuit declares but never uses."""

from collections.abc import Iterator, Mapping

from qiskit import QuantumCircuit
from qiskit.circuit import Barrier, CircuitInstruction, Qubit


def without_idle_qubits(circuit: QuantumCircuit) -> tuple[QuantumCircuit, list[int]]:
    """The circuit on the qubits that more than a barrier acts on, and which of its qubits those are."""
    used: set[Qubit] = set()
    for instruction in circuit.data:
        if instruction.name != "barrier":
            used.update(instruction.qubits)
            if len(used) == circuit.num_qubits:
                return circuit, list(range(circuit.num_qubits))
    kept = [index for index, qubit in enumerate(circuit.qubits) if qubit in used]
    narrow = QuantumCircuit(len(kept))
    narrow.add_bits(circuit.clbits)
    for register in circuit.cregs:
        narrow.add_register(register)
    for instruction in _moved(
        circuit, {circuit.qubits[old]: new for old, new in zip(kept, narrow.qubits, strict=True)}
    ):
        narrow._append(instruction)
    return narrow, kept


def _moved(circuit: QuantumCircuit, new: Mapping[Qubit, Qubit]) -> Iterator[CircuitInstruction]:
    for instruction in circuit.data:
        qubits = [new[qubit] for qubit in instruction.qubits if qubit in new]
        if instruction.name != "barrier":
            yield instruction.replace(qubits=qubits)
        elif qubits:
            yield CircuitInstruction(Barrier(len(qubits), instruction.label), qubits)
