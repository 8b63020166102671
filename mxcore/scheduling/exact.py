"""`exact`: OR-Tools' CP-SAT, started from `best`."""

from __future__ import annotations

import math
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from mxcore.scheduling.best import searched
from mxcore.scheduling.bounds import LowerBound
from mxcore.scheduling.deadline import FORWARDS
from mxcore.scheduling.kernel import NO_LINE, Times
from mxcore.scheduling.orders import compact
from mxcore.scheduling.problem import Problem
from mxcore.scheduling.shifting import shifted_left
from mxcore.scheduling.switching import switch_padding
from mxcore.scheduling.task import SchedulerOutput, Task
from mxcore.settings import core_count

if TYPE_CHECKING:
    from ortools.sat.python import cp_model

MOST_NODES = 100_000
"""Past this, merely stating the model takes the time and memory that solving it should."""
_MOST_TICKS = 1 << 40
"""The solver reports its bound as a float, and adds up the ranges of all its variables in 64 bits."""
_POLL_S = 0.05


def schedule(task: Task) -> SchedulerOutput:
    start, bound = searched(task._replace(progress=None))
    notes = []
    if start[-1] > bound.ps:
        if within_reach(task.problem, int(start[-1])):
            start = exact_schedule(bound, start, task.time_limit_s, task.seed, task.stop, task.progress)
        else:
            notes.append("The circuit is too large for the exact solver, so this is the schedule of best.")
    start = shifted_left(task.problem, start)
    outcome = "proved" if start[-1] == bound.ps else "did not prove"
    return SchedulerOutput(
        start, bound.ps, (*notes, f"The exact scheduler {outcome} this schedule the shortest.")
    )


def within_reach(problem: Problem, length_ps: int) -> bool:
    return len(problem.duration) <= MOST_NODES and length_ps // problem.time_unit() < _MOST_TICKS


def exact_schedule(
    bound: LowerBound,
    known: Times,
    time_limit_s: float,
    seed: int,
    stop: Event | None,
    progress: Callable[[float], None] | None,
) -> Times:
    """Improve on the schedule `known`, and raise `bound`, until they meet or the time is up."""
    from ortools.sat.python import cp_model  # slow to import, and often not needed

    problem, began = bound.problems[FORWARDS], time.monotonic()
    unit = problem.time_unit()
    model = cp_model.CpModel()
    starts = _state_rules(model, bound, known // unit, unit)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.0, time_limit_s - (time.monotonic() - began))
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.num_workers = core_count()
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.solve, model)
        try:
            while not wait([solving], _POLL_S).done and not (stop is not None and stop.is_set()):
                if progress:
                    progress(min(1.0, (time.monotonic() - began) / max(time_limit_s, _POLL_S)))
        finally:
            # Asked again and again: a request made before the search has begun is lost.
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_S)
    status = solving.result()
    if status == cp_model.UNKNOWN:
        return known
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise AssertionError(f"CP-SAT rejected a model that has a solution: {solver.status_name(status)}.")
    bound.ps = max(bound.ps, unit * math.ceil(solver.best_objective_bound - 0.01))
    return compact(problem, unit * np.array([solver.value(start) for start in starts], np.int64))


def _state_rules(
    model: cp_model.CpModel, bound: LowerBound, known: Times, unit: int
) -> list[cp_model.IntVar]:
    """A gate blocks its line until the switch could have moved, or until its port's next gate starts.

    Times are in ticks of `unit` ps. Returns the start of each node.
    """
    problem, horizon = bound.problems[FORWARDS], int(known[-1])
    duration, hint = (problem.duration // unit).tolist(), known.tolist()
    earliest = (bound.heads[FORWARDS] // unit).tolist()
    latest = (horizon - (bound.tails(FORWARDS) + problem.duration) // unit).tolist()
    earliest[-1] = bound.ps // unit
    starts = [model.new_int_var(low, high, "") for low, high in zip(earliest, latest, strict=True)]
    model.minimize(starts[-1])
    for start, value in zip(starts, hint, strict=True):
        model.add_hint(start, value)

    padding, blocked = switch_padding(problem), defaultdict(list)
    next_on_port: dict[int, int] = {}
    for node in range(len(starts) - 2, 0, -1):
        for follower in set(problem.after[node].tolist()):
            model.add(starts[follower] >= starts[node] + duration[node])
        line, port = int(problem.line[node]), int(problem.port[node])
        if line == NO_LINE:
            continue
        whole = duration[node] + int(problem.switch[line]) // unit
        if padding[node] == problem.switch[line] or port not in next_on_port:
            blocked[line].append(model.new_fixed_size_interval_var(starts[node], whole, ""))
        else:
            size = model.new_int_var(duration[node], whole, "")
            end = model.new_int_var(earliest[node], latest[node] + whole, "")
            model.add_min_equality(end, [starts[node] + whole, starts[next_on_port[port]]])
            blocked[line].append(model.new_interval_var(starts[node], size, end, ""))
            hinted_end = min(hint[node] + whole, hint[next_on_port[port]])
            model.add_hint(end, hinted_end)
            model.add_hint(size, hinted_end - hint[node])
        next_on_port[port] = node
    for intervals in blocked.values():
        model.add_no_overlap(intervals)
    return starts
