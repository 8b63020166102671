"""Order the interactions, and bring each pair together by diagonal steps."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from mxcore.crossbar.lattice import Occupancy, Site, diagonal_distance
from mxcore.crossbar.parallel.optimising import Interaction

# Both are fixed, which keeps the time linear in the number of gates.
_READY_GATES_SEEN = 48
_LOOK_AHEAD = tuple(0.6**ahead for ahead in range(4))
_TAKING_TURNS = 0.2


class RoutingStep(NamedTuple):
    """An interaction of the qubits on two neighbouring home sites; without one, they trade places."""

    origin: Site
    other: Site
    gate: Interaction | None = None


def route(runs: list[list[list[Interaction]]], layout: Occupancy) -> Iterator[RoutingStep]:
    """Always serve the ready gate whose qubits are closest. Moves the qubits of `layout`."""
    order = _ReadyGates(runs)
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
        while (apart := distance(gate)) > 1:
            steps = _closer(layout, a, sites[b], apart) + _closer(layout, b, sites[a], apart)
            last_moved, target = min(steps, key=harm)
            yield RoutingStep(sites[last_moved], target)
            layout.step(last_moved, target)
        yield RoutingStep(sites[a], sites[b], gate)
        order.finish(gate)


def _closer(layout: Occupancy, qubit: int, goal: Site, apart: int) -> list[tuple[int, Site]]:
    """The qubit's steps that end less than `apart` from the goal."""
    (x, y), (goal_x, goal_y), side = layout.sites[qubit], goal, layout.lattice.side
    columns = [column for column in (x + 1, x - 1) if abs(column - goal_x) < apart and 0 <= column < side]
    rows = [row for row in (y + 1, y - 1) if abs(row - goal_y) < apart and 0 <= row < side]
    return [(qubit, (column, row)) for column in columns for row in rows]


class _ReadyGates:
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


def _harm(order: _ReadyGates, sites: list[Site], qubit: int, target: Site) -> float:
    """How much further the qubit would be from its next few partners."""
    (x, y), (new_x, new_y), total = sites[qubit], target, 0.0
    for weight, partner in zip(_LOOK_AHEAD, order.partners[qubit], strict=False):
        # `diagonal_distance` written out, as most of the routing time is spent here.
        goal_x, goal_y = sites[partner]
        dx, dy = abs(new_x - goal_x), abs(new_y - goal_y)
        if after := dx if dx > dy else dy:
            dx, dy = abs(x - goal_x), abs(y - goal_y)
            total += weight * (after - (dx if dx > dy else dy))
    return total
