"""The two Qiskit stages: translate to native gates, then route onto the couplers."""

from qiskit import QuantumCircuit, transpile
from qiskit.transpiler import CouplingMap

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.flattening import flatten
from mxcore.circuits.sources import Loaded, check_fits
from mxcore.hardware.device import Device


def translate(circuit: QuantumCircuit, device: Device, level: int, seed: int) -> QuantumCircuit:
    """In the chip's native gates, as if all qubits were coupled."""
    return transpile(circuit, basis_gates=_basis(device), optimization_level=level, seed_transpiler=seed)


def translate_and_route(name: str, loaded: Loaded, device: Device, level: int, seed: int) -> Circuit:
    check_fits(name, loaded.circuit.num_qubits, device)
    translated = translate(loaded.circuit, device, level, seed)
    # Translating may drop swaps and relabel the qubits after them.
    width = loaded.circuit.num_qubits
    relabelled = translated.layout.final_index_layout() if translated.layout else range(width)
    translated._layout = None
    routed = transpile(
        translated,
        basis_gates=_basis(device),
        coupling_map=_coupling_map(device),
        optimization_level=level,
        seed_transpiler=seed,
    )
    usable = device.usable_qubits
    starts = routed.layout.initial_index_layout(filter_ancillas=True) if routed.layout else range(width)
    ends = routed.layout.final_index_layout() if routed.layout else range(width)
    return Circuit(
        name,
        device,
        flatten(routed, dt_ns=device.dt_ns, onto=usable, width=device.num_qubits),
        flatten(translated, dt_ns=device.dt_ns),
        loaded.notes,
        tuple(usable[qubit] for qubit in starts),
        tuple(usable[ends[qubit]] for qubit in relabelled),
    )


def _basis(device: Device) -> list[str]:
    return [*device.one_qubit_gates, *device.two_qubit_gates, "measure", "reset", "delay", "if_else"]


def _coupling_map(device: Device) -> CouplingMap:
    """The usable piece of the chip, renumbered from 0."""
    index = {qubit: position for position, qubit in enumerate(device.usable_qubits)}
    coupling = CouplingMap([(index[a], index[b]) for a, b in device.live_couplers if a in index])
    if not coupling.size():
        coupling.add_physical_qubit(0)
    if not device.directed:
        coupling.make_symmetric()
    return coupling
