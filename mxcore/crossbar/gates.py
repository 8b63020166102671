"""Circuits as plain lists of gates, and their decomposition into rx, ry, rz and √SWAP."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import pi, tau
from random import Random
from typing import NamedTuple


class Gate(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    angle: float = 0.0


_SQSWAP = Gate("sqswap", (0, 1))
# In time order, up to a global phase. The CX sequence is from Morais Tejerina's thesis.
DECOMPOSITIONS = {
    "h": (Gate("rz", (0,), pi), Gate("ry", (0,), pi / 2)),
    "swap": (_SQSWAP, _SQSWAP),
    "cz": (_SQSWAP, Gate("rz", (0,), pi), _SQSWAP, Gate("rz", (0,), pi / 2), Gate("rz", (1,), -pi / 2)),
    "cx": (
        Gate("ry", (1,), pi / 2),
        _SQSWAP,
        Gate("rz", (0,), pi),
        _SQSWAP,
        Gate("rz", (0,), -pi / 2),
        Gate("rz", (1,), -pi / 2),
        Gate("ry", (1,), -pi / 2),
    ),
}


@dataclass(frozen=True)
class GateList:
    """A circuit in the native gates and those of `DECOMPOSITIONS`."""

    name: str
    num_qubits: int
    gates: tuple[Gate, ...]
    notes: tuple[str, ...] = ()

    def native_gates(self) -> Iterator[Gate]:
        """Decomposed gate by gate. Nothing is merged or cancelled."""
        for gate in self.gates:
            if gate.name in DECOMPOSITIONS:
                yield from placed(DECOMPOSITIONS[gate.name], gate.qubits)
            else:
                yield gate

    @cached_property
    def native_size(self) -> tuple[int, int, int]:
        """The native gates, how many of them are √SWAP, and their depth."""
        count, sqswaps, depth = 0, 0, [0] * self.num_qubits
        for _, qubits, _ in self.native_gates():
            first, last = qubits[0], qubits[-1]
            depth[first] = depth[last] = max(depth[first], depth[last]) + 1
            count += 1
            sqswaps += first != last
        return count, sqswaps, max(depth, default=0)


def placed(gates: tuple[Gate, ...], qubits: tuple[int, ...]) -> Iterator[Gate]:
    """The gates with their qubit i on `qubits[i]`."""
    return (Gate(name, tuple([qubits[index] for index in own]), angle) for name, own, angle in gates)


def random_native(qubits: int, gates: int, two_qubit_share: float, seed: int = 0) -> GateList:
    """SpinQ's random circuits: √SWAP on any pair, and half of the other gates rz. Angles are uniform."""
    rng = Random(seed)

    def draw() -> Gate:
        if qubits > 1 and rng.random() < two_qubit_share:
            return Gate("sqswap", tuple(rng.sample(range(qubits), 2)))
        return Gate(rng.choice(("rx", "ry", "rz", "rz")), (rng.randrange(qubits),), rng.uniform(0, tau))

    return GateList("Random circuit", qubits, tuple(draw() for _ in range(gates)))
