"""IBM's props_*.json, which is `backend.properties()`: times, errors, coherence and faults."""

from itertools import chain
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.hardware.timing import check_time
from mxcore.hardware.vendors.ibm_configuration import RZZ_BOUNDS
from mxcore.hardware.vendors.records import Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.text import located
from mxcore.units import parse_ns

KIND = "IBM's properties"
FRACTIONAL_GATES = frozenset(("rx", "rzz"))
_GHZ_PER_UNIT = {"ghz": 1, "mhz": 1e-3, "khz": 1e-6, "hz": 1e-9}
_USED_FIGURES = (
    "operational", "gate_length", "gate_error", "T1", "T2", "readout_length", "readout_error", "frequency",
    "anharmonicity",
)  # fmt: skip


class _Figure(Record):
    name: str
    unit: str = ""
    value: Any = None


class _CalibratedGate(Record):
    gate: str
    qubits: list[Qubit]
    parameters: list[_Figure] = []


class _Properties(Record):
    backend_name: str | None = None
    qubits: list[list[_Figure]]
    gates: list[_CalibratedGate]


def recognises(document: dict[str, Any]) -> bool:
    gates = document.get("gates")
    has_gates = isinstance(gates, list) and any(isinstance(gate, dict) and "gate" in gate for gate in gates)
    return "qubits" in document and (has_gates or "last_update_date" in document)


def read(document: dict[str, Any]) -> StatedChip:
    properties = _Properties.read(document)
    chip = StatedChip(KIND, properties.backend_name, angle_bounds=[RZZ_BOUNDS])
    chip.count_from_zero(len(properties.qubits))
    for gate in properties.gates:
        figures, qubits = _by_name(gate.parameters), tuple(gate.qubits)
        if strays := set(qubits) - chip.qubits:
            raise InputError(
                f"{quoted(gate.gate)} acts on qubit {min(strays)}, which the file does not list."
            )
        chip.gates.add(gate.gate)
        if len(qubits) == 2:
            chip.pairs.add(qubits)
            chip.sites.setdefault(gate.gate, set()).add(qubits)
        if not _is_operational(figures):
            chip.not_operational.add((gate.gate, qubits))
            continue
        if "gate_error" in figures:
            chip.errors[gate.gate, qubits] = figures["gate_error"].value
        if "gate_length" in figures:
            chip.gate_ns[gate.gate, qubits] = check_time(
                f"The time of {quoted(gate.gate)}", _ns(figures["gate_length"])
            )
    working = {
        site
        for gate, sites in chip.sites.items()
        for site in sites
        if (gate, site) not in chip.not_operational
    }
    chip.dead_pairs = {pair for pair in chip.pairs if pair not in working}
    for qubit, listed in enumerate(properties.qubits):
        with located(f"Qubit {qubit}"):
            _take_qubit(chip, qubit, _by_name(listed))
    if (chip.name or "").startswith("ibm") and "cz" in chip.gates:  # IBM's cz is made by a tunable coupler
        chip.settings["tunable"] = "couplers"
    every = chain(*properties.qubits, *(gate.parameters for gate in properties.gates))
    chip.unread = [
        *(figure.name for figure in every if figure.name not in _USED_FIGURES),
        *properties.unread(),
    ]
    return chip


def without_fractional_gates(chip: StatedChip) -> StatedChip:
    """IBM calibrates rx and rzz beside the basis gates, but a backend offers them only on request."""
    optional = chip.gates & FRACTIONAL_GATES
    if optional and "sx" in chip.gates and not chip.gates.isdisjoint(("cz", "cx", "ecr")):
        chip.gates -= optional
        chip.notes.append(f"IBM's optional fractional gates ({', '.join(sorted(optional))}) were not used.")
    return chip


def _take_qubit(chip: StatedChip, qubit: int, figures: dict[str, _Figure]) -> None:
    if not _is_operational(figures):
        chip.dead_qubits.add(qubit)
    for name, stated in (("T1", chip.t1_us), ("T2", chip.t2_us)):
        if name in figures:
            stated[qubit] = _ns(figures[name], "us") / 1000
    if "readout_error" in figures:
        chip.errors["measure", (qubit,)] = figures["readout_error"].value
    if "readout_length" in figures:
        chip.gate_ns["measure", (qubit,)] = check_time("The readout length", _ns(figures["readout_length"]))
    if frequency := figures.get("frequency"):
        chip.frequencies_ghz[qubit] = _ghz(frequency, least=0)
    if anharmonicity := figures.get("anharmonicity"):
        chip.anharmonicity_mhz[qubit] = round(1000 * _ghz(anharmonicity, least=-1e15), 6)


def _ghz(figure: _Figure, least: float) -> float:
    scale = _GHZ_PER_UNIT.get(figure.unit.lower() or "ghz")
    if scale is None or type(figure.value) not in (int, float) or not least <= figure.value < 1e15:
        raise InputError(f"{figure.name}: {quoted(f'{figure.value} {figure.unit}')} is not a frequency.")
    return round(figure.value * scale, 9)


def _by_name(figures: list[_Figure]) -> dict[str, _Figure]:
    return {figure.name: figure for figure in figures if figure.value is not None}


def _is_operational(figures: dict[str, _Figure]) -> bool:
    return "operational" not in figures or bool(figures["operational"].value)


def _ns(figure: _Figure, usual_unit: str = "ns") -> float:
    return parse_ns(f"{figure.value} {figure.unit}", figure.name, usual_unit)
