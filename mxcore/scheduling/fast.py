"""`fast`: one event-driven pass of list scheduling."""

import numpy as np

from mxcore.scheduling.kernel import NEVER, NO_LINE, Times, kernel
from mxcore.scheduling.problem import Problem


@kernel
def list_schedule(problem: Problem, priority: Times) -> Times:
    """Whenever a line comes free, serve the gate of highest priority that is ready once it could switch."""
    before, after, duration, line, port, switch, first_slot = problem
    sink, lines = len(duration) - 1, len(switch)
    start = np.zeros(sink + 1, np.int64)
    missing = np.empty(sink + 1, np.int32)
    stack = np.empty(sink + 1, np.uint32)
    depth = 0
    for node in range(1, sink):
        missing[node] = (before[node, 0] != 0) + (before[node, 1] != 0)
        if missing[node] == 0:
            stack[depth] = node
            depth += 1
    missing[sink] = 2 * sink + 2
    waiting = np.empty(first_slot[-1], np.uint32)
    count = np.zeros(lines, np.int32)
    settled = np.zeros(lines, np.int64)
    selected = np.full(lines, -1, np.int32)
    due = np.full(lines, NEVER, np.int64)
    while True:
        if depth:
            depth -= 1
            node = stack[depth]
            own = line[node]
            if own != NO_LINE:
                waiting[first_slot[own] + count[own]] = node
                count[own] += 1
                due[own] = min(due[own], max(start[node], settled[own]))
                continue
        else:
            own, now = 0, NEVER
            for other in range(lines):
                if due[other] < now:
                    own, now = other, due[other]
            if now == NEVER:
                return start
            chosen, highest = 0, -NEVER
            low, high = first_slot[own], first_slot[own] + count[own] - 1
            for slot in range(low, high + 1):
                if start[waiting[slot]] <= now and priority[waiting[slot]] > highest:
                    chosen, highest = slot, priority[waiting[slot]]
            node = waiting[chosen]
            waiting[chosen] = waiting[high]
            count[own] -= 1
            start[node] = max(start[node], settled[own] - (switch[own] if port[node] == selected[own] else 0))
            selected[own] = port[node]
            settled[own] = start[node] + duration[node] + switch[own]
            soonest = NEVER
            for slot in range(low, high):
                soonest = min(soonest, start[waiting[slot]])
            due[own] = max(soonest, settled[own])
        end = start[node] + duration[node]
        for side in range(2):
            follower = after[node, side]
            start[follower] = max(start[follower], end)
            missing[follower] -= 1
            if missing[follower] == 0:
                stack[depth] = follower
                depth += 1
