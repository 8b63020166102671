"""Times as people type and read them. Inside, time is whole picoseconds."""

import re

from mxcore.errors import InputError, quoted

PS_PER_NS = 1000
_NS_PER_UNIT = {"ps": 1e-3, "ns": 1.0, "µs": 1e3, "ms": 1e6, "s": 1e9}
_TIME = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(ps|ns|µs|ms|s)?")


def to_ps(ns: float) -> int:
    return round(ns * PS_PER_NS)


def parse_ns(text: str, what: str) -> float:
    """Read `20`, `20ns`, `0.2 us` or `0,2 µs`. A bare number is in ns."""
    match = _TIME.fullmatch(text.strip().lower().replace("μ", "µ").replace("us", "µs"))
    if not match:
        raise InputError(f"{what}: {quoted(text)} is not a time. Write it like 20, 20 ns or 0.2 µs.")
    return round(float(match[1].replace(",", ".")) * _NS_PER_UNIT[match[2] or "ns"], 9)


def time_unit(ns: float) -> tuple[str, float]:
    """The unit that suits a time of this size, and its length in ns."""
    unit = next((unit for unit in ("s", "ms", "µs") if abs(ns) >= _NS_PER_UNIT[unit]), "ns")
    return unit, _NS_PER_UNIT[unit]


def format_ns(ns: float, digits: int = 3) -> str:
    """84800 -> '84.8 µs'."""
    rounded = float(f"{ns:.{digits}g}")
    unit, size = time_unit(rounded)
    return f"{rounded / size:g} {unit}"
