"""Shorten a list schedule by passes backwards and forwards, each ranked by the one before."""

from collections.abc import Callable, Iterable
from threading import Event

import numpy as np

from mxcore.scheduling.kernel import Times
from mxcore.scheduling.problem import Problem

ListScheduler = Callable[[Problem, Times], Times]
"""From a problem and a rank for each node (the lowest goes first) to the start of each node."""

_NODE_VISITS = 1_600_000
_FEWEST_ROUNDS, _MOST_ROUNDS = 2, 150
_ROUNDS_BEFORE_SHAKING = 2
_FINENESS = 16


def shortest(schedules: Iterable[Times]) -> Times:
    return min(schedules, key=lambda start: start[-1])


def improve(
    problem: Problem, place: ListScheduler, start: Times, bound: int, gate_time: int, stop: Event | None
) -> Times:
    """Fixed, seeded work that ends at `bound`. Once passes stall, ranks are shaken by a few `gate_time`."""
    mirrored, best = problem.mirrored(), start
    generator = np.random.default_rng(0)
    stalled = 0
    for _ in range(min(max(_NODE_VISITS // (2 * len(start)), _FEWEST_ROUNDS), _MOST_ROUNDS)):
        if best[-1] <= bound or (stop is not None and stop.is_set()):
            break
        rank = problem.mirror_schedule(start)
        if stalled >= _ROUNDS_BEFORE_SHAKING:
            reach = _FINENESS * max(gate_time, 1) * int(generator.integers(1, 6))
            rank = problem.mirror_schedule(best) * _FINENESS + generator.integers(0, reach, len(rank))
        backwards = mirrored.mirror_schedule(place(mirrored, rank))
        start = place(problem, backwards)
        stalled = 0 if min(start[-1], backwards[-1]) < best[-1] else stalled + 1
        best = shortest([start, best, backwards])
    return best
