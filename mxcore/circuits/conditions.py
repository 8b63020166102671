"""Tests on measured bits: combining them, and taking them to and from Qiskit."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import Barrier, CircuitInstruction, ClassicalRegister, Clbit, IfElseOp
from qiskit.circuit.classical import expr, types

from mxcore.circuits.table import Condition

_Op = expr.Binary.Op
BRANCH_EDGE = "edge of a branch"
"""Labels a barrier on one qubit that only keeps the optimiser from merging gates across it."""


def unknown(*parts: Condition) -> Condition:
    """A value of which we know only that it depends on the bits of these."""
    return Condition(tuple(dict.fromkeys(bit for part in parts for bit in part.clbits)), None)


def negated(test: Condition) -> Condition:
    if test.value is None:
        return test
    if len(test.clbits) == 1 and test.equal:
        return test._replace(value=1 - test.value)
    return test._replace(equal=not test.equal)


def both(*tests: Condition) -> Condition:
    if len(tests) == 1:
        return tests[0]
    wanted: dict[int, int] = {}
    for test in tests:
        if test.value is None or not test.equal:
            return unknown(*tests)
        for position, bit in enumerate(test.clbits):
            state = test.value >> position & 1
            if wanted.setdefault(bit, state) != state:
                return unknown(*tests)
    return Condition(tuple(wanted), sum(state << position for position, state in enumerate(wanted.values())))


def either(*tests: Condition) -> Condition:
    return negated(both(*map(negated, tests)))


def reads_any(tests: Iterable[Condition], clbits: Iterable[int]) -> bool:
    return not {bit for test in tests for bit in test.clbits}.isdisjoint(clbits)


def spelling(bits: Sequence[int | Condition], value: int) -> Condition:
    """The test that these bits, the lowest first, spell `value`. One that can never hold is left unknown."""
    states = [(bit, value >> position & 1) for position, bit in enumerate(bits)]
    tests = [bit if state else negated(bit) for bit, state in states if isinstance(bit, Condition)]
    if value >> len(bits) or any(bit != state for bit, state in states if not isinstance(bit, Condition)):
        return unknown(*tests)
    return both(*tests)


def from_qiskit(test: Any, clbit_of: Mapping[Clbit, int], stored: Mapping[Any, Condition] = {}) -> Condition:
    """An `if`'s condition. `stored` has what was last assigned to variables, and to bits by their number."""

    def bits(node: Any) -> list[Condition]:
        if isinstance(node, expr.Cast) and node.type.kind is types.Uint and _is_exact(node):
            return bits(node.operand)
        holder = node.var if isinstance(node, expr.Var) and not node.standalone else node
        if isinstance(holder, Clbit | ClassicalRegister):
            members = [holder] if isinstance(holder, Clbit) else holder
            return [stored.get(clbit_of[bit]) or Condition((clbit_of[bit],), 1) for bit in members]
        return [read(node)]

    def read(node: Any) -> Condition:
        match node:
            case (target, value):
                return spelling(bits(target), int(value))
            case expr.Var() if node.standalone:
                return stored.get(node, unknown())
            case expr.Var():
                return negated(spelling(bits(node), 0))
            case expr.Cast() if node.type.kind is types.Bool:
                return read(node.operand)
            case expr.Unary() if node.type.kind is types.Bool:
                return negated(read(node.operand))
            case expr.Index(index=expr.Value(value=position)) if position < len(whole := bits(node.target)):
                return whole[position]
            case (
                expr.Binary(op=_Op.EQUAL | _Op.NOT_EQUAL, left=expr.Value(value=int(value)), right=other)
                | expr.Binary(op=_Op.EQUAL | _Op.NOT_EQUAL, left=other, right=expr.Value(value=int(value)))
            ):
                equal = spelling(bits(other), value)
                return equal if node.op is _Op.EQUAL else negated(equal)
            case expr.Binary(op=_Op.LOGIC_AND | _Op.BIT_AND) if node.type.kind is types.Bool:
                return both(read(node.left), read(node.right))
            case expr.Binary(op=_Op.LOGIC_OR | _Op.BIT_OR) if node.type.kind is types.Bool:
                return either(read(node.left), read(node.right))
        return unknown(*(bit for variable in expr.iter_vars(node) for bit in bits(variable)))

    return read(test)


def _is_exact(node: expr.Expr) -> bool:
    """Whether this is no cast that drops bits."""
    if not isinstance(node, expr.Cast) or node.type.kind is not types.Uint:
        return True
    return node.type.width >= getattr(node.operand.type, "width", 1) and _is_exact(node.operand)


def if_else(
    test: Condition,
    then: Iterable[CircuitInstruction],
    otherwise: Iterable[CircuitInstruction],
    circuit: QuantumCircuit,
) -> Iterator[CircuitInstruction]:
    """A conditional on the bits of `circuit`. If the test reads none, the branches follow each other."""
    branches = [list(then), list(otherwise)]
    inside = [instruction for branch in branches for instruction in branch]
    qubits = list(dict.fromkeys(qubit for instruction in inside for qubit in instruction.qubits))
    if not test.clbits or not qubits:
        edge = [CircuitInstruction(Barrier(1, BRANCH_EDGE), [qubit]) for qubit in qubits]
        yield from (*edge, *branches[0], *(edge if branches[1] else ()), *branches[1], *edge)
        return
    every_clbit = circuit.clbits
    read = [every_clbit[bit] for bit in test.clbits]
    clbits = list(dict.fromkeys([*read, *(bit for instruction in inside for bit in instruction.clbits)]))
    blocks = [QuantumCircuit(qubits, clbits) for _ in branches[: 2 if branches[1] else 1]]
    for block, branch in zip(blocks, branches, strict=False):
        for instruction in branch:
            block._append(instruction)
    yield CircuitInstruction(IfElseOp(_to_qiskit(test, read), *blocks), qubits, clbits)


def _to_qiskit(test: Condition, bits: list[Clbit]) -> Any:
    """What `from_qiskit` reads back as `test`."""
    if test.value is None:
        return _folded(expr.bit_xor, [*bits, bits[0]])  # stands in for any function of these bits
    if len(bits) == 1 and test.equal:
        return bits[0], bool(test.value)
    states = [expr.lift(bit) if test.value >> i & 1 else expr.logic_not(bit) for i, bit in enumerate(bits)]
    equal = _folded(expr.logic_and, states)
    return equal if test.equal else expr.logic_not(equal)


def _folded(join: Callable[[Any, Any], expr.Expr], items: list[Any]) -> Any:
    """As a balanced tree, since Qiskit walks expressions by recursion."""
    half = len(items) // 2
    return join(_folded(join, items[:half]), _folded(join, items[half:])) if half else items[0]
