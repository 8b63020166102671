"""Operators and built-in functions, on values of any type, known or not."""

import cmath
import math
from collections.abc import Callable
from functools import partial
from typing import Any

from mxcore.circuits.conditions import both, either, negated, spelling, unknown
from mxcore.circuits.qasm.numbers import WIDEST_NUMBER, Angle, Integer, arithmetic, like, pattern
from mxcore.circuits.qasm.syntax import Duration
from mxcore.circuits.qasm.values import (
    Bits,
    Qubits,
    Value,
    bits_of,
    calculate,
    converted,
    depends_on,
    is_open,
    number,
    truth,
    whole,
)
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted


def _ones(value: Any) -> int:
    if pattern(value) < 0:  # as many as the machine's integers are wide
        raise ValueError
    return pattern(value).bit_count()


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    "arcsin": math.asin, "arccos": math.acos, "arctan": math.atan, "ln": math.log, "log": math.log,
    "exp": lambda x: cmath.exp(x) if isinstance(x, complex) else math.exp(x),
    "sqrt": lambda x: cmath.sqrt(x) if isinstance(x, complex) else math.sqrt(x),
    "floor": lambda x: float(math.floor(x)), "ceiling": lambda x: float(math.ceil(x)),
    "mod": partial(arithmetic, "%"), "pow": partial(arithmetic, "**"), "abs": abs, "popcount": _ones,
    "real": lambda x: complex(x).real, "imag": lambda x: complex(x).imag,
}  # fmt: skip
_UNARY: dict[str, Callable[[Any], Any]] = {
    "+": lambda x: x,
    "-": lambda x: like(x, -pattern(x)) if isinstance(x, Integer | Angle) else -x,
    "~": lambda x: like(x, ~pattern(x)),
}


def built_in(name: str, arguments: list[Value]) -> Value:
    if name == "sizeof" and arguments and isinstance(arguments[0], list | Qubits):
        array: Value = arguments[0].indices if isinstance(arguments[0], Qubits) else arguments[0]
        for _ in range(whole(arguments[1], "a dimension") if arguments[1:] else 0):
            if not (array and isinstance(array := array[0], list)):
                raise InputError("sizeof asks for a dimension that the array does not have.")
        return len(array)
    if name in ("rotl", "rotr") and len(arguments) == 2:
        return _rotated(name, *arguments)
    if name not in _FUNCTIONS:
        raise InputError(f"the function {quoted(name)} is not defined, or cannot be used here.")
    return calculate(name, _FUNCTIONS[name], *arguments)


def _rotated(name: str, value: Value, places: Value) -> Value:
    if is_open(places) or (is_open(value) and type(value) is not Bits):
        return unknown(*depends_on([value, places]))
    if not isinstance(value, Bits | Integer | Angle):
        raise InputError(f"{name} needs a value with a stated width, such as a bit[8] or a uint[8].")
    bits = bits_of(value)
    cut = whole(places, "a rotation") * (-1 if name == "rotl" else 1) % max(1, len(bits))
    turned = Bits(bits[cut:] + bits[:cut])
    return turned if isinstance(value, Bits) else like(value, number(turned))


def unary(symbol: str, value: Value) -> Value:
    if symbol == "!" or (symbol == "~" and isinstance(value, Condition | bool)):
        test = truth(value)
        return negated(test) if isinstance(test, Condition) else not test
    if type(value) is Bits and symbol == "~":
        return Bits(map(_flipped, value))
    if isinstance(value, Duration):
        return binary("*", value, unary(symbol, 1))
    return calculate(symbol, _UNARY[symbol], value)


def binary(symbol: str, a: Value, b: Value) -> Value:
    if symbol == "++":
        return _joined(a, b)
    if isinstance(a, Duration) or isinstance(b, Duration):
        return _with_duration(symbol, a, b)
    if symbol in ("==", "!=") and isinstance(number(a), Condition) != isinstance(number(b), Condition):
        measured, known = (a, b) if depends_on(a) else (b, a)
        return _equals(measured, number(known), equal=symbol == "==")
    if symbol in ("&&", "||") or (symbol in ("&", "|") and _is_test(a) and _is_test(b)):
        return _connected(symbol[0] == "&", truth(a), truth(b))
    if symbol in ("<<", ">>") and type(a) is Bits and not is_open(b):
        return _shifted(symbol, a, whole(b, "a shift"))
    if symbol in ("&", "|", "^") and _are_registers(a, b):
        width = max(len(bits_of(a)), len(bits_of(b)))
        return Bits(map(partial(_combined, symbol), converted(a, "bit", width), converted(b, "bit", width)))
    return calculate(symbol, partial(arithmetic, symbol), a, b)


def _is_test(value: Value) -> bool:
    return isinstance(value, bool) or (isinstance(value, Condition) and value.value is not None)


def _are_registers(a: Value, b: Value) -> bool:
    """Or measured bits and a mask, which tells which of them count."""
    bits, other = (a, b) if type(a) is Bits else (b, a)
    is_mask = type(other) is int and 0 <= other < 2**63
    return type(bits) is Bits and (type(other) is Bits or (is_mask and is_open(bits)))


def _flipped(bit: int | Condition) -> int | Condition:
    return negated(bit) if isinstance(bit, Condition) else 1 - bit


def _combined(symbol: str, a: int | Condition, b: int | Condition) -> int | Condition:
    if symbol != "^":
        bit = _connected(symbol == "&", truth(a), truth(b))
        return bit if isinstance(bit, Condition) else int(bit)
    if isinstance(a, Condition) and isinstance(b, Condition):
        return unknown(a, b)
    known, other = (b, a) if isinstance(a, Condition) else (a, b)
    return _flipped(other) if known else other


def _shifted(symbol: str, bits: Bits, places: int) -> Bits:
    if places < 0:
        raise InputError(f"{symbol} is not defined for a negative number of places.")
    zeros = [0] * min(places, len(bits))
    return Bits([*zeros, *bits][: len(bits)] if symbol == "<<" else [*bits[len(zeros) :], *zeros])


def _connected(needs_both: bool, a: bool | Condition, b: bool | Condition) -> bool | Condition:
    if isinstance(a, Condition) and isinstance(b, Condition):
        return both(a, b) if needs_both else either(a, b)
    known, other = (b, a) if isinstance(a, Condition) else (a, b)
    return other if known == needs_both else known


def _equals(measured: Value, known: Any, equal: bool) -> Condition:
    """A signed register is compared as its bits spell, as the language's own examples expect."""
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
        if symbol not in ("*", "**", "%") and not ((a.dt or b.dt) and (a.ns or b.ns)):
            return binary(symbol, float(sum(a)), float(sum(b)))
    elif is_open(b if isinstance(a, Duration) else a):
        return unknown(*depends_on([a, b]))
    elif symbol == "*" or (symbol == "/" and isinstance(a, Duration)):
        length, factor = (a, number(b)) if isinstance(a, Duration) else (b, number(a))
        if isinstance(factor, int | float):
            return Duration(*(binary(symbol, float(part), factor) for part in length))
    raise InputError(f"{symbol} does not give a fixed duration here.")
