"""A circuit compiled for one chip."""

from __future__ import annotations

from dataclasses import dataclass

from mxcore.circuits.table import GateTable
from mxcore.hardware.device import Device

IDLE = -1
"""In a layout: a qubit that the circuit declares but never uses."""


@dataclass(frozen=True, eq=False, repr=False)
class Circuit:
    """A circuit in a chip's native gates, placed on its qubits. Get one from `compile_circuit`.

    It holds no times and no grouping, so it serves any number of `serialize` calls.

    Attributes:
        name, device: What it is called, and the chip that it is placed on.
        initial_layout, final_layout: The chip's qubit on which each of the source's qubits starts, and ends.
        compiler, objective: "qiskit" or "mxcore", and "time" or "error".
        notes: Whatever was interpreted on the way.

    Example:
        >>> import mxcore
        >>> circuit = mxcore.compile_circuit("mqt:ghz:4", "grid:2x2")
        >>> circuit.device.name, sorted(circuit.initial_layout)
        ('grid:2x2', [0, 1, 2, 3])
    """

    name: str
    device: Device
    table: GateTable
    """Routed: on the chip's qubits and couplers."""
    translated: GateTable
    """Before routing, as if all qubits were coupled."""
    notes: tuple[str, ...] = ()
    """Whatever was interpreted on the way."""
    initial_layout: tuple[int, ...] = ()
    """The chip's qubit on which each of the source's qubits starts; -1 if idle. Empty if it was placed."""
    final_layout: tuple[int, ...] = ()
    """The chip's qubit on which each of them ends."""
    translated_layout: tuple[int, ...] = ()
    """The qubit of `translated` on which each of them ends. Empty if it may not be routed in another way."""
    spare_layout: tuple[int, ...] = ()
    """Where each usable qubit that the source leaves free ends, since swaps may pass through them."""
    alternatives: tuple[Circuit, ...] = ()
    """From the `mxcore` compiler: other routings, of which `serialize` may take one. The last is Qiskit's."""
    sets_unshared_time: bool = True
    """Only the unshared chip's best routing and Qiskit's do, so that it is the same for every wiring."""
    omitted: str | None = None
    """Something in the source that the tables lack, so that an export would compute something else."""
    keeps_layout: bool = False
    """Whether `initial_layout` was given, so that every routing starts from it."""
    objective: str = "time"
    """With "error", `serialize` keeps to this routing, and starts each qubit as late as it can."""

    @property
    def compiler(self) -> str:
        return "mxcore" if self.alternatives else "qiskit"

    @property
    def by_qiskit(self) -> Circuit:
        """The same source as the `qiskit` compiler gives it."""
        return self.alternatives[-1] if self.alternatives else self

    def __len__(self) -> int:
        return len(self.table)

    def __repr__(self) -> str:
        return f"<Circuit {self.name}: {len(self):,} operations on {self.device.name}>"
