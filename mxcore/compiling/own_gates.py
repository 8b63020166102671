"""Rewrites a circuit for the `uniform_chip` in the gates and angles that each qubit and coupler has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, reduce
from math import pi, remainder, tau
from typing import NamedTuple

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.synthesis import OneQubitEulerDecomposer

from mxcore.circuits.interpreting import refusing_failures
from mxcore.circuits.table import GateTable, Kind, Operation
from mxcore.compiling.angle_bounds import free_z_rotation, within_angle_bounds
from mxcore.compiling.cz_equivalents import (
    Bounds,
    Step,
    cz_made_of,
    in_cz_gates,
    matrix_of,
    on_qubits,
    usual_angles,
)
from mxcore.compiling.uniform_chip import fixed_angle_gates, one_qubit_basis, uniform_chip
from mxcore.errors import InputError
from mxcore.hardware.device import Device
from mxcore.hardware.native_gates import SYMMETRIC_GATES

_Gate = tuple[str, tuple[float, ...]]
_EULER = OneQubitEulerDecomposer("U")
_NEGLIGIBLE = 1e-9
_MOST_REPEATS = 16


class _PendingRotation(NamedTuple):
    """Still to be written in its qubit's gates."""

    angles: tuple[float, float, float]
    """Those of u."""
    like: Operation
    """Its qubit, and the conditions under which it stands."""


def in_own_gates(table: GateTable, device: Device, placed: bool = True, merges: bool = True) -> GateTable:
    """It does the same up to a global phase. Until it is `placed`, only the fixed angles count.

    If it `merges`, the rotations that this adds are joined with their neighbours.
    """
    if uniform_chip(device) is device or not (placed or fixed_angle_gates(device)):
        return table
    rewriter = _GateRewriter(device, placed)
    for kind, operation in zip(table.kind.tolist(), table, strict=True):
        if kind > Kind.TWO_QUBIT or operation.name == "id":
            rewriter.keep(operation)
        else:
            rewriter.add(operation, alone=bool(operation.conditions) or not merges)
    return GateTable.build(table.num_qubits, table.num_clbits, rewriter.finish())


class _GateRewriter:
    def __init__(self, device: Device, placed: bool) -> None:
        self._device, self._absent = device, set(device.absent_gates if placed else ())
        self._pairs = set(device.gate_pairs()) if placed else None
        self._native = {*device.one_qubit_gates, *device.two_qubit_gates}
        self._runs: dict[int, list[Operation | np.ndarray]] = defaultdict(list)
        """By qubit, its latest one-qubit gates. A matrix is one that the qubit does not have."""
        self._out: list[Operation | _PendingRotation] = []

    def keep(self, operation: Operation) -> None:
        self._close_runs(operation.qubits)
        self._out.append(operation)

    def add(self, gate: Operation, alone: bool) -> None:
        if alone:
            self._close_runs(gate.qubits)
        is_offered = self._offers(gate.name, gate.qubits)
        if len(gate.qubits) == 1:
            self._runs[gate.qubits[0]].append(gate if is_offered else matrix_of(gate.name, gate.params))
        else:
            for step in [gate] if is_offered else self._rebuilt(gate):
                if isinstance(step, Operation):
                    self._close_runs(gate.qubits, gate if alone else None)
                    self._out.append(gate._replace(name=step.name, qubits=step.qubits, params=step.params))
                elif not np.allclose(step[1], step[1][0, 0] * np.eye(2), rtol=0, atol=_NEGLIGIBLE):
                    self._runs[step[0]].append(step[1])
        if alone:
            self._close_runs(gate.qubits, gate)

    def finish(self) -> Iterator[Operation]:
        self._close_runs(list(self._runs))
        own = cache(
            lambda site: tuple(name for name in self._device.one_qubit_gates if self._offers(name, site))
        )
        wanted = defaultdict(set)
        for each in self._out:
            if isinstance(each, _PendingRotation):
                wanted[own(each.like.qubits)].add(each.angles)
        written = {
            gates: _written(sorted(angles), replace(self._device, one_qubit_gates=gates))
            for gates, angles in wanted.items()
        }
        for each in self._out:
            if isinstance(each, _PendingRotation):
                for name, params in written[own(each.like.qubits)][each.angles]:
                    yield each.like._replace(name=name, params=params)
            else:
                yield each

    def _offers(self, name: str, qubits: Sequence[int]) -> bool:
        site = tuple(qubits)
        is_coupled = len(site) == 1 or self._pairs is None or site in self._pairs
        return is_coupled and name in self._native and (name, site) not in self._absent

    def _close_runs(self, qubits: Sequence[int], under: Operation | None = None) -> None:
        for qubit in qubits:
            run = self._runs.pop(qubit, [])
            kept = [gate for gate in run if isinstance(gate, Operation)]
            if len(kept) == len(run):
                self._out += kept
                continue
            matrices = (
                matrix_of(each.name, each.params) if isinstance(each, Operation) else each for each in run
            )
            angles = _EULER.angles(reduce(lambda earlier, later: later @ earlier, matrices))
            self._out.append(_PendingRotation(angles, (under or Operation("", ()))._replace(qubits=(qubit,))))

    def _rebuilt(self, gate: Operation) -> Iterator[Step]:
        pair = tuple(gate.qubits)
        if gate.name in SYMMETRIC_GATES and self._offers(gate.name, pair[::-1]):
            yield gate._replace(qubits=pair[::-1])
            return
        ways = [
            list(on_qubits(steps, order))
            for order in (pair, pair[::-1])
            for name in self._device.two_qubit_gates
            if self._offers(name, order) and (steps := cz_made_of(name, _bounds(self._device, name)))
        ]
        if not ways:
            own = [
                name
                for name in self._device.two_qubit_gates
                if self._offers(name, pair) or self._offers(name, pair[::-1])
            ]
            raise InputError(
                f"{gate.name} cannot be made of {' or '.join(own)} at the angles that the chip allows."
            )
        cz = min(ways, key=len)
        for step in on_qubits(in_cz_gates(gate.name, tuple(gate.params)), pair):
            yield from cz if isinstance(step, Operation) else [step]


