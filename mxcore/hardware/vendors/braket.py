"""Amazon Braket's device capabilities, which is `device.properties.json()`. Times are in seconds."""

import re
from typing import Annotated, Any

from pydantic import Field

from mxcore.hardware.vendors import rigetti
from mxcore.hardware.vendors.records import Count, Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.units import parse_ns

KIND = "Amazon Braket's device capabilities"
# prx is a pulse of any angle and phase: Qiskit's r, or rx between the virtual rz that set its phase.
_QISKIT_NAMES = {
    "prx": ("r", "rx", "rz"), "cc_prx": (), "measure_ff": (), "i": (), "v": ("sx",), "vi": ("sxdg",),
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
    standardized: _ByQubit = _ByQubit.read({})
    pulse: _PulseRecord = _PulseRecord()


def recognises(document: dict[str, Any]) -> bool:
    return isinstance(document.get("paradigm"), dict)


def read(document: dict[str, Any]) -> StatedChip:
    capabilities = _Capabilities.read(document)
    paradigm, provider = capabilities.paradigm, capabilities.provider
    chip = rigetti.read(provider.specs) if rigetti.recognises(provider.specs) else StatedChip(KIND)
    chip.kind = KIND
    _take_gates(chip, [name.lower() for name in paradigm.gates])
    sources = capabilities.standardized, provider.properties, _ByQubit.read(provider.specs)
    coherence = next(filter(None, (source.qubits() for source in sources)), {})
    chip.qubits.update(coherence)
    _take_couplers(chip, paradigm)
    if not coherence and provider.timing:
        coherence = dict.fromkeys(chip.qubits, _Coherence.read(provider.timing))
    for qubit, times in coherence.items():
        for time, stated in ((times.T1, chip.t1_us), (times.T2, chip.t2_us)):
            if time is not None:
                stated[qubit] = _ns(time) / 1000
    chip.settings |= {
        _CHIP_TIMES[key]: _ns(time) for key, time in provider.timing.items() if key in _CHIP_TIMES
    }
    for name, frame in capabilities.pulse.frames.items():
        if _DRIVE_FRAME.search(name) and len(frame.qubits) == 1 and frame.qubits[0] in chip.qubits:
            chip.frequencies_ghz[frame.qubits[0]] = round(frame.frequency / 1e9, 9)
    return chip


def _take_gates(chip: StatedChip, names: list[str]) -> None:
    if names:
        chip.gates = {gate for name in names for gate in _QISKIT_NAMES.get(name, (name,))}
    if "prx" in names:
        chip.notes.append("prx is one pulse of any angle and phase, so rz was taken to be virtual.")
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
        chip.pairs |= {(b, a) for a, b in chip.pairs}
    elif not chip.pairs:
        chip.pairs = pairs
    elif pairs:  # Rigetti's own section lists what was built, and this graph what is on offer
        chip.dead_pairs |= {(a, b) for a, b in chip.pairs if (a, b) not in pairs and (b, a) not in pairs}
    if len(chip.qubits) != paradigm.qubit_count:
        chip.notes.append(
            f"The file counts {paradigm.qubit_count:,} qubits; the {len(chip.qubits):,} it names were used."
        )


def _ns(time: _TimeRecord | float) -> float:
    return parse_ns(f"{time.value} {time.unit}" if isinstance(time, _TimeRecord) else f"{time} s", "A time")
