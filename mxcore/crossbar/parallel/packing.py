"""Lay blocks into cycles, letting later diagonal steps share them where the rules allow."""

from collections.abc import Iterator, Sequence
from itertools import islice

from mxcore.crossbar.blocks import diagonal_step
from mxcore.crossbar.lattice import Occupancy
from mxcore.crossbar.operations import Cycle, Shuttle
from mxcore.crossbar.parallel.optimising import Interaction
from mxcore.crossbar.parallel.routing import RoutingStep
from mxcore.crossbar.rules import first_violation

_EVENTS_SEEN = 12


class Packer:
    """Every block ends with a cycle that brings its qubits home, and such cycles never clash over voltages.

    So a step can leave in a cycle of its own, or a shared one, and come home in another block's last cycle.

        cycle      1       2       3
        a √SWAP    visit   √SWAP   home
        a step     leave           home     three cycles rather than five, if the rules allow each
    """

    def __init__(self, layout: Occupancy, events: Iterator[RoutingStep]) -> None:
        self.layout = layout
        self.cycles: list[Cycle] = []
        self._events = events
        self._window: list[RoutingStep] = []

    def gates(self) -> Iterator[Interaction]:
        """Each interaction, once its qubits are neighbours. The caller adds its blocks."""
        while self._refill():
            event = self._window[0]
            if event.gate:
                yield event.gate
            else:
                self.add(self._step(event, sideways_first=True))
            del self._window[0]

    def add(self, block: Sequence[Cycle]) -> None:
        """A block of the first event, with the steps that need not wait for any earlier event."""
        *opening, homing = block
        # Guests move in step with the host, so that no open barriers cross and join four dots.
        sideways_first = self._window[0].gate is None
        held = set(self._window[0][:2])
        guests = []
        for event in self._window[1:]:
            origin, other, gate = event
            if not (gate or origin in held or other in held):
                guests.append((event, self._step(event, sideways_first)))
            held.add(origin)
            held.add(other)
        for cycle in opening:
            self.append(cycle)
        for event, (leaving, returning) in guests:
            if self._take_along(leaving, homing + returning):
                homing += returning
                self._window.remove(event)
        self.append(homing)

    def append(self, cycle: Cycle) -> None:
        self.cycles.append(cycle)
        self.layout.play(cycle)

    def retime(self, index: int, qubit: int, phase: float) -> None:
        """Set the phase of the qubit's shuttle in an earlier cycle."""
        self.cycles[index] = tuple(
            op._replace(phase=phase) if isinstance(op, Shuttle) and op.qubit == qubit else op
            for op in self.cycles[index]
        )

    def _step(self, event: RoutingStep, sideways_first: bool) -> tuple[Cycle, Cycle]:
        return diagonal_step(self.layout, self.layout.occupant[event.origin], event.other, sideways_first)

    def _take_along(self, leaving: Cycle, homing: Cycle) -> bool:
        layout, previous = self.layout, self.cycles[-1]
        if first_violation(layout, leaving):
            return False
        layout.play(leaving)
        fits = first_violation(layout, homing) is None
        layout.play(leaving, -1)
        if fits:
            layout.play(previous, -1)
            if first_violation(layout, previous + leaving):
                self.cycles.append(leaving)
            else:
                self.cycles[-1] += leaving
            layout.play(previous)
            layout.play(leaving)
        return fits

    def _refill(self) -> bool:
        self._window += islice(self._events, _EVENTS_SEEN - len(self._window))
        return bool(self._window)
