"""Settings that are declared once, on the field of a dataclass, with their type, bounds, label and help.

    @dataclass(frozen=True)
    class Cable(Declared):
        loss_db: float = declare(3.0, Number("Cable loss", "From the top to the chip.", unit="dB", most=60))

`Cable` now checks its values. `cli.flag_groups.flags_for(Cable)` gives a command `--loss`, and
`ui.widgets.boxes.edit_options` gives a page a box for it.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from numbers import Real
from typing import Any, TypeVar

from mxcore.errors import InputError, check_choice, check_count, parse_choice, quoted
from mxcore.units import format_w, is_bare, parse_number, parse_quantity

T = TypeVar("T")
ASSUMED, SECOND_HAND = "assumed", "second-hand"


@dataclass(frozen=True)
class Option:
    """What every kind of setting has. `declare` fills in the default, and `options_of` the name."""

    label: str
    help: str = ""
    source: str = field(default="", kw_only=True)
    """Where the default comes from."""
    standing: str = field(default="", kw_only=True)
    """`ASSUMED` or `SECOND_HAND`, for a default that is marked as such wherever it appears."""
    flag: str = field(default="", kw_only=True)
    """Left out, it is the field's name without its unit: `--loss` for `loss_db`."""
    unit: str = field(default="", kw_only=True)
    name: str = field(default="", kw_only=True)
    default: Any = field(default=None, kw_only=True)
    """None makes the setting one that may be left out."""

    @property
    def phrase(self) -> str:
        """The label as it stands inside a sentence. One such as "CZ error" or "T1" keeps its capitals."""
        return self.label[0].lower() + self.label[1:] if self.label[1:2].islower() else self.label

    @property
    def subject(self) -> str:
        """How a message about a bad value starts."""
        return f"The {self.phrase}"

    @property
    def provenance(self) -> str:
        return ", ".join(filter(None, (self.source, self.standing)))

    @property
    def explanation(self) -> str:
        return f"{self.help} Source: {self.provenance}.".strip() if self.provenance else self.help

    def check(self, value: Any) -> Any:
        """The value as it is stored. Raises InputError."""
        raise NotImplementedError

    def parse(self, text: str, where: str) -> Any:
        """The checked value of what was typed into `where`, a flag or a box."""
        return self.read(text, where)

    def read(self, text: str, where: str) -> Any:
        """The same for text in a file, whose key `where` names the unit of a bare number."""
        return self.check(text.strip())

    def show(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True, kw_only=True)
class Number(Option):
    least: float = 0
    most: float = math.inf
    above_least: bool = False
    """`least` itself is refused."""
    plausible: tuple[float, float] = (0, math.inf)
    """A typed number beyond these needs a unit, since it was most likely meant in another. 0 needs none."""

    def check(self, value: Any) -> float:
        if isinstance(value, Real) and not isinstance(value, bool):
            number = _as_float(value)
            in_range = self.least <= number <= self.most and math.isfinite(number)
            if in_range and not (self.above_least and number == self.least):
                return number
        raise InputError(f"{self.subject} must be {self._allowed()}, not {quoted(value)}.")

    def parse(self, text: str, where: str) -> float:
        if is_bare(text) and (number := parse_number(text, where)) > 0:
            if not self.unit and self.most <= 1 < number <= 100:
                raise InputError(
                    f"{self.subject} must be {self._allowed()}. For per cent, write {number:g}%."
                )
            low, high = self.plausible
            if not low <= number <= high:
                raise InputError(
                    f"{where}: {quoted(text)} would mean {self.show(number)}. Write it with its unit."
                )
        return self.read(text, where)

    def read(self, text: str, where: str) -> float:
        return self.check(parse_quantity(text, where, self.unit))

    def show(self, value: float) -> str:
        return f"{value:.12g} {self.unit}".strip()

    def _allowed(self) -> str:
        if math.isinf(self.most):
            if math.isinf(self.least):
                return "a finite number"
            return (
                f"above {self.show(self.least)}" if self.above_least else f"{self.show(self.least)} or more"
            )
        if self.above_least:
            return f"above {self.least:g} and at most {self.show(self.most)}"
        return f"from {self.least:g} to {self.show(self.most)}"


@dataclass(frozen=True, kw_only=True)
class Quantity(Number):
    """A number that is typed and shown with a unit of its own, such as 25 nW."""

    example: str


@dataclass(frozen=True, kw_only=True)
class Power(Quantity):
    unit: str = "W"
    example: str = "0.2uW"
    most: float = 1e5

    def show(self, value: float) -> str:
        return format_w(value, digits=12)


@dataclass(frozen=True, kw_only=True)
class Frequency(Quantity):
    example: str = "100MHz or 4.8GHz"


@dataclass(frozen=True, kw_only=True)
class Share(Quantity):
    example: str = "20%"

    def show(self, value: float) -> str:
        return f"{100 * value:.12g} %"


@dataclass(frozen=True, kw_only=True)
class Loss(Number):
    """In dB. Data sheets give it with either sign, and both mean the same for a part that cannot amplify."""

    unit: str = "dB"

    def read(self, text: str, where: str) -> float:
        return self.check(abs(parse_quantity(text, where, self.unit)))


def _as_float(value: Real) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf


@dataclass(frozen=True, kw_only=True)
class Count(Option):
    least: int = 0
    most: int | None = None

    def check(self, value: Any) -> int:
        return check_count(self.subject, value, self.least, self.most)

    def read(self, text: str, where: str) -> int:
        number = parse_number(text, where)
        return self.check(int(number) if number.is_integer() else number)


@dataclass(frozen=True, kw_only=True)
class Toggle(Option):
    def check(self, value: Any) -> bool:
        plain = value.item() if getattr(value, "shape", None) == () else value  # a NumPy scalar
        if isinstance(plain, int) and plain in (0, 1):
            return bool(plain)
        kind = "the text " if isinstance(value, str) else ""
        raise InputError(f"{self.name} must be True or False, not {kind}{quoted(value)}.")


@dataclass(frozen=True, kw_only=True)
class Choice(Option):
    choices: Mapping[str, str]
    """The label of each name."""

    def check(self, value: Any) -> str:
        return check_choice(self.phrase, value, self.choices)

    def read(self, text: str, where: str) -> str:
        return parse_choice(self.phrase, text, self.choices)

    def show(self, value: str) -> str:
        return self.choices[value]


def declare(default: T, option: Option) -> T:
    """A field of a `Declared` dataclass."""
    return field(default=default, metadata={"option": replace(option, default=default)})


def options_of(declared: type) -> Mapping[str, Any]:
    """The options of a dataclass by field name, in the order of its fields."""
    return _options(declared)


@cache
def _options(declared: type) -> Mapping[str, Any]:
    return {
        each.name: replace(option, name=each.name, flag=option.flag or _flag(each.name, option.unit))
        for each in fields(declared)
        if (option := each.metadata.get("option"))
    }


def _flag(name: str, unit: str) -> str:
    return "--" + name.removesuffix("_" + unit.lower().replace("µ", "u")).replace("_", "-")


class Declared:
    """The base of a frozen dataclass that checks its declared fields when it is made."""

    def __post_init__(self) -> None:
        for name, option in options_of(type(self)).items():
            value = getattr(self, name)
            if value is not None or option.default is not None:
                object.__setattr__(self, name, option.check(value))
