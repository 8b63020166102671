"""From the gate table's conditions back to Qiskit's `if`."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from qiskit import ClassicalRegister, QuantumCircuit

from mxcore.circuits.table import Condition, GateTable
from mxcore.errors import InputError


def classical_registers(table: GateTable) -> list[ClassicalRegister]:
    """The table's bits, cut into registers wherever a condition reads several as one number."""
    spans = {test.clbits for tests in table.conditions.values() for test in tests if len(test.clbits) > 1}
    cuts = sorted({0, table.num_clbits, *map(min, spans), *(max(bits) + 1 for bits in spans)})
    sizes = [end - begin for begin, end in pairwise(cuts)]
    return [ClassicalRegister(size, f"c{index}" if sizes[1:] else "c") for index, size in enumerate(sizes)]


def check_conditions(table: GateTable) -> None:
    """Each operation is exported under an `if` of its own. Refuse where that would change the circuit."""
    if not table.conditions:
        return
    overwritten: set[Condition] = set()
    for operation in table:
        tests = {test._replace(equal=True) for test in operation.conditions}
        if any(test.value is None for test in tests):
            raise InputError("Only conditions that compare bits with a number can be exported.")
        if tests & overwritten:
            raise InputError("A conditional block that measures into a bit that it tests cannot be exported.")
        overwritten &= tests
        if operation.name.startswith("measure"):
            overwritten |= {test for test in tests if operation.clbits[0] in test.clbits}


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
