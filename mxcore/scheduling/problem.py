"""What every scheduler and bound is given: durations, lines and dependencies, and no quantum mechanics."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from mxcore.scheduling.kernel import Indices, Nodes, Times, kernel


class Problem(NamedTuple):
    """The nodes of a `Graph`, priced and wired. A schedule is a start for each; the sink's is its length."""

    before: Nodes
    after: Nodes
    duration: Times
    line: Indices
    """NO_LINE also for a gate whose line serves nothing else, since that never makes it wait."""
    port: Indices
    """The qubit or coupler that the line's switch must select. Gates on one port depend on each other."""
    switch: Times
    """The switch time of each line."""
    first_slot: Indices
    """Line l has `first_slot[l + 1] - first_slot[l]` ports."""

    def mirrored(self) -> Problem:
        """The same problem with time running backwards. The rules are symmetric: the optimum is the same."""
        sink = np.uint32(len(self.duration) - 1)
        return self._replace(
            before=sink - self.after[::-1],
            after=sink - self.before[::-1],
            duration=self.duration[::-1].copy(),
            line=self.line[::-1].copy(),
            port=self.port[::-1].copy(),
        )

    def time_unit(self) -> int:
        """All durations and switch times are multiples of this, and so is the shortest schedule's length."""
        return int(np.gcd.reduce(np.concatenate((self.duration, self.switch)))) or 1

    def mirror_schedule(self, start: Times) -> Times:
        """A schedule of this problem as one of `mirrored()`."""
        return (start[-1] - start - self.duration)[::-1].copy()


@kernel
def remaining_paths(after: Nodes, duration: Times) -> Times:
    """The longest path from the start of each node to the end. The source's is the critical path."""
    remaining = np.empty(len(duration), np.int64)
    remaining[-1] = longest = 0
    for node in range(len(duration) - 2, 0, -1):
        path = duration[node] + max(remaining[after[node, 0]], remaining[after[node, 1]])
        remaining[node] = path
        longest = max(longest, path)
    remaining[0] = longest
    return remaining


@kernel
def settle(before: Nodes, duration: Times, start: Times) -> Times:
    """Give the empty nodes their starts, in a schedule that has those of the operations only."""
    for node in range(1, len(start) - 1):
        a, b = before[node, 0], before[node, 1]
        start[node] = max(start[node], start[a] + duration[a], start[b] + duration[b])
    return start
