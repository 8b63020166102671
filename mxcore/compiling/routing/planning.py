"""What to try next: a known structure, something fresh, or a change to a routing that did well."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing import placing
from mxcore.compiling.routing.coupling import CouplingGraph
from mxcore.compiling.routing.parameters import (
    DEFAULT,
    DEFAULT_BIAS,
    ON_A_PATH,
    PulseBias,
    RouterParameters,
    random_bias,
    random_parameters,
    varied_parameters,
)
from mxcore.compiling.routing.program import Dependencies, Program
from mxcore.compiling.routing.router import route
from mxcore.scheduling.kernel import Indices

_EXPLORING_SHARE = 0.3
_ANNEALING_STEPS_PER_QUBIT = 500
_DENSE_BLOCKS_PER_QUBIT = 2
_MOST_PATHS = 6
_NO_MOVES = np.empty((0, 4), np.int32)
_NO_PATH = np.empty(0, np.int32)


@dataclass(frozen=True, eq=False)
class PassPlan:
    layout: Indices
    parameters: RouterParameters
    bias: PulseBias = DEFAULT_BIAS
    path: int | None = None
    """Swaps keep to this one of the planner's paths."""
    network: bool = False
    prefix: Indices = field(default_factory=lambda: _NO_MOVES)
    """Moves of an earlier pass, with which this one begins."""


class Pass(NamedTuple):
    plan: PassPlan
    moves: Indices
    end: Indices
    """The last layout."""


class Attempt:
    """One thread's turn, with its own random numbers and its own count of work."""

    def __init__(self, seed: Sequence[int], line: Indices) -> None:
        self.random, self.line, self.work = np.random.default_rng(seed), line, 0


