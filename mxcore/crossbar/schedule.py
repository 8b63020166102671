"""A schedule: where the qubits start, and what happens in each cycle."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mxcore.crossbar.lattice import Lattice, Occupancy, Site
from mxcore.crossbar.operations import Cycle, Pulse, Shuttle
from mxcore.crossbar.rules import active_pairs
from mxcore.crossbar.verifier import verify_crossbar

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ("cycle", "operation", "qubits", "x", "y", "direction", "axis", "angle", "parity")


@dataclass(frozen=True)
class Schedule:
    lattice: Lattice
    starts: tuple[Site, ...]
    """Where each qubit is before the first cycle."""
    cycles: tuple[Cycle, ...]

    def replay(self) -> Iterator[tuple[Occupancy, Cycle]]:
        """Each cycle with the layout at its start. It is one layout, which moves on."""
        layout = Occupancy(self.lattice, self.starts)
        for cycle in self.cycles:
            yield layout, cycle
            layout.play(cycle)

    def verify(self) -> None:
        """Raise `IllegalSchedule` unless every cycle is legal and the qubits start and end on home sites."""
        verify_crossbar(self.lattice.side, self.starts, self.cycles)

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
