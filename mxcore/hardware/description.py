"""What a file may say about a chip, and the words and units in which it may say it."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, BeforeValidator, Field, ValidationError

from mxcore.errors import InputError, quoted
from mxcore.hardware.qubit_labels import is_qubit, qubit_number
from mxcore.hardware.timing import Timing
from mxcore.tables import heading
from mxcore.text import located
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
    "anharmonicity_mhz": "anharmonicity anharmonicities anharm alpha α",
    "error_1q": "1qerror 1qgateerror onequbiterror onequbitgateerror singlequbiterror singlequbitgateerror "
    "sxerror",
    "error_2q": "2qerror 2qgateerror twoqubiterror twoqubitgateerror czerror cxerror cnoterror ecrerror "
    "iswaperror gateerror error",
    "error_measure": "measureerror measurementerror readouterror readoutassignmenterror",
    "error_reset": "reseterror",
}
BY_QUBIT_FIELDS = {"t1_us": "qubit_t1_us", "t2_us": "qubit_t2_us", "anharmonicity_mhz": "anharmonicity_mhz"}
"""Of a figure that may be given for each qubit, the field that holds it then."""
_GATE_OF_ERROR = {"error_measure": "measure", "error_reset": "reset"}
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
    """Of the records in a list of couplers or qubits, which are read for their qubits and calibration."""
    keys = []
    for record in value if isinstance(value, list) else ():
        if isinstance(record, dict):
            titles = [key for key in record if heading(key) in QUBIT_TITLES]
            read = titles[:1] if field == "qubit_numbers" else _end_keys(record)
            keys += [key for key in record if key not in read and not _is_own_figure(field, key)]
    return keys


def _is_own_figure(field: str, key: str) -> bool:
    return field in ("couplers", "qubit_numbers") and suits(key, 2 if field == "couplers" else 1)


def suits(title: str, width: int) -> bool:
    """Whether it names a figure of the calibration that one qubit can have, or with width 2 a coupler."""
    field = titled_field(title)[0] or ""
    if width == 2:
        return field == "error_2q"
    if field == "error_2q":
        return _error_word(heading(title)) in ("error", "gateerror")
    return is_error(field) or field in BY_QUBIT_FIELDS


def add_own_figure(fields: dict[str, Any], title: str, site: tuple[int, ...], value: Any) -> None:
    """Add to the fields of a description what a column or a record gives a site that the title `suits`."""
    with located(f"{'Qubits' if site[1:] else 'Qubit'} {' and '.join(map(str, site))}"):
        field, figure = field_named(title, value)
    if field in BY_QUBIT_FIELDS:
        fields.setdefault(BY_QUBIT_FIELDS[field], {})[site[0]] = figure
    else:
        fields.setdefault("gate_errors", []).append((_GATE_OF_ERROR.get(field or "", "*"), site, figure))


def calibration_in_records(lists: dict[str, Any]) -> dict[str, Any]:
    """Of lists of couplers or qubits, by field, whose entries are records such as {"id": 3, "T1": 90}."""
    fields: dict[str, Any] = {}
    for field, listed in lists.items():
        for record in listed if isinstance(listed, list) else ():
            for key in record if isinstance(record, dict) else ():
                if _is_own_figure(field, key):
                    ends = _pair(record) if field == "couplers" else [_label(record)]
                    add_own_figure(fields, key, tuple(map(qubit_number, ends)), record[key])
    return fields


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
# `stated_calibration.py` checks the figures, with messages that name the qubit.
_ByQubit = Annotated[dict[_Qubit, Any], BeforeValidator(_by_qubit)]
_OneOrEach = Annotated[dict[_Qubit, Any] | Any, Field(union_mode="left_to_right")]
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
    gate_errors: list[tuple[_Gate, tuple[_Qubit, ...], Any]] = []
    error_1q: _OneOrEach = None
    error_2q: _OneOrEach = None
    error_measure: _OneOrEach = None
    error_reset: _OneOrEach = None
    qubit_t1_us: _ByQubit = {}
    qubit_t2_us: _ByQubit = {}
    anharmonicity_mhz: _ByQubit | float = {}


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
    return _FIELDS.get(word) or _FIELDS.get(_error_word(word)), ""


def _error_word(word: str) -> str:
    """A fidelity is read as an error, and so is an "error rate" or "errors in percent"."""
    return re.sub(r"(?:(?:in)?fidelit(?:y|ies)|errors?)(?:rates?)?(?:(?:in)?percent)?", "error", word)


def is_error(field: str) -> bool:
    return field.startswith("error_")


def _error(title: str, value: Any) -> Any:
    """What is no number stays as it is, for a message that names its qubit."""
    is_percent = "%" in title or "percent" in heading(title)
    if isinstance(value, str):
        value = parse_quantity(value, title, "", "%" if is_percent else None)
    elif type(value) not in (int, float) or not abs(value) < 1e300:
        return value
    elif is_percent:
        value = float(f"{value / 100:.12g}")
    return round(1 - value, 15) if re.search("(?<!in)fidelit", heading(title)) else value


def _own_figures(title: str, field: str, values: Any) -> Any:
    """In the field's own unit: one figure, or those of a list or a mapping."""

    def converted(value: Any) -> Any:
        unit = titled_field(title)[1]
        if is_error(field):
            return _error(title, value)
        if value is None or (not isinstance(value, str) and unit in ("", "us", "mhz")):
            return value
        if field == "anharmonicity_mhz":
            return parse_quantity(str(value), title, "MHz", FREQUENCY_UNITS[unit or "mhz"])
        return parse_ns(str(value), title, unit or "us") / 1000

    def of_qubit(qubit: Any, value: Any) -> Any:
        if field == "error_2q":
            with suppress(InputError):
                return converted(value)
            return value  # refused later, when its qubits are known
        with located(f"Qubit {quoted(qubit)[1:-1]}"):
            return converted(value)

    if isinstance(values, dict):
        return {qubit: of_qubit(qubit, value) for qubit, value in values.items()}
    return [of_qubit(*each) for each in enumerate(values)] if isinstance(values, list) else converted(values)


def is_time(field: str) -> bool:
    return field.endswith(("_ns", "_us")) and field not in ("gate_ns", *BY_QUBIT_FIELDS.values())


def units_of(field: str | None) -> tuple[str, ...]:
    """As they stand in a title, once that is in lower case."""
    if field in ("frequencies_ghz", "anharmonicity_mhz"):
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
    if field in BY_QUBIT_FIELDS and isinstance(value, list | dict):
        return BY_QUBIT_FIELDS[field], _own_figures(title, field, value)
    if is_error(field) or field in BY_QUBIT_FIELDS.values():
        return field, _own_figures(title, field, value)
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
