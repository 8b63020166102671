"""A schedule, and what it costs."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mxcore.circuits.circuit import Circuit
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.bounds import LowerBound
from mxcore.scheduling.durations import durations_ps
from mxcore.scheduling.fast import fast_schedule
from mxcore.scheduling.graph import operation_times
from mxcore.scheduling.kernel import Indices, Times
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.verifier import IllegalSchedule, verify_schedule
from mxcore.units import PS_PER_NS

if TYPE_CHECKING:
    import pandas as pd
    from qiskit import QuantumCircuit


class Result:
    """A circuit scheduled on shared lines. Get one from `serialize`.

    Arrays have one entry for each operation of the routed circuit, and are worked out on first use.
    """

    def __init__(
        self,
        prepared: Prepared,
        grouping: Grouping,
        scheduler: str,
        node_start: Times,
        notes: tuple[str, ...] = (),
        bound_ps: int | None = None,
    ) -> None:
        self.circuit: Circuit = prepared.circuit
        self.grouping = grouping
        self.timing: Timing = prepared.timing
        """With the device's times filled in."""
        self.given_timing: Timing = prepared.given_timing
        """As it was passed. Only this one leaves a device's per-gate times in force when passed again."""
        self.scheduler = scheduler
        self.notes = (*self.circuit.device.notes, *self.circuit.notes, *grouping.notes, *notes)
        self.routed_ns = prepared.routed_ps / PS_PER_NS
        self.serialized_ns = int(node_start[-1]) / PS_PER_NS
        self.overhead_ns = (int(node_start[-1]) - prepared.routed_ps) / PS_PER_NS
        self._node_start = node_start
        self._bound_ps = bound_ps

    def __repr__(self) -> str:
        return (
            f"<Result {self.circuit.name}: ratio {self.ratio:.4f} on {self.lines} lines, by {self.scheduler}>"
        )

    @property
    def lines(self) -> int:
        return self.grouping.lines

    @property
    def ratio(self) -> float:
        """Serialized over routed duration."""
        return _quotient(self.serialized_ns, self.routed_ns)

    @cached_property
    def translated_ns(self) -> float:
        """The duration before routing. Its qubits are not yet the chip's, so it takes the typical times."""
        table = self.circuit.translated
        if table is self.circuit.table:
            return self.routed_ns
        duration = durations_ps(table, replace(self.circuit.device, gate_ns=()), self.given_timing)
        start, _ = operation_times(table, duration, np.zeros_like(duration))
        return int((start + duration).max(initial=0)) / PS_PER_NS

    @property
    def lower_bound_ns(self) -> float:
        """No legal schedule is shorter."""
        if self._bound_ps is None:
            prepared = self._prepared()
            problem = prepared.problem(self.grouping.line_of)
            self._bound_ps = LowerBound(problem, int(fast_schedule(problem, prepared.remaining)[-1])).ps
        return self._bound_ps / PS_PER_NS

    @property
    def gap(self) -> float:
        """At most this fraction above the shortest possible."""
        return _quotient(self.serialized_ns, self.lower_bound_ns) - 1

    @property
    def optimal(self) -> bool:
        """Whether no legal schedule is shorter, provably."""
        return self.serialized_ns == self.lower_bound_ns

    @cached_property
    def duration_ps(self) -> Times:
        return durations_ps(self.circuit.table, self.circuit.device, self.given_timing)

    @cached_property
    def start_ps(self) -> Times:
        not_before = self._node_start[self._prepared().graph.node_of]
        return operation_times(self.circuit.table, self.duration_ps, not_before)[0]

    @cached_property
    def wait_ps(self) -> Times:
        """How long each operation starts after its qubits and bits were free."""
        return operation_times(self.circuit.table, self.duration_ps, self.start_ps)[1]

    @cached_property
    def line(self) -> Indices:
        """The line that each operation holds, or -1. Coupler lines are numbered after the drive lines."""
        prepared = self._prepared()
        return prepared.line_of_port(self.grouping.line_of)[prepared.class_port][
            prepared.classes.of_operation
        ]

    def to_frame(self) -> pd.DataFrame:
        """The schedule: one row for each operation, in circuit order."""
        import pandas as pd

        table = self.circuit.table
        return pd.DataFrame(
            {
                "name": np.array(table.names, dtype=object)[table.code],
                "qubits": [" ".join(map(str, operation.qubits)) for operation in table],
                "start_ns": self.start_ps / PS_PER_NS,
                "duration_ns": self.duration_ps / PS_PER_NS,
                "line": pd.arrays.IntegerArray(self.line.astype(np.int64), self.line < 0),
            }
        )

    def to_dict(self) -> dict[str, Any]:
        """The numbers, as `mxcore run --json` prints them. An infinite ratio, which JSON lacks, is None."""
        return {
            "circuit": self.circuit.name,
            "device": self.circuit.device.name,
            "scheduler": self.scheduler,
            "translated_ns": self.translated_ns,
            "routed_ns": self.routed_ns,
            "serialized_ns": self.serialized_ns,
            "overhead_ns": self.overhead_ns,
            "ratio": self.ratio if np.isfinite(self.ratio) else None,
            "lower_bound_ns": self.lower_bound_ns,
            "optimal": self.optimal,
            "lines": self.lines,
            "groups": self.grouping.groups,
            "notes": list(self.notes),
        }

    def to_qiskit(self, waits: str = "delays") -> QuantumCircuit:
        """The serialized circuit, with its waits as "delays" or as the paper's "switches" (Sw and SDel)."""
        from mxcore.scheduling.export.qiskit_circuit import to_qiskit

        return to_qiskit(self, waits)

    def to_qasm3(self) -> str:
        """The serialized circuit as OpenQASM 3, with delays."""
        from mxcore.scheduling.export.qasm import to_qasm3

        return to_qasm3(self)

    def switch_programme(self) -> pd.DataFrame:
        """When each switch selects which qubit or coupler."""
        from mxcore.scheduling.export.programme import switch_programme

        return switch_programme(self)

    def verify(self) -> None:
        """Check the schedule against the hardware rules, with code that no scheduler shares."""
        length = verify_schedule(self.circuit, self.grouping, self.given_timing, self.start_ps.tolist())
        if length / PS_PER_NS != self.serialized_ns:
            raise IllegalSchedule(f"The schedule lasts {length / PS_PER_NS} ns, not {self.serialized_ns} ns.")

    def _prepared(self) -> Prepared:
        # Made again rather than kept: it is quick to make, and several times the size of the schedule.
        return Prepared(self.circuit, self.given_timing, self.grouping.coupler_groups)


def _quotient(longer: float, shorter: float) -> float:
    if shorter:
        return longer / shorter
    return float("inf") if longer else 1.0
