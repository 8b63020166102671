"""Amazon Braket's device capabilities, which is `device.properties.json()`. Times are in seconds."""

import re
from typing import Annotated, Any

from pydantic import Field

from mxcore.hardware.timing import check_time
from mxcore.hardware.vendors import iqm, rigetti
from mxcore.hardware.vendors.records import Count, Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.units import parse_ns

KIND = "Amazon Braket's device capabilities"
_QISKIT_NAMES = {
    "prx": iqm.PRX_GATES, "cc_prx": (), "measure_ff": (), "i": (), "v": ("sx",), "vi": ("sxdg",),
    "cnot": ("cx",), "cphaseshift": ("cp",), "xy": ("iswap",), "xx": ("rxx",), "yy": ("ryy",), "zz": ("rzz",),
}  # fmt: skip
_DRIVE_FRAME = re.compile(r"(charge_tx|rf_frame|drive)$")
_CHIP_TIMES = {"1Q": "t1q_ns", "2Q": "t2q_ns", "readout": "measure_ns", "reset": "reset_ns"}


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


class _Coherence(Record):
    T1: _TimeRecord | float | None = None
    T2: _TimeRecord | float | None = None


class _ByQubit(Record):
    """Each provider, and the standardised section, has its own key for this."""

    standardized: dict[Qubit, _Coherence] = Field({}, alias="oneQubitProperties")
    iqm: dict[Qubit, _Coherence] = Field({}, alias="one_qubit")
    aspen: dict[Qubit, _Coherence] = Field({}, alias="1Q")

    def qubits(self) -> dict[int, _Coherence]:
        return self.standardized or self.iqm or self.aspen


class _Standardized(_ByQubit, _Coherence):
    """Its third version states times for the whole chip."""

    t1q_ns: _TimeRecord | None = Field(None, alias="singleQubitGateDuration")
    t2q_ns: _TimeRecord | None = Field(None, alias="twoQubitGateDuration")
    measure_ns: _TimeRecord | None = Field(None, alias="readoutDuration")
    reset_ns: _TimeRecord | None = Field(None, alias="activeResetDuration")


class _Provider(Record):
    properties: _ByQubit = _ByQubit.read({})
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
    specs = _ByQubit.read(provider.specs)
    sources = [source.qubits() for source in (capabilities.standardized, provider.properties, specs)]
    chip.qubits.update(next(filter(None, sources), {}))
    _take_couplers(chip, paradigm)
    for_all = capabilities.standardized, _Coherence.read(provider.timing)
    sources += [dict.fromkeys(chip.qubits, times) for times in for_all]
    for name, stated in (("T1", chip.t1_us), ("T2", chip.t2_us)):
        figures = (
            {q: time for q, each in source.items() if (time := getattr(each, name))} for source in sources
        )
        stated |= {qubit: _ns(time) / 1000 for qubit, time in next(filter(None, figures), {}).items()}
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
