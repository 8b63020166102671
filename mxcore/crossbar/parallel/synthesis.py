"""Turn routed interactions into pulses, shuttles and √SWAPs."""

from collections import Counter
from math import atan2, nan, pi

from mxcore.crossbar.blocks import visit
from mxcore.crossbar.gates import GateList
from mxcore.crossbar.lattice import Lattice, Occupancy
from mxcore.crossbar.operations import Pulse
from mxcore.crossbar.parallel.frames import Frames
from mxcore.crossbar.parallel.optimising import Exchange, Ising, optimise
from mxcore.crossbar.parallel.packing import Packer
from mxcore.crossbar.parallel.placing import place
from mxcore.crossbar.parallel.recipes import CS, CZ, CZ_INVERSE, Recipe
from mxcore.crossbar.parallel.routing import route
from mxcore.crossbar.rotations import (
    TOLERANCE,
    Axis,
    Rotation,
    Z,
    about,
    euler_angles,
    into_plane,
    inverse,
    product,
    turned,
    wrapped,
)
from mxcore.crossbar.schedule import Schedule

_OPEN = nan
"""A phase still to be chosen. It equals no other, so the rules keep other shuttles off its barrier."""


def schedule_parallel(circuit: GateList, lattice: Lattice) -> Schedule:
    programme = optimise(circuit)
    starts = place(programme, lattice)
    packer = Packer(Occupancy(lattice, starts), route(programme.runs, Occupancy(lattice, starts)))
    writer = _Writer(packer)
    firsts = {qubit: own[0][0] for qubit, own in enumerate(programme.runs) if own}
    writer.begin({qubit: gate.axis(qubit) for qubit, gate in firsts.items() if isinstance(gate, Ising)})
    for gate in packer.gates():
        if isinstance(gate, Exchange):
            writer.exchange(gate)
        else:
            writer.ising(gate)
    writer.end(programme.endings)
    return Schedule(lattice, starts, tuple(packer.cycles))


