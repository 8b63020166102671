"""IQM's quantum architecture: the static one, the dynamic one of a calibration, or the older of both."""

from typing import Any

from pydantic import AliasChoices, Field

from mxcore.errors import InputError, quoted
from mxcore.hardware.description import titled_field
from mxcore.hardware.vendors.records import Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip

KIND = "IQM's quantum architecture"
PRX_GATES = ("r", "rx", "rz")
"""prx is a pulse of any angle and phase: Qiskit's r, or rx between the virtual rz that set its phase."""
PRX_NOTE = "prx is one pulse of any angle and phase, so rz was taken to be virtual."
_QISKIT_NAMES = {"prx": PRX_GATES, "phased_rx": PRX_GATES, "measurement": ("measure",)}
_ITS_OWN_KEYS = {"name", "qubits", "connectivity", "gates"}
_TELLING_KEYS = {"computational_resonators", "dut_label", "qubit_connectivity", "calibration_set_id"}


class _Implementation(Record):
    loci: list[list[Qubit]] = []


class _ImplementedGate(Record):
    implementations: dict[str, _Implementation] = {}


class _QuantumArchitecture(Record):
    name: str | None = Field(None, validation_alias=AliasChoices("dut_label", "name"))
    qubits: list[Qubit]
    computational_resonators: list[str] = []
    connectivity: list[tuple[Qubit, Qubit]] = Field(
        [], validation_alias=AliasChoices("connectivity", "qubit_connectivity")
    )
    gates: dict[str, _ImplementedGate] = {}
    operations: dict[str, list[list[Qubit]]] | list[str] = {}


def recognises(document: dict[str, Any]) -> bool:
    """Not if it was extended by hand with keys of our own format, whose reader honours those."""
    inner = document.get("quantum_architecture", document)
    if not isinstance(inner, dict) or "qubits" not in inner or _TELLING_KEYS.isdisjoint(inner):
        return False
    return not any(titled_field(key)[0] for key in inner.keys() - _ITS_OWN_KEYS)


def read(document: dict[str, Any]) -> StatedChip:
    document = document.get("quantum_architecture", document)
    _refuse_resonators(document)
    architecture = _QuantumArchitecture.read(document)
    chip = StatedChip(KIND, architecture.name, set(architecture.qubits), set(architecture.connectivity))
    loci = {
        name: [locus for each in gate.implementations.values() for locus in each.loci]
        for name, gate in architecture.gates.items()
    }
    if isinstance(architecture.operations, dict):
        loci |= architecture.operations
    for name, sites in loci.items():
        for gate in _QISKIT_NAMES.get(name, (name,)):
            for site in sites:
                chip.offer(gate, tuple(site))
    chip.gates |= {gate for name in architecture.operations for gate in _QISKIT_NAMES.get(name, (name,))}
    if not chip.gates:
        chip.gates = {*PRX_GATES, "cz"}
        chip.notes.append("A static architecture names no gates; they were taken to be IQM's prx and cz.")
    if "r" in chip.gates:
        chip.notes.append(PRX_NOTE)
    if strays := {qubit for pair in chip.pairs for qubit in pair} - chip.qubits:
        raise InputError(f"Qubit {min(strays)} is coupled, but is not among the chip's qubits.")
    chip.unread = list(architecture.unread())
    return chip


def _refuse_resonators(document: dict[str, Any]) -> None:
    """The older form lists them among the qubits."""
    qubits = document["qubits"] if isinstance(document["qubits"], list) else []
    listed = [name for name in map(str, qubits) if name.upper().startswith(("COMP", "CR"))]
    if resonators := document.get("computational_resonators") or listed:
        raise InputError(
            f"Its qubits interact through computational resonators ({quoted(resonators)}) by MOVE gates, "
            "which mxcore does not model."
        )
