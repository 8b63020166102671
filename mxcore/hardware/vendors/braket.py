"""Amazon Braket's device capabilities, which is `device.properties.json()`. Times are in seconds."""

import re
from typing import Annotated, Any

from pydantic import AliasChoices, Field

from mxcore.hardware.stated_calibration import error_of_fidelity
from mxcore.hardware.timing import check_time
from mxcore.hardware.vendors import iqm, rigetti
from mxcore.hardware.vendors.records import Count, Link, Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.text import located
from mxcore.units import parse_ns

KIND = "Amazon Braket's device capabilities"
_QISKIT_NAMES = {
    "prx": iqm.PRX_GATES, "cc_prx": (), "measure_ff": (), "i": (), "v": ("sx",), "vi": ("sxdg",),
    "cnot": ("cx",), "cphaseshift": ("cp",), "xy": ("iswap",), "xx": ("rxx",), "yy": ("ryy",), "zz": ("rzz",),
}  # fmt: skip
_DRIVE_FRAME = re.compile(r"(charge_tx|rf_frame|drive)$")
_CHIP_TIMES = {"1Q": "t1q_ns", "2Q": "t2q_ns", "readout": "measure_ns", "reset": "reset_ns"}
_CHIP_ERRORS = {"1Q": "error_1q", "2Q": "error_2q", "spam": "error_measure"}
# Of two benchmarks for one gate, the later counts.
_GATE_OF_BENCHMARK = {
    "RANDOMIZED_BENCHMARKING": "*",
    "SIMULTANEOUS_RANDOMIZED_BENCHMARKING": "*",
    "READOUT": "measure",
}


class _Connectivity(Record):
    fully_connected: bool = Field(False, alias="fullyConnected")
    graph: dict[Qubit, list[Qubit]] = Field({}, alias="connectivityGraph")


class _Paradigm(Record):
    connectivity: _Connectivity
    qubit_count: Annotated[Count, Field(alias="qubitCount")]
    gates: list[str] = Field([], alias="nativeGateSet")


class _TimeRecord(Record):
    value: float
    unit: str = "s"


class _FidelityType(Record):
    name: str = "RANDOMIZED_BENCHMARKING"


class _Direction(Record):
    control: Qubit
    target: Qubit


class _Fidelity(Record):
    fidelity: Any = None
    benchmark: _FidelityType = Field(_FidelityType(), alias="fidelityType")
    gate: str = Field("*", alias="gateName")
    direction: _Direction | None = None


class _Coherence(Record):
    T1: _TimeRecord | float | None = None
    T2: _TimeRecord | float | None = None


class _StandardQubit(_Coherence):
    fidelities: list[_Fidelity] = Field([], alias="oneQubitFidelity")


class _StandardCoupler(Record):
    fidelities: list[_Fidelity] = Field([], alias="twoQubitGateFidelity")


class _ProvidersFigures(Record):
    """Each provider has its own keys for these."""

    qubits: dict[Qubit, dict[str, Any]] = Field({}, validation_alias=AliasChoices("one_qubit", "1Q"))
    couplers: dict[Link, dict[str, Any]] = Field({}, validation_alias=AliasChoices("two_qubit", "2Q"))


class _Standardized(_Coherence):
    """Its third version states times and fidelities for the whole chip."""

    qubits: dict[Qubit, _StandardQubit] = Field({}, alias="oneQubitProperties")
    couplers: dict[Link, _StandardCoupler] = Field({}, alias="twoQubitProperties")
    error_1q: list[_Fidelity] = Field([], alias="singleQubitFidelity")
    error_2q: list[_Fidelity] = Field([], alias="twoQubitGateFidelity")
    error_measure: list[_Fidelity] = Field([], alias="readoutFidelity")
    t1q_ns: _TimeRecord | None = Field(None, alias="singleQubitGateDuration")
    t2q_ns: _TimeRecord | None = Field(None, alias="twoQubitGateDuration")
    measure_ns: _TimeRecord | None = Field(None, alias="readoutDuration")
    reset_ns: _TimeRecord | None = Field(None, alias="activeResetDuration")


class _Provider(Record):
    properties: _ProvidersFigures = _ProvidersFigures.read({})
    fidelity: dict[str, dict[str, Any]] = {}
    specs: dict[str, Any] = {}
    timing: dict[str, float] = {}


class _Frame(Record):
    frequency: float = 0
    qubits: list[Qubit] = Field([], alias="qubitMappings")


class _PulseRecord(Record):
    frames: dict[str, _Frame] = {}


class _Capabilities(Record):
    paradigm: _Paradigm
    provider: _Provider = _Provider()
    standardized: _Standardized = _Standardized.read({})
    pulse: _PulseRecord = _PulseRecord()


def recognises(document: dict[str, Any]) -> bool:
    return isinstance(document.get("paradigm"), dict)


