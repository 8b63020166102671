"""What a file may say about a chip, and the checks and defaults that make a `Device` of it."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field

from mxcore.errors import InputError, quoted
from mxcore.hardware.device import GRID_TIMING, Coupler, Device, undirected
from mxcore.hardware.layout import lay_out, normalised
from mxcore.hardware.qubit_labels import qubit_number
from mxcore.hardware.timing import Timing, check_time
from mxcore.settings import check_limit
from mxcore.tables import heading
from mxcore.units import format_ns, parse_ns

ONE_QUBIT_GATES = (
    "rx", "ry", "rz", "h", "sx", "sxdg", "x", "y", "z", "s", "sdg", "t", "tdg",
    "r", "p", "u", "u1", "u2", "u3",
)  # fmt: skip
TWO_QUBIT_GATES = ("cz", "cx", "cy", "ecr", "iswap", "swap", "cp", "rxx", "ryy", "rzz", "rzx", "xx_plus_yy")
_MOST_COUPLERS_PER_QUBIT = 20
_LONGEST_COHERENCE_US = 1e10
_SYNONYMS = {
    "name": "backendname device chip",
    "num_qubits": "nqubits qubits qubitcount numberofqubits",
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


def _pair(value: Any) -> Any:
    """Also a record such as networkx's {"source": 0, "target": 1}."""
    if isinstance(value, dict):
        ends = [end for key, end in value.items() if heading(key) in FIRST_ENDS | SECOND_ENDS | {"qubits"}]
        value = ends[0] if len(ends) == 1 else ends
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"{quoted(value)} is not a pair of qubits, such as [0, 1].")
    return value


def _by_qubit(value: Any) -> Any:
    return dict(enumerate(value)) if isinstance(value, list) else value


FIRST_ENDS = {"qubit1", "qubita", "q1", "qa", "a", "u", "i", "source", "src", "from", "control"}
SECOND_ENDS = {"qubit2", "qubitb", "q2", "qb", "b", "v", "j", "target", "dst", "to"}
_Qubit = Annotated[int, BeforeValidator(qubit_number)]
_Pair = Annotated[tuple[_Qubit, _Qubit], BeforeValidator(_pair)]
_Place = Annotated[float, Field(allow_inf_nan=False, ge=-1e12, le=1e12)]
_Frequency = Annotated[float, Field(allow_inf_nan=False, ge=0, le=1e6)]
_Gate = Annotated[str, BeforeValidator(lambda name: str(name).strip().lower())]


class Description(BaseModel):
    name: Annotated[str, BeforeValidator(lambda name: str(name)[:200] or "chip")]
    couplers: list[_Pair]
    num_qubits: Annotated[int, Field(gt=0)] | None = None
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


TIMING_FIELDS = tuple(vars(Timing()))
_FIELDS = {heading(field): field for field in {*Description.model_fields, *TIMING_FIELDS} - {"timing"}} | {
    word: field for field, words in _SYNONYMS.items() for word in words.split()
}


def titled_field(title: str) -> tuple[str | None, str]:
    """The field that a key or a column's title stands for, and the unit that it names, if any."""
    word = heading(title)
    for unit in ("ps", "ns", "us", "ms", "s", ""):
        field = _FIELDS.get(word.removesuffix(unit)) if word.endswith(unit) else None
        if field and is_time(field):
            return field, unit
    return _FIELDS.get(word), ""


def is_time(field: str) -> bool:
    return field.endswith(("_ns", "_us")) and field != "gate_ns"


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
    if field == "num_qubits" and isinstance(value, list):
        return None, value
    if field.endswith(("_gates", "dead_qubits")) and isinstance(value, str):
        return field, re.findall(r"[^\s,;]+", value)
    if field == "basis_gates" and not (isinstance(value, list) and all(isinstance(v, str) for v in value)):
        return None, value
    return field, value


def build_device(given: Description, notes: list[str], keeps_scale: bool) -> Device:
    size = _size(given)
    couplers, directed, two_way = _couplers(given, notes)
    one_qubit, two_qubit = _gates(given, notes)
    _note_default_times(given.timing, notes)
    if given.timing.cross_resonance or given.timing.driven_rz:
        notes.append(
            "Cross-resonance and driven rz apply only if they are set for the run, not by the chip's file."
        )
    _check_coherence(given)
    if given.dt_ns is not None and not check_time("dt", given.dt_ns):
        raise InputError("dt cannot be 0.")
    device = Device(
        given.name,
        size,
        couplers,
        _coordinates(given, size, couplers, notes, keeps_scale),
        one_qubit,
        two_qubit,
        directed,
        given.timing.over(GRID_TIMING),
        _own_times(given, size, one_qubit, two_qubit),
        given.dt_ns,
        given.t1_us,
        given.t2_us,
        two_way_couplers=two_way,
        frequencies_ghz=_frequencies(given, size),
    ).without(given.dead_qubits, given.dead_couplers)
    return replace(device, notes=tuple(notes))


def _size(given: Description) -> int:
    named = {qubit for coupler in given.couplers for qubit in coupler} | set(given.coordinates)
    if not named and not given.num_qubits:
        raise InputError("It lists no couplers.")
    size = given.num_qubits or max(named) + 1
    check_limit("qubits", size, f"The chip has {size:,} qubits")
    count = len(given.couplers)
    check_limit(
        "qubits",
        count / _MOST_COUPLERS_PER_QUBIT,
        f"The chip has {count:,} couplers, over {_MOST_COUPLERS_PER_QUBIT} for each qubit allowed",
    )
    if named and 0 not in named and (given.num_qubits is None or max(named) == size):
        raise InputError(
            "There is no qubit 0, so the numbering may start at 1. Number the qubits from 0, or give "
            "num_qubits if qubit 0 really has no coupler."
        )
    if named and max(named) >= size:
        raise InputError(f"Qubit {max(named)} is not on a chip of {size} qubits, counted from 0.")
    return size


