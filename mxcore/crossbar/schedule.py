"""A schedule, and the verifier that replays it against the rules."""

from collections.abc import Iterator
from dataclasses import dataclass

from mxcore.crossbar.lattice import Lattice, Layout, Site
from mxcore.crossbar.operations import Cycle
from mxcore.crossbar.rules import first_violation


class IllegalSchedule(Exception):
    """A schedule that the crossbar cannot run."""


@dataclass(frozen=True)
class Schedule:
    lattice: Lattice
    starts: tuple[Site, ...]
    """Where each qubit is before the first cycle."""
    cycles: tuple[Cycle, ...]

    def replay(self) -> Iterator[tuple[Layout, Cycle]]:
        """Each cycle with the layout at its start. It is one layout, which moves on."""
        layout = Layout(self.lattice, self.starts)
        for cycle in self.cycles:
            yield layout, cycle
            layout.play(cycle)

    def verify(self) -> None:
        """Raise `IllegalSchedule` unless every cycle is legal and the qubits start and end on home sites."""
        layout = Layout(self.lattice, self.starts)
        if len(set(self.starts) & set(self.lattice.homes)) < len(self.starts):
            raise IllegalSchedule("The qubits do not start on separate home sites.")
        for number, cycle in enumerate(self.cycles, start=1):
            if violation := first_violation(layout, cycle):
                raise IllegalSchedule(f"Cycle {number:,} breaks {violation.rule}: {violation.reason}")
            layout.play(cycle)
        if not layout.idle:
            raise IllegalSchedule("A qubit ends away from the home sites.")
