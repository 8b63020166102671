"""The chip that our compiler routes on: without its broken gates, as far as the circuit still fits."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import networkx as nx

from mxcore.circuits.circuit import Circuit
from mxcore.hardware.calibration import calibration_of
from mxcore.hardware.device import Coupler, Device, undirected
from mxcore.hardware.native_gates import SUPERPOSING_GATES


def working_chip(device: Device, qubits: int, including: Collection[int] = ()) -> Device:
    """With room for so many qubits, and for those in `including`. A chip with nothing broken is returned.

    While it is too small, it grows by the step that takes in the fewest broken parts and the most qubits.
    """
    broken = calibration_of(device).broken
    if not broken:
        return device
    barred, usable = broken | set(device.absent_gates), set(device.usable_qubits)
    pulses = SUPERPOSING_GATES.intersection(device.one_qubit_gates)
    undriven = {q for q in usable if pulses and all((name, (q,)) in barred for name in pulses)}
    bad_qubits = undriven | {q for q in usable if ("measure", (q,)) in broken or ("reset", (q,)) in broken}
    pairs = [pair for pair in device.gate_pairs() if pair[0] in usable]
    good = {
        undirected(pair) for pair in pairs for name in device.two_qubit_gates if (name, pair) not in barred
    }
    bad_couplers = set(map(undirected, pairs)) - good

    def fits(piece: set[int]) -> bool:
        return len(piece) >= qubits and piece.issuperset(including)

    while True:
        pieces = _pieces(usable - bad_qubits, {*map(undirected, pairs)} - bad_couplers)
        inside = max(
            pieces, key=lambda piece: (len(piece.intersection(including)), len(piece)), default=set()
        )
        if fits(inside) or inside == usable:
            break
        size = {qubit: len(piece) for piece in pieces for qubit in piece}
        steps = [(a, b) for pair in pairs for a, b in (pair, pair[::-1]) if b not in inside and a in inside]
        a, b = min(
            steps or [(qubit, qubit) for qubit in usable],
            key=lambda step: (
                (step[1] in undriven) + (undirected(step) in bad_couplers),
                -size.get(step[1], 0),
                step,
            ),
        )
        bad_qubits.discard(b)
        bad_couplers.discard(undirected((a, b)))
    chip = device.without(set(device.qubits) - inside, bad_couplers)
    # Where another gate can stand in for a broken one, the broken one counts as absent.
    replaceable = {
        (name, site)
        for name, site in broken
        if inside.issuperset(site)
        and (name in device.two_qubit_gates and undirected(site) in good and site in pairs)
        | (name in device.one_qubit_gates and site[0] not in undriven)
    }
    return replace(chip, absent_gates=tuple(sorted({*device.absent_gates, *replaceable})))


def _pieces(qubits: set[int], couplers: set[Coupler]) -> list[set[int]]:
    graph = nx.empty_graph(sorted(qubits))
    graph.add_edges_from(coupler for coupler in couplers if qubits.issuperset(coupler))
    return list(nx.connected_components(graph))


def on_chip(circuit: Circuit, device: Device) -> Circuit:
    """One that was routed on a working chip of `device`. Qubits that were left out stay where they are."""
    if circuit.device.usable_qubits == device.usable_qubits:
        return replace(circuit, device=device)
    taken = set(circuit.initial_layout)
    free = (qubit for qubit in circuit.device.usable_qubits if qubit not in taken)
    end_of = dict(zip(free, circuit.spare_layout, strict=False))
    spare = tuple(end_of.get(qubit, qubit) for qubit in device.usable_qubits if qubit not in taken)
    return replace(circuit, device=device, spare_layout=spare)
