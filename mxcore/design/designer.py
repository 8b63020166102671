"""The search for the fewest lines that meet a budget for time alone, on routings that stay as they are."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from math import ceil
from threading import Event

from mxcore.design.front import Front, FrontPoint, front_of
from mxcore.design.judge import Judge
from mxcore.design.notes import left_out_notes, reading_notes
from mxcore.design.rules import make_rules
from mxcore.design.search import STOPPED, UNTESTED, GroupingSearch, check_effort
from mxcore.design.workload import (
    Workload,
)
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping, drawn_grouping
from mxcore.hardware.strategies import strategy_grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress, part_of
from mxcore.scheduling.serialize import serialize

BASELINES = ("trivial", "checkerboard")
_LADDER_RATIO = 1.4
# Shares of a default search: for each point of the front, and for those that decide the answer.
_SKETCH, _CLOSE_LOOK = 0.08, 0.5


class Designer:
    """In two steps, so that one sketch of the front serves any number of budgets."""

    def __init__(
        self,
        device: Device,
        workload: Workload,
        k: int | None,
        timing: Timing | None,
        scheduler: str,
        max_distance: int | None,
        seed: int,
        effort: float,
    ) -> None:
        self.device, self.workload, self.seed, self.effort = device, workload, seed, check_effort(effort)
        self.judge = Judge(workload.searched, timing, scheduler, worst=True)
        self._fewest, line_of, _ = make_rules(
            device, device.num_qubits if k is None else k, None, (), max_distance
        )
        self._first = self._fewest.grouping(line_of)

    def sketch(
        self,
        progress: Progress,
        stop: Event | None,
        publish: Callable[[list[FrontPoint]], None] | None = None,
    ) -> list[FrontPoint]:
        """A quick search at line counts that grow geometrically, until sharing costs nothing."""
        search, counts = GroupingSearch(self.judge, self.seed, stop), self._ladder()
        points = [FrontPoint(drawn_grouping(self.device, []), 1.0, self.judge.scheduler)]
        for done, lines in enumerate(counts, 1):
            points.append(self._point(search, self._search(search, lines, points), self.judge.one_pass))
            progress(done / len(counts))
            if publish:
                publish(list(points))
            if points[-1].ratio == 1 or search.stop.is_set():
                break
        return points

    def meet(self, sketch: list[FrontPoint], budget: float, progress: Progress, stop: Event | None) -> Front:
        """Close in on the fewest lines within `budget`, by the final scheduler, and search hardest there."""
        search, points = GroupingSearch(self.judge, self.seed, stop), list(sketch)

        def choice() -> FrontPoint:
            return front_of(points, budget, self.workload).choice

        def admit(grouping: Grouping) -> bool:
            points.append(self._point(search, grouping, self.judge.scheduler))
            return points[-1].meets(budget)

        too_few = self._fewest.lines - 1
        for point in reversed(front_of(points, budget, self.workload).points):
            if not point.meets(budget) and not admit(point.grouping):
                too_few = point.lines
                break
        while choice().lines - too_few > 1 and not search.stop.is_set():
            lines = (too_few + choice().lines) // 2
            too_few = too_few if admit(self._search(search, lines, points)) else lines
        reached, improved = 0.1, True
        while improved and choice().lines > self._fewest.lines and not search.stop.is_set():
            before, reached = reached, (reached + 0.9) / 2
            improved = admit(
                self._search(search, choice().lines - 1, points, part_of(progress, before, reached))
            )
        if choice().ratio > 1 and not search.stop.is_set():
            admit(self._search(search, choice().lines, points, part_of(progress, reached, 0.95)))

        admit(choice().grouping)
        # These would drop off the front only because one pass timed them.
        for point in sketch:
            if point.lines > choice().lines and point.ratio >= choice().ratio > 1:
                admit(point.grouping)
        if unseen := self.workload.held_out:
            ratios = search.ratios([choice().grouping], unseen, self.judge.scheduler)[0]
            points.append(choice()._replace(held_out_ratio=max(ratios)))
        front = front_of(points, budget, self.workload)
        progress(1)
        ratios = search.ratios([front.choice.grouping], self.workload.searched, front.choice.scheduler)[0]
        slowest = self.workload.searched.circuits[ratios.index(max(ratios))]
        unshared_ns = serialize(slowest, front.choice.grouping, self.judge.timing).unshared_ns
        return replace(front, notes=_notes(front, search.stop.is_set()), unshared_ns=unshared_ns)

    def baseline(self, strategy: str) -> list[FrontPoint]:
        """A built-in strategy at the same line counts, by one pass, and whatever its distances."""
        groupings = dict.fromkeys(self._even(lines, strategy) for lines in self._ladder())
        return [
            FrontPoint(each, max(self.judge.ratios(each.line_by_place)), self.judge.one_pass)
            for each in groupings
        ]

    def _ladder(self) -> list[int]:
        counts = [self._fewest.lines]
        while counts[-1] < self.device.num_qubits:
            counts.append(max(counts[-1] + 1, round(counts[-1] * _LADDER_RATIO)))
        return counts[:-1]

    def _even(self, lines: int, strategy: str) -> Grouping:
        return strategy_grouping(self.device, ceil(self.device.num_qubits / lines), strategy)

    def _search(
        self, search: GroupingSearch, lines: int, known: list[FrontPoint], close_look: Progress | None = None
    ) -> Grouping:
        """A quick search, or with `close_look` to report to, a thorough one."""
        rules = replace(self._fewest, lines=lines)
        fewer = min((point for point in known if point.lines <= lines), key=lambda p: p.ratio, default=None)
        more = min((point for point in known if point.lines > lines), key=lambda p: (p.lines, p.ratio))
        seeds = [fewer.grouping if fewer else self._first, more.grouping]
        seeds += [self._even(lines, strategy) for strategy in BASELINES]
        starts = list(filter(rules.near_enough, map(rules.fill, seeds)))
        if close_look is None:
            leader = search.candidates(rules, starts, _SKETCH * self.effort, lambda _: None)[0]
            return rules.grouping(leader.line_of)
        return search.winner(
            rules, search.candidates(rules, starts, _CLOSE_LOOK * self.effort, close_look), ()
        )

    def _point(self, search: GroupingSearch, grouping: Grouping, scheduler: str) -> FrontPoint:
        return FrontPoint(
            grouping, max(search.ratios([grouping], self.workload.searched, scheduler)[0]), scheduler
        )


def _notes(front: Front, stopped: bool) -> tuple[str, ...]:
    untested = front.shares and front.workload.held_out is None
    left_out = left_out_notes(front.workload.searched, hardware=False)
    return (*reading_notes(front.workload.searched), *left_out, *[UNTESTED] * untested, *[STOPPED] * stopped)
