"""Times, powers and frequencies as people type and read them. Inside, time is whole picoseconds."""

import math
import re
from collections.abc import Iterable
from typing import Any

from mxcore.errors import InputError, quoted

PS_PER_NS = 1000
NS_PER_UNIT = {"ps": 1e-3, "ns": 1.0, "us": 1e3, "µs": 1e3, "ms": 1e6, "s": 1e9}
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?"
_TIME = re.compile(rf"({_NUMBER}) ?(?:([pnuµm]|pico|nano|micro|milli)?(s|secs?|seconds?))?")
_PREFIXES = {"pico": "p", "nano": "n", "micro": "u", "milli": "m", None: ""}
_W_PER_UNIT = {"kW": 1e3, "W": 1.0, "mW": 1e-3, "µW": 1e-6, "nW": 1e-9, "pW": 1e-12, "fW": 1e-15}
_HZ_PER_UNIT = {"GHz": 1e9, "MHz": 1e6, "kHz": 1e3, "Hz": 1.0}
_LARGEST_DBM = 300
# Thousands to some, three decimals to others.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def to_ps(ns: float) -> int:
    return round(ns * PS_PER_NS)


def parse_number(text: str, what: str) -> float:
    """Read a finite number, with a decimal point or comma."""
    plain = _plain(text)
    if not re.fullmatch(_NUMBER, plain):
        raise InputError(f"{what}: {quoted(text)} is not a number.")
    if _AMBIGUOUS.fullmatch(plain):
        readings = f"{plain.replace(',', '')} or {plain.replace(',', '.')}"
        raise InputError(f"{what}: {quoted(text)} could mean {readings}. Write one of those.")
    return _finite(float(plain.replace(",", ".")), text, what)


def _finite(number: float, text: str, what: str) -> float:
    if not math.isfinite(number):
        raise InputError(f"{what}: {quoted(text)} is too large.")
    return number


def parse_ns(text: str, what: str, unit: str = "ns") -> float:
    """Read `20`, `20ns`, `0.2 us` or `0,2 µs`, as ns. A bare number is in `unit`."""
    match = _TIME.fullmatch(_plain(text))
    if not match:
        raise InputError(f"{what}: {quoted(text)} is not a time. Write it like 20, 20 ns or 0.2 µs.")
    if match[3]:
        unit = _PREFIXES.get(match[2], match[2]) + "s"
    ns = _finite(parse_number(match[1], what) * NS_PER_UNIT[unit], text, what)
    return float(f"{ns:.12g}")  # twelve digits drop the noise of binary fractions, as in 0.07 µs


def _plain(text: str) -> str:
    spaced = " ".join(text.lower().replace("μ", "µ").replace("−", "-").split())
    if grouped := re.match(r"[-+]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d", spaced):  # 1,200.5 or 1.200,5
        spaced = spaced.replace(grouped[1], "")
    return re.sub(r"(?<=\d)[ '](?=\d{3}(?!\d))", "", spaced)


def time_unit(ns: float) -> tuple[str, float]:
    """The unit that suits a time of this size, and its length in ns."""
    unit = next((unit for unit in ("s", "ms", "µs") if abs(ns) >= NS_PER_UNIT[unit]), "ns")
    return unit, NS_PER_UNIT[unit]


def format_ns(ns: float, digits: int = 3) -> str:
    """84800 -> '84.8 µs'."""
    rounded = float(f"{ns:.{digits}g}")
    unit, size = time_unit(rounded)
    return f"{rounded / size:g} {unit}"


def parse_w(text: str, what: str) -> float:
    """Read `0.2uW`, `25 nW` or `-71 dBm`, as W. A bare number is in W."""
    hint = "a power. Write it like 0.2 µW, 25 nW or -71 dBm"
    number, unit = _number_and_unit(text, what, (*_W_PER_UNIT, "dBm"), hint)
    if unit == "dBm":
        return dbm_to_w(number) if number < _LARGEST_DBM else _finite(math.inf, text, what)
    return float(f"{number * _W_PER_UNIT[unit or 'W']:.12g}")


def parse_frequency(text: str, what: str, unit: str) -> float:
    """Read `100 MHz` or `4.8GHz`, in `unit`, which is also that of a bare number."""
    number, typed = _number_and_unit(
        text, what, _HZ_PER_UNIT, "a frequency. Write it like 100 MHz or 4.8 GHz"
    )
    return _finite(float(f"{number * _HZ_PER_UNIT[typed or unit] / _HZ_PER_UNIT[unit]:.12g}"), text, what)


def _number_and_unit(text: str, what: str, units: Iterable[str], hint: str) -> tuple[float, str]:
    spellings = {unit.lower(): unit for unit in (*units, "")}
    match = re.fullmatch(rf"({_NUMBER}) ?([a-zµ]*)", _plain(text))
    if not match or (unit := spellings.get(match[2].replace("u", "µ"))) is None:
        raise InputError(f"{what}: {quoted(text)} is not {hint}.")
    return parse_number(match[1], what), unit


def dbm_to_w(dbm: float) -> float:
    return 10 ** (dbm / 10) / 1000


def format_w(watts: float, digits: int = 3) -> str:
    """2.14e-5 -> '21.4 µW'."""
    return _scaled(watts, _W_PER_UNIT, digits)


def format_hz(hertz: float, digits: int = 4) -> str:
    """4.8e9 -> '4.8 GHz'."""
    return _scaled(hertz, _HZ_PER_UNIT, digits)


def _scaled(value: float, sizes: dict[str, float], digits: int) -> str:
    rounded = float(f"{value:.{digits}g}")
    plain = next(unit for unit, size in sizes.items() if size == 1)
    unit = next((unit for unit, size in sizes.items() if abs(rounded) >= size), plain)
    return f"{rounded / sizes[unit]:.12g} {unit}"


def finite(number: float | None) -> Any:
    """For JSON, which has no infinity. That is the ratio of a circuit that takes time only when shared."""
    return float(number) if number is not None and math.isfinite(number) else None
