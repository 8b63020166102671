"""The `mxcore` compiler from end to end: a search with a line for each qubit, then one for each wiring."""

from __future__ import annotations

from dataclasses import replace
from threading import Event

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import Kind
from mxcore.compiling.own_gates import in_own_gates
from mxcore.compiling.routing.natives import natives_of
from mxcore.compiling.routing.search import Routing, RoutingSearch, best_routings, scheduled
from mxcore.compiling.uniform_chip import uniform_chip
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress, part_of

# For one search at effort 1, in the search's own unit.
_LEAST_WORK = 7.2e8
_WORK_PER_OPERATION = 9_000
# A circuit of a few gates has few routings.
_MOST_WORK_PER_OPERATION = 2_400_000
_FURTHER_WORK = 2
"""For the unshared chip alone, in searches. Every ratio is taken against what it finds."""
_UNSHARED, _SHARED, _FURTHER = range(3)
_NO_SYNTHESIS = "The mxcore compiler cannot write this chip's gates, so the routing is Qiskit's."


class WiringCompiler:
    """Routes what Qiskit routed as `baseline`, which stays a candidate. Threads may share one."""

    def __init__(self, baseline: Circuit, timing: Timing, seed: int, effort: float) -> None:
        self._baseline, self._timing, natives = baseline, timing, natives_of(uniform_chip(baseline.device))
        self._notes = () if natives else (_NO_SYNTHESIS,)
        self._search = (
            RoutingSearch(baseline, natives, timing, seed, baseline.keeps_layout)
            if natives and _routable(baseline)
            else None
        )
        usual = max(_LEAST_WORK, _WORK_PER_OPERATION * len(baseline))
        self._work = effort * min(usual, _MOST_WORK_PER_OPERATION * len(baseline))
        self._unshared: list[Routing] = [scheduled(baseline, None, timing)]
        self._shortest = self._for_unshared = baseline

    def search_unshared(self, known: Circuit | None, stop: Event | None, progress: Progress) -> Circuit:
        """Call it first. Returns the circuit for the unshared chip, which `known` is if it was kept.

        Every wiring's search starts from what its first stage finds.
        """
        first = 1 if known is not None else 1 / (1 + _FURTHER_WORK)
        self._unshared = self._run(None, self._unshared, 1, stop, part_of(progress, 0, first), _UNSHARED)
        if known is None:
            kept = self._run(None, self._unshared, _FURTHER_WORK, stop, part_of(progress, first, 1), _FURTHER)
            kept = self._in_own_gates(kept, None)
            self._shortest = best_routings(kept)[0].circuit
            known = self._with_alternatives(kept)
        else:
            self._shortest = replace(known, alternatives=())
        self._for_unshared = known
        return known

    def compile(self, grouping: Grouping | None, stop: Event | None, progress: Progress) -> Circuit:
        """The best routing for this wiring, with a few alternatives that may suit another."""
        if not grouping:
            return self._for_unshared
        origins = {self._baseline: None} | {routing.circuit: routing.origin for routing in self._unshared}
        kept = [scheduled(circuit, grouping, self._timing, origin) for circuit, origin in origins.items()]
        kept = self._in_own_gates(self._run(grouping, kept, 1, stop, progress, _SHARED), grouping)
        return self._with_alternatives(kept, scheduled(self._shortest, grouping, self._timing))

    def _run(
        self,
        grouping: Grouping | None,
        known: list[Routing],
        searches: float,
        stop: Event | None,
        progress: Progress,
        stage: int,
    ) -> list[Routing]:
        if not self._search:
            return known
        return self._search.run(grouping, known, searches * self._work, stop, progress, stage)

    def _in_own_gates(self, kept: list[Routing], grouping: Grouping | None) -> list[Routing]:
        """The search writes for the uniform chip, so its best are rewritten and ranked again."""
        baseline, device = self._baseline, self._baseline.device
        if uniform_chip(device) is device:
            return kept
        ours = dict.fromkeys(each.circuit for each in best_routings(kept) if each.circuit is not baseline)
        rewritten = (replace(circuit, table=in_own_gates(circuit.table, device)) for circuit in ours)
        return [scheduled(circuit, grouping, self._timing) for circuit in (*rewritten, baseline)]

    def _with_alternatives(self, kept: list[Routing], *rivals: Routing) -> Circuit:
        """The best of `kept` in each respect stay, even where one of the `rivals` is quicker."""
        bests = best_routings(kept)
        quickest = best_routings([*rivals, bests[0]])[0].circuit
        others = dict.fromkeys((self._shortest, *(routing.circuit for routing in bests)))
        best, *alternatives = (
            replace(each, sets_unshared_time=each is self._shortest)
            for each in (quickest, *(each for each in others if each not in (quickest, self._baseline)))
        )
        notes = tuple(dict.fromkeys(best.notes + self._notes))
        return replace(best, notes=notes, alternatives=(*alternatives, self._baseline))


def _routable(baseline: Circuit) -> bool:
    """Conditional gates are copied as they were translated, which may be outside the chip's angle bounds."""
    table, bounded = baseline.translated, {name for name, *_ in uniform_chip(baseline.device).angle_bounds}
    copied = {table.names[table.code[index]] for index in table.conditions}
    return bool(baseline.translated_layout and table.count(Kind.TWO_QUBIT)) and bounded.isdisjoint(copied)
