"""The `mxcore` compiler from end to end: a search with a line for each qubit, then one for each wiring."""

from __future__ import annotations

from dataclasses import replace
from threading import Event

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import Kind
from mxcore.compiling.routing.natives import natives_of
from mxcore.compiling.routing.search import Routing, RoutingSearch, best_routings, scheduled
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress

# For each of the two searches at effort 1, in the search's own unit.
_LEAST_WORK = 7.2e8
_WORK_PER_OPERATION = 9_000
# A circuit of a few gates has few routings.
_MOST_WORK_PER_OPERATION = 2_400_000
_NO_SYNTHESIS = "The mxcore compiler cannot write this chip's gates, so the routing is Qiskit's."


class WiringCompiler:
    """Routes what Qiskit routed as `baseline`, which stays a candidate. Threads may share one."""

    def __init__(
        self, baseline: Circuit, timing: Timing, seed: int, effort: float, pinned: bool = False
    ) -> None:
        self._baseline, self._timing, natives = baseline, timing, natives_of(baseline.device)
        self._notes = () if natives else (_NO_SYNTHESIS,)
        self._search = (
            RoutingSearch(baseline, natives, timing, seed, pinned)
            if natives and _routable(baseline)
            else None
        )
        usual = max(_LEAST_WORK, _WORK_PER_OPERATION * len(baseline))
        self._work = effort * min(usual, _MOST_WORK_PER_OPERATION * len(baseline))
        self._unshared: list[Routing] = [scheduled(baseline, None, timing)]

    def search_unshared(self, stop: Event | None, progress: Progress) -> None:
        """Call it first. Every wiring's search starts from what it finds."""
        if self._search:
            self._unshared = self._search.run(None, self._unshared, self._work, stop, progress)

    def compile(self, grouping: Grouping | None, stop: Event | None, progress: Progress) -> Circuit:
        """The best routing for this wiring, with a few alternatives that may suit another."""
        kept, baseline = self._unshared, self._baseline
        if grouping:
            origins = {baseline: None} | {routing.circuit: routing.origin for routing in kept}
            kept = [scheduled(circuit, grouping, self._timing, origin) for circuit, origin in origins.items()]
            if self._search:
                kept = self._search.run(grouping, kept, self._work, stop, progress)
        best, *others = dict.fromkeys(routing.circuit for routing in best_routings(kept))
        alternatives = (*(circuit for circuit in others if circuit is not baseline), baseline)
        return replace(best, notes=best.notes + self._notes, alternatives=alternatives)


def _routable(baseline: Circuit) -> bool:
    """Conditional gates are copied as they were translated, which may be outside the chip's angle bounds."""
    table, bounded = baseline.translated, {name for name, *_ in baseline.device.angle_bounds}
    copied = {table.names[table.code[index]] for index in table.conditions}
    return bool(baseline.translated_layout and table.count(Kind.TWO_QUBIT)) and bounded.isdisjoint(copied)
