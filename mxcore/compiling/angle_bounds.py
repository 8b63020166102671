"""Rewrites gates whose angles lie outside what the chip has calibrated, such as IBM's rzz from 0 to π/2."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil, pi, tau
from typing import NamedTuple

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import CircuitInstruction, Qubit

from mxcore.circuits.interpreting import STANDARD_GATES, refusing_failures
from mxcore.errors import InputError
from mxcore.hardware.device import Device

_SLACK = 1e-10
_MOST_PIECES = 64


class _Rotation(NamedTuple):
    """A gate whose first angle adds up when it is repeated. Paulis are written a letter for each qubit."""

    period: float
    """Up to a global phase."""
    negated_by: str = ""
    """Before and after the gate, these turn the angle's sign."""
    half_turn: str = ""
    """What an angle of π amounts to, for a gate on two qubits."""


_ROTATIONS = {
    **dict.fromkeys(("rx", "ry", "r"), _Rotation(tau, "z")),
    **dict.fromkeys(("rz", "p", "u1", "cp", "cu1"), _Rotation(tau)),
    **dict.fromkeys(("crx", "cry", "xx_plus_yy", "xx_minus_yy"), _Rotation(2 * tau, "iz")),
    "crz": _Rotation(2 * tau, "ix"),
    "rxx": _Rotation(tau, "zi", "xx"),
    "ryy": _Rotation(tau, "zi", "yy"),
    "rzz": _Rotation(tau, "xi", "zz"),
    "rzx": _Rotation(tau, "iz", "zx"),
}


def within_angle_bounds(circuit: QuantumCircuit, device: Device) -> QuantumCircuit:
    """A circuit in native gates, with every angle within `device.angle_bounds`.

    It does the same up to a global phase, on the same qubits and couplers. Its layout is kept.
    """
    if not device.angle_bounds:
        return circuit
    # Folding a two-qubit gate adds one-qubit gates, which may need folding in turn.
    return _folded(_folded(circuit, device, width=2), device, width=1)


def _folded(block: QuantumCircuit, device: Device, width: int) -> QuantumCircuit:
    bounds: dict[str, dict[int, tuple[float, float]]] = defaultdict(dict)
    for name, position, low, high in device.angle_bounds:
        bounds[name][position] = low, high
    steps: list[CircuitInstruction] = []
    paulis = set()
    for step in block.data:
        if step.is_control_flow():
            bodies = [_folded(body, device, width) for body in step.operation.blocks]
            steps.append(step.replace(operation=step.operation.replace_blocks(bodies)))
        elif step.name in bounds and len(step.qubits) == width:
            for part in _parts(step, bounds[step.name], device):
                if part.name != step.name:
                    paulis.add(len(steps))
                steps.append(part)
        else:
            steps.append(step)
    folded = block.copy_empty_like()
    for step in _merged(steps, paulis, device) if width == 2 else steps:
        folded._append(step)
    return folded


def _parts(
    gate: CircuitInstruction, bounds: dict[int, tuple[float, float]], device: Device
) -> list[CircuitInstruction]:
    angles, rotation = [float(angle) for angle in gate.params], _ROTATIONS.get(gate.name)
    pieces, around, after = 1, "", ""
    for position, (low, high) in bounds.items():
        angle = angles[position]
        if not low - _SLACK <= angle <= high + _SLACK:
            if rotation and position == 0:
                can_negate = len(gate.qubits) == 2 or free_z_rotation(device) is not None
                ways = list(_ways(angle, low, high, rotation, can_negate))
                if ways:
                    pieces, _, _, angle, around, after = min(ways)
            elif position or gate.name not in ("cu", "cu3"):  # their first angle has twice the period
                angle = low + (angle - low + _SLACK) % tau - _SLACK
            if not low - _SLACK <= angle <= high + _SLACK:
                raise InputError(
                    f"{device.name} takes {gate.name} with angles from {low:g} to {high:g} only, "
                    f"and {angles[position]:g} cannot be made of those."
                )
        angles[position] = min(max(angle, low), high)
    piece = _standard(gate.name, gate.qubits, angles)
    flips = _paulis(around, gate.qubits, device)
    return [*flips, *[piece] * pieces, *flips, *_paulis(after, gate.qubits, device)]


