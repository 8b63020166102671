"""Times, powers, frequencies and shares as people type and read them. Inside, time is whole picoseconds."""

import math
import re
import unicodedata
from typing import Any, NamedTuple

from mxcore.errors import InputError, quoted

PS_PER_NS = 1000
NS_PER_UNIT = {"ps": 1e-3, "ns": 1.0, "us": 1e3, "µs": 1e3, "ms": 1e6, "s": 1e9}
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?"
_POWER_OF_TEN = re.compile(r"(?:^|(?<=\d) ?[×x*·] ?)10(?:(?:\^|\*\*)([-+]?\d+)|(⁻?[⁰¹²³⁴-⁹]+))")
_W_PER_UNIT = {"kW": 1e3, "W": 1.0, "mW": 1e-3, "µW": 1e-6, "nW": 1e-9, "pW": 1e-12, "fW": 1e-15}
_HZ_PER_UNIT = {"GHz": 1e9, "MHz": 1e6, "kHz": 1e3, "Hz": 1.0}
_LARGEST_DBM = 300
# In this order, what is spelt out or stands in for a symbol, and that symbol.
_SYMBOLS = {
    "^femto": "f", "^pico": "p", "^nano": "n", "^(micro|u)": "µ", "^milli": "m", "^kilo": "k",
    "^mega(?=h)": "m", "^giga": "g", "sec(ond)?s?$": "s", "^min(ute)?s?$": "min", "watts?$": "w",
    "hertz$": "hz", "joules?$": "j", "amp(ere)?s?$": "a", "ohms?$": "ω", "^(decibels?|dbc)$": "db",
    "^per ?cent$": "%",
}  # fmt: skip
# Thousands to some, three decimals to others.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


class _Dimension(NamedTuple):
    hint: str
    sizes: dict[str, float]


_DIMENSIONS = (
    _Dimension("a time. Write it like 20, 20 ns or 0.2 µs", NS_PER_UNIT | {"min": 60e9, "h": 3600e9}),
    _Dimension("a power. Write it like 0.2 µW, 25 nW or -71 dBm", _W_PER_UNIT | {"dBm": math.nan}),
    _Dimension("a frequency. Write it like 100 MHz or 4.8 GHz", _HZ_PER_UNIT),
    _Dimension(
        "an energy. Write it like 2 pJ",
        {"J": 1, "mJ": 1e-3, "µJ": 1e-6, "nJ": 1e-9, "pJ": 1e-12, "fJ": 1e-15, "aJ": 1e-18},
    ),
    _Dimension("a current. Write it like 0.5 mA", {"A": 1, "mA": 1e-3, "µA": 1e-6, "nA": 1e-9}),
    _Dimension("a resistance. Write it like 0.4 ohm", {"kΩ": 1e3, "Ω": 1, "mΩ": 1e-3, "µΩ": 1e-6}),
    _Dimension("a number. Write it like 0.8 or 80%", {"": 1, "%": 1e-2, "‰": 1e-3, "ppm": 1e-6}),
)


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


def parse_quantity(text: str, what: str, unit: str, bare_unit: str | None = None) -> float:
    """Read a number with any unit of the same kind, in any letter case, as a number of `unit`.

    A bare number is in `bare_unit`, or else in `unit`. An empty `unit` is that of a share, such as 80 %.
    """
    alone = _Dimension(f"a number of {unit}", {unit: 1})
    hint, sizes = next((each for each in _DIMENSIONS if unit in each.sizes), alone)
    match = re.fullmatch(rf"({_NUMBER}) ?(\D*)", _plain(text))
    typed = match and _unit_named(match[2] or bare_unit or unit, sizes)
    if not match or typed is None:
        raise InputError(f"{what}: {quoted(text)} is not {hint}.")
    number = parse_number(match[1], what)
    if typed == unit:
        return number
    if typed == "dBm":
        number, typed = dbm_to_w(number) if number < _LARGEST_DBM else math.inf, "W"
    if unit == "dBm":
        watts = number * sizes[typed]
        number = 10 * math.log10(1000 * watts) if watts > 0 else -math.inf
    else:
        number *= sizes[typed] / sizes[unit]
    # Twelve digits drop the noise of binary fractions, as in 0.07 µs.
    return _finite(float(f"{number:.12g}"), text, what)


def _unit_named(spelt: str, sizes: dict[str, float]) -> str | None:
    if spelt in sizes:
        return spelt
    symbol = spelt.lower()
    for words, short in _SYMBOLS.items():
        symbol = re.sub(words, short, symbol)
    return next((unit for unit in sizes if unit.lower() == symbol), None)


def is_bare(text: str) -> bool:
    """Whether this is a number with no unit."""
    return re.fullmatch(_NUMBER, _plain(text)) is not None


def parse_ns(text: str, what: str, unit: str = "ns") -> float:
    """Read `20`, `20ns`, `0.2 us` or `0,2 µs`, as ns. A bare number is in `unit`."""
    return float(f"{parse_quantity(text, what, 'ns', unit):.12g}")


def parse_ratio(text: str, what: str) -> float:
    """Read `1.05`, `1.05×`, or the share that is added: `5%`."""
    plain = _plain(text)
    if factor := re.fullmatch(rf"[×x]? ?({_NUMBER}) ?(?:[×x]|times)?", plain):
        return parse_number(factor[1], what)
    if not re.fullmatch(rf"{_NUMBER} ?(%|per ?cent)", plain):
        raise InputError(
            f"{what}: {quoted(text)} is not a ratio. Write it like 1.05, or 5% for what is added."
        )
    return 1 + parse_quantity(text, what, "%") / 100


def parse_count(text: str, what: str) -> int:
    """Read `20000`, `20 000`, `2e4` or `20k`."""
    digits, suffix = re.split(r"(?=[kKM]?\Z)", text.strip(), maxsplit=1)
    number = round(parse_number(digits or text, what) * {"": 1, "k": 1e3, "m": 1e6}[suffix.lower()], 6)
    if not number.is_integer():
        raise InputError(f"{what}: {quoted(text)} is not a whole number.")
    return int(number)


def _plain(text: str) -> str:
    spaced = " ".join(text.lower().replace("μ", "µ").replace("−", "-").replace("–", "-").split())
    spaced = _POWER_OF_TEN.sub(_as_exponent, spaced, count=1)
    if grouped := re.match(r"[-+]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d", spaced):  # 1,200.5 or 1.200,5
        spaced = spaced.replace(grouped[1], "")
    return re.sub(r"(?<=\d)[ '_](?=\d{3}(?!\d))", "", spaced)


def _as_exponent(power: re.Match[str]) -> str:
    """2 × 10⁻⁴ and 10^-4, as 2e-4 and 1e-4."""
    exponent = power[1] or unicodedata.normalize("NFKC", power[2]).replace("−", "-")
    return f"e{exponent}" if power.start() else f"1e{exponent}"


def time_unit(ns: float) -> tuple[str, float]:
    """The unit that suits a time of this size, and its length in ns."""
    unit = next((unit for unit in ("s", "ms", "µs") if abs(ns) >= NS_PER_UNIT[unit]), "ns")
    return unit, NS_PER_UNIT[unit]


def format_ns(ns: float, digits: int = 3) -> str:
    """84800 -> '84.8 µs'."""
    rounded = float(f"{ns:.{digits}g}")
    unit, size = time_unit(rounded)
    return f"{rounded / size:g} {unit}"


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
