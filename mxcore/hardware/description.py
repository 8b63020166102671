"""What a file may say about a chip, and the words and units in which it may say it."""

from __future__ import annotations

import re
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, BeforeValidator, Field, ValidationError

from mxcore.errors import InputError, quoted
from mxcore.hardware.qubit_labels import is_qubit, qubit_number
from mxcore.hardware.timing import Timing
from mxcore.tables import heading
from mxcore.units import parse_ns, parse_quantity

_SYNONYMS = {
    "name": "backendname device chip",
    "num_qubits": "nqubits qubits qubitcount numberofqubits",
    "qubit_numbers": "nodes",
    "frequencies_ghz": "frequencies frequency freq freqs f01 f10 fq freq01 frequency01 f01frequency "
    "qubitfrequency qubitfrequencies qubitfreq drivefrequency ω012π omega012pi",
    "couplers": "couplingmap couplings coupling edges links connections connectivity couplerlist",
    "coordinates": "coords positions qubitcoordinates",
    "basis_gates": "nativegates gates",
    "t1q_ns": "t1q 1q 1qgate 1qgatetime singlequbitgatetime singlequbitgatelength onequbitgatetime",
    "t2q_ns": "t2q 2q 2qgate 2qgatetime twoqubitgatetime gatetime gatelength duration time",
    "tsw_ns": "tsw switchtime",
    "measure_ns": "measure measurement measuretime measurementtime readout readouttime readoutlength",
    "reset_ns": "reset resettime",
    "coupler_tsw_ns": "couplertsw couplerswitchtime",
    "dt_ns": "dt",
    "t1_us": "t1",
    "t2_us": "t2",
}
TIME_UNITS = ("ps", "ns", "us", "ms", "s")
FREQUENCY_UNITS = {"ghz": "GHz", "mhz": "MHz", "khz": "kHz", "hz": "Hz"}


def _end_keys(record: dict[str, Any]) -> list[str]:
    keys = [key for key in record if heading(key) in FIRST_ENDS | SECOND_ENDS | _BOTH_ENDS]
    return keys or [key for key, each in record.items() if isinstance(each, list) and len(each) == 2]


def _pair(value: Any) -> Any:
    """Also a record such as networkx's {"source": 0, "target": 1}."""
    if isinstance(value, dict):
        ends = [value[key] for key in _end_keys(value)]
        value = ends[0] if len(ends) == 1 else ends or value
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"{quoted(value)} is not a pair of qubits, such as [0, 1].")
    return value


def _label(entry: Any) -> Any:
    """Also of a record such as {"id": 3}."""
    if isinstance(entry, dict):
        return next((value for key, value in entry.items() if heading(key) in QUBIT_TITLES), None)
    return entry


def unread_keys(field: str, value: Any) -> list[str]:
    """Of the records in a list of couplers or qubits, which are read for their qubits alone."""
    keys = []
    for record in value if isinstance(value, list) else ():
        if isinstance(record, dict):
            titles = [key for key in record if heading(key) in QUBIT_TITLES]
            read = titles[:1] if field == "qubit_numbers" else _end_keys(record)
            keys += [key for key in record if key not in read]
    return keys


def _by_qubit(value: Any) -> Any:
    return dict(enumerate(value)) if isinstance(value, list) else value


QUBIT_TITLES = ("qubit", "qubitid", "qubitindex", "q", "node", "nodeid", "id", "index")
FIRST_ENDS = {"qubit1", "qubita", "q1", "qa", "a", "u", "i", "source", "src", "from", "control"}
SECOND_ENDS = {"qubit2", "qubitb", "q2", "qb", "b", "v", "j", "target", "dst", "to"}
_BOTH_ENDS = {"qubits", "nodeids", "nodes", "pair", "targets"}
_Qubit = Annotated[int, BeforeValidator(qubit_number)]
_Pair = Annotated[tuple[_Qubit, _Qubit], BeforeValidator(_pair)]
_Place = Annotated[float, Field(allow_inf_nan=False, ge=-1e12, le=1e12)]
_Frequency = Annotated[float, Field(allow_inf_nan=False, ge=0)]
_Gate = Annotated[str, BeforeValidator(lambda name: str(name).strip().lower())]
_Alignment = Annotated[int, Field(ge=1, le=4096)]
_Angle = Annotated[float, Field(allow_inf_nan=False, ge=-1e6, le=1e6)]
_Tunable = Literal["both", "qubits", "couplers", "none"]


