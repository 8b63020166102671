"""The nine benchmarks of Shan et al. The paper only names them, so these are textbook forms."""

from collections.abc import Callable
from functools import partial
from math import pi

from qiskit import QuantumCircuit


def bernstein_vazirani() -> QuantumCircuit:
    """Finds the secret 111 on qubits 0 to 2; qubit 3 takes the oracle's kickback."""
    circuit = QuantumCircuit(4)
    circuit.x(3)
    circuit.h(range(4))
    circuit.cx(range(3), 3)
    circuit.h(range(4))
    return circuit


def hidden_shift() -> QuantumCircuit:
    """Finds the shift, on qubits 0 and 2, of the self-dual bent function x0·x1 ⊕ x2·x3."""
    circuit = QuantumCircuit(4)
    circuit.h(range(4))
    circuit.x([0, 2])
    circuit.cz([0, 2], [1, 3])
    circuit.x([0, 2])
    circuit.h(range(4))
    circuit.cz([0, 2], [1, 3])
    circuit.h(range(4))
    return circuit


def toffoli() -> QuantumCircuit:
    circuit = _prepared(0, 1)
    circuit.ccx(0, 1, 2)
    return circuit


def fredkin() -> QuantumCircuit:
    circuit = _prepared(0, 1)
    circuit.cswap(0, 1, 2)
    return circuit


def peres() -> QuantumCircuit:
    """(a, b, c) becomes (a, a ⊕ b, c ⊕ ab)."""
    circuit = toffoli()
    circuit.cx(0, 1)
    return circuit


def logical_or() -> QuantumCircuit:
    """(a, b, 0) becomes (a, b, a or b), by De Morgan's law."""
    circuit = _prepared(0)
    circuit.x(range(3))
    circuit.ccx(0, 1, 2)
    circuit.x(range(2))
    return circuit


def fourier_transform(qubits: int) -> QuantumCircuit:
    """Without the closing swaps, which only reverse the order of the qubits."""
    circuit = QuantumCircuit(qubits)
    for target in reversed(range(qubits)):
        circuit.h(target)
        for control in reversed(range(target)):
            circuit.cp(pi / 2 ** (target - control), control, target)
    return circuit


def _prepared(*ones: int) -> QuantumCircuit:
    circuit = QuantumCircuit(3)
    circuit.x(ones)
    return circuit


SHAN_CIRCUITS: dict[str, Callable[[], QuantumCircuit]] = {
    "BV4": bernstein_vazirani,
    "HS4": hidden_shift,
    "Toffoli": toffoli,
    "Fredkin": fredkin,
    "Peres": peres,
    "OR": logical_or,
    **{f"QFT{qubits}": partial(fourier_transform, qubits) for qubits in (3, 4, 5)},
}
