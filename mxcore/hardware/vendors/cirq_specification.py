"""Google's device specification for Cirq: a protocol buffer, as text or as JSON. Times are in ps."""

import re
from collections.abc import Iterable
from math import pi
from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict
from pydantic.alias_generators import to_camel, to_snake

from mxcore.errors import InputError, quoted
from mxcore.hardware.timing import check_time
from mxcore.hardware.vendors.records import Record
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.settings import check_limit

KIND = "Cirq's device specification"
REPEATED_FIELDS = ("valid_qubits", "valid_targets", "valid_gates", "valid_gate_sets", "targets", "ids")
GridSite = tuple[int, int]
"""A row and a column."""
_ANY_PULSE = ("r", "rx", "ry", "rz")
# The names of the deprecated gate sets are among these.
_QISKIT_NAMES = {
    "phased_xz": _ANY_PULSE, "xy": _ANY_PULSE, "xyz": _ANY_PULSE, "xy_pi": ("x", "y"), "xy_half_pi": ("sx",),
    "virtual_zpow": ("rz",), "z": ("rz",), "cz_pow_gate": ("cp", "cz"), "meas": ("measure",),
    "wait": ("delay",),
}  # fmt: skip
_HALF_ISWAPS = {
    "sqrt_iswap": -pi / 2,
    "sqrt_iswap_inv": pi / 2,
    "fsim_pi_4": pi / 2,
    "inv_fsim_pi_4": -pi / 2,
}
"""Their angles as an xx_plus_yy."""


def _grid_site(name: Any) -> GridSite:
    if not (found := re.fullmatch(r"q?(-?\d{1,9})_(-?\d{1,9})", str(name).strip())):
        raise InputError(f"{quoted(name)} is not a grid qubit, such as 3_4.")
    return int(found[1]), int(found[2])


_GridQubit = Annotated[GridSite, BeforeValidator(_grid_site)]


class _Message(Record):
    model_config = ConfigDict(alias_generator=to_camel, populate_by_name=True)


class _TargetQubits(_Message):
    ids: list[_GridQubit] = []


class _TargetSet(_Message):
    name: str = ""
    target_ordering: str | int = ""
    targets: list[_TargetQubits] = []


class _GateSpecification(_Message):
    """A gate set's entries have an id. The others are named by their one further key."""

    id: str = ""
    gate_duration_picos: float = 0


class _NamedGateSet(_Message):
    valid_gates: list[_GateSpecification] = []


class _Specification(_Message):
    valid_qubits: list[_GridQubit] = []
    valid_targets: list[_TargetSet] = []
    valid_gates: list[_GateSpecification] = []
    valid_gate_sets: list[_NamedGateSet] = []


def is_text_form(text: str) -> bool:
    return re.search(r"\bvalid_(?:qubits\s*+:|(?:targets|gates|gate_sets)\s*+:?\s*+[{<\[])", text) is not None


def recognises(document: dict[str, Any]) -> bool:
    return any(key in document for name in REPEATED_FIELDS[:4] for key in (name, to_camel(name)))


def read(document: dict[str, Any]) -> StatedChip:
    specification = _Specification.read(document)
    pairs = [
        (target.ids[0], target.ids[1])
        for each in specification.valid_targets
        if str(each.target_ordering) not in ("SUBSET_PERMUTATION", "3")
        for target in each.targets
        if len(target.ids) == 2
    ]
    chip = grid_chip(KIND, specification.valid_qubits, pairs)
    named = [(to_snake(key), gate) for gate in specification.valid_gates for key in gate.model_extra or ()]
    older = [(gate.id, gate) for each in specification.valid_gate_sets for gate in each.valid_gates]
    take_gates(chip, ((name, gate.gate_duration_picos) for name, gate in named or older))
    chip.unread = list(specification.model_copy(update={"valid_gates": []}).unread())
    return chip


def grid_chip(kind: str, sites: list[GridSite], pairs: list[tuple[GridSite, GridSite]]) -> StatedChip:
    """With no `sites`, the qubits are those of the pairs."""
    coupled = {site for pair in pairs for site in pair}
    if sites and (strays := coupled - set(sites)):
        raise InputError("Qubit {}_{} is coupled, but is not among the chip's qubits.".format(*min(strays)))
    ordered = sorted({*sites, *coupled})
    if not ordered:
        raise InputError("It lists no qubits.")
    check_limit("qubits", len(ordered), f"The chip has {len(ordered):,} qubits")
    number = {site: qubit for qubit, site in enumerate(ordered)}
    chip = StatedChip(kind, qubits=set(number.values()))
    chip.pairs = {(number[a], number[b]) for pair in pairs for a, b in (pair, pair[::-1])}
    chip.coordinates = {qubit: (column, row) for (row, column), qubit in number.items()}
    chip.notes.append("Its qubits were counted from 0, row by row, starting at {}_{}.".format(*ordered[0]))
    return chip


def take_gates(chip: StatedChip, gates: Iterable[tuple[str, float]]) -> None:
    """From each gate's name in a specification, and its time in ps, which is 0 where none is stated."""
    for name, ps in gates:
        names = _QISKIT_NAMES.get(name, (name,))
        if name in _HALF_ISWAPS and not chip.angle_bounds:
            names, angle = ("xx_plus_yy",), _HALF_ISWAPS[name]
            chip.angle_bounds = [("xx_plus_yy", 0, angle, angle), ("xx_plus_yy", 1, 0, 0)]
        chip.gates.update(names)
        if ns := check_time(f"The time of {quoted(name)}", ps / 1000):
            chip.everywhere_ns = {gate: ns for gate in names if gate != "rz"} | chip.everywhere_ns