class _Writer:
    def __init__(self, packer: Packer) -> None:
        self._packer = packer
        self._parity = packer.layout.parity
        self._frames = Frames(packer)

    def begin(self, axes: dict[int, Axis]) -> None:
        """Put each qubit's first axis in the xz-plane, where pulses about y can reach and keep it."""
        phases = {qubit: into_plane(axis) for qubit, axis in axes.items()}
        self._frames.rz_layer(phases)
        for qubit, phase in phases.items():
            self._frames.turn(qubit, about(Z, phase))

    def ising(self, gate: Ising) -> None:
        a, b = gate.qubits
        if not wrapped(abs(gate.angle) - pi / 2):
            sign = self._raise(a, gate.axis(a)) * self._raise(b, gate.axis(b))
            self._cook(CZ if sign * gate.angle < 0 else CZ_INVERSE, a, b)
        elif not wrapped(abs(gate.angle) - pi / 4):
            if self._raising(a, gate.axis(a))[1]:
                a, b = b, a  # the second chooses the sign, which is free if it needs a pulse anyway
            sign = self._raise(a, gate.axis(a))
            self._raise(b, gate.axis(b), sign if gate.angle < 0 else -sign)
            self._cook(CS, a, b)
        else:
            self._any_angle(gate)

    def _any_angle(self, gate: Ising) -> None:
        """Between two CZs, a pulse on the target becomes a rotation whose sense the control decides."""
        frames = self._frames

        def pulses(control: int, target: int) -> int:
            needed = self._raising(control, gate.axis(control)), self._levelling(target, gate.axis(target))
            return sum(bool(pulse) for _, pulse in needed)

        control, target = min(gate.qubits, gate.qubits[::-1], key=lambda roles: pulses(*roles))
        sign = self._raise(control, gate.axis(control))
        self._prepare(target, *self._levelling(target, gate.axis(target)))
        self._cook(CZ, control, target)
        x, y, _ = turned(frames.base[target], gate.axis(target))
        frames.settle(target, -atan2(y, x))
        frames.settle(control)
        frames.pulse(self._parity(target), -sign * gate.angle)
        frames.drift[target] = 0.0  # on the target, that pulse is the gate itself
        self._cook(CZ_INVERSE, control, target)

    def exchange(self, gate: Exchange) -> None:
        """√SWAP commutes with turning both qubits alike, so the traveller need only match its host."""
        frames = self._frames
        (traveller, own), (host, hosts) = sorted(
            zip(gate.qubits, gate.frames, strict=True), key=lambda entry: not frames.is_open(entry[0])
        )
        goal = product(frames.settle(host), product(inverse(hosts), own))
        first, tilt, last = min(self._ways(traveller, goal), key=lambda way: way[1] != 0)
        self._prepare(traveller, first, tilt)
        out, sqswap, back = visit(self._packer.layout, traveller, host, last, _OPEN)
        self._packer.add([out, *[sqswap] * gate.count, back])
        frames.turn(traveller, about(Z, last))
        frames.open(traveller, len(self._packer.cycles) - 1)

    def end(self, endings: list[Rotation]) -> None:
        """Give each qubit what it still lacks, as rz, ry, rz. Two quarter turns about x make an rz an ry."""
        frames = self._frames
        ways = [self._ways(qubit, goal) for qubit, goal in enumerate(endings)]
        shared = [0.0, 0.0]
        for parity in (0, 1):
            votes = Counter({0.0: 0})
            votes.update(
                round(w[1], 10) for q, own in enumerate(ways) if self._parity(q) == parity for w in own
            )
            shared[parity] = votes.most_common(1)[0][0]
        firsts, tilts, lasts = {}, {}, {}
        for qubit, own in enumerate(ways):
            rests = [(first, wrapped(tilt - shared[self._parity(qubit)]), last) for first, tilt, last in own]
            firsts[qubit], tilts[qubit], lasts[qubit] = min(rests, key=lambda way: way[1] != 0)
            if frames.is_open(qubit):
                frames.settle(qubit, firsts.pop(qubit))
        frames.rz_layer(firsts)
        for parity in (0, 1):
            served = sum(self._parity(qubit) == parity and not tilt for qubit, tilt in tilts.items())
            frames.pulse(parity, shared[parity], served)
        unfinished = Counter(self._parity(qubit) for qubit, tilt in tilts.items() if tilt)
        for parity, count in unfinished.items():
            self._packer.append((Pulse("x", pi / 2, parity, count),))
        frames.rz_layer(tilts)
        for parity, count in unfinished.items():
            self._packer.append((Pulse("x", -pi / 2, parity, count),))
        frames.rz_layer(lasts)

    def _cook(self, recipe: Recipe, first: int, second: int) -> None:
        """Each qubit travels once at an end of the block, where any rz commutes with it: both stay open."""
        packer, frames = self._packer, self._frames
        frames.open(first, len(packer.cycles))
        for index, phase in enumerate(recipe.between):
            packer.add(visit(packer.layout, first, second, 0.0 if index else _OPEN, phase))
        packer.add(visit(packer.layout, second, first, 0.0, _OPEN))
        frames.open(second, len(packer.cycles) - 1)
        for qubit, leftover in zip((first, second), recipe.leftovers, strict=True):
            frames.turn(qubit, about(Z, leftover))

    def _prepare(self, qubit: int, phase: float, pulse: float) -> None:
        self._frames.settle(qubit, phase)
        self._frames.pulse(self._parity(qubit), pulse)
        self._frames.settle(qubit)

    def _raise(self, qubit: int, axis: Axis, sign: int = 0) -> int:
        """Turn the axis onto z, the given way up or else the cheapest, and say which way that is."""
        self._prepare(qubit, *self._raising(qubit, axis, sign))
        return 1 if turned(self._frames.base[qubit], axis)[2] > 0 else -1

    def _raising(self, qubit: int, axis: Axis, sign: int = 0) -> tuple[float, float]:
        """The phase and the pulse that put the axis on z."""
        now = turned(self._base(qubit), axis)
        ways = []
        for phase in (into_plane(now), into_plane(now) + pi)[: 1 + self._frames.is_open(qubit)]:
            polar = atan2(turned(about(Z, phase), now)[0], now[2]) + self._frames.drift[qubit]
            ways.append((phase, wrapped(pi * (sign < 0) - polar, 2 * pi if sign else pi)))
        return min(ways, key=lambda way: way[1] != 0)

    def _levelling(self, qubit: int, axis: Axis) -> tuple[float, float]:
        """The phase and the pulse that put the axis on the equator."""
        x, y, z = turned(self._base(qubit), axis)
        drift = self._frames.drift[qubit]
        if abs(z) < TOLERANCE and self._frames.is_open(qubit):
            return pi / 2 - atan2(y, x), 0.0  # along y, no pulse has moved it
        return 0.0, wrapped(pi / 2 - atan2(x, z) - drift, pi)

    def _ways(self, qubit: int, goal: Rotation) -> list[tuple[float, float, float]]:
        """The phase, the pulse and the phase after it that bring the qubit's frame to `goal`."""
        ways = euler_angles(product(goal, inverse(self._base(qubit))))
        return [(first, wrapped(tilt - self._frames.drift[qubit]), last) for first, tilt, last in ways]

    def _base(self, qubit: int) -> Rotation:
        """The qubit's frame at the moment when it can next be given a phase."""
        return self._frames.base[qubit] if self._frames.is_open(qubit) else self._frames.settle(qubit)
