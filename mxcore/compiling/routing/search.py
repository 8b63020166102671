"""Many passes of the router, each synthesised and then timed by the real scheduler.

The passes come in rounds of a fixed size, and a round sees only the results of those before it. Work is
counted, not timed. So a seed gives one answer on any number of cores.
"""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import NamedTuple

import numpy as np

from mxcore.circuits.circuit import IDLE, Circuit
from mxcore.circuits.table import Kind
from mxcore.compiling.embedding import is_swap_free
from mxcore.compiling.routing.blocks import read_program
from mxcore.compiling.routing.coupling import copied_times, coupling_graph
from mxcore.compiling.routing.natives import Natives
from mxcore.compiling.routing.planning import Attempt, Pass, PassPlan, Planner
from mxcore.compiling.routing.state import SWAPPED
from mxcore.compiling.routing.writing import write_circuit
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress
from mxcore.scheduling.fast import fast_schedule
from mxcore.scheduling.prepared import Prepared
from mxcore.settings import core_count

_ROUND = 8
_PARENTS = 6
# Work is in about a nanosecond of one core.
_WORK_PER_ATTEMPT = 900_000
_WORK_PER_OPERATION = 300


class Routing(NamedTuple):
    circuit: Circuit
    length_ps: int
    unshared_ps: int
    pulses: int
    origin: Pass | None
    """None for one that Qiskit made."""

    @property
    def rank(self) -> tuple[int, int, int]:
        return self.length_ps, self.pulses, len(self.circuit)


def scheduled(
    circuit: Circuit, grouping: Grouping | None, timing: Timing, origin: Pass | None = None
) -> Routing:
    """By `fast`. With no grouping, each qubit has a line."""
    prepared = Prepared(circuit, timing, grouping.coupler_groups if grouping else ())
    length = prepared.routed_ps
    if grouping:
        length = int(fast_schedule(prepared.problem(grouping.line_of), prepared.remaining)[-1])
    pulses = int(np.count_nonzero(circuit.table.kind == Kind.ONE_QUBIT))
    return Routing(circuit, length, prepared.routed_ps, pulses, origin)


def best_routings(routings: Sequence[Routing]) -> list[Routing]:
    """The best for the wiring, the shortest with a line for each qubit, and the one of fewest pulses."""
    return [
        min(routings, key=lambda routing: routing.rank),
        min(routings, key=lambda routing: (routing.unshared_ps, routing.pulses)),
        min(routings, key=lambda routing: (routing.pulses, routing.unshared_ps)),
    ]


class RoutingSearch:
    """For other routings of what Qiskit routed as `baseline`. If `pinned`, they start from its layout."""

    def __init__(self, baseline: Circuit, natives: Natives, timing: Timing, seed: int, pinned: bool) -> None:
        self._baseline, self._natives, self._timing = baseline, natives, timing
        self._seed, self._pinned = seed, pinned
        device, table = baseline.device, baseline.translated
        self._program, self._graph = read_program(table), coupling_graph(device, natives, timing)
        self._needs_no_swap = is_swap_free(baseline)
        place = {qubit: index for index, qubit in enumerate(device.usable_qubits)}
        most_swaps = 2 * baseline.table.count(Kind.TWO_QUBIT) + 4 * table.num_qubits + 64
        self._planner = Planner(
            self._program,
            self._graph,
            copied_time=np.append(copied_times(table, device, timing), 0)[self._program.source],
            most_moves=len(self._program.source) + most_swaps,
            start=np.array([place[qubit] for qubit in baseline.initial_layout if qubit != IDLE], np.int32),
            pinned=pinned,
            seed=seed,
        )

    def run(
        self,
        grouping: Grouping | None,
        known: Sequence[Routing],
        work: float,
        stop: Event | None,
        progress: Progress,
        stage: int,
    ) -> list[Routing]:
        """The routings worth keeping, of those `known`, scheduled for this wiring, and of new ones.

        Each `stage` draws its own random numbers.
        """
        line = self._graph.line
        if grouping:
            lines = grouping.line_of[list(self._baseline.device.usable_qubits)]
            line = np.unique(lines, return_inverse=True)[1].astype(np.int32)
        kept, spent, rounds = _survivors(known), 0, 0
        initial_plans = [] if any(routing.origin for routing in known) else self._planner.initial_plans()
        with ThreadPoolExecutor(core_count()) as threads:
            while spent < work and not (stop and stop.is_set()):
                parents = [routing.origin for routing in kept if routing.origin][:_PARENTS]
                attempts = [Attempt((self._seed, stage, rounds, each), line) for each in range(_ROUND)]
                plans = [*initial_plans, *[None] * _ROUND]
                made = [
                    threads.submit(self._attempt, attempt, plan, parents, spent / work, grouping)
                    for attempt, plan in zip(attempts, plans, strict=False)
                ]
                kept = _survivors([*kept, *filter(None, (future.result() for future in made))])
                spent += sum(_WORK_PER_ATTEMPT + attempt.work for attempt in attempts)
                initial_plans, rounds = [], rounds + 1
                progress(min(spent / work, 1.0))
        return kept

    def _attempt(
        self,
        attempt: Attempt,
        plan: PassPlan | None,
        parents: list[Pass],
        done: float,
        grouping: Grouping | None,
    ) -> Routing | None:
        plan = plan or self._planner.propose(attempt, parents, done)
        if (routed := self._planner.route(attempt, plan)) is None:
            return None
        chip = self._baseline, self._program, self._natives, self._graph._replace(line=attempt.line)
        circuit = write_circuit(*chip, plan.layout, routed.moves, plan.bias, self._pinned)
        attempt.work += _WORK_PER_OPERATION * len(circuit)
        if self._needs_no_swap and self._adds_swaps(routed, circuit):
            return None
        return scheduled(circuit, grouping, self._timing, routed)

    def _adds_swaps(self, routed: Pass, circuit: Circuit) -> bool:
        """The source's own swaps, and its iswaps, were taken out of the program. Those may come back."""
        if self._program.final_wire == sorted(self._program.final_wire):
            return bool(routed.moves[:, SWAPPED].any())
        return circuit.table.count(Kind.TWO_QUBIT) > self._baseline.table.count(Kind.TWO_QUBIT)


def _survivors(routings: Sequence[Routing]) -> list[Routing]:
    ranked = sorted(
        {routing.rank: routing for routing in routings}.values(), key=lambda routing: routing.rank
    )
    return list({each.circuit: each for each in (*ranked[: _PARENTS + 1], *best_routings(routings))}.values())
