"""The values of a running program, and casts between their types.

What is known only on the hardware, such as a measured bit, is a `Condition`: it names the bits that the
value depends on, and holds a comparison for as long as the value is no more than one.
"""

import cmath
import struct
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from mxcore.circuits.conditions import negated, spelling, unknown
from mxcore.circuits.qasm.numbers import USUAL_WIDTH, WIDEST_NUMBER, Angle, Free, Integer, pattern
from mxcore.circuits.qasm.syntax import Duration
from mxcore.circuits.table import Condition
from mxcore.errors import InputError

Value: TypeAlias = Any
_STEPWISE = ("floor", "ceiling")
_SHORT_FLOATS = {16: "<e", 32: "<f"}


class Qubits(NamedTuple):
    indices: Sequence[int]


class Bits(list[int | Condition]):
    """A register's bits, the lowest first. An integer with measured bits in it is held as these too."""


class SignedBits(Bits):
    """An `int[n]` that may be negative, for all that is known before the circuit runs."""


def depends_on(value: Value) -> list[Condition]:
    """The parts of a value that only the hardware knows."""
    if isinstance(value, list):
        return [condition for item in value for condition in depends_on(item)]
    return [value] if isinstance(value, Condition) else []


def copied(value: Value) -> Value:
    return type(value)(map(copied, value)) if isinstance(value, list) else value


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


def is_open(value: Value) -> bool:
    """Whether a number depends on a measurement or an input."""
    return isinstance(number(value), Condition | Free)


def whole(value: Value, what: str) -> int:
    """A whole number that is known before the circuit runs."""
    value = number(value)
    if isinstance(value, Condition | Free):
        source = "a measurement" if getattr(value, "clbits", ()) else "an input"
        raise InputError(f"{what} is known only when the circuit runs, from {source}; it must be fixed.")
    if isinstance(value, complex) or value != int(value):
        raise InputError(f"{what} must be a whole number, not {value}.")
    return int(value)


def truth(value: Value) -> bool | Condition:
    if isinstance(value, Bits) and depends_on(value):
        return True if 1 in value else negated(spelling(value, 0))
    value = number(value)
    if isinstance(value, Free):
        return unknown()
    return value if isinstance(value, Condition) else bool(value)


def bits_of(value: Value) -> Bits:
    """The bits of a register, an integer or an angle."""
    if isinstance(value, Bits):
        return value
    if isinstance(value, float) and not isinstance(value, Angle):
        raise InputError("a float has no bits to index or rotate. Cast it to an int or an angle.")
    return _as_bits(value, getattr(value, "width", USUAL_WIDTH))


def _as_bits(value: Value, width: int) -> Bits:
    if isinstance(value, Bits):
        return Bits(value[:width] + [0] * (width - len(value)))
    value = unknown() if isinstance(value, Free) else number(value)
    if isinstance(value, Condition):
        return Bits([value] + [0 if value.value is not None else value] * (width - 1))
    value = pattern(value) if isinstance(value, Angle) else whole(value, "a bit's value")
    return Bits(value >> position & 1 for position in range(width))


def calculate(name: str, function: Callable[..., Any], *operands: Value) -> Value:
    numbers = [number(operand) for operand in operands]
    if open_parts := depends_on(numbers):
        return unknown(*open_parts)
    if Free in map(type, numbers):
        return _with_stand_ins(name, function, numbers)
    try:
        result = function(*numbers)
        if result.bit_length() > WIDEST_NUMBER if isinstance(result, int) else not cmath.isfinite(result):
            raise OverflowError
    except InputError:
        raise
    except ZeroDivisionError:
        raise InputError("division by zero.") from None
    except OverflowError:
        raise InputError(f"{name} gives a number that is too large to be finite.") from None
    except (TypeError, ValueError):
        shown = " and ".join(f"{n:g}" if abs(n) < 1e300 else "a huge number" for n in numbers[:3])
        raise InputError(f"{name} is not defined for {shown or 'nothing'}.") from None
    return result


def _with_stand_ins(name: str, function: Callable[..., Any], numbers: list[Any]) -> Free | Condition:
    """A smooth function of a stand-in is a stand-in. Any other outcome would be an accident of its value."""
    try:
        result = calculate(name, function, *(float(n) if isinstance(n, float) else n for n in numbers))
    except InputError:
        return unknown()
    return Free(result) if isinstance(result, float) and name not in _STEPWISE else unknown()


def converted(value: Value, to: str, width: int | None) -> Value:
    """A copy of `value`, as a variable of this type holds it."""
    if type(value) is list:
        return [converted(item, to, width) for item in value]
    if to in ("qubit", "duration") and not isinstance(
        value, Qubits if to == "qubit" else Duration | Condition
    ):
        raise InputError(f"a {to} is needed here" + (", such as 100ns." if to == "duration" else "."))
    if to in ("", "qubit", "duration"):
        return copied(value)
    if (width or 0) > WIDEST_NUMBER and not (to == "bit" and isinstance(value, Bits) and len(value) == width):
        raise InputError(f"a number cannot be wider than {WIDEST_NUMBER:,} bits.")
    if to == "bit":
        size = 1 if width is None else width
        if isinstance(value, Bits) and any(value[size:]):
            raise InputError(f"{len(value)} bits do not fit in {size}. Take a slice of them.")
        return _as_bits(value, size)
    if to == "bool":
        return truth(value)
    if width == 0:
        raise InputError(f"a number of the type {to} needs at least one bit.")
    if to in ("int", "uint"):
        return _as_integer(value, width, is_signed=to == "int")
    if is_open(value):
        return number(value)
    if to == "angle":
        if isinstance(value, Bits):
            value = Angle(number(value), len(value))
        return calculate(to, lambda radians: Angle.nearest(radians, width or USUAL_WIDTH), value)
    if to == "float" and (form := _SHORT_FLOATS.get(width or 0)):
        return calculate(
            f"float[{width}]", lambda x: struct.unpack(form, struct.pack(form, float(x)))[0], value
        )
    return calculate(to, complex if to == "complex" else float, value)


def _as_integer(value: Value, width: int | None, is_signed: bool) -> Value:
    if isinstance(value, Angle):
        raise InputError("an angle cannot be cast to an integer. Cast it to bits first.")
    if not is_open(value):
        integer = calculate("int", int, value)
        if width is None and integer < 0 and not is_signed:
            raise InputError("a negative number in a uint depends on its width. State one, as in uint[32].")
        return integer if width is None else Integer(integer, width, is_signed)
    is_exact = isinstance(value, Condition) and value.value is not None
    if not (is_exact or type(value) is Bits or (isinstance(value, Bits) and len(value) == width)):
        return unknown(*depends_on(value))
    bits = _as_bits(value, width or max(USUAL_WIDTH, len(value)))
    if not depends_on(bits):
        return _as_integer(bits, width, is_signed)
    return SignedBits(bits) if is_signed and bits[-1] != 0 else bits
