"""What a vendor's file or a backend states about a chip, and how that becomes a chip's description."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

from mxcore.hardware.building import check_coupler_count
from mxcore.hardware.calibration import Site
from mxcore.hardware.device import NAMED_READOUT, Coupler, undirected
from mxcore.hardware.medians import Z_ROTATIONS, GateTimes, fill_couplers, median_coherence, median_timing
from mxcore.hardware.native_gates import (
    NO_GATES,
    ONE_QUBIT_GATES,
    SUPERPOSING_GATES,
    SYMMETRIC_GATES,
    TWO_QUBIT_GATES,
)
from mxcore.hardware.qubit_labels import listed_couplers, listed_sites, number_ranges
from mxcore.hardware.timing import TIMES
from mxcore.hardware.unused import unused_notes
from mxcore.settings import check_limit
from mxcore.units import format_ns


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
    sites: dict[str, set[Site]] = field(default_factory=dict)
    """Where a gate is offered. One that is left out is offered everywhere."""
    keeps_order: bool = False
    """Even a symmetric gate runs only in the order listed, as in a Qiskit target."""
    not_operational: set[tuple[str, Site]] = field(default_factory=set)
    errors: dict[tuple[str, Site], Any] = field(default_factory=dict)
    """Average infidelities, unchecked. The gate "*" is every driven one, and the site () every site."""
    angle_bounds: list[tuple[str, int, float, float]] = field(default_factory=list)
    gate_ns: GateTimes = field(default_factory=dict)
    everywhere_ns: dict[str, float] = field(default_factory=dict)
    """The time of a gate wherever `gate_ns` gives it none."""
    t1_us: dict[int, float] = field(default_factory=dict)
    t2_us: dict[int, float] = field(default_factory=dict)
    frequencies_ghz: dict[int, float] = field(default_factory=dict)
    anharmonicity_mhz: dict[int, float] = field(default_factory=dict)
    coordinates: dict[int, tuple[float, float]] = field(default_factory=dict)
    dead_qubits: set[int] = field(default_factory=set)
    dead_pairs: set[Coupler] = field(default_factory=set)
    """Those of `pairs` on which no gate works."""
    settings: dict[str, Any] = field(default_factory=dict)
    """Fields of the description that the file states for the whole chip, such as dt_ns."""
    alignment: dict[str, int] = field(default_factory=dict)
    """Those fields too. They count only beside the chip's own gate times."""
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """The names of the source's fields that were not used."""

    def count_from_zero(self, count: int) -> None:
        check_limit("qubits", count, f"The chip has {count:,} qubits")
        self.qubits.update(range(count))

    def couple_all(self) -> None:
        check_coupler_count(len(self.qubits) * (len(self.qubits) - 1) // 2)
        self.pairs.update(permutations(self.qubits, 2))

    def offer(self, gate: str, site: Site, ns: float | None = None) -> None:
        """Add a gate that the chip has only where it is listed."""
        self.gates.add(gate)
        self.sites.setdefault(gate, set()).add(site)
        if len(site) == 2:
            self.pairs.update([(site[0], site[1])], [(site[1], site[0])] if self._is_symmetric(gate) else [])
        if ns is not None:
            self.gate_ns[gate, site] = ns

    def fields(self, notes: list[str]) -> dict[str, Any]:
        """The fields of a `ChipDescription`."""
        notes += [f"The chip was read as {self.kind}.", *self.notes]
        singles = sorted(self.gates.intersection(ONE_QUBIT_GATES))
        doubles = sorted(self.gates.intersection(TWO_QUBIT_GATES))
        known = {*singles, *doubles, *NO_GATES, *self._named_readout()}
        notes += unused_notes("operations", sorted(self.gates - known))
        if set(Z_ROTATIONS).issuperset(singles):
            singles = []
        self._find_dead(singles, doubles, notes)
        fields = (
            {"one_qubit_gates": singles, "two_qubit_gates": doubles if doubles or not self.pairs else None}
            | {"qubit_numbers": sorted(self.qubits), "coordinates": self.coordinates}
            | {"frequencies_ghz": self.frequencies_ghz, "anharmonicity_mhz": self.anharmonicity_mhz}
            | {"gate_errors": self._gate_errors({*singles, *doubles})}
            | ({"name": self.name} if self.name else {})
            | self._couplers(doubles, notes)
            | {"absent_gates": self._absent_gates(singles, doubles, notes)}
            | self._times(singles, doubles, notes)
            | self._coherence(notes)
            | (self.alignment if self.gate_ns or self.everywhere_ns else {})
            | {"angle_bounds": [bounds for bounds in self.angle_bounds if bounds[0] in (*singles, *doubles)]}
            | self.settings
        )
        notes += unused_notes("fields", self.unread)
        return fields

    def _named_readout(self) -> set[str]:
        return set(filter(NAMED_READOUT.fullmatch, self.gates))

    def _is_symmetric(self, gate: str) -> bool:
        return gate in SYMMETRIC_GATES and not self.keeps_order

    def _offers(self, gate: str, site: Site) -> bool:
        return any(
            (gate, each) not in self.not_operational and (gate not in self.sites or each in self.sites[gate])
            for each in ((site, site[::-1]) if self._is_symmetric(gate) else (site,))
        )

    def _live_sites(self, gate: str) -> list[Site]:
        sites = self.pairs - self.dead_pairs if gate in TWO_QUBIT_GATES else {(q,) for q in self.qubits}
        return sorted(site for site in sites if self.dead_qubits.isdisjoint(site))

    def _find_dead(self, singles: list[str], doubles: list[str], notes: list[str]) -> None:
        """A qubit needs a pulse, and a coupler a gate. So does a qubit its readout, if most have one."""
        if pulses := SUPERPOSING_GATES.intersection(singles) or set(singles) - set(Z_ROTATIONS):
            self.dead_qubits |= {
                q for q in self.qubits if not any(self._offers(gate, (q,)) for gate in pulses)
            }
        if doubles:
            self.dead_pairs |= {p for p in self.pairs if not any(self._offers(gate, p) for gate in doubles)}
        for operation in ("measure", "reset"):
            live = self.qubits - self.dead_qubits
            lacking = {qubit for qubit in live if not self._offers(operation, (qubit,))}
            if lacking and operation == "measure" and 2 * len(lacking) < len(live):
                self.dead_qubits |= lacking
                notes.append(f"These qubits cannot be measured: {number_ranges(lacking)}.")
            elif lacking:
                notes.append(
                    f"The chip offers no {operation} on qubits {number_ranges(lacking)}, "
                    "but a circuit may be given one there."
                )

    def _absent_gates(
        self, singles: list[str], doubles: list[str], notes: list[str]
    ) -> list[tuple[str, Site]]:
        absent = {
            gate: sites
            for gate in (*singles, *doubles)
            if (sites := [site for site in self._live_sites(gate) if not self._offers(gate, site)])
        }
        if absent:
            places = "; ".join(f"{gate} on {listed_sites(sites)}" for gate, sites in absent.items())
            notes.append(
                f"Each qubit and coupler gets only its own gates. These are absent or broken: {places}."
            )
        return [(gate, site) for gate, sites in absent.items() for site in sites]

    def _gate_errors(self, native: set[str]) -> list[tuple[str, Site, Any]]:
        """Of the operations that the chip uses. A qubit that only a coupler names is on it too."""
        kept = {*native, "*", "id", "measure", "reset", *self._named_readout()} - set(Z_ROTATIONS)
        sites: set[Site] = {*self.pairs, *(pair[::-1] for pair in self.pairs)}
        sites |= {(qubit,) for qubit in self.qubits.union(*self.pairs)}
        everywhere = {
            (gate, each): error
            for (gate, site), error in self.errors.items()
            if not site
            for each in self._live_sites(gate)
        }
        return [
            (gate, site, error)
            for (gate, site), error in (everywhere | self.errors).items()
            if gate in kept and site in sites
            if gate == "*" or (gate in TWO_QUBIT_GATES) == (len(site) == 2)
        ]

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
            "directed": bool(pairs) and not all(map(self._is_symmetric, gates)),
            "two_way_couplers": sorted(two_way),
            "dead_qubits": sorted(self.dead_qubits),
            "dead_couplers": sorted(dead),
        }

    def _times(self, singles: list[str], doubles: list[str], notes: list[str]) -> dict[str, Any]:
        driven = [gate for gate in singles if gate not in Z_ROTATIONS]
        timed = {*driven, *doubles, "measure", "reset", *self._named_readout()}
        stated = {
            (gate, site): ns
            for gate, ns in self.everywhere_ns.items()
            if gate in timed or gate in Z_ROTATIONS
            for site in self._live_sites(gate)
        } | self.gate_ns
        if turn_ns := max((ns for (gate, _), ns in stated.items() if gate in Z_ROTATIONS), default=0):
            notes.append(
                f"The chip's rz takes {format_ns(turn_ns)}; here it is virtual unless set as driven."
            )
        times = {
            (gate, qubits): ns
            for (gate, qubits), ns in stated.items()
            if gate in timed and self.dead_qubits.isdisjoint(qubits) and qubits not in self.dead_pairs
        }
        timing = median_timing(times, driven, doubles)
        medians = {name: getattr(timing, name) for name in TIMES}
        kinds = {"t1q_ns": driven, "t2q_ns": doubles, "measure_ns": ["measure"], "reset_ns": ["reset"]}
        for time, gates in kinds.items():
            if medians[time] is not None and (places := self._untimed(gates, times)):
                usual = format_ns(self.settings.get(time, medians[time]))
                other = (
                    "that of another gate on the coupler, or else " if gates is doubles and gates[1:] else ""
                )
                notes.append(
                    f"The chip states no time for {places}, so {other}the median, {usual}, is assumed."
                )
        return medians | {
            "gate_ns": [(*where, ns) for where, ns in sorted(fill_couplers(times, doubles).items())]
        }

    def _untimed(self, gates: list[str], times: GateTimes) -> str:
        places = []
        for gate in gates:
            offered = [site for site in self._live_sites(gate) if self._offers(gate, site)]
            if sites := [
                each for each in offered if (gate, each) not in times and (gate, each[::-1]) not in times
            ]:
                places.append(gate if sites == offered else f"{gate} on {listed_sites(sites)}")
        return "; ".join(places)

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
                f"The median T1 and T2 of the chip's qubits are {t1_us:.4g} and {t2_us:.4g} µs.{held}"
            )
        else:
            notes.append("The chip does not state both T1 and T2.")
        return {"qubit_t1_us": self.t1_us, "qubit_t2_us": self.t2_us}
