"""The two identity gates of Richter et al., which mark where a switch moves."""

from qiskit import QuantumCircuit
from qiskit.circuit import Gate


class _Identity(Gate):
    def _define(self) -> None:
        self.definition = QuantumCircuit(self.num_qubits)


class SwitchGate(_Identity):
    """Sw: the line moves from the first qubit to the second. It takes no time, but both must be free."""

    def __init__(self) -> None:
        super().__init__("sw", 2, [], label="Sw")


class SwitchDelayGate(_Identity):
    """SDel: the qubit waits this many ns for the switch to settle."""

    def __init__(self, ns: float) -> None:
        super().__init__("sdel", 1, [ns], label="SDel")
