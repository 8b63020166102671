"""A schedule on a channel pool, and what it costs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import Kind
from mxcore.errors import IllegalSchedule
from mxcore.phrases import counted
from mxcore.pool.channels import assign_channels
from mxcore.pool.slotted import SlottedCircuit
from mxcore.pool.verifier import verify_slots
from mxcore.scheduling.graph import operation_times
from mxcore.scheduling.kernel import Indices, Times

if TYPE_CHECKING:
    import pandas as pd


class Holds(NamedTuple):
    """An entry for each qubit of each gate, in circuit order: the channel that drives it."""

    operation: Times
    qubit: Indices
    channel: Indices


class PoolResult:
    """A circuit scheduled on a pool of channels, in slots. Get one from `schedule_pool`.

    Attributes:
        depth, baseline_depth: The slots that it takes on the pool, and with a channel for each qubit.
        channels, qubits: The size of the pool, and how many qubits the circuit acts on.
        start_slot, slots: Arrays with the start and the length of each operation.

    Example:
        >>> import mxcore
        >>> result = mxcore.schedule_pool("mqt:ghz:4", channels=4)
        >>> result.depth == result.baseline_depth, result.expansion
        (True, 1.0)
    """

    def __init__(self, workload: SlottedCircuit, channels: int, scheduler: str, start_slot: Times) -> None:
        self.circuit: Circuit = workload.circuit
        self.channels = channels
        self.scheduler = scheduler
        self.start_slot = start_slot
        self.slots: Times = workload.size
        """How long each operation takes, which is also how many channels it holds."""
        self.depth = int((start_slot + workload.size).max(initial=0))
        self.baseline_depth = workload.baseline_depth
        """With a channel for each qubit."""
        self.busy_slots = workload.busy_slots
        self.qubits = workload.qubits
        """How many qubits the circuit acts on."""
        self._workload = workload

    def __repr__(self) -> str:
        return (
            f"<PoolResult {self.circuit.name}: depth {self.depth} on {self.channels} channels, "
            f"by {self.scheduler}>"
        )

    @property
    def expansion(self) -> float:
        """Depth over baseline depth."""
        return self.depth / self.baseline_depth if self.depth else 1.0

    @property
    def utilization(self) -> float:
        """The share of channel-slots that are busy."""
        return self.busy_slots / (self.channels * self.depth) if self.depth else 0.0

    @property
    def baseline_utilization(self) -> float:
        return self.busy_slots / (self.qubits * self.baseline_depth) if self.depth else 0.0

    @property
    def lower_bound(self) -> int:
        """No schedule on this many channels is less deep."""
        return self._workload.lower_bound(self.channels)

    @property
    def optimal(self) -> bool:
        return self.depth == self.lower_bound

    @property
    def notes(self) -> tuple[str, ...]:
        notes = list(self.circuit.notes)
        if self.circuit.table.count(Kind.DELAY):
            notes.append("Delays take no slots, since a slot has no length in time.")
        if self.channels > max(self.qubits, 2):
            notes.append(f"The circuit uses {self.qubits} qubits, so some channels are always idle.")
        return tuple(notes)

    def to_frame(self) -> pd.DataFrame:
        """A row for each operation, in circuit order. Its nth channel drives its nth qubit."""
        import pandas as pd

        operations = list(self.circuit.table)
        return pd.DataFrame(
            {
                "name": [operation.name for operation in operations],
                "qubits": [" ".join(map(str, operation.qubits)) for operation in operations],
                "start_slot": self.start_slot,
                "slots": self.slots,
                "channels": [" ".join(map(str, held)) for held in self._channels_held()],
            }
        )

    def to_dict(self) -> dict[str, Any]:
        """The numbers, as `mxcore pool --json` prints them."""
        return {
            "circuit": self.circuit.name,
            "scheduler": self.scheduler,
            "channels": self.channels,
            "qubits": self.qubits,
            "depth": self.depth,
            "baseline_depth": self.baseline_depth,
            "lower_bound": self.lower_bound,
            "expansion": self.expansion,
            "utilization": self.utilization,
            "baseline_utilization": self.baseline_utilization,
            "notes": list(self.notes),
        }

    def verify(self) -> None:
        """Check the schedule against the pool's rules, with code that no scheduler shares."""
        depth = verify_slots(self.circuit, self.channels, self.start_slot.tolist(), self._channels_held())
        if depth != self.depth:
            raise IllegalSchedule(f"The schedule is {depth} slots deep, not {self.depth}.")

    def _channels_held(self) -> list[list[int]]:
        channels, ends = channel_holds(self).channel.tolist(), np.cumsum(self.slots).tolist()
        return [channels[end - size : end] for end, size in zip(ends, self.slots.tolist(), strict=True)]


def channel_holds(result: PoolResult) -> Holds:
    table, slots = result.circuit.table, result.slots
    operation = np.repeat(np.arange(len(table)), slots)
    is_second = np.diff(operation, prepend=-1) == 0
    qubit = table.wires[table.offsets[operation] + is_second]
    channel = assign_channels(result.start_slot[operation], slots[operation], qubit, result.channels)
    return Holds(operation, qubit, channel)


def wait_slots(result: PoolResult) -> Times:
    """How long each operation starts after its qubits and bits were free."""
    return operation_times(result.circuit.table, result.slots, result.start_slot)[1]


def depth_quality(result: PoolResult) -> str:
    """How the depth stands to the lower bound, in words."""
    if result.optimal:
        return "optimal"
    return f"at most {counted(result.depth - result.lower_bound, 'slot')} above the least possible"
