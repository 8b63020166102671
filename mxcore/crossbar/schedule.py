"""A schedule, and the verifier that replays it against the rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mxcore.crossbar.lattice import Lattice, Layout, Site
from mxcore.crossbar.operations import Cycle, Pulse, Shuttle
from mxcore.crossbar.rules import active_pairs, first_violation

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ("cycle", "operation", "qubits", "x", "y", "direction", "axis", "angle", "parity")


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

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        rows: list[tuple] = [(0, "start", str(q), *site) for q, site in enumerate(self.starts)]
        for number, (layout, cycle) in enumerate(self.replay(), start=1):
            if isinstance(pulse := cycle[0], Pulse):
                rows.append((number, "pulse", "", None, None, None, pulse.axis, pulse.angle, pulse.parity))
            for operation, site, _, _ in active_pairs(layout, cycle):
                if isinstance(operation, Shuttle):
                    phase = ("z", operation.phase) if operation.phase else ()
                    rows.append((number, "shuttle", str(operation.qubit), *site, operation.direction, *phase))
                else:
                    rows.append((number, "sqswap", "{} {}".format(*operation), *site))
        frame = pd.DataFrame([dict(zip(_COLUMNS, row, strict=False)) for row in rows], columns=_COLUMNS)
        return frame.astype({"x": "Int64", "y": "Int64", "parity": "Int64"})
