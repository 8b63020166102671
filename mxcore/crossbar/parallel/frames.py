"""Keep track of how each spin has been turned, so that no pulse needs undoing.

A pulse turns its bystanders too. We note by how much, and put it right within the next rotation that each
needs anyway. All pulses but the last few are about y, so what a bystander gathers is a single angle.
"""

from collections import defaultdict
from collections.abc import Mapping

from mxcore.crossbar.blocks import side_of, step_aside
from mxcore.crossbar.operations import Pulse
from mxcore.crossbar.parallel.packing import Packer
from mxcore.crossbar.rotations import IDENTITY, Rotation, Y, Z, about, product, wrapped


class Frames:
    """Qubit q has been turned by `base[q]`, then by rz in its open shuttle, then by ry(`drift[q]`).

    An open shuttle is one already laid down whose phase is still to be chosen, which makes that rz free.
    """

    def __init__(self, packer: Packer) -> None:
        self._packer = packer
        self.base = [IDENTITY] * len(packer.layout.sites)
        self.drift = [0.0] * len(self.base)
        self._open: dict[int, int] = {}

    def is_open(self, qubit: int) -> bool:
        return qubit in self._open

    def open(self, qubit: int, cycle: int) -> None:
        """Leave the phase of this shuttle for later. The qubit must be settled."""
        self._open[qubit] = cycle

    def settle(self, qubit: int, phase: float = 0.0) -> Rotation:
        """Follow `base` by rz(phase), and return all that has happened to the qubit.

        Without an open shuttle, the qubit must be settled already, and a phase costs two cycles.
        """
        phase = wrapped(phase)
        if qubit in self._open:
            self._packer.retime(self._open.pop(qubit), qubit, phase)
        elif phase:
            self.rz_layer({qubit: phase})
        self.turn(qubit, product(about(Y, self.drift[qubit]), about(Z, phase)))
        self.drift[qubit] = 0.0
        return self.base[qubit]

    def turn(self, qubit: int, rotation: Rotation) -> None:
        self.base[qubit] = product(rotation, self.base[qubit])

    def pulse(self, parity: int, angle: float, gates: int = 1) -> None:
        if angle := wrapped(angle):
            self._packer.append((Pulse("y", angle, parity, gates),))
            for qubit, (x, _) in enumerate(self._packer.layout.sites):
                if x % 2 == parity:
                    self.drift[qubit] += angle

    def rz_layer(self, phases: Mapping[int, float]) -> None:
        """Barrier by barrier: all step aside together, and each returns when it has its angle."""
        layout = self._packer.layout
        by_barrier: dict[int, dict[float, list[int]]] = defaultdict(lambda: defaultdict(list))
        for qubit, phase in phases.items():
            if wrapped(phase):
                column = layout.sites[qubit][0] - (side_of(layout, qubit) == "left")
                by_barrier[column][round(wrapped(phase), 10)].append(qubit)
        for groups in by_barrier.values():
            trips = [step_aside(layout, qubits, phase) for phase, qubits in groups.items()]
            self._packer.append(tuple(shuttle for out, _ in trips for shuttle in out))
            for _, back in trips:
                self._packer.append(back)
