"""Names, and the value of an expression."""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

from mxcore.circuits.conditions import negated, unknown
from mxcore.circuits.interpreting import Notes, generic_angle
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.numbers import Free
from mxcore.circuits.qasm.operators import binary, built_in, unary
from mxcore.circuits.qasm.syntax import Duration, Expression
from mxcore.circuits.qasm.values import (
    Bits,
    Qubits,
    Value,
    bits_of,
    calculate,
    converted,
    number,
    truth,
    whole,
)
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted

_CONSTANTS = {
    "pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e, "ℇ": math.e,
    "true": True, "false": False,
}  # fmt: skip
_FRACTION_NOTE = "In an angle, a fraction of written numbers such as 1/2 was not rounded."
_ROUNDED_NOTE = "In an angle, a division of integer variables dropped its remainder, as OpenQASM 3 defines."


@dataclass(eq=False)
class Variable:
    value: Value
    type: str = ""
    width: int | None = None
    is_constant: bool = True
    clbits: dict[int, int] = field(default_factory=dict)
    """Where a measurement into each position of a bit register goes."""
    cells: list[Cell] | None = None
    """Of an alias of bits, which has no value of its own."""
    branch_depth: int = 0
    """How many conditionals on measured bits enclose its declaration."""


Cell: TypeAlias = tuple[Variable, int]
"""A bit register, and a position in it."""


