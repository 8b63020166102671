"""What a vendor's file states about a chip, qubit by qubit, and how that becomes a chip's description."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations
from math import pi
from typing import Any

from mxcore.errors import quoted
from mxcore.hardware.building import check_coupler_count
from mxcore.hardware.calibration import Z_ROTATIONS, GateTimes, fill_couplers, median_coherence, median_timing
from mxcore.hardware.device import NAMED_READOUT, Coupler, undirected
from mxcore.hardware.native_gates import ONE_QUBIT_GATES, SYMMETRIC_GATES, TWO_QUBIT_GATES
from mxcore.hardware.qubit_labels import number_ranges
from mxcore.hardware.timing import TIMES
from mxcore.settings import check_limit

_NO_GATES = ("id", "measure", "reset", "delay", "barrier")
_MOST_NAMED = 4
_IBM_RZZ_BOUNDS = ("rzz", 0, 0, pi / 2)  # no file states them; qiskit-ibm-runtime gives them to every rzz


@dataclass
class StatedChip:
    kind: str
    """For the notes: "an IBM configuration"."""
    name: str | None = None
    qubits: set[int] = field(default_factory=set)
    pairs: set[Coupler] = field(default_factory=set)
    """Ordered, if the gates have a direction."""
    gates: set[str] = field(default_factory=set)
    """By Qiskit's names, where it has one."""
    gate_ns: GateTimes = field(default_factory=dict)
    t1_us: dict[int, float] = field(default_factory=dict)
    t2_us: dict[int, float] = field(default_factory=dict)
    frequencies_ghz: dict[int, float] = field(default_factory=dict)
    coordinates: dict[int, tuple[float, float]] = field(default_factory=dict)
    dead_qubits: set[int] = field(default_factory=set)
    dead_pairs: set[Coupler] = field(default_factory=set)
    """Those of `pairs` on which no gate works."""
    settings: dict[str, Any] = field(default_factory=dict)
    """Fields of the description that the file states for the whole chip, such as dt_ns."""
    alignment: dict[str, int] = field(default_factory=dict)
    """Those fields too. They count only beside the chip's own gate times."""
    notes: list[str] = field(default_factory=list)

    def count_from_zero(self, count: int) -> None:
        check_limit("qubits", count, f"The chip has {count:,} qubits")
        self.qubits.update(range(count))

    def couple_all(self) -> None:
        check_coupler_count(len(self.qubits) * (len(self.qubits) - 1) // 2)
        self.pairs.update(combinations(sorted(self.qubits), 2))

    def fields(self, notes: list[str]) -> dict[str, Any]:
        """The fields of a `ChipDescription`."""
        notes += [f"The chip was read as {self.kind}.", *self.notes]
        singles = sorted(self.gates.intersection(ONE_QUBIT_GATES))
        doubles = sorted(self.gates.intersection(TWO_QUBIT_GATES))
        if unknown := sorted(self.gates.difference(singles, doubles, _NO_GATES, self._named_readout())):
            notes.append(f"These operations of the chip were not used: {quoted(', '.join(unknown), 150)}.")
        if set(Z_ROTATIONS).issuperset(singles):
            singles = []
        return (
            {"one_qubit_gates": singles, "two_qubit_gates": doubles or None}
            | {"qubit_numbers": sorted(self.qubits), "coordinates": self.coordinates}
            | {"frequencies_ghz": self.frequencies_ghz}
            | ({"name": self.name} if self.name else {})
            | self._couplers(doubles, notes)
            | self._times(singles, doubles)
            | self._coherence(notes)
            | (self.alignment if self.gate_ns else {})
            | {"angle_bounds": [_IBM_RZZ_BOUNDS] if "rzz" in doubles and "IBM" in self.kind else []}
            | self.settings
        )

    def _named_readout(self) -> set[str]:
        return set(filter(NAMED_READOUT.fullmatch, {gate for gate, _ in self.gate_ns}))

    def _couplers(self, gates: list[str], notes: list[str]) -> dict[str, Any]:
        working = self.pairs - self.dead_pairs
        dead = set(map(undirected, self.pairs)) - set(map(undirected, working))
        pairs = working | {pair for pair in self.pairs if undirected(pair) in dead}
        two_way = {(a, b) for a, b in pairs if a < b and (b, a) in pairs}
        if self.dead_qubits:
            notes.append(
                f"These qubits do not work, and routing avoids them: {number_ranges(self.dead_qubits)}."
            )
        if dead := {pair for pair in dead if self.dead_qubits.isdisjoint(pair)}:
            notes.append(f"These couplers do not work, and routing avoids them: {listed_couplers(dead)}.")
        return {
            "couplers": sorted(pair for pair in pairs if pair[::-1] not in two_way),
            "directed": not SYMMETRIC_GATES.issuperset(gates),
            "two_way_couplers": sorted(two_way),
            "dead_qubits": sorted(self.dead_qubits),
            "dead_couplers": sorted(dead),
        }

    def _times(self, singles: list[str], doubles: list[str]) -> dict[str, Any]:
        driven = [gate for gate in singles if gate not in Z_ROTATIONS]
        timed = {*driven, *doubles, "measure", "reset", *self._named_readout()}
        times = {
            (gate, qubits): ns
            for (gate, qubits), ns in self.gate_ns.items()
            if gate in timed and self.dead_qubits.isdisjoint(qubits) and qubits not in self.dead_pairs
        }
        timing = median_timing(times, driven, doubles)
        own = [(*where, ns) for where, ns in sorted(fill_couplers(times, doubles).items())]
        return {name: getattr(timing, name) for name in TIMES} | {"gate_ns": own}

    def _coherence(self, notes: list[str]) -> dict[str, Any]:
        t1_us, t2_us = median_coherence(
            *(
                [us for qubit, us in each.items() if qubit not in self.dead_qubits]
                for each in (self.t1_us, self.t2_us)
            )
        )
        if t1_us and t2_us:
            held = " T2 was held to twice T1." if t2_us == 2 * t1_us else ""
            notes.append(
                f"T1 and T2 are the medians of the chip's qubits, {t1_us:.4g} and {t2_us:.4g} µs.{held}"
            )
        else:
            notes.append("The chip's file does not give both T1 and T2.")
        return {"t1_us": t1_us, "t2_us": t2_us}


def listed_couplers(pairs: Iterable[Coupler]) -> str:
    couplers = [f"{a}–{b}" for a, b in sorted(set(map(undirected, pairs)))]
    more = len(couplers) - _MOST_NAMED
    return ", ".join(couplers[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
