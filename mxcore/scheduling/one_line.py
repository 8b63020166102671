"""The shortest time in which one line could serve a set of gates, were it allowed to interrupt them.

Switching is priced by padding. After a gate, its line stays unused until the switch has moved or the same
port's next gate is ready. So each gate may count as longer by the lesser of those two times, and whatever
follows it as shorter by as much, and still no two gates of a legal schedule overlap.
"""

import numpy as np

from mxcore.scheduling.heap import pop, push
from mxcore.scheduling.kernel import NEVER, NO_LINE, Times, kernel
from mxcore.scheduling.problem import Problem

RELEASE, WORK, TAIL = range(3)


@kernel
def interruptible_length(jobs: Times, count: int, heap: Times) -> int:
    """Jackson's rule, which is optimal: always serve the released job with the longest tail.

    `jobs` has `count` rows of (RELEASE, WORK, TAIL) by rising release. `heap` is room for as many.
    """
    now = length = size = 0
    for job in range(count + 1):
        release = jobs[job, RELEASE] if job < count else NEVER
        while size and now < release:
            served = min(heap[0, 1], release - now)
            now += served
            heap[0, 1] -= served
            if heap[0, 1] == 0:
                length = max(length, now - heap[0, 0])
                pop(heap, 0, size)
                size -= 1
        if job < count:
            now = release
            push(heap, 0, size, -jobs[job, TAIL], jobs[job, WORK])
            size += 1
    return length


@kernel
def switch_padding(problem: Problem) -> Times:
    """For each gate on a line, a time after its end during which that line can serve nothing."""
    _, after, duration, line, port, switch, _ = problem
    sink = len(duration) - 1
    padding = np.zeros(sink + 1, np.int64)
    for node in range(1, sink):
        if line[node] != NO_LINE:
            # The port's next gate is one of this gate's successors, or comes after one.
            unused = switch[line[node]]
            for side in range(2):
                follower = after[node, side]
                if follower != sink:
                    unused = min(unused, 0 if port[follower] == port[node] else duration[follower])
            padding[node] = unused
    return padding
