"""The two Qiskit stages: translate to native gates, then route onto the couplers."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from qiskit import QuantumCircuit, generate_preset_pass_manager
from qiskit.transpiler import CouplingMap

from mxcore.circuits.circuit import IDLE, Circuit
from mxcore.circuits.flattening import flatten
from mxcore.circuits.interpreting import refusing_failures
from mxcore.circuits.loaded import Loaded
from mxcore.circuits.placed import ID_NOTE, accept_placed
from mxcore.circuits.sources import check_fits
from mxcore.compiling.angle_bounds import within_angle_bounds
from mxcore.compiling.fewest_pulses import in_fewest_pulses
from mxcore.compiling.narrowing import without_idle_qubits
from mxcore.compiling.own_gates import in_own_gates
from mxcore.compiling.shielding import keeping_verbatim, keeping_waits
from mxcore.compiling.tie_breaking import run_repeatably
from mxcore.compiling.uniform_chip import one_qubit_basis, uniform_chip
from mxcore.errors import InputError
from mxcore.hardware.device import Device

_VERBATIM_NOTE = "Verbatim boxes stay as written, but for gates that the chip lacks, each translated alone."
_IN_PLACE_NOTE = "Because of its verbatim box, the circuit stays on the qubits that it names."
_MOVED_NOTE = (
    "The circuit has a verbatim box, but does not fit this chip on the qubits that it names. "
    "It was placed anew and routed, and then not optimised."
)


def translate(
    circuit: QuantumCircuit,
    device: Device,
    level: int,
    seed: int,
    starts_at_zero: bool = False,
    verbatim: bool = False,
) -> QuantumCircuit:
    """In the chip's native gates, as if all qubits were coupled. The last two arguments are `Loaded`'s."""
    level = min(level, 1) if verbatim else level  # higher ones relabel qubits in place of a swap
    transpile = partial(
        _transpile, device=device, level=level, seed=seed, qubits_initially_zero=starts_at_zero
    )
    with refusing_failures(f"The circuit cannot be translated to the gates of {device.name}"):
        if starts_at_zero:  # a built-in algorithm, whose id gates are no waits
            return transpile(circuit)
        if verbatim:
            return keeping_verbatim(partial(keeping_waits, transpile), circuit, (*_basis(device), "id"))
        return keeping_waits(transpile, circuit)


def translate_and_route(
    name: str, loaded: Loaded, device: Device, level: int, seed: int, starts: Mapping[int, int] | None = None
) -> Circuit:
    """`starts` has the chip's qubit for each one in use, if Qiskit is not to choose."""
    circuit = _for_uniform_chip(name, loaded, uniform_chip(device), level, seed, starts)
    table = translated = in_own_gates(circuit.table, device, merges=not loaded.verbatim)
    if circuit.translated is not circuit.table:
        translated = in_own_gates(circuit.translated, device, placed=False, merges=not loaded.verbatim)
    return replace(circuit, device=device, table=table, translated=translated)


def _for_uniform_chip(
    name: str, loaded: Loaded, device: Device, level: int, seed: int, starts: Mapping[int, int] | None
) -> Circuit:
    circuit, kept = without_idle_qubits(loaded.circuit)
    check_fits(name, len(kept), device)
    notes = loaded.notes
    if loaded.verbatim:
        in_place = translate(loaded.circuit, device, level, seed, verbatim=True)
        with suppress(InputError):
            placed = accept_placed(name, Loaded(in_place, notes), device)
            return replace(placed, notes=(*placed.notes, _VERBATIM_NOTE, _IN_PLACE_NOTE))
        notes += (_VERBATIM_NOTE, _MOVED_NOTE)
    translated = translate(circuit, device, level, seed, loaded.starts_at_zero, loaded.verbatim)
    # Translating may drop swaps and relabel the qubits after them.
    relabelled = translated.layout.final_index_layout() if translated.layout else range(len(kept))
    translated._layout = None
    layout = [device.usable_qubits.index(starts[qubit]) for qubit in kept] if starts else None
    routed = _route(translated, device, level, seed, loaded.verbatim, layout) if kept else translated
    begins = routed.layout.initial_index_layout(filter_ancillas=True) if routed.layout else range(len(kept))
    ends = routed.layout.final_index_layout() if routed.layout else range(len(kept))
    moved = routed.layout.routing_permutation() if routed.layout else range(len(device.usable_qubits))
    if level and kept and not (loaded.is_built_in or loaded.verbatim):
        routed, translated = in_fewest_pulses(routed, device), in_fewest_pulses(translated, device)
    translated_table = flatten(within_angle_bounds(translated, device), dt_ns=device.dt_ns, branch_edges=True)
    if "id" in translated_table.names:
        notes += (ID_NOTE,)
    usable, declared = device.usable_qubits, loaded.circuit.num_qubits
    initial, final, labels = [IDLE] * declared, [IDLE] * declared, [IDLE] * declared
    for qubit, start, label in zip(kept, begins, relabelled, strict=True):
        initial[qubit], final[qubit], labels[qubit] = usable[start], usable[ends[label]], label
    return Circuit(
        name,
        device,
        flatten(within_angle_bounds(routed, device), dt_ns=device.dt_ns, onto=usable, width=device.width),
        translated_table,
        notes + _placement_notes(declared, len(kept), device),
        tuple(initial),
        tuple(final),
        () if loaded.verbatim else tuple(labels),
        tuple(usable[moved[place]] for place in sorted(set(range(len(moved))) - set(begins))),
    )


def _route(
    translated: QuantumCircuit,
    device: Device,
    level: int,
    seed: int,
    verbatim: bool,
    layout: list[int] | None,
) -> QuantumCircuit:
    options: dict[str, Any] = {"level": 1, "optimises": False} if verbatim else {"level": level}
    with refusing_failures(f"The circuit cannot be routed onto {device.name}"):
        transpile = partial(
            _transpile,
            device=device,
            seed=seed,
            coupling_map=_coupling_map(device),
            initial_layout=layout,
            **options,
        )
        return keeping_waits(transpile, translated)


def _transpile(
    circuit: QuantumCircuit, device: Device, level: int, seed: int, optimises: bool = True, **options: Any
) -> QuantumCircuit:
    """What `qiskit.transpile` does, but the same every time."""
    manager = generate_preset_pass_manager(level, basis_gates=_basis(device), seed_transpiler=seed, **options)
    manager.scheduling = None  # it would only unify the units of delays, and fail on a mixture
    if not optimises:
        manager.init = manager.optimization = None
    return run_repeatably(manager, circuit, device)


def _placement_notes(declared: int, used: int, device: Device) -> tuple[str, ...]:
    notes = []
    if used < declared:
        notes.append(f"The circuit uses {used:,} of its {declared:,} qubits; the idle ones were dropped.")
    if (room := len(device.usable_qubits)) < device.num_qubits - len(device.dead_qubits):
        notes.append(f"The chip is in pieces; the circuit was placed on the largest, of {room:,} qubits.")
    return tuple(notes)


def _basis(device: Device) -> list[str]:
    return [*one_qubit_basis(device), *device.two_qubit_gates, "measure", "reset", "delay", "if_else"]


def _coupling_map(device: Device) -> CouplingMap:
    """The usable piece of the chip, renumbered from 0."""
    index = {qubit: position for position, qubit in enumerate(device.usable_qubits)}
    coupling = CouplingMap([(index[a], index[b]) for a, b in device.gate_pairs() if a in index])
    if not coupling.size():
        coupling.add_physical_qubit(0)
    return coupling
