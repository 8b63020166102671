"""`best`: improve on `fast` with a fixed, seeded amount of work."""

from mxcore.scheduling.fast import list_schedule
from mxcore.scheduling.kernel import Times
from mxcore.scheduling.problem import Problem


def improve(problem: Problem, start: Times) -> Times:
    mirrored, shortest = problem.mirrored(), start
    for _ in range(4):
        backwards = list_schedule(mirrored, -problem.mirror_schedule(start))
        start = list_schedule(problem, -mirrored.mirror_schedule(backwards))
        if start[-1] < shortest[-1]:
            shortest = start
    return shortest
