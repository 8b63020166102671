"""Going through a prepared circuit, the branches of its conditionals included."""

from collections.abc import Callable, Iterable, Iterator

from qiskit import QuantumCircuit
from qiskit.circuit import CircuitInstruction


def every_instruction(circuit: QuantumCircuit) -> Iterator[CircuitInstruction]:
    for instruction in circuit.data:
        yield instruction
        if instruction.is_control_flow():
            for block in instruction.operation.blocks:
                yield from every_instruction(block)


def has_operation(circuit: QuantumCircuit, name: str) -> bool:
    names = circuit.count_ops()
    return name in names or ("if_else" in names and any(i.name == name for i in every_instruction(circuit)))


def rewritten(
    circuit: QuantumCircuit, rewrite: Callable[[CircuitInstruction], Iterable[CircuitInstruction]]
) -> QuantumCircuit:
    """A copy, with what `rewrite` gives in place of each instruction, in their order."""
    copy = circuit.copy_empty_like()
    for instruction in circuit.data:
        if instruction.is_control_flow():
            blocks = [rewritten(block, rewrite) for block in instruction.operation.blocks]
            copy._append(instruction.replace(operation=instruction.operation.replace_blocks(blocks)))
        else:
            for part in rewrite(instruction):
                copy._append(part)
    return copy