def _couplers(given: Description, notes: list[str]) -> tuple[tuple[Coupler, ...], bool, tuple[Coupler, ...]]:
    """Each pair once, whether the order of any counts, and if so the pairs that run both ways."""
    first_listed: dict[Coupler, Coupler] = {}
    for a, b in given.couplers:
        if a == b:
            raise InputError(f"Qubit {a} is coupled to itself.")
        first_listed.setdefault(undirected((a, b)), (a, b))
    listed = set(given.couplers)
    two_way = {undirected((a, b)) for a, b in listed if (b, a) in listed}
    two_way |= set(map(undirected, given.two_way_couplers))
    if strays := two_way - set(first_listed):
        raise InputError(
            "two_way_couplers lists qubits {} and {}, which have no coupler.".format(*min(strays))
        )
    directed = given.directed and not 0 < len(two_way) == len(first_listed)
    if len(first_listed) < len(given.couplers):
        notes.append("Couplers that the chip's file lists twice, or both ways round, were counted once.")
    return tuple(first_listed.values()), directed, tuple(sorted(two_way)) if directed else ()


def _frequencies(given: Description, size: int) -> tuple[float, ...]:
    if given.frequencies_ghz and set(given.frequencies_ghz) != set(range(size)):
        raise InputError(f"frequencies_ghz needs one frequency for each of the {size} qubits.")
    return tuple(ghz for _, ghz in sorted(given.frequencies_ghz.items()))


def _gates(given: Description, notes: list[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    for names, known in ((given.one_qubit_gates, ONE_QUBIT_GATES), (given.two_qubit_gates, TWO_QUBIT_GATES)):
        if unknown := [name for name in names or () if name not in known]:
            raise InputError(f"{quoted(unknown[0])} is not such a gate. Choose from {', '.join(known)}.")
    one_qubit = given.one_qubit_gates or [name for name in given.basis_gates if name in ONE_QUBIT_GATES]
    two_qubit = given.two_qubit_gates
    if two_qubit is None:
        two_qubit = [name for name in given.basis_gates if name in TWO_QUBIT_GATES] or None
    if unused := set(given.basis_gates) - {
        *ONE_QUBIT_GATES,
        *TWO_QUBIT_GATES,
        "id",
        "measure",
        "reset",
        "delay",
    }:
        notes.append(f"The chip's gate {quoted(min(unused))} is unknown, and was not used.")
    gates = (
        tuple(dict.fromkeys(one_qubit or Device.one_qubit_gates)),
        tuple(dict.fromkeys(Device.two_qubit_gates if two_qubit is None else two_qubit)),
    )
    if not one_qubit or two_qubit is None:
        notes.append(f"The chip's native gates were taken to be {', '.join(gates[0] + gates[1])}.")
    return gates


def _note_default_times(times: Timing, notes: list[str]) -> None:
    labels = {"t1q_ns": "one-qubit gates", "t2q_ns": "two-qubit gates", "measure_ns": "measurement"}
    if missing := [
        f"{label} {format_ns(getattr(GRID_TIMING, field))}"
        for field, label in labels.items()
        if getattr(times, field) is None
    ]:
        notes.append(
            f"The chip's file lacks times, so these apply unless you set others: {', '.join(missing)}."
        )


def _check_coherence(given: Description) -> None:
    for what, us in (("T1", given.t1_us), ("T2", given.t2_us)):
        if us is not None and not 1e-3 <= us <= _LONGEST_COHERENCE_US:
            raise InputError(f"{what} must be from 1 ns to 10,000 s, not {us:g} µs.")
    if given.t1_us and given.t2_us and given.t2_us > 2 * given.t1_us:
        raise InputError(f"T2 ({given.t2_us:g} µs) cannot be more than twice T1 ({given.t1_us:g} µs).")


def _own_times(
    given: Description, size: int, one_qubit: tuple[str, ...], two_qubit: tuple[str, ...]
) -> tuple[tuple[str, tuple[int, ...], float], ...]:
    """An entry named "*" stands for each driven native gate of its width."""
    times = []
    for name, qubits, ns in given.gate_ns:
        if len(qubits) not in (1, 2) or max(qubits) >= size:
            raise InputError(
                f"gate_ns gives {quoted(name)} a time on qubits {quoted(qubits)}, which the chip lacks."
            )
        every = (
            [gate for gate in one_qubit if gate not in ("rz", "u1", "p")] if len(qubits) == 1 else two_qubit
        )
        checked = check_time(f"The time of {quoted(name)} on qubit {qubits[0]}", ns)
        times += [(gate, qubits, checked) for gate in (every if name == "*" else [name])]
    return tuple(times)


def _coordinates(
    given: Description, size: int, couplers: tuple[Coupler, ...], notes: list[str], keeps_scale: bool
) -> tuple[tuple[float, float], ...]:
    if not given.coordinates:
        return lay_out(size, couplers)
    if missing := set(range(size)) - set(given.coordinates):
        problem = f"gives no coordinates for qubit {min(missing)}"
    elif len(set(given.coordinates.values())) < size:
        problem = "puts two qubits in the same place"
    else:
        places = tuple(given.coordinates[qubit] for qubit in range(size))
        return places if keeps_scale else normalised(places)
    notes.append(f"The chip's file {problem}, so the chip was laid out from its couplers.")
    return lay_out(size, couplers)
