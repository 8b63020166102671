"""What to try next: a known structure, something fresh, or a change to a routing that did well."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing import placing
from mxcore.compiling.routing.fabric import Fabric
from mxcore.compiling.routing.habits import ON_A_PATH, USUAL, random_habits, random_style, varied_habits
from mxcore.compiling.routing.program import Order, Program
from mxcore.compiling.routing.router import Habits, route
from mxcore.compiling.routing.synthesis import Style
from mxcore.scheduling.kernel import Indices

_EXPLORING_SHARE = 0.3
_ANNEALING_STEPS_PER_QUBIT = 500
_DENSE_BLOCKS_PER_QUBIT = 2
_MOST_PATHS = 6
_NO_MOVES = np.empty((0, 4), np.int32)
_NO_PATH = np.empty(0, np.int32)


@dataclass(frozen=True, eq=False)
class Plan:
    layout: Indices
    habits: Habits
    style: Style
    path: int | None = None
    """Swaps keep to this one of the planner's paths."""
    network: bool = False
    opening: Indices = field(default_factory=lambda: _NO_MOVES)


class Pass(NamedTuple):
    plan: Plan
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
        fabric: Fabric,
        copied_time: NDArray[np.float64],
        most_moves: int,
        start: Indices,
        pinned: bool,
        seed: int,
    ) -> None:
        self._program, self._fabric, self._copied_time = program, fabric, copied_time
        self._most_moves, self._start, self._pinned, self._qubits = most_moves, start, pinned, len(start)
        random = np.random.default_rng(seed)
        found = (placing.find_path(fabric, len(start), random) for _ in range(0 if pinned else _MOST_PATHS))
        self._paths = [path for path in found if path is not None]
        self._dense = len(program.pairs[0]) >= _DENSE_BLOCKS_PER_QUBIT * len(start) and bool(self._paths)
        self._along: dict[int, Fabric] = {}
        self._rows = placing.row_orders(program)

    def openers(self) -> list[Plan]:
        """What suits a known structure: the layout that was given, a chain, or blocks between most pairs."""
        style = Style(0.6, 0.0)
        plans = [Plan(self._start, USUAL, style)]
        for row in self._rows if self._paths else ():
            layout = self._in_a_row(0, row)
            plans.append(Plan(layout, ON_A_PATH, style, 0) if self._dense else Plan(layout, USUAL, style))
        if self._dense:
            plans.append(Plan(self._in_a_row(0, self._rows[0]), USUAL, style, 0, network=True))
        return plans

    def propose(self, attempt: Attempt, parents: Sequence[Pass], done: float) -> Plan:
        """`parents` are the best so far, best first, and `done` is the share of the search that is over."""
        if not parents or attempt.random.random() < (0.7 if done < _EXPLORING_SHARE else 0.1):
            return self._fresh(attempt)
        parent = parents[int(len(parents) * attempt.random.random() ** (1 + 3 * done))]
        return self._varied(attempt, parent, done)

    def route(self, attempt: Attempt, plan: Plan, order: Order | None = None) -> Pass | None:
        """None for a pass that has gone far astray."""
        fabric, network = self._fabric, _NO_PATH
        if plan.path is not None:
            if plan.path not in self._along:
                self._along[plan.path] = fabric.along(self._paths[plan.path].tolist())
            fabric, network = self._along[plan.path], self._paths[plan.path] if plan.network else _NO_PATH
        moves, seed = np.empty((self._most_moves, 4), np.int32), int(attempt.random.integers(2**31))
        problem = order or self._program.forwards, self._copied_time, fabric._replace(line=attempt.line)
        count, end, work = route(*problem, plan.habits, plan.layout, plan.opening, network, seed, moves)
        attempt.work += work
        return None if count < 0 else Pass(plan, moves[:count].copy(), end)

    def _fresh(self, attempt: Attempt) -> Plan:
        random = attempt.random
        habits, style, choice = random_habits(random), random_style(random), random.random()
        if self._pinned:
            return Plan(self._start, habits, style)
        if self._paths and choice < 0.3:
            path, row = int(random.integers(len(self._paths))), self._rows[random.integers(len(self._rows))]
            layout = self._in_a_row(path, row[:: random.choice((1, -1))])
            if self._dense and choice < 0.15:
                return Plan(layout, varied_habits(ON_A_PATH, random), style, path, network=choice < 0.04)
            return Plan(layout, habits, style)
        plan = Plan(self._start if choice > 0.92 else self._annealed(attempt), habits, style)
        if random.random() < 0.4 and (forwards := self.route(attempt, plan)):
            return self._from_the_end(attempt, plan, forwards.end)
        return plan

    def _varied(self, attempt: Attempt, parent: Pass, done: float) -> Plan:
        random, choice = attempt.random, attempt.random.random()
        if choice < 0.06:
            return replace(parent.plan, style=random_style(random), opening=parent.moves)
        plan = replace(parent.plan, habits=varied_habits(parent.plan.habits, random), opening=_NO_MOVES)
        if random.random() < 0.2:
            plan = replace(plan, style=random_style(random))
        if choice < 0.2 + 0.7 * done:
            # The opening that is kept grows as the search goes on, so that each part gets its turn.
            share = np.clip(
                random.normal((done - _EXPLORING_SHARE) / (1 - _EXPLORING_SHARE), 0.2), 0.02, 0.97
            )
            plan = replace(plan, opening=parent.moves[: int(share * len(parent.moves))], network=False)
            if plan.path is not None and random.random() < 0.5:
                return replace(plan, path=None, habits=random_habits(random))
            return plan
        if self._pinned:
            return plan
        return self._moved(attempt, plan, parent.end) if plan.path is None else self._reordered(plan, random)

    def _moved(self, attempt: Attempt, plan: Plan, end: Indices) -> Plan:
        random, choice, layout = attempt.random, attempt.random.random(), plan.layout
        if choice < 0.3:
            return self._from_the_end(attempt, plan, end)
        if choice < 0.5:
            return replace(plan, layout=self._annealed(attempt, layout))
        for p in random.choice(layout, random.integers(4)):
            q = self._fabric.neighbour[random.integers(*self._fabric.first_link[p : p + 2])]
            layout = np.where(layout == p, q, np.where(layout == q, p, layout))
        return replace(plan, layout=layout)

    def _reordered(self, plan: Plan, random: np.random.Generator) -> Plan:
        """Two qubits change places in the row, or the row moves to another path."""
        path = plan.path or 0
        row = np.argsort(plan.layout)[np.argsort(np.argsort(self._paths[path]))]
        if random.random() < 0.5:
            a, b = random.integers(self._qubits, size=2)
            row[[a, b]] = row[[b, a]]
        else:
            path = int(random.integers(len(self._paths)))
        return replace(plan, layout=self._in_a_row(path, row), path=path)

    def _from_the_end(self, attempt: Attempt, plan: Plan, end: Indices) -> Plan:
        """Where a pass backwards ends is a good place to start, as in the SABRE of Li, Ding and Xie."""
        backwards = self.route(attempt, replace(plan, layout=end), self._program.backwards)
        return replace(plan, layout=backwards.end) if backwards else plan

    def _in_a_row(self, path: int, row: np.ndarray) -> Indices:
        layout = np.empty(self._qubits, np.int32)
        layout[row] = self._paths[path]
        return layout

    def _annealed(self, attempt: Attempt, start: Indices | None = None) -> Indices:
        steps = _ANNEALING_STEPS_PER_QUBIT * self._qubits // (1 if start is None else 4)
        layout, work = placing.annealed_layout(self._program, self._fabric, attempt.random, steps, start)
        attempt.work += work
        return layout
