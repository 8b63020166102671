"""Lengths that no legal schedule can beat. docs/schedulers.md says why each step is valid."""

from __future__ import annotations

import numpy as np

from mxcore.scheduling.deadline import BACKWARDS, FORWARDS, IMPOSSIBLE, MET, find_rivals, meet_deadline
from mxcore.scheduling.heads import earliest_starts
from mxcore.scheduling.kernel import NO_LINE, Indices, Times
from mxcore.scheduling.one_line import interruptible_length, switch_padding
from mxcore.scheduling.problem import Problem

_NARROW_WINDOW = 12
_WIDEST_WINDOW = 4096
_CRITICAL_SHARE = 0.3
# These two keep the quick bound at about the same cost from the smallest circuit up to 40,000 gates.
_QUICK_WINDOW_BUDGET = 500_000
_QUICK_SEARCH_STEPS = 1_500_000
_QUICK_SEARCH_NODES = 1_000
_MOST_RIVALS = 200_000


class LowerBound:
    """A bound, `ps`, that starts out quick enough to be live and can be raised with more work.

    `reached_ps` is the length of some legal schedule. It only tells the work where to stop.
    """

    def __init__(self, problem: Problem, reached_ps: int) -> None:
        self.problems = (problem, problem.mirrored())
        nodes = len(problem.duration)
        self.heads = [np.zeros(nodes, np.int64), np.zeros(nodes, np.int64)]
        """Of the problem, and of its mirror image, where they are the tails."""
        self.ps = 0
        for way in (FORWARDS, BACKWARDS):
            if self.ps < reached_ps:
                self._raise_heads(way, np.full(nodes, _NARROW_WINDOW, np.int32))
        if self.ps < reached_ps:
            self._load_lines()
        self.widen(min(_QUICK_WINDOW_BUDGET // nodes, 128), reached_ps)
        if nodes <= _QUICK_SEARCH_NODES:
            self.search(_QUICK_SEARCH_STEPS, reached_ps)

    def tails(self, way: int) -> Times:
        """The least time after the end of each node of `problems[way]`."""
        return self.heads[1 - way][::-1]

    def widen(self, window: int, reached_ps: int) -> None:
        """Look back over `window` ancestors of critical nodes, and 2^i times as far from every 2^i-th."""
        if window < _NARROW_WINDOW // 2 or self.ps >= reached_ps:
            return
        for way in (FORWARDS, BACKWARDS):
            head, problem = self.heads[way], self.problems[way]
            joins = np.flatnonzero(problem.before[:, 1])
            longest = (head + problem.duration + self.tails(way))[joins]
            if len(joins) > _QUICK_SEARCH_NODES // 4:
                joins = joins[longest >= np.quantile(longest, 1 - _CRITICAL_SHARE, method="lower")]
            rank = np.arange(1, len(joins) + 1)
            windows = np.zeros(len(head), np.int32)
            in_time_order = joins[np.argsort(head[joins], kind="stable")]
            windows[in_time_order] = np.minimum(window * (rank & -rank), _WIDEST_WINDOW)
            self._raise_heads(way, np.maximum(windows, _NARROW_WINDOW))
        self._load_lines()

    def search(self, steps: int, reached_ps: int) -> Times | None:
        """Rule out one deadline after another. Returns any schedule found that beats `reached_ps`."""
        problem, unit = self.problems[FORWARDS], self.problems[FORWARDS].time_unit()
        failures = np.zeros(len(problem.duration), np.int64)
        shortest, stride = None, 1
        while steps > 0 and self.ps < reached_ps:
            deadline = min(self.ps + (stride - 1) * unit, reached_ps - unit)
            least = np.stack((self.heads[FORWARDS], self.tails(FORWARDS)), axis=1)
            rivals = find_rivals(problem, least, deadline, _MOST_RIVALS)
            if rivals is None:
                break
            # A bold deadline may take only part of what is left; the nearest one may take all.
            allowed = steps if stride == 1 else steps // 8
            verdict, left = meet_deadline(problem, rivals, least, deadline, failures, allowed)
            steps -= allowed - left + len(rivals.pairs) + len(least)
            if verdict == IMPOSSIBLE:
                self.ps, stride = deadline + unit, 2 * stride
                continue
            if verdict == MET:
                shortest = least[:, FORWARDS].copy()
                reached_ps = shortest[-1] = int((shortest + problem.duration)[:-1].max())
            elif stride == 1:
                break
            stride = max(1, stride // 4)
        return shortest

    def _raise_heads(self, way: int, windows: Indices) -> None:
        self.heads[way] = earliest_starts(self.problems[way], windows, self.heads[way])
        self.ps = max(self.ps, int(self.heads[way][-1]))

    def _load_lines(self) -> None:
        """The one-line bound over all of each line's gates, in both directions of time."""
        for way, problem in enumerate(self.problems):
            head, tail, padding = self.heads[way], self.tails(way), switch_padding(problem)
            self.ps = max(self.ps, int((head + problem.duration + tail).max()))
            gates = np.flatnonzero(problem.line != NO_LINE)
            gates = gates[np.lexsort((head[gates], problem.line[gates]))]
            jobs = np.stack((head, problem.duration + padding, tail - padding), axis=1)[gates]
            heap = np.empty((len(jobs), 2), np.int64)
            for on_line in np.split(jobs, np.flatnonzero(np.diff(problem.line[gates])) + 1):
                self.ps = max(self.ps, interruptible_length(on_line, len(on_line), heap))
