"""A second baseline for the crossbar, which keeps the gain from optimising apart from the scheduler's."""

from math import atan2, pi

from mxcore.crossbar.gates import Gate, GateList
from mxcore.crossbar.parallel.optimising import Exchange, Ising, optimise
from mxcore.crossbar.parallel.recipes import CS, CZ, CZ_INVERSE, Recipe
from mxcore.crossbar.rotations import (
    AXES,
    IDENTITY,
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


class OptimisedGates:
    """The gates that `parallel` optimises to, as a native circuit for `spinq` to schedule."""

    def __init__(self, circuit: GateList) -> None:
        self._gates: list[Gate] = []
        self._frames = [IDENTITY] * circuit.num_qubits
        programme = optimise(circuit)
        for gate in programme.interactions:
            self._exchange(gate) if isinstance(gate, Exchange) else self._ising(gate)
        for qubit, ending in enumerate(programme.endings):
            self._reach(qubit, ending)
        self.circuit = GateList(circuit.name, circuit.num_qubits, tuple(self._gates))

    def _exchange(self, gate: Exchange) -> None:
        (a, b), (own, hosts) = gate.qubits, gate.frames
        self._reach(a, product(self._frames[b], product(inverse(hosts), own)))
        self._gates += [Gate("sqswap", (a, b))] * gate.count

    def _ising(self, gate: Ising) -> None:
        a, b = gate.qubits
        self._tilt(a, gate, 0, pi)
        angle = gate.angle * round(turned(self._frames[a], gate.axis(a))[2])
        if not wrapped(abs(angle) - pi / 2):
            self._tilt(b, gate, 0, pi)
            self._cook(CZ if angle * turned(self._frames[b], gate.axis(b))[2] < 0 else CZ_INVERSE, a, b)
        elif not wrapped(abs(angle) - pi / 4):
            self._tilt(b, gate, pi * (angle > 0), 2 * pi)
            self._cook(CS, a, b)
        else:
            self._tilt(b, gate, pi / 2, pi)
            self._cook(CZ, a, b)
            self._gates.append(Gate("ry", (b,), -angle * round(turned(self._frames[b], gate.axis(b))[0])))
            self._cook(CZ_INVERSE, a, b)

    def _tilt(self, qubit: int, gate: Ising, polar: float, period: float) -> None:
        self._turn("rz", qubit, into_plane(turned(self._frames[qubit], gate.axis(qubit))))
        x, _, z = turned(self._frames[qubit], gate.axis(qubit))
        self._turn("ry", qubit, wrapped(polar - atan2(x, z), period))

    def _cook(self, recipe: Recipe, a: int, b: int) -> None:
        for phase in recipe.between:
            self._gates += [Gate("sqswap", (a, b)), Gate("rz", (a,), phase)]
        self._gates.append(Gate("sqswap", (a, b)))
        for qubit, leftover in zip((a, b), recipe.leftovers, strict=True):
            self._frames[qubit] = product(about(Z, leftover), self._frames[qubit])

    def _reach(self, qubit: int, goal: Rotation) -> None:
        angles = euler_angles(product(goal, inverse(self._frames[qubit])))[0]
        for name, angle in zip(("rz", "ry", "rz"), angles, strict=True):
            self._turn(name, qubit, angle)

    def _turn(self, name: str, qubit: int, angle: float) -> None:
        if angle:
            self._gates.append(Gate(name, (qubit,), angle))
            self._frames[qubit] = product(about(AXES[name], angle), self._frames[qubit])
