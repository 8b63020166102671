"""`fast`: one pass of list scheduling, longest remaining path first."""

from mxcore.scheduling.kernel import Times
from mxcore.scheduling.list_scheduling import NEVER_IDLE, list_schedule
from mxcore.scheduling.problem import Problem
from mxcore.scheduling.task import SchedulerOutput, Task

# A switch that is saved helps every gate in the queue. Anything from 4 to 16 does about as well.
_PORT_BONUS = 8


def schedule(task: Task) -> SchedulerOutput:
    return SchedulerOutput(fast_schedule(task.problem, task.prepared.remaining))


def fast_schedule(problem: Problem, remaining: Times) -> Times:
    """The start of each node, given the problem's `remaining_paths`."""
    return list_schedule(problem, remaining, _PORT_BONUS, NEVER_IDLE)[0]
