"""A circuit compiled for one chip."""

from dataclasses import dataclass

from mxcore.circuits.table import GateTable
from mxcore.hardware.device import Device


@dataclass(frozen=True, eq=False, repr=False)
class Circuit:
    """A circuit in a chip's native gates, placed on its qubits. Get one from `compile_circuit`.

    It holds no times and no grouping, so it serves any number of `serialize` calls.

    Attributes:
        name, device: What it is called, and the chip that it is placed on.
        initial_layout, final_layout: The chip's qubit on which each of the source's qubits starts, and ends.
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

    def __len__(self) -> int:
        return len(self.table)

    def __repr__(self) -> str:
        return f"<Circuit {self.name}: {len(self):,} operations on {self.device.name}>"
