"""From the gate table's conditions back to Qiskit's `if`."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from qiskit import ClassicalRegister, QuantumCircuit

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.interpreting import OPEN_CONDITION, RETESTING, WIDE_CONDITION
from mxcore.circuits.table import Condition, GateTable


def classical_registers(table: GateTable) -> list[ClassicalRegister]:
    """The table's bits, cut into registers wherever a condition reads several as one number."""
    spans = {test.clbits for tests in table.conditions.values() for test in tests if len(test.clbits) > 1}
    cuts = sorted({0, table.num_clbits, *map(min, spans), *(max(bits) + 1 for bits in spans)})
    sizes = [end - begin for begin, end in pairwise(cuts)]
    return [ClassicalRegister(size, f"c{index}" if sizes[1:] else "c") for index, size in enumerate(sizes)]


def inexact_part(circuit: Circuit) -> str | None:
    """What keeps its table from being written back as the computation that was read, if anything does."""
    if circuit.omitted:
        return circuit.omitted
    for test in (test for tests in circuit.table.conditions.values() for test in tests):
        if test.value is None:
            return f"{WIDE_CONDITION}, or {RETESTING}" if test.clbits else OPEN_CONDITION
    return None


def write_conditional(
    circuit: QuantumCircuit,
    tests: Sequence[Condition],
    then: Callable[[], None],
    otherwise: Callable[[], None] | None,
) -> None:
    """Call `then` in the branch where all tests pass, and `otherwise` in every other."""
    if not tests:
        then()
        return
    (clbits, value, equal), *rest = tests

    def inner() -> None:
        write_conditional(circuit, rest, then, otherwise)

    _branch(circuit, clbits, value or 0, *((inner, otherwise) if equal else (otherwise, inner)))


def _branch(
    circuit: QuantumCircuit,
    clbits: Sequence[int],
    value: int,
    matched: Callable[[], None] | None,
    unmatched: Callable[[], None] | None,
) -> None:
    bits = [circuit.clbits[clbit] for clbit in clbits]
    if not bits or value >> len(bits):
        if certain := unmatched if value else matched:
            certain()
        return
    register = next((each for each in circuit.cregs if len(bits) > 1 and list(each) == bits), None)
    with circuit.if_test((bits[0], bool(value & 1)) if register is None else (register, value)) as other:
        if register is None:
            _branch(circuit, clbits[1:], value >> 1, matched, unmatched)
        elif matched:
            matched()
    if unmatched:
        with other:
            unmatched()
