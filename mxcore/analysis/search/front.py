"""The front of lines against overhead, and the fewest lines that meet a budget."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import ceil, isfinite
from numbers import Real
from threading import Event
from typing import TYPE_CHECKING, Any, NamedTuple

from mxcore.analysis.search.contest import STOPPED, UNTESTED, Contest, Progress, check_effort, part_of
from mxcore.analysis.search.judge import Judge
from mxcore.analysis.search.rules import Rules, make_rules
from mxcore.analysis.search.workload import (
    HELD_OUT,
    ROUTINGS,
    Compiler,
    Entries,
    Workload,
    finite,
    gather_workload,
)
from mxcore.errors import InputError, quoted
from mxcore.hardware.catalog import load_device
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping, drawn_grouping
from mxcore.hardware.strategies import strategy_grouping
from mxcore.hardware.timing import Timing

if TYPE_CHECKING:
    import pandas as pd

BASELINES = ("trivial", "checkerboard")
_LADDER_RATIO = 1.4
# Shares of a default search: for each point of the front, and for those that decide the answer.
_SKETCH, _CLOSE_LOOK = 0.1, 0.6
# A ratio that equals the budget must meet it, though neither is exact in binary.
_ROUNDING = 1e-12


class Point(NamedTuple):
    grouping: Grouping
    ratio: float
    """The worst of the circuits and routings that were searched."""
    held_out_ratio: float | None = None
    """The worst of the routings that were not. Worked out for the answer only."""

    @property
    def lines(self) -> int:
        return self.grouping.lines

    def meets(self, budget: float) -> bool:
        return self.ratio <= budget + _ROUNDING


@dataclass(frozen=True)
class Front:
    """Designs of which each has more lines, and less overhead, than the one before."""

    points: tuple[Point, ...]
    budget: float
    workload: Workload
    notes: tuple[str, ...] = ()

    @property
    def choice(self) -> Point:
        """The fewest lines within the budget. At worst, that is a line for every qubit."""
        return next(point for point in self.points if point.meets(self.budget))

    @property
    def shares(self) -> bool:
        return self.choice.grouping.k > 1

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.to_dict()["front"])

    def to_dict(self) -> dict[str, Any]:
        """The numbers, as `mxcore design --json` prints them."""

        def described(point: Point) -> dict[str, Any]:
            grouping = point.grouping
            return {
                "lines": point.lines,
                "k": grouping.k,
                "ratio": finite(point.ratio),
                "groups": grouping.groups,
            }

        return described(self.choice) | {
            "held_out_ratio": finite(self.choice.held_out_ratio),
            "budget": self.budget,
            "front": list(map(described, self.points)),
            "notes": list(self.notes),
        }


def check_budget(budget: float) -> float:
    if isinstance(budget, bool) or not (isinstance(budget, Real) and isfinite(budget) and budget >= 1):
        raise InputError(
            f"The budget must be a ratio of at least 1, such as 1.01 for 1 % slower, not {quoted(budget)}."
        )
    return float(budget)


def find_design(
    device: Device | str,
    circuits: Entries,
    budget: float,
    *,
    k: int | None = None,
    timing: Timing | None = None,
    scheduler: str = "best",
    max_distance: int | None = None,
    routings: int = ROUTINGS,
    held_out: int = HELD_OUT,
    compiler: Compiler | None = None,
    seed: int = 0,
    effort: float = 1.0,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> Front:
    """The fewest lines that we can find on which no circuit's ratio passes `budget`, and the whole front.

    `k` limits the size of a switch. The other options are those of `optimize_grouping`.
    """
    device, budget = load_device(device), check_budget(budget)
    workload = gather_workload(
        device,
        circuits,
        routings=routings,
        held_out=held_out,
        compiler=compiler,
        seed=seed,
        progress=part_of(progress, 0, 0.1),
        stop=stop,
    )
    designer = Designer(device, workload, k, timing, scheduler, max_distance, seed, effort)
    sketch = designer.sketch(part_of(progress, 0.1, 0.6), stop)
    return designer.meet(sketch, budget, part_of(progress, 0.6, 1), stop)


class Designer:
    """`find_design` in two steps, so that one sketch of the front serves any number of budgets."""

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
        self, progress: Progress, stop: Event | None, publish: Callable[[list[Point]], None] | None = None
    ) -> list[Point]:
        """A quick search at line counts that grow geometrically, until sharing costs nothing."""
        contest, counts = Contest(self.judge, self.seed, stop), self._ladder()
        points = [Point(drawn_grouping(self.device, []), 1.0)]
        for done, lines in enumerate(counts, 1):
            if contest.stop.is_set():
                break
            points.append(self._search(contest, lines, points, _SKETCH, part_of(None, 0, 1)))
            progress(done / len(counts))
            if publish:
                publish(list(points))
            if points[-1].ratio == 1:
                break
        return points

    def meet(self, sketch: Iterable[Point], budget: float, progress: Progress, stop: Event | None) -> Front:
        """Close in on the fewest lines within `budget`, and search hardest just below them."""
        contest, points = Contest(self.judge, self.seed, stop), list(sketch)

        def enough() -> int:
            return self.front(points, budget).choice.lines

        too_few = max(
            (point.lines for point in points if point.lines < enough()), default=self._fewest.lines - 1
        )
        while enough() - too_few > 1 and not contest.stop.is_set():
            lines = (too_few + enough()) // 2
            points.append(self._search(contest, lines, points, _SKETCH, part_of(None, 0, 1)))
            too_few = too_few if points[-1].meets(budget) else lines
        reached = 0.1
        while enough() > self._fewest.lines and not contest.stop.is_set():
            stretch = part_of(progress, reached, reached := (reached + 0.8) / 2)
            points.append(self._search(contest, enough() - 1, points, _CLOSE_LOOK, stretch))
            if not points[-1].meets(budget):
                break
        if self.front(points, budget).choice.ratio > 1 and not contest.stop.is_set():
            points.append(
                self._search(contest, enough(), points, _CLOSE_LOOK, part_of(progress, reached, 0.95))
            )

        front = self.front(points, budget)
        if self.workload.held_out:
            unseen = max(contest.ratios([front.choice.grouping], self.workload.held_out)[0])
            tested = front.choice._replace(held_out_ratio=unseen)
            front = replace(
                front, points=tuple(tested if p.lines == tested.lines else p for p in front.points)
            )
        progress(1)
        return replace(front, notes=_caveats(front, contest.stop.is_set()))

    def front(self, points: Iterable[Point], budget: float) -> Front:
        kept: list[Point] = []
        for point in sorted(points, key=lambda point: (point.lines, point.ratio)):
            if not kept or point.ratio < kept[-1].ratio:
                kept.append(point)
        return Front(tuple(kept), check_budget(budget), self.workload)

    def baseline(self, strategy: str) -> list[Point]:
        """A built-in strategy at the same line counts, by one pass, and whatever its distances."""
        groupings = dict.fromkeys(self._even(lines, strategy) for lines in self._ladder())
        return [Point(grouping, max(self.judge.ratios(grouping.line_of))) for grouping in groupings]

    def _ladder(self) -> list[int]:
        counts = [self._fewest.lines]
        while counts[-1] < self.device.num_qubits:
            counts.append(max(counts[-1] + 1, round(counts[-1] * _LADDER_RATIO)))
        return counts[:-1]

    def _even(self, lines: int, strategy: str) -> Grouping:
        return strategy_grouping(self.device, ceil(self.device.num_qubits / lines), strategy)

    def _search(
        self, contest: Contest, lines: int, known: list[Point], share: float, progress: Progress
    ) -> Point:
        """Starts from the best design with no more lines, the nearest with more, and the baselines."""
        rules: Rules = replace(self._fewest, lines=lines)
        fewer = min((point for point in known if point.lines <= lines), key=lambda p: p.ratio, default=None)
        more = min((point for point in known if point.lines > lines), key=lambda p: (p.lines, p.ratio))
        seeds = [fewer.grouping if fewer else self._first, more.grouping]
        seeds += [self._even(lines, strategy) for strategy in BASELINES]
        starts = list(filter(rules.near_enough, map(rules.fill, seeds)))
        candidates = contest.candidates(rules, starts, share * self.effort, progress)
        # A sketch spares the final scheduler, which is slow, all but the leader.
        finalists = candidates[:1] if share == _SKETCH else candidates
        grouping = contest.winner(rules, finalists, ())
        return Point(grouping, max(contest.ratios([grouping], self.workload.searched)[0]))


def _caveats(front: Front, stopped: bool) -> tuple[str, ...]:
    notes = []
    if not front.shares:
        notes.append("No sharing that we could find meets the budget: every qubit keeps a line of its own.")
    elif (unseen := front.choice.held_out_ratio) is None:
        notes.append(UNTESTED)
    elif unseen > front.budget + _ROUNDING:
        notes.append(
            f"On routings that the search did not see, the ratio reaches {unseen:.4f}, over the budget. "
            "Search over more routings, or take a design with more lines."
        )
    if stopped:
        notes.append(STOPPED)
    return tuple(notes)
