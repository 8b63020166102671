"""From a Qiskit circuit in native gates to the flat gate table."""

from collections.abc import Iterator, Sequence

from qiskit import QuantumCircuit
from qiskit.circuit import Clbit, IfElseOp
from qiskit.circuit.classical import expr
from qiskit.circuit.controlflow import condition_resources

from mxcore.circuits.table import Condition, GateTable
from mxcore.errors import InputError
from mxcore.units import to_ps

_NS_PER_UNIT = {"ps": 1e-3, "ns": 1.0, "us": 1e3, "ms": 1e6, "s": 1e9}


def flatten(
    circuit: QuantumCircuit, *, dt_ns: float | None = None, onto: Sequence[int] | None = None, width: int = 0
) -> GateTable:
    """The table of `circuit`, at least `width` qubits wide, with its qubit i on `onto[i]`.

    Both branches of a conditional are taken, in turn, and each of their operations holds the bits tested.
    """
    qubits = range(circuit.num_qubits) if onto is None else onto
    operations = _walk(circuit, qubits, range(circuit.num_clbits), (), dt_ns)
    return GateTable.build(max(width, circuit.num_qubits), circuit.num_clbits, operations)


def _walk(
    block: QuantumCircuit,
    outer_qubits: Sequence[int],
    outer_clbits: Sequence[int],
    conditions: tuple[Condition, ...],
    dt_ns: float | None,
) -> Iterator[tuple]:
    qubit_of = dict(zip(block.qubits, outer_qubits, strict=False))
    clbit_of = dict(zip(block.clbits, outer_clbits, strict=True))
    tested = [clbit for condition in conditions for clbit in condition.clbits]
    for instruction in block.data:
        name = instruction.name
        qubits = [qubit_of[qubit] for qubit in instruction.qubits]
        clbits = [clbit_of[clbit] for clbit in instruction.clbits]
        if name == "if_else":
            test = _condition(instruction.operation, clbit_of)
            for branch, taken in zip(instruction.operation.blocks, (True, False), strict=False):
                yield from _walk(branch, qubits, clbits, (*conditions, test._replace(equal=taken)), dt_ns)
        elif qubits:
            params = instruction.params
            if name == "delay":
                params = [_delay_ps(params[0], instruction.operation.unit, dt_ns)]
            yield name, qubits, list(dict.fromkeys(clbits + tested)) if tested else clbits, params, conditions


def _condition(operation: IfElseOp, clbit_of: dict[Clbit, int]) -> Condition:
    if isinstance(operation.condition, expr.Expr):
        read = condition_resources(operation.condition)
        bits = [*read.clbits, *(bit for register in read.cregs for bit in register)]
        return Condition(tuple(dict.fromkeys(clbit_of[bit] for bit in bits)), None)
    target, value = operation.condition
    bits = [target] if isinstance(target, Clbit) else list(target)
    return Condition(tuple(clbit_of[bit] for bit in bits), int(value))


def _delay_ps(length: float, unit: str, dt_ns: float | None) -> int:
    unit_ns = dt_ns if unit == "dt" else _NS_PER_UNIT.get(unit)
    if unit_ns is None:
        raise InputError(f"A delay is given in {unit}, whose length this chip does not state. Give it in ns.")
    return to_ps(length * unit_ns)
