"""Names, and the value of an expression."""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Sequence
from dataclasses import dataclass

from mxcore.circuits.conditions import unknown
from mxcore.circuits.interpreting import Notes, generic_angle
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.syntax import Duration, Expression
from mxcore.circuits.qasm.values import (
    FUNCTIONS,
    WIDEST_NUMBER,
    Bits,
    Qubits,
    Value,
    as_bits,
    binary,
    calculate,
    depends_on,
    number,
    truth,
    unary,
    whole,
)
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted

_CONSTANTS = {
    "pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e, "ℇ": math.e,
    "true": True, "false": False,
}  # fmt: skip
_USUAL_WIDTH = 64


@dataclass
class Variable:
    value: Value
    type: str = ""
    width: int | None = None
    is_constant: bool = True
    clbits: Sequence[int] = ()
    """Where measurements into a bit register go."""
    branch_depth: int = 0
    """How many conditionals on measured bits enclose its declaration."""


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
            case syntax.Index(container, position):
                return self._element(container, position)
            case syntax.Chain(first, rest):
                value = self.evaluate(first)
                for symbol, operand in rest:
                    value = binary(symbol, value, self.evaluate(operand))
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
                return self.call(name, [self.evaluate(argument) for argument in arguments])
            case syntax.Measurement(qubits):
                return self.measure(self.qubits(qubits))
        raise InputError("a range cannot stand here.")

    def angle(self, node: Expression) -> float | Condition:
        """Here a name that nothing declares is an unbound parameter, as pytket writes them."""
        if type(node) is float:
            return node
        outer, self._in_angle = self._in_angle, True
        value = number(self.evaluate(node))
        self._in_angle = outer
        if isinstance(value, complex):
            raise InputError(f"an angle must be a real number, not {value:g}.")
        return value if isinstance(value, Condition) else calculate("the angle", float, value)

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

    def call(self, name: str, arguments: list[Value]) -> Value:
        if name == "sizeof" and arguments and isinstance(arguments[0], list | Qubits):
            array: Value = arguments[0].indices if isinstance(arguments[0], Qubits) else arguments[0]
            for _ in range(whole(arguments[1], "a dimension") if arguments[1:] else 0):
                if not (array and isinstance(array := array[0], list)):
                    raise InputError("sizeof asks for a dimension that the array does not have.")
            return len(array)
        if (
            name in ("rotl", "rotr")
            and len(arguments) == 2
            and isinstance(bits := arguments[0], Bits)
            and bits
        ):
            cut = whole(arguments[1], "a rotation") * (-1 if name == "rotl" else 1) % len(bits)
            return Bits(bits[cut:] + bits[:cut])
        if name not in FUNCTIONS:
            raise InputError(f"the function {quoted(name)} is not defined, or cannot be used here.")
        return calculate(name, FUNCTIONS[name], *arguments)

    def measure(self, qubits: Sequence[int]) -> Bits:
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
            return self.variable(name).value
        except InputError:
            if name.startswith("$"):
                return self.physical_qubit(int(name[1:]))
            if name.lower() in _CONSTANTS:
                return _CONSTANTS[name.lower()]
            if not self._in_angle:
                raise
        if name.lower() in ("inf", "infinity", "nan"):
            raise InputError(f"an angle must be finite, not {name}.")
        return generic_angle(name, self.notes)

    def _element(self, container: Expression, position: Expression) -> Value:
        in_angle, self._in_angle = self._in_angle, False
        value = self.evaluate(container)
        if isinstance(value, Qubits):
            chosen = self.positions(position, len(value.indices), container)
            part: Value = Qubits(
                [value.indices[i] for i in ((chosen,) if isinstance(chosen, int) else chosen)]
            )
        elif isinstance(value, Condition):
            part = unknown(value)
        else:
            items = value if isinstance(value, list) else self.bits_of(value, container)
            chosen = self.positions(position, len(items), container)
            part = items[chosen] if isinstance(chosen, int) else type(items)(items[i] for i in chosen)
        self._in_angle = in_angle
        return part

    def bits_of(self, value: Value, node: Expression) -> Bits:
        """The bits of a whole number, or of an angle as a share of a full turn."""
        declared = self.scope.get(root_name(node), Variable(None))
        width = min(declared.width or _USUAL_WIDTH, WIDEST_NUMBER)
        if declared.type == "angle":
            value = round(number(value) / math.tau * 2**_USUAL_WIDTH) << width >> _USUAL_WIDTH
        return as_bits(value, width)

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


def converted(value: Value, to: str, width: int | None) -> Value:
    """`value` as a variable of this type holds it."""
    if type(value) is list:
        return [converted(item, to, width) for item in value]
    if to in ("qubit", "duration") and not isinstance(
        value, Qubits if to == "qubit" else Duration | Condition
    ):
        raise InputError(f"a {to} is needed here" + (", such as 100ns." if to == "duration" else "."))
    if to in ("", "qubit", "duration"):
        return value
    if (width or 0) > WIDEST_NUMBER and not (to == "bit" and isinstance(value, Bits) and len(value) == width):
        raise InputError(f"a number cannot be wider than {WIDEST_NUMBER:,} bits.")
    if to == "bit":
        return as_bits(value, 1 if width is None else width)
    if to == "bool":
        return truth(value)
    if depends_on(value):
        return Bits(value) if isinstance(value, Bits) and to in ("int", "uint") else number(value)
    if to == "angle" and isinstance(value, Bits):
        return number(value) / 2 ** len(value) * math.tau
    if to in ("float", "angle", "complex"):
        plain = calculate(to, complex if to == "complex" else float, value)
        return plain % math.tau if to == "angle" else plain
    integer = calculate(to, int, value)
    # A signed number that is given a register's bits is read as they spell it, as files expect.
    return integer % 2**width if width and to == "uint" else integer
