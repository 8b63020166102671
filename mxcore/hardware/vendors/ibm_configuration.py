"""IBM's conf_*.json, which is `backend.configuration()`: couplers, gates and the clock, but no gate times."""

import math
from dataclasses import replace
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.hardware.description import titled_field
from mxcore.hardware.device import undirected
from mxcore.hardware.qubit_labels import listed_couplers
from mxcore.hardware.vendors.records import Count, Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.units import parse_number

KIND = "an IBM configuration"
_ITS_OWN_KEYS = {"backend_name", "n_qubits", "basis_gates", "gates", "coupling_map", "coords", "dt"}
_SHORTEST_DT_NS = 1e-6  # anything below is in seconds, as a few old files have it
RZZ_BOUNDS = ("rzz", 0, 0.0, math.pi / 2)  # no file states them; qiskit-ibm-runtime gives them to every rzz
# The qubits of all IBM's families have fixed frequencies.
_TUNABLE = dict.fromkeys(("egret", "heron", "flamingo", "nighthawk", "loon"), "couplers") | dict.fromkeys(
    ("canary", "falcon", "hummingbird", "eagle", "osprey", "condor"), "none"
)


class _Hamiltonian(Record):
    vars: dict[str, Any] = {}


class _ConfiguredGate(Record):
    name: str
    coupling_map: list[list[Qubit]] = []


class _TimingConstraints(Record):
    pulse_alignment: Count = 1
    acquire_alignment: Count = 1


class _Configuration(Record):
    backend_name: str | None = None
    n_qubits: Count
    basis_gates: list[str] = []
    coupling_map: list[tuple[Qubit, Qubit]] | None = None
    gates: list[_ConfiguredGate] = []
    coords: list[tuple[float, float]] = []
    dt: float | None = None
    timing_constraints: _TimingConstraints = _TimingConstraints()
    hamiltonian: _Hamiltonian = _Hamiltonian()
    processor_type: Any = None


def recognises(document: dict[str, Any]) -> bool:
    """Not if it was extended by hand with keys of our own format, whose reader honours those."""
    is_ibm = {"n_qubits", "coupling_map"} <= document.keys() and {
        "backend_name",
        "basis_gates",
    } & document.keys()
    gates = document.get("gates")
    if isinstance(gates, list) and any(isinstance(gate, str) for gate in gates):
        return False
    return bool(is_ibm) and not any(titled_field(key)[0] for key in document.keys() - _ITS_OWN_KEYS)


def tunable_parts(processor_type: Any) -> str | None:
    """Of {"family": "Heron", "revision": 2}, if we know the family."""
    family = processor_type.get("family") if isinstance(processor_type, dict) else processor_type
    return _TUNABLE.get(str(family).strip().lower().partition(" ")[0])


def read(document: dict[str, Any]) -> StatedChip:
    configuration = _Configuration.read(document)
    chip = StatedChip(KIND, configuration.backend_name, gates=set(map(str.lower, configuration.basis_gates)))
    chip.count_from_zero(configuration.n_qubits)
    chip.settings |= {
        "num_qubits": configuration.n_qubits,
        "tunable": tunable_parts(configuration.processor_type),
    }
    chip.angle_bounds, chip.unread = [RZZ_BOUNDS], list(configuration.unread())
    if configuration.processor_type and not chip.settings["tunable"]:
        chip.unread.append("processor_type")
    if configuration.coupling_map is None:
        chip.couple_all()
    else:
        chip.pairs.update(configuration.coupling_map)
    for gate in configuration.gates:
        if gate.coupling_map and gate.name.lower() in chip.gates:
            chip.sites.setdefault(gate.name.lower(), set()).update(map(tuple, gate.coupling_map))
    chip.coordinates = dict(enumerate(configuration.coords[: configuration.n_qubits]))
    if dt := configuration.dt:
        chip.settings["dt_ns"] = round(dt * 1e9 if dt < _SHORTEST_DT_NS else dt, 12)
        chip.alignment = configuration.timing_constraints.model_dump(
            include=set(_TimingConstraints.model_fields)
        )
    for qubit in chip.qubits:
        if angular := configuration.hamiltonian.vars.get(f"wq{qubit}"):
            angular = parse_number(str(angular), f"wq{qubit}")
            chip.frequencies_ghz[qubit] = round(angular / math.tau, 9)
        if angular := configuration.hamiltonian.vars.get(f"delta{qubit}"):
            chip.anharmonicity_mhz[qubit] = round(
                1000 * parse_number(str(angular), f"delta{qubit}") / math.tau, 6
            )
    return chip


def calibrated(configuration: StatedChip, calibration: StatedChip) -> StatedChip:
    """The chip of a configuration, with the times and faults of its properties or calibration table."""
    if calibration.name and configuration.name and calibration.name != configuration.name:
        raise InputError(
            f"The files are of different chips, {quoted(configuration.name)} and {quoted(calibration.name)}."
        )
    if strays := calibration.qubits ^ configuration.qubits:
        raise InputError(
            f"The configuration has {len(configuration.qubits):,} qubits, "
            f"and only one of the files has qubit {min(strays)}."
        )
    if extra := set(map(undirected, calibration.pairs)) - set(map(undirected, configuration.pairs)):
        raise InputError(
            f"The calibration has couplers that the configuration lacks: {listed_couplers(extra)}."
        )
    # A gate is wherever either file has it. A coupler that the calibration omits has only lost its times.
    omitted = configuration.pairs - calibration.pairs
    sites = {gate: listed | omitted for gate, listed in calibration.sites.items()}
    for gate, listed in configuration.sites.items():
        timed = {site for name, site in calibration.gate_ns if name == gate}
        sites[gate] = listed | timed | calibration.sites.get(gate, set())
    return replace(
        calibration,
        kind=f"{KIND} with {calibration.kind}",
        name=configuration.name,
        pairs=configuration.pairs,
        dead_pairs=configuration.dead_pairs | calibration.dead_pairs,
        gates=configuration.gates or calibration.gates,
        sites=sites,
        coordinates=configuration.coordinates,
        frequencies_ghz=calibration.frequencies_ghz or configuration.frequencies_ghz,
        anharmonicity_mhz=_first_stated(calibration.anharmonicity_mhz, configuration.anharmonicity_mhz),
        alignment=configuration.alignment,
        settings=calibration.settings | {key: each for key, each in configuration.settings.items() if each},
        unread=calibration.unread + configuration.unread,
    )


def _first_stated(*figures: dict[int, float]) -> dict[int, float]:
    """Older properties give 0 for every qubit."""
    return next((each for each in figures if any(each.values())), {})