def read(document: dict[str, Any]) -> StatedChip:
    capabilities = _Capabilities.read(document)
    paradigm, provider = capabilities.paradigm, capabilities.provider
    chip = rigetti.read(provider.specs) if rigetti.recognises(provider.specs) else StatedChip(KIND)
    chip.kind = KIND
    _take_gates(chip, [name.lower() for name in paradigm.gates])
    specs = _ProvidersFigures.read(provider.specs)
    chip.qubits.update(capabilities.standardized.qubits or provider.properties.qubits or specs.qubits)
    _take_couplers(chip, paradigm)
    for figures in (specs, provider.properties):
        for qubit in chip.qubits.intersection(figures.qubits):
            rigetti.take_figures(chip, (qubit,), figures.qubits[qubit])
        for pair, of_coupler in figures.couplers.items():
            rigetti.take_figures(chip, pair, of_coupler)
    _take_standardized(chip, capabilities.standardized)
    _take_figures_for_all(chip, capabilities.standardized, provider)
    for key, field in _CHIP_TIMES.items():
        if (time := getattr(capabilities.standardized, field) or provider.timing.get(key)) is not None:
            chip.settings[field] = check_time(f"The {key} time", _ns(time))
    chip.unread += [
        *capabilities.unread(),
        *(() if rigetti.recognises(provider.specs) else specs.unread("specs/")),
    ]
    chip.unread += [f"timing/{key}" for key in provider.timing if key not in (*_CHIP_TIMES, "T1", "T2")]
    for name, frame in capabilities.pulse.frames.items():
        if _DRIVE_FRAME.search(name) and len(frame.qubits) == 1 and frame.qubits[0] in chip.qubits:
            chip.frequencies_ghz[frame.qubits[0]] = round(frame.frequency / 1e9, 9)
    return chip


def _take_standardized(chip: StatedChip, stated: _Standardized) -> None:
    """It wins over the provider's own section."""
    for name, times in (("T1", chip.t1_us), ("T2", chip.t2_us)):
        for qubit, figures in stated.qubits.items():
            if time := getattr(figures, name):
                with located(f"The {name} of qubit {qubit}"):
                    times[qubit] = _ns(time) / 1000
    for qubit, figures in stated.qubits.items():
        by_benchmark = {each.benchmark.name: each.fidelity for each in figures.fidelities}
        chip.unread += [name for name in by_benchmark if name not in _GATE_OF_BENCHMARK]
        for benchmark, gate in _GATE_OF_BENCHMARK.items():
            if (fidelity := by_benchmark.get(benchmark)) is not None:
                chip.errors[gate, (qubit,)] = error_of_fidelity(gate, (qubit,), fidelity)
    for pair, coupler in stated.couplers.items():
        for each in (each for each in coupler.fidelities if each.fidelity is not None):
            site = (each.direction.control, each.direction.target) if each.direction else pair
            for gate in _QISKIT_NAMES.get(each.gate.lower(), (each.gate.lower(),)):
                chip.errors[gate, site] = error_of_fidelity(gate, site, each.fidelity)
                if not each.direction:
                    chip.errors.pop((gate, site[::-1]), None)


def _take_figures_for_all(chip: StatedChip, stated: _Standardized, provider: _Provider) -> None:
    for name, times in (("T1", chip.t1_us), ("T2", chip.t2_us)):
        if not times and (time := getattr(stated, name) or provider.timing.get(name)):
            times |= dict.fromkeys(chip.qubits, _ns(time) / 1000)
    for key, field in _CHIP_ERRORS.items():
        listed = [each.fidelity for each in getattr(stated, field)]
        if (fidelity := listed[0] if listed else provider.fidelity.get(key, {}).get("mean")) is not None:
            chip.settings[field] = error_of_fidelity(key, (), fidelity)


def _take_gates(chip: StatedChip, names: list[str]) -> None:
    if names:
        chip.gates = {gate for name in names for gate in _QISKIT_NAMES.get(name, (name,))}
    if "prx" in names:
        chip.notes.append(iqm.PRX_NOTE)
    if "xy" in names and rigetti.XY_NOTE not in chip.notes:
        chip.notes.append(rigetti.XY_NOTE)


def _take_couplers(chip: StatedChip, paradigm: _Paradigm) -> None:
    graph = paradigm.connectivity.graph
    pairs = {(qubit, other) for qubit, others in graph.items() for other in others}
    chip.qubits.update(graph, *pairs)
    if paradigm.connectivity.fully_connected:
        if not chip.qubits:
            chip.count_from_zero(paradigm.qubit_count)
        chip.couple_all()
    elif not chip.pairs:
        chip.pairs = pairs
    elif pairs:  # Rigetti's own section lists what was built, and this graph what is on offer
        chip.dead_pairs |= {(a, b) for a, b in chip.pairs if (a, b) not in pairs and (b, a) not in pairs}
    if len(chip.qubits) != paradigm.qubit_count:
        chip.notes.append(
            f"The file counts {paradigm.qubit_count:,} qubits; the {len(chip.qubits):,} it names were used."
        )


def _ns(time: _TimeRecord | float) -> float:
    return parse_ns(
        f"{time.value} {time.unit}" if isinstance(time, _TimeRecord) else str(time), "A time", "s"
    )