def _bounds(device: Device, name: str) -> Bounds:
    return tuple((position, low, high) for gate, position, low, high in device.angle_bounds if gate == name)


def _written(rotations: list[tuple[float, float, float]], device: Device) -> dict[tuple, list[_Gate]]:
    """All go through the transpiler at once, on one qubit with barriers between them."""
    uniform, strung = uniform_chip(device), QuantumCircuit(1)
    for angles in rotations:
        strung.u(*angles, 0)
        strung.barrier()
    with refusing_failures(
        f"A rotation cannot be made of {', '.join(device.one_qubit_gates)} on {device.name}"
    ):
        strung = transpile(strung, basis_gates=one_qubit_basis(uniform), optimization_level=1)
    made = (
        {"sx": _quarter_turn(device)}
        if "sx" in set(uniform.one_qubit_gates) - set(device.one_qubit_gates)
        else {}
    )
    runs: list[list[_Gate]] = [[]]
    for step in within_angle_bounds(strung, uniform).data:
        if step.name == "barrier":
            runs.append([])
        else:
            runs[-1] += made.get(step.name, [(step.name, tuple(map(float, step.params)))])
    return {
        angles: _turns_joined(run, free_z_rotation(device))
        for angles, run in zip(rotations, runs, strict=False)
    }


def _quarter_turn(device: Device) -> list[_Gate]:
    """sx, as pulses of a fixed angle between two z rotations."""
    pulses = [name for name in device.one_qubit_gates if name in fixed_angle_gates(device)]
    if turn := free_z_rotation(device):
        for count in range(1, _MOST_REPEATS + 1):
            for name in pulses:
                for angles in usual_angles(name, _bounds(device, name)):
                    tilt, last, first = _EULER.angles(np.linalg.matrix_power(matrix_of(name, angles), count))
                    if abs(tilt - pi / 2) < _NEGLIGIBLE:  # sx is u(π/2, −π/2, π/2)
                        return [
                            (turn, (pi / 2 - first,)),
                            *[(name, angles)] * count,
                            (turn, (-pi / 2 - last,)),
                        ]
    raise InputError(
        f"{device.name} takes {' and '.join(pulses)} at a fixed angle only. To make any rotation of that, "
        "mxcore needs an angle that divides π/2, and an rz of any angle."
    )


def _turns_joined(run: list[_Gate], turn: str | None) -> list[_Gate]:
    joined: list[_Gate] = []
    for name, angles in run:
        if name == turn:
            earlier = joined.pop()[1][0] if joined and joined[-1][0] == turn else 0
            angles = (remainder(earlier + angles[0], tau),)
        if name != turn or abs(angles[0]) > _NEGLIGIBLE:
            joined.append((name, angles))
    return joined
