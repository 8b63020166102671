"""The chip specification of quilc, Rigetti's compiler, which pyQuil also writes. Gate times are in ns."""

from collections.abc import Iterator
from math import isclose, pi, remainder, tau
from typing import Any

from pydantic import AliasChoices, Field

from mxcore.errors import InputError, quoted
from mxcore.hardware.calibration import Site
from mxcore.hardware.stated_calibration import error_of_fidelity
from mxcore.hardware.timing import check_time
from mxcore.hardware.vendors.records import Link, Qubit, Record
from mxcore.hardware.vendors.rigetti import XY_NOTE, take_figures
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.settings import check_limit

KIND = "quilc's architecture"
# By operator and angle, which is None for any or none. Up to a phase, RX at a fixed angle is sx or x.
_QISKIT_NAMES = {
    ("RZ", None): "rz", ("RX", None): "rx", ("RX", 0.5): "sx", ("RX", -0.5): "sxdg", ("RX", 1): "x",
    ("RX", 0): "id", ("I", None): "id", ("CNOT", None): "cx", ("CPHASE", None): "cp", ("CPHASE", 1): "cz",
    ("XY", None): "iswap", ("XY", 1): "iswap", ("PISWAP", None): "iswap", ("PISWAP", 1): "iswap",
}  # fmt: skip
_FAILED_MEASUREMENT = -1
_WILDCARDS = ("_", "WILDCARD")
_HALVES = ("rz", "sx", "x", "measure")
"""What a qubit has unless it lists its gates."""


class _QuilOperator(Record):
    operator: str
    parameters: list[float | str] = []
    arguments: list[int | str] = []
    duration: float | None = None
    fidelity: Any = None


class _Component(Record):
    dead: bool = False
    type: str | list[str] = []
    gates: list[_QuilOperator] = []

    def unread(self, parent: str = "") -> Iterator[str]:
        """Its other keys are figures, which are named as they are taken."""
        return (key for gate in self.gates for key in gate.unread("gates/"))


class _Layer(Record):
    qubits: dict[Qubit, _Component] = Field({}, validation_alias=AliasChoices("1Q", "qubits"))
    links: dict[Link, _Component] = Field({}, validation_alias=AliasChoices("2Q", "edges"))


class _ChipIdentity(Record):
    name: str | None = None


class _QuilcChip(Record):
    isa: _Layer
    specs: _Layer = _Layer.read({})
    metadata: _ChipIdentity = Field(_ChipIdentity(), validation_alias=AliasChoices("metadata", "id"))


def recognises(document: dict[str, Any]) -> bool:
    layer = document.get("isa", document)
    if not isinstance(layer, dict):
        return False
    is_pyquil = layer.keys() == {"qubits", "edges"} and all(isinstance(each, dict) for each in layer.values())
    return is_pyquil or any(isinstance(layer.get(key), dict) for key in ("1Q", "2Q"))


def read(document: dict[str, Any]) -> StatedChip:
    stated = _QuilcChip.read(document if "isa" in document else {"isa": document})
    isa = stated.isa
    if not isa.qubits:
        raise InputError('It lists no qubits under "1Q".')
    check_limit("qubits", len(isa.qubits), f"The chip has {len(isa.qubits):,} qubits")
    chip = StatedChip(KIND, stated.metadata.name, set(isa.qubits), unread=list(stated.unread()))
    # To quilc, a qubit that "1Q" leaves out is dead.
    chip.dead_qubits = {qubit for link in isa.links for qubit in link} - chip.qubits
    chip.dead_qubits |= {qubit for qubit, component in isa.qubits.items() if component.dead}
    chip.qubits |= chip.dead_qubits
    for qubit, component in isa.qubits.items():
        if not component.dead:
            _take_gates(chip, (qubit,), component.gates, _HALVES)
    for link, component in isa.links.items():
        if component.dead:
            chip.pairs.add(link)
            chip.dead_pairs.add(link)
        else:
            types = [component.type] if isinstance(component.type, str) else component.type
            operators = component.gates or [_QuilOperator(operator=name) for name in types]
            _take_gates(chip, link, operators, ("cz",))
    if chip.sites.get("sxdg", set()) <= chip.sites.get("sx", set()):
        chip.gates.discard("sxdg")  # sx between two rz is as quick
    for layer in (isa, stated.specs):
        on_qubits = (((qubit,), each) for qubit, each in layer.qubits.items() if qubit in chip.qubits)
        for site, component in (*on_qubits, *layer.links.items()):
            figures = (component.model_extra or {}).items()
            take_figures(chip, site, {name: each for name, each in figures if each != _FAILED_MEASUREMENT})
    return chip


def _take_gates(chip: StatedChip, site: Site, operators: list[_QuilOperator], usual: tuple[str, ...]) -> None:
    for each in operators or [_QuilOperator(operator="_")]:
        name = each.operator.upper()
        ns = None if each.duration is None else check_time(f"The duration of {quoted(name)}", each.duration)
        # Numbers fix the order of the qubits, and wildcards leave it open.
        orders = [site, site[::-1]]
        orders = [order for order in orders if list(order) == each.arguments] or orders
        for gate in usual if name in _WILDCARDS else [_gate_name(name, each.parameters)]:
            for order in orders:
                chip.offer(gate, order, None if gate == "rz" and name in _WILDCARDS else ns)
                if each.fidelity is not None:
                    chip.errors[gate, order] = error_of_fidelity(gate, order, each.fidelity)
        if name in ("XY", "PISWAP") and XY_NOTE not in chip.notes:
            chip.notes.append(XY_NOTE)


def _gate_name(operator: str, parameters: list[float | str]) -> str:
    if not parameters or isinstance(parameters[0], str):
        return _QISKIT_NAMES.get((operator, None), operator.lower())
    turns = remainder(parameters[0], tau) / pi
    nearest = next((each for each in (0, 0.5, -0.5, 1, -1) if isclose(turns, each, abs_tol=1e-4)), turns)
    return _QISKIT_NAMES.get((operator, 1 if nearest == -1 else nearest), f"{operator}({parameters[0]:g})")
