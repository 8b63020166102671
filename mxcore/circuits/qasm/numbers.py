"""Numbers that know their type, and arithmetic on known numbers by the rules of OpenQASM 3.

A plain `int` has no stated width and never wraps.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mxcore.errors import InputError

WIDEST_NUMBER = 1 << 14  # bits
USUAL_WIDTH = 64


class Integer(int):
    """An `int[n]` or a `uint[n]`: the lowest bits of the value that it is made from."""

    width: int
    is_signed: bool

    def __new__(cls, value: int, width: int, is_signed: bool) -> Integer:
        value %= 1 << width
        made = super().__new__(cls, value - (1 << width) if is_signed and value >> (width - 1) else value)
        made.width, made.is_signed = width, is_signed
        return made


class Angle(float):
    """An `angle[n]`: a whole number of steps, of which 2ⁿ make a turn."""

    steps: int
    width: int

    def __new__(cls, steps: int, width: int) -> Angle:
        steps %= 1 << width
        made = super().__new__(cls, steps / (1 << width) * math.tau)
        made.steps, made.width = steps, width
        return made

    @classmethod
    def nearest(cls, radians: float, width: int) -> Angle:
        if isinstance(radians, Angle):
            return cls(round(Fraction(radians.steps << width, 1 << radians.width)), width)
        return cls(round(Fraction(radians / math.tau) * (1 << width)), width)


class Free(float):
    """Stands in for a real number that the file leaves open. It may turn a qubit, but decides nothing."""


def divided(a: Any, b: Any) -> Any:
    if isinstance(a, int) and isinstance(b, int):
        return abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)
    return a / b


def _remainder(a: Any, b: Any) -> Any:
    """It has the sign of `a`, since division rounds towards zero."""
    return a - b * divided(a, b) if isinstance(a, int) and isinstance(b, int) else math.fmod(a, b)


def _power(base: Any, exponent: Any) -> Any:
    are_whole = isinstance(base, int) and isinstance(exponent, int)
    if are_whole and (base.bit_length() - 1) * exponent > WIDEST_NUMBER:
        raise OverflowError
    return base**exponent


_COMPARISONS = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_PLAIN: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": divided, "%": _remainder, "**": _power,
    "&": operator.and_, "|": operator.or_, "^": operator.xor, **_COMPARISONS,
}  # fmt: skip


def arithmetic(symbol: str, a: Any, b: Any) -> Any:
    if symbol in ("<<", ">>"):
        return _shifted(symbol, a, b)
    if isinstance(a, Angle) or isinstance(b, Angle):
        return _with_angle(symbol, a, b)
    if isinstance(a, Integer) and isinstance(b, Integer):
        return _with_widths(symbol, a, b)
    return _PLAIN[symbol](a, b)


def pattern(value: int | Angle) -> int:
    """The whole number that a value's bits spell."""
    if isinstance(value, Angle):
        return value.steps
    return value % (1 << value.width) if isinstance(value, Integer) else operator.index(value)


def like(model: Any, bits: int) -> Any:
    """These bits in the type of `model`."""
    if isinstance(model, Angle):
        return Angle(bits, model.width)
    return Integer(bits, model.width, model.is_signed) if isinstance(model, Integer) else bits


def _shifted(symbol: str, value: Any, places: Any) -> Any:
    if places < 0 or places != int(places):
        raise ValueError
    bits = value.steps if isinstance(value, Angle) else operator.index(value)
    if symbol == ">>":
        return like(value, bits >> int(places))
    return like(value, bits << min(int(places), getattr(value, "width", WIDEST_NUMBER)))


def _with_widths(symbol: str, a: Integer, b: Integer) -> Any:
    """In the wider type, or of two as wide in the unsigned one."""
    common = max(a, b, key=lambda integer: (integer.width, not integer.is_signed))
    if not common.is_signed and min(a, b) < 0 and symbol in ("/", "%", "**", *_COMPARISONS):
        raise InputError(
            f"{symbol} between a negative int and a uint that is at least as wide has no sure meaning. "
            "Cast one of them."
        )
    if symbol == "**" and b >= 0 and b.bit_length() <= USUAL_WIDTH:
        return like(common, pow(a, b, 1 << common.width))
    result = _PLAIN[symbol](a, b)
    return result if isinstance(result, bool | float) else like(common, result)


def _with_angle(symbol: str, a: Any, b: Any) -> Any:
    angle, other = (a, b) if isinstance(a, Angle) else (b, a)
    if isinstance(other, int) and (symbol == "*" or (symbol == "/" and angle is a and other >= 0)):
        return like(angle, _PLAIN[symbol](angle.steps, other))
    are_angles = isinstance(other, Angle)
    if not (symbol in ("+", "-", *_COMPARISONS) or (are_angles and symbol in ("/", "&", "|", "^"))):
        return _PLAIN[symbol](float(a), float(b))
    width = max(angle.width, other.width) if are_angles else angle.width
    result = _PLAIN[symbol](Angle.nearest(a, width).steps, Angle.nearest(b, width).steps)
    if symbol not in _COMPARISONS:
        return Integer(result, width, False) if symbol == "/" else Angle(result, width)
    if symbol not in ("==", "!=") and not are_angles and result != _PLAIN[symbol](a, b):
        raise InputError(
            f"{symbol} between an angle and {other:g} depends on which takes the other's type. Cast one."
        )
    return result