class ChipDescription(BaseModel):
    name: Annotated[str, BeforeValidator(lambda name: str(name)[:200] or "chip")]
    couplers: list[_Pair]
    num_qubits: Annotated[int, Field(gt=0)] | None = None
    qubit_numbers: list[_Qubit] = []
    skipped_qubits: list[_Qubit] = []
    coordinates: Annotated[dict[_Qubit, tuple[_Place, _Place]], BeforeValidator(_by_qubit)] = {}
    basis_gates: list[_Gate] = []
    one_qubit_gates: list[_Gate] = []
    two_qubit_gates: list[_Gate] | None = None
    directed: bool = False
    timing: Timing
    gate_ns: list[tuple[_Gate, tuple[_Qubit, ...], float]] = []
    dt_ns: float | None = None
    t1_us: float | None = None
    t2_us: float | None = None
    dead_qubits: list[_Qubit] = []
    dead_couplers: list[_Pair] = []
    two_way_couplers: list[_Pair] = []
    frequencies_ghz: Annotated[dict[_Qubit, _Frequency], BeforeValidator(_by_qubit)] = {}
    pulse_alignment: _Alignment | None = None
    acquire_alignment: _Alignment | None = None
    angle_bounds: list[tuple[_Gate, Annotated[int, Field(ge=0)], _Angle, _Angle]] = []
    absent_gates: list[tuple[_Gate, tuple[_Qubit, ...]]] = []
    tunable: _Tunable | None = None


TIMING_FIELDS = tuple(vars(Timing()))
_FIELDS = {
    heading(field): field for field in {*ChipDescription.model_fields, *TIMING_FIELDS} - {"timing"}
} | {word: field for field, words in _SYNONYMS.items() for word in words.split()}


def validated(fields: dict[str, Any]) -> ChipDescription:
    given = {key: value for key, value in fields.items() if value is not None}
    given["timing"] = {key: given.pop(key) for key in TIMING_FIELDS if key in given}
    try:
        return ChipDescription.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        field, *positions = first["loc"]
        entry = f", entry {positions[0] + 1}" if positions and isinstance(positions[0], int) else ""
        if field == "timing":
            field = positions[0] if positions else "times"
        cause = (
            first.get("ctx", {}).get("error")
            or f"{quoted(first['input'])} cannot stand here ({first['msg'].split(',')[0].lower()})."
        )
        raise InputError(f"{field}{entry}: {cause}") from None


def titled_field(title: str) -> tuple[str | None, str]:
    """The field that a key or a column's title stands for, and the unit that it names, if any."""
    word = heading(title)
    for unit in (*TIME_UNITS, *FREQUENCY_UNITS):
        if word.endswith(unit):
            stem = word.removesuffix(unit)
            field = _FIELDS.get(stem) or _FIELDS.get(stem.removesuffix("in"), "")
            if unit in units_of(field):
                return field, unit
    return _FIELDS.get(word), ""


def is_time(field: str) -> bool:
    return field.endswith(("_ns", "_us")) and field != "gate_ns"


def units_of(field: str | None) -> tuple[str, ...]:
    """As they stand in a title, once that is in lower case."""
    if field == "frequencies_ghz":
        return tuple(FREQUENCY_UNITS)
    return TIME_UNITS if is_time(field or "") else ()


def frequency_ghz(title: str, value: Any) -> float:
    """A bare number is in the title's unit, or else in GHz."""
    unit = FREQUENCY_UNITS[titled_field(title)[1] or "ghz"]
    if unit == "MHz" and re.fullmatch(r"[1-9]\.\d{3}", str(value)):  # no qubit is driven at a few MHz
        thousands = str(value).replace(".", "")
        raise InputError(
            f"{title}: {quoted(value)} could mean {thousands}. Write that, or name the unit GHz."
        )
    per_ghz = parse_quantity("1 GHz", title, unit)
    return float(f"{parse_quantity(str(value), title, unit) / per_ghz:.12g}")


def _frequencies_ghz(title: str, values: Any) -> Any:
    def converted(value: Any) -> Any:
        is_exact = not isinstance(value, str) and titled_field(title)[1] in ("", "ghz")
        return value if is_exact else frequency_ghz(title, value)

    values = _by_qubit(values)
    return {qubit: converted(each) for qubit, each in values.items()} if isinstance(values, dict) else values


def field_named(title: str, value: Any) -> tuple[str | None, Any]:
    """The field for this title, and the value as that field holds it: a time in the field's own unit."""
    field, unit = titled_field(title)
    if field is None or value is None:
        return field, value
    if is_time(field):
        own_unit = field[-2:]
        if type(value) in (int, float) and unit == own_unit and abs(value) < 1e300:
            return field, value
        return field, parse_ns(str(value), title, unit or own_unit) / (1000 if own_unit == "us" else 1)
    if field == "frequencies_ghz":
        return field, _frequencies_ghz(title, value)
    if field == "tunable":
        choice = str(value).strip().lower()
        return (field, choice) if choice in get_args(_Tunable) else (None, value)
    if field in ("num_qubits", "qubit_numbers") and isinstance(value, list):
        labels = [_label(entry) for entry in value]
        return ("qubit_numbers", labels) if all(is_qubit(str(label)) for label in labels) else (None, value)
    if field == "qubit_numbers":
        return None, value
    if field.endswith(("_gates", "_qubits")) and field != "num_qubits" and isinstance(value, str):
        return field, re.findall(r"[^\s,;]+", value)
    if field == "basis_gates" and not (isinstance(value, list) and all(isinstance(v, str) for v in value)):
        return None, value
    return field, value
