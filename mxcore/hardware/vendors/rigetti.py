"""Rigetti's instruction set architecture, from Quantum Cloud Services. It has no gate times."""

from typing import Any

from mxcore.hardware.device import undirected
from mxcore.hardware.vendors.records import Qubit, Record
from mxcore.hardware.vendors.stated import StatedChip

KIND = "Rigetti's instruction set architecture"
RX_NOTE = "rx was taken to be one pulse at any angle, though Rigetti calibrates only multiples of π/2."
XY_NOTE = "The chip's XY gate was used only at the angle that makes it an iswap."
_QISKIT_NAMES = {"i": "id", "cphase": "cp", "xy": "iswap", "cnot": "cx"}


class _Characteristic(Record):
    name: str
    value: float | None = None
    node_ids: list[Qubit] = []


class _Site(Record):
    node_ids: list[Qubit]
    characteristics: list[_Characteristic] = []


class _NativeOperation(Record):
    name: str
    sites: list[_Site] = []


class _QubitNode(Record):
    node_id: Qubit


class _Edge(Record):
    node_ids: tuple[Qubit, Qubit]


class _Architecture(Record):
    nodes: list[_QubitNode] = []
    edges: list[_Edge]


class _InstructionSet(Record):
    name: str | None = None
    architecture: _Architecture
    instructions: list[_NativeOperation] = []
    benchmarks: list[_NativeOperation] = []


def recognises(document: dict[str, Any]) -> bool:
    architecture = document.get("architecture")
    return isinstance(architecture, dict) and ("edges" in architecture or "nodes" in architecture)


def read(document: dict[str, Any]) -> StatedChip:
    isa = _InstructionSet.read(document)
    chip = StatedChip(KIND, isa.name, {node.node_id for node in isa.architecture.nodes})
    chip.pairs = {undirected(edge.node_ids) for edge in isa.architecture.edges}
    for instruction in isa.instructions:
        for site in instruction.sites:
            gate = _QISKIT_NAMES.get(instruction.name.lower(), instruction.name.lower())
            chip.sites.setdefault(gate, set()).add(tuple(sorted(site.node_ids)))
    chip.gates = set(chip.sites)
    # The architecture is what was built, and the instructions' sites are what works.
    if "rx" in chip.gates:
        chip.notes.append(RX_NOTE)
    if on_couplers := [where for where in chip.sites.values() if where & chip.pairs]:
        chip.dead_pairs = chip.pairs.difference(*on_couplers)
    if any(instruction.name.lower() == "xy" and instruction.sites for instruction in isa.instructions):
        chip.notes.append(XY_NOTE)
    chip.unread = list(isa.unread())
    for site in (site for operation in (*isa.benchmarks, *isa.instructions) for site in operation.sites):
        for figure in site.characteristics:
            qubits = figure.node_ids or site.node_ids
            if figure.name in ("T1", "T2") and figure.value and len(qubits) == 1:
                (chip.t1_us if figure.name == "T1" else chip.t2_us)[qubits[0]] = figure.value * 1e6
            else:
                chip.unread.append(figure.name)
    return chip
