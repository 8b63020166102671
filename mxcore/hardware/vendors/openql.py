"""OpenQL's platform JSON: a chip, and in its waveform generators a grouping."""

import re
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.hardware.native_gates import ONE_QUBIT_GATES, TWO_QUBIT_GATES
from mxcore.hardware.timing import check_time
from mxcore.hardware.vendors.records import Count, Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip

KIND = "an OpenQL platform"
SHARED_PULSE_NOTE = (
    "OpenQL lets like gates on one waveform generator share a pulse and run at once; "
    "here a line drives one qubit at a time."
)
_QISKIT_NAMES = {
    "i": "id", "x90": "sx", "rx90": "sx", "xm90": "sxdg", "mx90": "sxdg", "mrx90": "sxdg", "rxm90": "sxdg",
    "rx180": "x", "ry180": "y", "hadamard": "h", "sdag": "sdg", "tdag": "tdg", "cnot": "cx",
    "measz": "measure", "measure_z": "measure", "prepz": "reset", "prep_z": "reset",
}  # fmt: skip
_STRING_OR_COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|//[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)


class _HardwareSettings(Record):
    qubit_number: Count
    cycle_time: float | None = None


class _QubitPosition(Record):
    id: Qubit
    x: float | None = None
    y: float | None = None


class _DirectedEdge(Record):
    src: Qubit
    dst: Qubit


class _Topology(Record):
    connectivity: str | None = None
    qubits: list[_QubitPosition] = []
    edges: list[_DirectedEdge] | None = None


class _Instruction(Record):
    duration: float | None = None
    duration_cycles: float | None = None


class _Generators(Record):
    connection_map: dict[str, list[Qubit]] = {}


class _Instrument(Record):
    name: str = ""
    qubit: list[Qubit] = []


class _InstrumentConfig(Record):
    predicate: dict[str, Any] = {}
    instruments: list[_Instrument] = []


class _Resource(Record):
    config: _InstrumentConfig = _InstrumentConfig()


class _Resources(Record):
    qwgs: _Generators = _Generators()
    resources: dict[str, _Resource] = {}
    """The newer form, in which a generator is an instrument for gates of the type "mw"."""


class _Platform(Record):
    hardware_settings: _HardwareSettings
    topology: _Topology = _Topology()
    instructions: dict[str, _Instruction] = {}
    resources: _Resources = _Resources()


def without_comments(text: str) -> str:
    """Plain JSON on the same lines, if this is a platform file; any other text as it is."""
    if '"hardware_settings"' not in text:
        return text
    return _STRING_OR_COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)


def recognises(document: dict[str, Any]) -> bool:
    return "hardware_settings" in document


def read(document: dict[str, Any]) -> StatedChip:
    platform = _Platform.read(document)
    chip, topology = StatedChip(KIND), platform.topology
    chip.count_from_zero(platform.hardware_settings.qubit_number)
    chip.settings |= {"num_qubits": len(chip.qubits), "dt_ns": platform.hardware_settings.cycle_time}
    if topology.connectivity == "full" or topology.edges is None:
        chip.couple_all()
        chip.pairs |= {(b, a) for a, b in chip.pairs}
        chip.notes.append("The platform restricts no pairs, so every two qubits were taken to be coupled.")
    else:
        chip.pairs = {(edge.src, edge.dst) for edge in topology.edges}
    chip.coordinates = {
        at.id: (at.x, at.y) for at in topology.qubits if at.x is not None and at.y is not None
    }
    _take_instructions(chip, platform)
    if _generators(platform):
        chip.notes.append(f"{SHARED_PULSE_NOTE} Give the same file as the grouping to use its generators.")
    return chip


def waveform_generators(document: dict[str, Any]) -> dict[str, list[int]]:
    if generators := _generators(_Platform.read(document)):
        return generators
    raise InputError('It is an OpenQL platform with no waveform generators ("qwgs"), so it has no grouping.')


def _generators(platform: _Platform) -> dict[str, list[int]]:
    configs = [resource.config for resource in platform.resources.resources.values()]
    drives = [
        each
        for config in configs
        if config.predicate.get("type") in ("mw", ["mw"])
        for each in config.instruments
    ]
    names = [each.name for each in drives]
    if not all(names) or len(set(names)) < len(names):
        names = [str(line) for line in range(len(drives))]
    return platform.resources.qwgs.connection_map or {
        name: each.qubit for name, each in zip(names, drives, strict=True)
    }


def _take_instructions(chip: StatedChip, platform: _Platform) -> None:
    everywhere: dict[str, float] = {}
    for title, instruction in platform.instructions.items():
        name, *operands = re.findall(r"[^\s,]+", title.lower()) or [""]
        gate = _QISKIT_NAMES.get(name, name)
        chip.gates.add(gate)
        if (ns := _duration_ns(title, instruction, platform.hardware_settings.cycle_time)) is None:
            continue
        if not operands:
            everywhere.setdefault(gate, ns)
        elif all(re.fullmatch(r"q\d{1,9}", operand) for operand in operands):
            chip.gate_ns[gate, tuple(int(operand[1:]) for operand in operands)] = ns
    # These hide drive pulses around their cz, which must show if they are to wait for a line.
    if "cz" in chip.gates and (composite := chip.gates & {"cx", "swap"}):
        chip.gates -= composite
        chip.notes.append(
            f"The platform's {' and '.join(sorted(composite))} were built from cz and drive pulses."
        )
    if "rz" not in chip.gates and not chip.gates.isdisjoint(ONE_QUBIT_GATES):
        chip.gates.add("rz")
        chip.notes.append("The platform has no rz; a virtual one was added, so that any circuit compiles.")
    elif everywhere.get("rz"):
        chip.notes.append(
            f"The platform's rz takes {everywhere['rz']:g} ns; here it is virtual unless set as driven."
        )
    for gate in chip.gates.intersection(everywhere, (*ONE_QUBIT_GATES, *TWO_QUBIT_GATES, "measure", "reset")):
        sites = chip.pairs if gate in TWO_QUBIT_GATES else [(qubit,) for qubit in chip.qubits]
        chip.gate_ns = {(gate, site): everywhere[gate] for site in sites} | chip.gate_ns
    if pulse := everywhere.get("x") or everywhere.get("sx"):
        chip.settings["t1q_ns"] = pulse


def _duration_ns(title: str, instruction: _Instruction, cycle_ns: float | None) -> float | None:
    ns = instruction.duration
    if ns is None and instruction.duration_cycles is not None:
        ns = instruction.duration_cycles * (cycle_ns or 1)
    return None if ns is None else check_time(f"The duration of {quoted(title)}", ns)
