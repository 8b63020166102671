"""Rewrite a circuit as two-qubit interactions alone, followed by one rotation of each qubit.

A one-qubit gate is moved to the end by turning the axes of the interactions that it passes. In that form it
is plain which interactions commute (they share an axis) and which merge.
"""

from dataclasses import dataclass
from math import atan2, hypot, pi

from mxcore.crossbar.gates import GateList
from mxcore.crossbar.rotations import (
    AXES,
    IDENTITY,
    TOLERANCE,
    Axis,
    Rotation,
    Y,
    Z,
    about,
    alignment,
    inverse,
    product,
    turned,
    wrapped,
)

_HADAMARD = product(about(Y, pi / 2), about(Z, pi))


@dataclass(frozen=True, eq=False)
class Ising:
    """exp(-i angle/2 · A ⊗ B), for the Pauli operators A and B along `axes`. CZ has an angle of ±π/2."""

    qubits: tuple[int, int]
    axes: tuple[Axis, Axis]
    angle: float

    def axis(self, qubit: int) -> Axis:
        return self.axes[self.qubits.index(qubit)]


@dataclass(frozen=True, eq=False)
class Exchange:
    """√SWAP, `count` times, as seen by qubits that have been turned by `frames`."""

    qubits: tuple[int, int]
    frames: tuple[Rotation, Rotation]
    count: int


Interaction = Ising | Exchange


@dataclass(frozen=True)
class Programme:
    interactions: list[Interaction]
    runs: list[list[list[Interaction]]]
    """For each qubit, its interactions in order. Those within a run commute on that qubit."""
    endings: list[Rotation]


def optimise(circuit: GateList) -> Programme:
    rewriter = _Rewriter(circuit.num_qubits)
    for name, qubits, angle in circuit.gates:
        if name in AXES:
            rewriter.turn(qubits[0], about(AXES[name], angle))
        elif name == "h":
            rewriter.turn(qubits[0], _HADAMARD)
        elif name == "cz":
            rewriter.cz(*qubits)
        elif name == "cx":
            rewriter.turn(qubits[1], _HADAMARD)
            rewriter.cz(*qubits)
            rewriter.turn(qubits[1], _HADAMARD)
        else:
            rewriter.exchange(qubits[0], qubits[1], 2 if name == "swap" else 1)
    runs = [[list(run) for run in own] for own in rewriter.runs]
    return Programme(list(rewriter.interactions), runs, rewriter.frames)


class _Rewriter:
    def __init__(self, qubits: int) -> None:
        self.frames = [IDENTITY] * qubits
        # Dictionaries serve as ordered sets.
        self.interactions: dict[Interaction, None] = {}
        self.runs: list[list[dict[Interaction, None]]] = [[] for _ in range(qubits)]
        self._by_pair: dict[frozenset[int], list[Ising]] = {}

    def turn(self, qubit: int, rotation: Rotation) -> None:
        self.frames[qubit] = product(rotation, self.frames[qubit])

    def exchange(self, a: int, b: int, count: int) -> None:
        self._append(Exchange((a, b), (self.frames[a], self.frames[b]), count))

    def cz(self, a: int, b: int) -> None:
        axes = turned(inverse(self.frames[a]), Z), turned(inverse(self.frames[b]), Z)
        self.turn(a, about(Z, pi / 2))
        self.turn(b, about(Z, pi / 2))
        gate = Ising((a, b), axes, -pi / 2)
        earlier = self._by_pair.setdefault(frozenset((a, b)), [])
        while gate.angle and earlier and (merged := self._merged(earlier[-1], gate)):
            self._remove(earlier.pop())
            gate = merged
        if gate.angle:
            earlier.append(gate)
            self._append(gate)

    def _merged(self, first: Ising, second: Ising) -> Ising | None:
        """Two gates on one pair that share an axis are one controlled rotation. Frames take up the rest."""
        if not all(first in self.runs[qubit][-1] for qubit in first.qubits):
            return None
        signs = {qubit: alignment(first.axis(qubit), second.axis(qubit)) for qubit in first.qubits}
        control, target = sorted(signs, key=lambda qubit: not signs[qubit])
        if not (sign := signs[control]):
            return None
        if_up, if_down = (
            product(
                about(second.axis(target), s * sign * second.angle),
                about(first.axis(target), s * first.angle),
            )
            for s in (1, -1)
        )
        w, x, y, z = product(inverse(if_down), if_up)
        size = hypot(x, y, z)
        axis = (x / size, y / size, z / size) if size > TOLERANCE else first.axis(target)
        angle = atan2(size, w)
        kept = wrapped(angle, pi)
        self.frames[target] = product(self.frames[target], product(if_up, about(axis, -kept)))
        if abs(angle - kept) > pi / 2:  # half a turn of the pair is half a turn of each
            self.frames[control] = product(self.frames[control], about(first.axis(control), pi))
        return Ising((control, target), (first.axis(control), axis), kept)

    def _append(self, gate: Interaction) -> None:
        self.interactions[gate] = None
        for qubit in gate.qubits:
            runs = self.runs[qubit]
            last = next(reversed(runs[-1])) if runs else None
            if (
                isinstance(gate, Ising)
                and isinstance(last, Ising)
                and alignment(gate.axis(qubit), last.axis(qubit))
            ):
                runs[-1][gate] = None
            else:
                runs.append({gate: None})

    def _remove(self, gate: Ising) -> None:
        del self.interactions[gate]
        for qubit in gate.qubits:
            del self.runs[qubit][-1][gate]
            if not self.runs[qubit][-1]:
                self.runs[qubit].pop()
