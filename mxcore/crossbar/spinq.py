"""SpinQ's integrated strategy (Paraskevopoulos et al., 2023): route, share pulses, then split conflicts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import tau
from typing import NamedTuple

from mxcore.crossbar.blocks import diagonal_step, step_aside, visit
from mxcore.crossbar.gates import GateList
from mxcore.crossbar.lattice import Lattice, Occupancy, Site, diagonal_distance
from mxcore.crossbar.operations import Cycle, Pulse
from mxcore.crossbar.rules import first_violation
from mxcore.crossbar.schedule import Schedule

_ANGLE_STEPS = round(tau / 1e-9)


class _SharedPulse(NamedTuple):
    pulse: Pulse
    targets: list[int]


def schedule_spinq(circuit: GateList, lattice: Lattice) -> Schedule:
    starts = lattice.homes[: circuit.num_qubits]
    layout = Occupancy(lattice, starts)
    cycles: list[Cycle] = []
    for slot in _first_pass(circuit, Occupancy(lattice, starts)):
        if isinstance(slot, _SharedPulse):
            cycles += _second_pass(layout, slot)
        else:
            cycles += slot
            for cycle in slot:
                layout.play(cycle)
    return Schedule(lattice, starts, tuple(cycles))


def _first_pass(circuit: GateList, layout: Occupancy) -> list[_SharedPulse | Sequence[Cycle]]:
    """One slot per block, except that equal rotations in one parity share a slot, conflicts or not."""
    slots: list[_SharedPulse | Sequence[Cycle]] = []
    last = [-1] * circuit.num_qubits
    pulses: dict[tuple[str, int, int], list[tuple[int, _SharedPulse]]] = defaultdict(list)
    known_angles: set[int] = set()

    def append(block: Sequence[Cycle], *qubits: int) -> None:
        for qubit in qubits:
            last[qubit] = len(slots)
        slots.append(block)

    for name, qubits, angle in circuit.native_gates():
        qubit = qubits[0]
        if name == "rz":
            append(step_aside(layout, [qubit], angle), qubit)
        elif name == "sqswap":
            goal = layout.sites[qubits[1]]
            while diagonal_distance(layout.sites[qubit], goal) > 1:
                target = _next_site(layout, qubit, goal)
                append(diagonal_step(layout, qubit, target), qubit, layout.occupant.get(target, qubit))
                layout.step(qubit, target)
            append(visit(layout, qubit, qubits[1]), *qubits)
        else:
            alike = pulses[name, _angle_key(angle, known_angles), layout.parity(qubit)]
            index = bisect_right(alike, last[qubit], key=lambda entry: entry[0])
            if index == len(alike):
                shared = _SharedPulse(Pulse(name[1], angle, layout.parity(qubit)), [])
                alike.append((len(slots), shared))
                slots.append(shared)
            last[qubit], shared = alike[index]
            shared.targets.append(qubit)
    return slots


def _next_site(layout: Occupancy, qubit: int, goal: Site) -> Site:
    """One step towards the goal in each coordinate; where they are level, up unless that is the rim."""
    x, y = (
        here - 1 if there < here or here + 1 == layout.lattice.side else here + 1
        for here, there in zip(layout.sites[qubit], goal, strict=True)
    )
    return x, y


def _angle_key(angle: float, known: set[int]) -> int:
    """Equal for angles within about 1e-9 modulo 2π, even if they round apart."""
    key = round(angle % tau / tau * _ANGLE_STEPS)
    for near in (key, key - 1, key + 1):
        if near % _ANGLE_STEPS in known:
            return near % _ANGLE_STEPS
    known.add(key % _ANGLE_STEPS)
    return key % _ANGLE_STEPS


def _second_pass(layout: Occupancy, slot: _SharedPulse) -> Iterator[Cycle]:
    """Pulse, move a batch out, undo the pulse on the rest, move back; until no target is left."""
    axis, angle, parity, _ = slot.pulse
    waiting = sorted(slot.targets)
    while waiting:
        batch = _legal_batch(layout, waiting)
        out, back = step_aside(layout, batch)
        yield (Pulse(axis, angle, parity, len(batch)),)
        yield out
        yield (Pulse(axis, -angle, parity, len(batch)),)
        yield back
        waiting = sorted(set(waiting).difference(batch))


def _legal_batch(layout: Occupancy, qubits: list[int]) -> list[int]:
    def legal(batch: list[int]) -> bool:
        return len(batch) == 1 or first_violation(layout, step_aside(layout, batch)[0]) is None

    if legal(qubits):  # the whole can be legal when a part is not
        return qubits
    kept: list[int] = []
    for qubit in qubits:
        if legal([*kept, qubit]):
            kept.append(qubit)
    return kept
