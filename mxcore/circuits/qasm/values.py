"""The values of a running program, and the operators on them.

What is known only on the hardware, such as a measured bit, is a `Condition`: it names the bits that the
value depends on, and holds a comparison for as long as the value is no more than one.
"""

import cmath
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from mxcore.circuits.conditions import both, either, negated, spelling, unknown
from mxcore.circuits.qasm.syntax import Duration
from mxcore.circuits.table import Condition
from mxcore.errors import InputError

Value: TypeAlias = Any
WIDEST_NUMBER = 1 << 14  # bits


class Qubits(NamedTuple):
    indices: Sequence[int]


class Bits(list[int | Condition]):
    """A register's bits, the lowest first."""


def _divided(a: Any, b: Any) -> Any:
    if isinstance(a, int) and isinstance(b, int):
        return abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)
    return a / b


def _power(base: Any, exponent: Any) -> Any:
    if (
        isinstance(base, int)
        and isinstance(exponent, int)
        and (base.bit_length() - 1) * exponent > WIDEST_NUMBER
    ):
        raise OverflowError
    return base**exponent


def _shifted_left(a: Any, b: int) -> Any:
    return a * _power(2, b)


_BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": _divided, "÷": operator.truediv,
    "%": operator.mod, "**": _power, "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "<<": _shifted_left, ">>": lambda a, b: a / _power(2, b) if isinstance(a, float) else a >> b,
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
    "&&": lambda a, b: bool(a and b), "||": lambda a, b: bool(a or b),
}  # fmt: skip
_UNARY: dict[str, Callable[[Any], Any]] = {"-": operator.neg, "+": operator.pos, "~": operator.invert}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "floor")},
    "arcsin": math.asin, "arccos": math.acos, "arctan": math.atan, "ln": math.log, "log": math.log,
    "exp": lambda x: cmath.exp(x) if isinstance(x, complex) else math.exp(x),
    "ceiling": math.ceil, "abs": abs, "mod": operator.mod, "pow": _power, "popcount": int.bit_count,
    "real": lambda x: x.real, "imag": lambda x: x.imag,
}  # fmt: skip


def depends_on(value: Value) -> list[Condition]:
    """The parts of a value that only the hardware knows."""
    if isinstance(value, list):
        return [condition for item in value for condition in depends_on(item)]
    return [value] if isinstance(value, Condition) else []


def number(value: Value) -> Any:
    """A plain number, or a `Condition`."""
    if isinstance(value, int | float | complex | Condition):
        return value
    if not isinstance(value, Bits):
        found = {Qubits: "a qubit", Duration: "a duration", list: "an array"}.get(type(value), "nothing")
        raise InputError(f"a number is needed, but {found} was given.")
    if open_bits := depends_on(value):
        return open_bits[0] if len(value) == 1 else unknown(*open_bits)
    return int("".join(str(bit) for bit in reversed(value)) or "0", 2)


def whole(value: Value, what: str) -> int:
    """A whole number that is known before the circuit runs."""
    value = number(value)
    if isinstance(value, Condition):
        raise InputError(f"{what} is known only when the circuit runs; it must be fixed.")
    if isinstance(value, complex) or value != int(value):
        raise InputError(f"{what} must be a whole number, not {value}.")
    return int(value)


def truth(value: Value) -> bool | Condition:
    value = _equals(value, 0, equal=False) if isinstance(value, Bits) and depends_on(value) else number(value)
    return value if isinstance(value, Condition) else bool(value)


def as_bits(value: Value, width: int) -> Bits:
    if isinstance(value, Bits):
        return Bits(value[:width] + [0] * (width - len(value)))
    value = number(value)
    if isinstance(value, Condition):
        return Bits([value] + [0 if value.value is not None else value] * (width - 1))
    value = whole(value, "a bit's value")
    return Bits(value >> position & 1 for position in range(width))


