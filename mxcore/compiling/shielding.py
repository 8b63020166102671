"""Keeps gates from Qiskit's optimiser, by handing it something that it leaves alone in their place."""

from collections.abc import Callable, Collection, Iterator

from qiskit import QuantumCircuit
from qiskit.circuit import Barrier, CircuitInstruction, Delay
from qiskit.circuit.library import IGate

from mxcore.circuits.blocks import has_operation, rewritten
from mxcore.circuits.loaded import VERBATIM_LABEL

Transpile = Callable[[QuantumCircuit], QuantumCircuit]
_WAIT_LABEL = "stands for id"


def keeping_waits(transpile: Transpile, circuit: QuantumCircuit) -> QuantumCircuit:
    """Each `id` stays. It passes as a delay, which is placed and routed with its qubit."""
    if not has_operation(circuit, "id"):
        return transpile(circuit)
    wait = Delay(0, "ns")
    wait.label = _WAIT_LABEL
    done = transpile(
        rewritten(circuit, lambda i: [CircuitInstruction(wait, i.qubits) if i.name == "id" else i])
    )
    return rewritten(done, lambda i: [CircuitInstruction(IGate(), i.qubits) if i.label == _WAIT_LABEL else i])


def keeping_verbatim(
    transpile: Transpile, circuit: QuantumCircuit, native: Collection[str]
) -> QuantumCircuit:
    """In a verbatim box, a native gate stays and any other is translated alone. Not for routing."""
    hidden: dict[str | None, list[CircuitInstruction]] = {}
    is_inside = False

    def fence(instruction: CircuitInstruction, stands_for: list[CircuitInstruction]) -> CircuitInstruction:
        label = f"stands for {len(hidden)}"
        hidden[label] = stands_for
        return CircuitInstruction(Barrier(len(instruction.qubits), label), instruction.qubits)

    def hide(instruction: CircuitInstruction) -> Iterator[CircuitInstruction]:
        nonlocal is_inside
        is_inside ^= instruction.name == "barrier" and instruction.label == VERBATIM_LABEL
        if not is_inside or instruction.name in ("barrier", "measure") or not instruction.qubits:
            yield instruction
        elif instruction.name in native:
            yield fence(instruction, [instruction])
        else:
            yield from (fence(instruction, []), instruction, fence(instruction, []))

    def restore(instruction: CircuitInstruction) -> list[CircuitInstruction]:
        if instruction.label not in hidden:
            return [instruction]
        return [gate.replace(qubits=instruction.qubits) for gate in hidden[instruction.label]]

    return rewritten(transpile(rewritten(circuit, hide)), restore)