class Evaluator:
    """Evaluates what has no effect on the circuit. The interpreter adds what has."""

    def __init__(self, scope: ChainMap[str, Variable], notes: Notes) -> None:
        self.scope, self.notes = scope, notes
        self._in_angle = False

    def evaluate(self, node: Expression) -> Value:
        match node:
            case str():
                return self._named(node)
            case float() | int() | complex() | Duration():
                return node
            case syntax.Index(container, positions):
                in_angle, self._in_angle = self._in_angle, False
                part = self._part(self.evaluate(container), positions, container)
                self._in_angle = in_angle
                return part
            case syntax.OperatorChain(first, rest):
                value = self.evaluate(first)
                for symbol, operand in rest:
                    value = self._operate(symbol, value, operand)
                return value
            case syntax.Unary(symbol, operand):
                return unary(symbol, self.evaluate(operand))
            case syntax.BitString(digits):
                return Bits(map(int, reversed(digits)))
            case syntax.Listing(items):
                return [self.evaluate(item) for item in items]
            case syntax.Cast(to, operand):
                return converted(self.evaluate(operand), to.name, self.width(to))
            case syntax.FunctionCall(name, arguments):
                return self.call(name, arguments)
            case syntax.Measurement(qubits, name):
                return self.measure(self.qubits(qubits), name=name)
        raise InputError("a range cannot stand here.")

    def _operate(self, symbol: str, left: Value, operand: Expression) -> Value:
        if symbol in ("&&", "||"):
            test, goes_on = truth(left), symbol == "&&"
            if not isinstance(test, Condition):
                return truth(self.evaluate(operand)) if test == goes_on else test
            right = self.only_if(test if goes_on else negated(test), partial(self.evaluate, operand))
            return binary(symbol, test, right)
        right = self.evaluate(operand)
        are_whole = isinstance(left, int) and isinstance(right, int)
        if symbol in ("/", "÷") and self._in_angle and are_whole and right and left % right:
            self.notes.add(_FRACTION_NOTE if symbol == "÷" else _ROUNDED_NOTE)
        if symbol == "÷":
            return binary("/", converted(left, "float", None) if are_whole else left, right)
        return binary(symbol, left, right)

    def only_if(self, test: Condition, run: Callable[[], Value]) -> Value:
        return run()

    def angle(self, node: Expression) -> float | Condition:
        """Here a name that nothing declares is an unbound parameter, as pytket writes them."""
        if type(node) is float:
            return node
        outer, self._in_angle = self._in_angle, True
        value = number(self.evaluate(node))
        self._in_angle = outer
        if isinstance(value, complex):
            raise InputError(f"an angle must be a real number, not {value:g}.")
        return value if isinstance(value, Condition | Free) else calculate("the angle", float, value)

    def qubits(self, node: Expression) -> Sequence[int]:
        value = self.evaluate(node)
        if not isinstance(value, Qubits):
            raise InputError(f"{quoted(root_name(node))} stands where a qubit should, but is not one.")
        return value.indices

    def width(self, declared: syntax.Type) -> int | None:
        if declared.width is None:
            return None
        width = whole(self.evaluate(declared.width), "a size")
        if width < 0:
            raise InputError(f"a size cannot be negative ({width}).")
        return width

    def call(self, name: str, given: list[Expression]) -> Value:
        return built_in(name, [self.evaluate(argument) for argument in given])

    def measure(self, qubits: Sequence[int], *, name: str = "measure") -> Bits:
        raise InputError("a measurement cannot stand here.")

    def physical_qubit(self, index: int) -> Qubits:
        raise InputError(f"${index} cannot stand here.")

    def variable(self, name: str) -> Variable:
        for names in self.scope.maps:
            if name in names:
                return names[name]
        raise InputError(f"{quoted(name)} is not declared.")

    def _named(self, name: str) -> Value:
        try:
            variable = self.variable(name)
            if variable.cells is None:
                return variable.value
            return Bits(register.value[position] for register, position in variable.cells)
        except InputError:
            if name.startswith("$"):
                return self.physical_qubit(int(name[1:]))
            if name.lower() in _CONSTANTS:
                return _CONSTANTS[name.lower()]
            if not self._in_angle:
                raise
        if name.lower() in ("inf", "infinity", "nan"):
            raise InputError(f"an angle must be finite, not {name}.")
        return Free(generic_angle(name, self.notes))

    def _part(self, value: Value, positions: Sequence[Expression], container: Expression) -> Value:
        if not positions:
            return value
        if type(value) is list:
            chosen = self.positions(positions[0], len(value), container)
            if isinstance(chosen, int):
                return self._part(value[chosen], positions[1:], container)
            return [self._part(value[i], positions[1:], container) for i in chosen]
        if positions[1:]:
            raise InputError(f"{quoted(root_name(container))} has too few dimensions for this.")
        if isinstance(value, Condition | Free):
            return unknown(value) if isinstance(value, Condition) else unknown()
        items = value.indices if isinstance(value, Qubits) else bits_of(value)
        chosen = self.positions(positions[0], len(items), container)
        part: list = [items[chosen]] if isinstance(chosen, int) else [items[i] for i in chosen]
        if isinstance(value, Qubits):
            return Qubits(part)
        if not part:
            raise InputError("this range selects no bits. To go downwards, give it the step -1.")
        return Bits(part)

    def positions(self, node: Expression, size: int, container: Expression) -> int | Sequence[int]:
        """One position in a register of this size, or several."""

        def inside(index: Value) -> int:
            position = index if type(index) is int else whole(index, "an index")
            if not -size <= position < size:
                name = quoted(root_name(container))
                raise InputError(
                    f"index {quoted(position, 20)[1:-1]} is out of range for {name}, of size {size}."
                )
            return position % size

        if type(node) is int:
            return inside(node)
        if isinstance(node, syntax.Span):
            step = self.step(node)
            first, last = (0, size - 1)[:: 1 if step > 0 else -1]
            first = first if node.start is None else inside(self.evaluate(node.start))
            last = last if node.stop is None else inside(self.evaluate(node.stop))
            return inclusive(first, last, step)
        index = self.evaluate(node)
        return [inside(item) for item in index] if type(index) is list else inside(index)

    def step(self, span: syntax.Span) -> int:
        step = 1 if span.step is None else whole(self.evaluate(span.step), "a range's step")
        if not step:
            raise InputError("a range's step cannot be 0.")
        return step


def inclusive(first: int, last: int, step: int) -> range:
    return range(first, last + (1 if step > 0 else -1), step)


def root_name(node: Expression) -> str:
    """The `q` of `q[1]`."""
    while isinstance(node, syntax.Index):
        node = node.whole
    return node if isinstance(node, str) else "this"