def _ways(
    angle: float, low: float, high: float, rotation: _Rotation, can_negate: bool
) -> Iterator[tuple[int, int, float, float, str, str]]:
    """Each as (gates, Paulis that need a pulse, size of the angle, angle of each gate, around, after)."""
    negations = ("", rotation.negated_by) if can_negate else ("",)
    for around, after in product(negations, ("", rotation.half_turn)):
        rest = (angle - pi if after else angle) * (-1 if around else 1)
        pulses = sum(letter in "xy" for letter in 2 * around + after)
        nearest = rest - rotation.period * round((rest - (low + high) / 2) / rotation.period)
        for total in (nearest - rotation.period, nearest, nearest + rotation.period):
            reach = high if total > 0 else low
            pieces = max(1, ceil(total / reach - _SLACK)) if reach * total > 0 else 1
            if pieces <= _MOST_PIECES and low - _SLACK <= total / pieces <= high + _SLACK:
                yield pieces, pulses, abs(total), total / pieces, around, after


def _paulis(letters: str, qubits: Sequence[Qubit], device: Device) -> list[CircuitInstruction]:
    """Beside a one-qubit gate they are native already."""
    if letters and len(qubits) == 1:
        return [_standard(str(free_z_rotation(device)), qubits, [pi])]
    return [
        _standard(letter, [qubit]) for letter, qubit in zip(letters, qubits, strict=False) if letter != "i"
    ]


def free_z_rotation(device: Device) -> str | None:
    unbounded = set(device.one_qubit_gates) - {name for name, *_ in device.angle_bounds}
    return next((name for name in ("rz", "p", "u1") if name in unbounded), None)


def _standard(name: str, qubits: Sequence[Qubit], angles: Sequence[float] = ()) -> CircuitInstruction:
    return CircuitInstruction.from_standard(STANDARD_GATES[name]._standard_gate, qubits, angles)


def _merged(steps: list[CircuitInstruction], paulis: set[int], device: Device) -> list[CircuitInstruction]:
    """Each run of one-qubit gates that holds one of the added `paulis` is made anew, in native gates."""
    open_run: dict[Qubit, list[int]] = {}
    runs = []
    for index, step in enumerate(steps):
        if len(step.qubits) == 1 and step.is_standard_gate() and step.name != "id":
            if step.qubits[0] not in open_run:
                runs.append(open_run.setdefault(step.qubits[0], []))
            open_run[step.qubits[0]].append(index)
        else:
            for qubit in step.qubits:
                open_run.pop(qubit, None)
    runs = [run for run in runs if not paulis.isdisjoint(run)]
    replaced: dict[int, list[CircuitInstruction]] = {index: [] for run in runs for index in run}
    for run, gates in zip(
        runs, _native([[steps[index] for index in run] for run in runs], device), strict=True
    ):
        replaced[run[0]] = [gate.replace(qubits=steps[run[0]].qubits) for gate in gates]
    return [part for index, step in enumerate(steps) for part in replaced.get(index, [step])]


def _native(runs: list[list[CircuitInstruction]], device: Device) -> Iterator[list[CircuitInstruction]]:
    """All go through the transpiler at once, on one qubit with barriers between them."""
    if not runs:
        return
    strung = QuantumCircuit(1)
    for run in runs:
        for gate in run:
            strung._append(gate.replace(qubits=strung.qubits))
        strung.barrier()
    with refusing_failures(f"The circuit cannot be brought within the angle bounds of {device.name}"):
        strung = transpile(strung, basis_gates=list(device.one_qubit_gates), optimization_level=1)
    gates: list[CircuitInstruction] = []
    for step in strung.data:
        if step.name == "barrier":
            yield gates
            gates = []
        else:
            gates.append(step)
