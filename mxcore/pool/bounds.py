"""Lengths that no schedule on a pool can beat."""

from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from mxcore.scheduling.kernel import NEVER, Times, kernel
from mxcore.scheduling.problem import Problem, remaining_paths


def depth_bound(problem: Problem, channels: int) -> int:
    """Under Shan's rules, where a node's duration is also the number of channels that it holds."""
    size = problem.duration
    pairs = np.where(size == 2, size, 0)
    if channels == 2:
        # A two-qubit gate takes the whole pool, so its slots add to those that the others need.
        singles = size - pairs
        return int(pairs.sum()) + _crowding(problem._replace(duration=singles), singles, channels)
    bound = _crowding(problem, size * size, channels)
    # An odd channel is of no use to two-qubit gates.
    return max(bound, _crowding(problem, pairs, channels // 2)) if channels % 2 else bound


def time_bound(problem: Problem, driven: NDArray[np.bool_], channels: int, switch: int) -> int:
    """Under the rules of switches, where each `driven` node holds one channel."""
    follower, other_follower = problem.after.T
    pauses = driven & ~driven[follower] & (other_follower == len(driven) - 1)
    # When a qubit pauses, its channel either waits for it or switches, and does nothing else meanwhile.
    overrun = np.where(pauses, np.minimum(problem.duration[follower], switch), 0)
    return _crowding(problem, np.where(driven, problem.duration + overrun, 0), channels, overrun)


def _crowding(problem: Problem, work: Times, channels: int, overrun: Times | int = 0) -> int:
    """Any set of gates takes its work ÷ channels, between its shortest way in and its shortest way out."""
    remaining = remaining_paths(problem.after, problem.duration)
    mirrored = problem.mirrored()
    head = (remaining_paths(mirrored.after, mirrored.duration) - mirrored.duration)[::-1]
    tail = remaining - problem.duration - overrun
    nodes = np.flatnonzero(work)
    nodes = nodes[np.argsort(head[nodes], kind="stable")]
    if int(remaining[0]) * channels >= NEVER:  # too long to scale within 64 bits
        return int(remaining[0])
    crowded = _preemptive_length(head[nodes] * channels, work[nodes], tail[nodes] * channels)
    return max(int(remaining[0]), -(-crowded // channels))


@kernel
def _preemptive_length(head: Times, work: Times, tail: Times) -> int:
    left = work.copy()
    waiting = [(0, 0)][:0]
    now = longest = arrived = 0
    while arrived < len(head) or len(waiting):
        if len(waiting) == 0:
            now = max(now, head[arrived])
        while arrived < len(head) and head[arrived] <= now:
            heappush(waiting, (-tail[arrived], arrived))
            arrived += 1
        job = waiting[0][1]
        step = left[job] if arrived == len(head) else min(left[job], head[arrived] - now)
        now += step
        left[job] -= step
        if left[job] == 0:
            heappop(waiting)
            longest = max(longest, now + tail[job])
    return longest