class Planner:
    """For one program on one chip. Threads may share it. `start` is a layout, which stays if `pinned`."""

    def __init__(
        self,
        program: Program,
        graph: CouplingGraph,
        *,
        copied_time: NDArray[np.float64],
        most_moves: int,
        start: Indices,
        pinned: bool,
        seed: int,
    ) -> None:
        self._program, self._graph, self._copied_time = program, graph, copied_time
        self._most_moves, self._start, self._pinned, self._qubits = most_moves, start, pinned, len(start)
        random = np.random.default_rng(seed)
        found = (placing.find_path(graph, len(start), random) for _ in range(0 if pinned else _MOST_PATHS))
        self._paths = [path for path in found if path is not None]
        self._dense = len(program.pairs[0]) >= _DENSE_BLOCKS_PER_QUBIT * len(start) and bool(self._paths)
        self._along: dict[int, CouplingGraph] = {}
        self._rows = placing.row_orders(program)

    def initial_plans(self) -> list[PassPlan]:
        """What suits a known structure: the layout that was given, a chain, or blocks between most pairs."""
        plans = [PassPlan(self._start, DEFAULT)]
        for row in self._rows if self._paths else ():
            layout = self._in_a_row(0, row)
            plans.append(PassPlan(layout, ON_A_PATH, path=0) if self._dense else PassPlan(layout, DEFAULT))
        if self._dense:
            plans.append(PassPlan(self._in_a_row(0, self._rows[0]), DEFAULT, path=0, network=True))
        return plans

    def propose(self, attempt: Attempt, parents: Sequence[Pass], done: float) -> PassPlan:
        """`parents` are the best so far, best first, and `done` is the share of the search that is over."""
        if not parents or attempt.random.random() < (0.7 if done < _EXPLORING_SHARE else 0.1):
            return self._fresh(attempt)
        parent = parents[int(len(parents) * attempt.random.random() ** (1 + 3 * done))]
        return self._varied(attempt, parent, done)

    def route(self, attempt: Attempt, plan: PassPlan, dag: Dependencies | None = None) -> Pass | None:
        """None for a pass that needs too many moves."""
        graph, network = self._graph, _NO_PATH
        if plan.path is not None:
            if plan.path not in self._along:
                self._along[plan.path] = graph.along(self._paths[plan.path].tolist())
            graph, network = self._along[plan.path], self._paths[plan.path] if plan.network else _NO_PATH
        routed = route(
            dag or self._program.forwards,
            graph._replace(line=attempt.line),
            plan.parameters,
            layout=plan.layout,
            copied_time=self._copied_time,
            prefix=plan.prefix,
            network=network,
            seed=int(attempt.random.integers(2**31)),
            most_moves=self._most_moves,
        )
        attempt.work += routed.work
        return None if routed.moves is None else Pass(plan, routed.moves, routed.final_layout)

    def _fresh(self, attempt: Attempt) -> PassPlan:
        random = attempt.random
        parameters, bias, choice = random_parameters(random), random_bias(random), random.random()
        if self._pinned:
            return PassPlan(self._start, parameters, bias)
        if self._paths and choice < 0.3:
            path, row = int(random.integers(len(self._paths))), self._rows[random.integers(len(self._rows))]
            layout = self._in_a_row(path, row[:: random.choice((1, -1))])
            if self._dense and choice < 0.15:
                return PassPlan(
                    layout, varied_parameters(ON_A_PATH, random), bias, path, network=choice < 0.04
                )
            return PassPlan(layout, parameters, bias)
        plan = PassPlan(self._start if choice > 0.92 else self._annealed(attempt), parameters, bias)
        if random.random() < 0.4 and (forwards := self.route(attempt, plan)):
            return self._from_the_end(attempt, plan, forwards.end)
        return plan

    def _varied(self, attempt: Attempt, parent: Pass, done: float) -> PassPlan:
        random, choice = attempt.random, attempt.random.random()
        if choice < 0.06:
            return replace(parent.plan, bias=random_bias(random), prefix=parent.moves)
        plan = replace(
            parent.plan, parameters=varied_parameters(parent.plan.parameters, random), prefix=_NO_MOVES
        )
        if random.random() < 0.2:
            plan = replace(plan, bias=random_bias(random))
        if choice < 0.2 + 0.7 * done:
            # The prefix that is kept grows as the search goes on, so that each part gets its turn.
            share = np.clip(
                random.normal((done - _EXPLORING_SHARE) / (1 - _EXPLORING_SHARE), 0.2), 0.02, 0.97
            )
            plan = replace(plan, prefix=parent.moves[: int(share * len(parent.moves))], network=False)
            if plan.path is not None and random.random() < 0.5:
                return replace(plan, path=None, parameters=random_parameters(random))
            return plan
        if self._pinned:
            return plan
        return self._moved(attempt, plan, parent.end) if plan.path is None else self._reordered(plan, random)

    def _moved(self, attempt: Attempt, plan: PassPlan, end: Indices) -> PassPlan:
        random, choice, layout = attempt.random, attempt.random.random(), plan.layout
        if choice < 0.3:
            return self._from_the_end(attempt, plan, end)
        if choice < 0.5:
            return replace(plan, layout=self._annealed(attempt, layout))
        for p in random.choice(layout, random.integers(4)):
            q = self._graph.neighbour[random.integers(*self._graph.first_link[p : p + 2])]
            layout = np.where(layout == p, q, np.where(layout == q, p, layout))
        return replace(plan, layout=layout)

    def _reordered(self, plan: PassPlan, random: np.random.Generator) -> PassPlan:
        """Two qubits change places in the row, or the row moves to another path."""
        path = plan.path or 0
        row = np.argsort(plan.layout)[np.argsort(np.argsort(self._paths[path]))]
        if random.random() < 0.5:
            a, b = random.integers(self._qubits, size=2)
            row[[a, b]] = row[[b, a]]
        else:
            path = int(random.integers(len(self._paths)))
        return replace(plan, layout=self._in_a_row(path, row), path=path)

    def _from_the_end(self, attempt: Attempt, plan: PassPlan, end: Indices) -> PassPlan:
        """Where a pass backwards ends is a good place to start, as in the SABRE of Li, Ding and Xie."""
        backwards = self.route(attempt, replace(plan, layout=end), self._program.backwards)
        return replace(plan, layout=backwards.end) if backwards else plan

    def _in_a_row(self, path: int, row: np.ndarray) -> Indices:
        layout = np.empty(self._qubits, np.int32)
        layout[row] = self._paths[path]
        return layout

    def _annealed(self, attempt: Attempt, start: Indices | None = None) -> Indices:
        steps = _ANNEALING_STEPS_PER_QUBIT * self._qubits // (1 if start is None else 4)
        layout, work = placing.annealed_layout(self._program, self._graph, attempt.random, steps, start)
        attempt.work += work
        return layout
