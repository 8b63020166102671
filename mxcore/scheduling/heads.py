"""Heads: for each node, a time before which no legal schedule can start it.

A node waits for all its ancestors, and those that share a line are served one at a time. So its head is at
least the one-line bound over any set of them, each released at its own head and followed by its distance to
the node (after Langevin and Cerny). The set is a window of the latest ancestors, which keeps the work linear.
"""

import numpy as np

from mxcore.scheduling.heap import pop, push
from mxcore.scheduling.kernel import NO_LINE, Indices, Nodes, Times, inlined, kernel
from mxcore.scheduling.one_line import RELEASE, TAIL, WORK, interruptible_length, switch_padding
from mxcore.scheduling.problem import Problem

# Columns of the scratch table that describes a window.
_OWNER, _DISTANCE, _RUN_WORK, _RUN_DISTANCE = range(4)
_WINDOW_PER_JOINED_WIRE = 4


@kernel
def earliest_starts(problem: Problem, window: Indices, known: Times) -> Times:
    """Heads no lower than those `known`, looking back over `window[node]` ancestors where two paths meet."""
    before, after, duration, line, port, switch, _ = problem
    count = len(duration)
    head, padding = known.copy(), switch_padding(problem)
    scratch, members = np.zeros((count, 4), np.int64), np.empty(count, np.uint32)
    heap, jobs = np.empty((count, 2), np.int64), np.empty((count, 3), np.int64)
    next_member, first_member = np.empty(count, np.int32), np.full(len(switch), -1, np.int32)
    last_on_port = np.zeros(port.max() + 1, np.uint32)
    joined = 0
    for node in range(1, count - 1):
        a, b = before[node, 0], before[node, 1]
        head[node] = max(head[node], head[a] + duration[a], head[b] + duration[b])
        if b == 0:
            continue
        follower = after[node, 0]
        if duration[node] == 0 and duration[follower] == 0 and before[follower, 1] and follower == node + 1:
            # Inside a barrier: its last node looks back over all of its wires at once.
            joined += 1
            continue
        size = window[node] + _WINDOW_PER_JOINED_WIRE * joined
        gates = _collect(problem, head, node, size, scratch, members, heap)
        joined = 0

        for member in range(gates):
            gate = members[member]
            last_on_port[port[gate]] = max(last_on_port[port[gate]], gate)
            next_member[member], first_member[line[gate]] = first_member[line[gate]], member
        for leader in range(gates):
            own = line[members[leader]]
            member, first_member[own], size = first_member[own], -1, 0
            while member >= 0:
                gate = members[member]
                extra = padding[gate]
                if last_on_port[port[gate]] == gate:
                    extra, last_on_port[port[gate]] = switch[own], 0
                jobs[size, RELEASE] = head[gate]
                jobs[size, WORK] = duration[gate] + extra
                jobs[size, TAIL] = scratch[gate, _DISTANCE] - extra
                member, size = next_member[member], size + 1
            if size > 1:
                head[node] = max(head[node], interruptible_length(jobs, size, heap))
    for node in range(count):
        head[-1] = max(head[-1], head[node] + duration[node])
    return head


@inlined
def _collect(
    problem: Problem, head: Times, target: int, size: int, scratch: Times, members: Nodes, heap: Times
) -> int:
    """Visit the latest ancestors of `target`, and note how long after each it can start at the earliest.

    Those on a line go into `members`, by falling head. Returns how many they are.
    """
    before, after, duration, line, port, switch, _ = problem
    node, reach, waiting, gates = np.int64(target), 0, 0, 0
    for _ in range(size):
        for side in range(2):
            earlier = before[node, side]
            if earlier == 0:
                break
            if scratch[earlier, _OWNER] != target:
                scratch[earlier, _OWNER], scratch[earlier, _DISTANCE] = target, reach
                scratch[earlier, _RUN_WORK] = 0
                push(heap, 0, waiting, -head[earlier], earlier)
                waiting += 1
            else:
                scratch[earlier, _DISTANCE] = max(scratch[earlier, _DISTANCE], reach)
        if waiting == 0:
            break
        node = heap[0, 1]
        pop(heap, 0, waiting)
        waiting -= 1
        a, b = after[node, 0], after[node, 1]
        a_in_run = scratch[a, _OWNER] == target and scratch[a, _RUN_WORK] > 0
        if a_in_run and line[a] == line[b] and port[a] != port[b]:  # noqa: SIM102
            if scratch[b, _OWNER] == target and scratch[b, _RUN_WORK] > 0:
                # The two runs of gates that follow are served one after the other.
                both = scratch[a, _RUN_WORK] + switch[line[a]] + scratch[b, _RUN_WORK]
                both += min(scratch[a, _RUN_DISTANCE], scratch[b, _RUN_DISTANCE])
                scratch[node, _DISTANCE] = max(scratch[node, _DISTANCE], both)
        reach = scratch[node, _DISTANCE] + duration[node]
        if line[node] != NO_LINE:
            members[gates] = node
            gates += 1
            if a_in_run and port[a] == port[node]:
                scratch[node, _RUN_WORK] = scratch[a, _RUN_WORK] + duration[node]
                scratch[node, _RUN_DISTANCE] = scratch[a, _RUN_DISTANCE]
            else:
                scratch[node, _RUN_WORK] = duration[node]
                scratch[node, _RUN_DISTANCE] = scratch[node, _DISTANCE]
    return gates
