"""A circuit compiled for the crossbar, and its metrics."""

from __future__ import annotations

from dataclasses import dataclass, fields
from math import floor
from typing import TYPE_CHECKING, Any

from mxcore.crossbar.fidelity import DURATIONS_NS, Fidelities, OperationCounts
from mxcore.crossbar.schedule import Schedule

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import ArrayLike

_JSON_KEYS = (
    "circuit", "strategy", "qubits", "side", "lines", "gates_in", "depth_in", "gates_out", "cycles",
    "gate_overhead_percent", "depth_overhead_percent", "shuttles", "sqswaps", "pulses", "turns",
    "duration_ns", "esp", "log10_esp", "notes",
)  # fmt: skip


@dataclass(frozen=True, repr=False)
class Metrics:
    """A result without its schedule."""

    circuit: str
    strategy: str
    qubits: int
    gates_in: int
    """Gates after decomposing to rx, ry, rz and √SWAP, and before any optimising."""
    depth_in: int
    two_qubit_gates_in: int
    tally: OperationCounts
    fidelities: Fidelities
    seed: int
    circuit_notes: tuple[str, ...]

    def __repr__(self) -> str:
        return (
            f"<{self.circuit} on a {self.side}×{self.side} crossbar, {self.strategy}: {self.cycles:,} cycles>"
        )

    @property
    def side(self) -> int:
        return self.tally.lattice.side

    @property
    def lines(self) -> int:
        return self.tally.lattice.lines

    @property
    def gates_out(self) -> int:
        """Shuttles and √SWAPs, and each pulse once for every rotation that it serves."""
        return self.tally.gates

    @property
    def cycles(self) -> int:
        return self.tally.cycles.total()

    @property
    def gate_overhead_percent(self) -> float:
        return _overhead_percent(self.gates_out, self.gates_in)

    @property
    def depth_overhead_percent(self) -> float:
        return _overhead_percent(self.cycles, self.depth_in)

    @property
    def shuttles(self) -> int:
        return self.tally.by_site["shuttle"].total()

    @property
    def sqswaps(self) -> int:
        return self.tally.by_site["sqswap"].total()

    @property
    def pulses(self) -> int:
        return self.tally.cycles["rotation"]

    @property
    def turns(self) -> int:
        """One-qubit rotations caused by pulses, bystanders included."""
        return self.tally.by_site["rotation"].total()

    @property
    def duration_ns(self) -> int:
        return sum(DURATIONS_NS[kind] * count for kind, count in self.tally.cycles.items())

    @property
    def log10_esp(self) -> float:
        """Still tells schedules apart where `esp` has rounded to 0."""
        return self.tally.log10_esp(self.fidelities, self.seed)

    @property
    def esp(self) -> float:
        return 10**self.log10_esp

    @property
    def notes(self) -> tuple[str, ...]:
        return self.circuit_notes + self.fidelities.notes

    def to_dict(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in _JSON_KEYS} | {"notes": list(self.notes)}


@dataclass(frozen=True, repr=False)
class CrossbarResult(Metrics):
    """A circuit's schedule on the crossbar, and what it costs. Get one from `compile_crossbar`.

    Attributes:
        side, lines: The lattice's dots along an edge, and its control lines.
        gates_in, gates_out, depth_in, cycles: The size of the circuit, and of its schedule.
        duration_ns, esp: The run time, and the estimated success probability.

    Example:
        >>> import mxcore
        >>> result = mxcore.compile_crossbar("mqt:ghz:2")
        >>> result.verify()
        >>> (abs(result.simulate()) ** 2).round(6).tolist()
        [0.5, 0.0, 0.0, 0.5]
    """

    schedule: Schedule

    def verify(self) -> None:
        """Replay the schedule against the rules, and raise at the first cycle that breaks one."""
        self.schedule.verify()

    def simulate(self, state: ArrayLike | None = None) -> np.ndarray:
        """The state vector after the schedule, from `state` or from all zeros, in Qiskit's qubit order."""
        from mxcore.crossbar.simulation import simulate

        return simulate(self.schedule, state)

    def to_frame(self) -> pd.DataFrame:
        """Where each qubit starts, as cycle 0, then a row for every operation."""
        return self.schedule.to_frame()


def without_schedule(result: CrossbarResult) -> Metrics:
    return Metrics(*(getattr(result, field.name) for field in fields(Metrics)))


def format_esp(log10_esp: float) -> str:
    """'99.91 %', or '3.2 × 10⁻⁴¹' once a percentage would say nothing."""
    if log10_esp >= -4:
        return f"{100 * 10**log10_esp:.4g} %"
    exponent = floor(log10_esp + 0.002)  # so that 9.99 is not shown as 10.0
    raised = str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{10 ** (log10_esp - exponent):.1f} × 10{raised}"


def _overhead_percent(after: int, before: int) -> float:
    return 100 * (after - before) / before if before else 0.0