def calculate(name: str, function: Callable[..., Any], *operands: Value) -> Value:
    numbers = [number(operand) for operand in operands]
    if open_parts := depends_on(numbers):
        return unknown(*open_parts)
    try:
        result = function(*numbers)
        if result.bit_length() > WIDEST_NUMBER if isinstance(result, int) else not cmath.isfinite(result):
            raise OverflowError
    except ZeroDivisionError:
        raise InputError("division by zero.") from None
    except OverflowError:
        raise InputError(f"{name} gives a number that is too large to be finite.") from None
    except (TypeError, ValueError):
        shown = " and ".join(f"{n:g}" if abs(n) < 1e300 else "a huge number" for n in numbers[:3])
        raise InputError(f"{name} is not defined for {shown or 'nothing'}.") from None
    return result


def unary(symbol: str, value: Value) -> Value:
    if symbol == "!" or (symbol == "~" and isinstance(value, Condition | bool)):
        test = truth(value)
        return negated(test) if isinstance(test, Condition) else not test
    if isinstance(value, Bits) and symbol == "~":
        return Bits(negated(bit) if isinstance(bit, Condition) else 1 - bit for bit in value)
    if isinstance(value, Duration):
        return binary("*", value, unary(symbol, 1))
    return calculate(symbol, _UNARY[symbol], value)


def binary(symbol: str, a: Value, b: Value) -> Value:
    if symbol == "++":
        return _joined(a, b)
    if isinstance(a, Duration) or isinstance(b, Duration):
        return _with_duration(symbol, a, b)
    if symbol in ("==", "!=") and bool(depends_on(a)) != bool(depends_on(b)):
        measured, known = (a, b) if depends_on(a) else (b, a)
        return _equals(measured, number(known), equal=symbol == "==")
    if symbol in ("&&", "||") or (symbol in ("&", "|") and _is_test(a) and _is_test(b)):
        return _connected(symbol[0] == "&", truth(a), truth(b))
    return calculate(symbol.replace("÷", "/"), _BINARY[symbol], a, b)


def _is_test(value: Value) -> bool:
    value = number(value)
    return isinstance(value, Condition) and value.value is not None


def _connected(needs_both: bool, a: bool | Condition, b: bool | Condition) -> bool | Condition:
    if isinstance(a, Condition) and isinstance(b, Condition):
        return both(a, b) if needs_both else either(a, b)
    known, other = (b, a) if isinstance(a, Condition) else (a, b)
    return other if known == needs_both else known


def _equals(measured: Value, known: Any, equal: bool) -> Condition:
    bits = measured if isinstance(measured, Bits) else [measured]
    test = spelling(bits, known) if isinstance(known, int) else unknown(*depends_on(measured))
    return test if equal else negated(test)


def _joined(a: Value, b: Value) -> Value:
    if isinstance(a, Qubits) and isinstance(b, Qubits):
        indices = (*a.indices, *b.indices)
        if len(set(indices)) < len(indices):
            raise InputError("++ joins qubits to themselves.")
        return Qubits(indices)
    if isinstance(a, list) and type(a) is type(b) and len(a) + len(b) <= WIDEST_NUMBER:
        return type(a)(a + b)
    raise InputError(f"++ joins two registers or two arrays, of up to {WIDEST_NUMBER:,} entries together.")


def _with_duration(symbol: str, a: Value, b: Value) -> Value:
    if isinstance(a, Duration) and isinstance(b, Duration):
        if symbol in ("+", "-"):
            return Duration(*(binary(symbol, x, y) for x, y in zip(a, b, strict=True)))
        if symbol not in ("*", "**") and not ((a.dt or b.dt) and (a.ns or b.ns)):
            return binary(symbol, float(sum(a)), float(sum(b)))
    elif symbol == "*" or (symbol in ("/", "÷") and isinstance(a, Duration)):
        length, factor = (a, number(b)) if isinstance(a, Duration) else (b, number(a))
        if isinstance(factor, int | float):
            return Duration(*(binary(symbol, float(part), factor) for part in length))
    raise InputError(f"{symbol.replace('÷', '/')} does not give a fixed duration here.")
