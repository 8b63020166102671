"""The shortest period of a schedule that repeats for ever, once the order on every wire and line is fixed.

Each rule reads `start[after] + laps * period >= start[before] + gap`. The rules can all be met unless some
loop of them has more gap than laps * period, so the shortest period is the largest ratio of any loop.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.scheduling.kernel import kernel

Ints = NDArray[np.int64]


class Precedences(NamedTuple):
    before: Ints
    after: Ints
    gap: Ints
    laps: Ints


class Periodic(NamedTuple):
    period: int
    start: Ints
    """The earliest start of each operation under that period."""


def shortest_period(size: int, rules: Precedences, least: int, most: int) -> Periodic | None:
    """The shortest period from `least` to `most` for `size` operations, if there is one.

    Every loop with a gap must take at least one lap. It is quickest with the rules in order of time.
    """
    start = np.zeros(size, np.int64)
    period = int(_raise_period(start, *rules, least, most))
    return Periodic(period, start) if period <= most else None


# Operation a takes 3 and b takes 4. They follow each other for ever:
#
#   a --(gap 3, 0 laps)--> b --(gap 4, 1 lap)--> a
#
# At a period of 5, b moves to 3, which pushes a to 3 + 4 - 5 = 2, which would push b again. The two rules
# bind in a loop with a gap of 7 in 1 lap, so the period rises to 7, where a = 0 and b = 3 hold.
@kernel
def _raise_period(
    start: Ints, before: Ints, after: Ints, gap: Ints, laps: Ints, period: int, most: int
) -> int:
    """Bellman-Ford on longest paths. A loop among the rules that bind shows that the period is too short."""
    binding = np.full(len(start), -1, np.int64)
    while period <= most:
        settled = True
        for rule in range(len(before)):
            earliest = start[before[rule]] + gap[rule] - laps[rule] * period
            if earliest > start[after[rule]]:
                start[after[rule]] = earliest
                binding[after[rule]] = rule
                settled = False
        if settled:
            break
        needed = _worst_loop(binding, before, gap, laps)
        if needed > period:
            period = needed
            start[:] = 0
            binding[:] = -1
    return period


@kernel
def _worst_loop(binding: Ints, before: Ints, gap: Ints, laps: Ints) -> int:
    """The period that the loops of binding rules need; 0 if there are none."""
    needed = 0
    reached_from = np.full(len(binding), -1, np.int64)
    for origin in range(len(binding)):
        node = origin
        while binding[node] >= 0 and reached_from[node] < 0:
            reached_from[node] = origin
            node = before[binding[node]]
        if reached_from[node] == origin:
            loop_gap = loop_laps = 0
            while reached_from[node] == origin:
                reached_from[node] = len(binding)
                loop_gap += gap[binding[node]]
                loop_laps += laps[binding[node]]
                node = before[binding[node]]
            needed = max(needed, -(-loop_gap // loop_laps))
    return needed
