"""The shortest time in which one line could serve a set of gates, were it allowed to interrupt them."""

from mxcore.scheduling.heap import pop, push
from mxcore.scheduling.kernel import NEVER, Times, kernel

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
