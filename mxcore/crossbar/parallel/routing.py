"""Order the interactions, and bring each pair together by diagonal steps."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from mxcore.crossbar.lattice import Layout, Site, diagonal_distance
from mxcore.crossbar.parallel.optimising import Interaction

# Both are fixed, which keeps the time linear in the number of gates.
_READY_GATES_SEEN = 48
_LOOK_AHEAD = tuple(0.6**ahead for ahead in range(6))
_TAKING_TURNS = 0.2


class Event(NamedTuple):
    """An interaction of the qubits on two neighbouring home sites; without one, they trade places."""

    origin: Site
    other: Site
    gate: Interaction | None = None


def route(runs: list[list[list[Interaction]]], layout: Layout) -> Iterator[Event]:
    """Always serve the ready gate whose qubits are closest. Moves the qubits of `layout`."""
    order = _Order(runs)
    sites, last_moved = layout.sites, -1

    def distance(gate: Interaction) -> int:
        return diagonal_distance(sites[gate.qubits[0]], sites[gate.qubits[1]])

    def harm(step: tuple[int, Site]) -> float:
        qubit, target = step
        total = _harm(order, sites, qubit, target) + _TAKING_TURNS * (qubit == last_moved)
        bystander = layout.occupant.get(target)
        return total if bystander is None else total + _harm(order, sites, bystander, sites[qubit])

    while order.ready:
        gate = min(islice(order.ready, _READY_GATES_SEEN), key=distance)
        a, b = gate.qubits
        if distance(gate) == 1:
            yield Event(sites[a], sites[b], gate)
            order.finish(gate)
            continue
        steps = [(q, target) for q, to in ((a, b), (b, a)) for target in _closer(layout, q, sites[to])]
        last_moved, target = min(steps, key=harm)
        yield Event(sites[last_moved], target)
        layout.step(last_moved, target)


def _closer(layout: Layout, qubit: int, goal: Site) -> list[Site]:
    x, y = here = layout.sites[qubit]
    now = diagonal_distance(here, goal)
    around = ((x + 1, y + 1), (x + 1, y - 1), (x - 1, y + 1), (x - 1, y - 1))
    return [site for site in around if diagonal_distance(site, goal) < now and site in layout.lattice]


class _Order:
    """Which gates are ready: those in the current run of both their qubits."""

    def __init__(self, runs: list[list[list[Interaction]]]) -> None:
        self.ready: dict[Interaction, None] = {}
        self.partners = [
            deque(sum(gate.qubits) - qubit for run in own for gate in run) for qubit, own in enumerate(runs)
        ]
        self._runs = [iter(own) for own in runs]
        self._left = [0] * len(runs)
        self._half_ready: set[Interaction] = set()
        for qubit in range(len(runs)):
            self._start_run(qubit)

    def finish(self, gate: Interaction) -> None:
        del self.ready[gate]
        for qubit, partner in (gate.qubits, gate.qubits[::-1]):
            self.partners[qubit].remove(partner)
            self._left[qubit] -= 1
            if not self._left[qubit]:
                self._start_run(qubit)

    def _start_run(self, qubit: int) -> None:
        for gate in next(self._runs[qubit], ()):
            self._left[qubit] += 1
            if gate in self._half_ready:
                self._half_ready.remove(gate)
                self.ready[gate] = None
            else:
                self._half_ready.add(gate)


def _harm(order: _Order, sites: list[Site], qubit: int, target: Site) -> float:
    """How much further the qubit would be from its next few partners."""
    here, total = sites[qubit], 0.0
    for weight, partner in zip(_LOOK_AHEAD, order.partners[qubit], strict=False):
        there = sites[partner]
        if there != target:
            total += weight * (diagonal_distance(target, there) - diagonal_distance(here, there))
    return total
