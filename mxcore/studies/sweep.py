"""Run the cases of a plan that are not known yet, and keep count."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple

from mxcore.memory_cache import MemoryCache
from mxcore.studies.cases import Case, Compilation, StudyPlan
from mxcore.studies.executors import Executor
from mxcore.studies.outcomes import Outcome, failed, failure, reason
from mxcore.workers import WorkerFailed

_POLL_SECONDS = 0.2
# The most cases sent to a worker at once.
_LARGEST_TASK = 500


class CaseCounts(NamedTuple):
    total: int
    done: int
    """Failed and reused cases included."""
    reused: int
    failed: int

    @property
    def fraction(self) -> float:
        """Of this run's own work, so that a time remaining can be told from it."""
        return (self.done - self.reused) / (self.total - self.reused) if self.done < self.total else 1.0

    @property
    def counted(self) -> str:
        return f"{self.done:,} of {self.total:,} cases" + (f", {self.failed:,} failed" if self.failed else "")


@dataclass(frozen=True)
class _WorkItem:
    """Compile a circuit; or, once `compiled` is set, measure cases on it."""

    compilation: Compilation
    cases: list[Case]
    compiled: Any = None
    crashed_before: bool = False


class Sweep:
    """One run of a plan. Other threads may look at `outcomes` and `tally` while it runs."""

    def __init__(self, plan: StudyPlan, known: Mapping[str, Outcome] | MemoryCache[str, Outcome]) -> None:
        """Of the `known` outcomes, by case key, failures are tried again and the rest reused."""
        self.plan = plan
        keys = {case.key for case in plan.cases}
        found = {key: known.get(key) for key in keys}
        self.outcomes = {key: outcome for key, outcome in found.items() if outcome and not failed(outcome)}
        self._total, self._reused = len(keys), len(self.outcomes)
        self.outcomes |= {key: failure(why) for key, why in plan.refused.items()}
        self._failed = len(plan.refused)
        self._waiting: deque[_WorkItem] = deque()
        unclaimed = keys - self.outcomes.keys()
        for compilation, cases in plan.work:
            if missing := [case for case in cases if case.key in unclaimed]:
                unclaimed.difference_update(case.key for case in missing)
                self._waiting.append(_WorkItem(compilation, missing))

    @property
    def tally(self) -> CaseCounts:
        return CaseCounts(self._total, len(self.outcomes), self._reused, self._failed)

    def run(
        self,
        executor: Executor,
        save: Callable[[dict[str, Outcome]], None],
        stop: threading.Event | None = None,
    ) -> None:
        """Until every case has an outcome or `stop` is set. New outcomes go to `save` as they come."""
        running: dict[Future[Any], _WorkItem] = {}
        while (self._waiting or running) and not (stop and stop.is_set()):
            room = executor.capacity() - len(running)
            for _ in range(min(room, len(self._waiting))):
                task = self._waiting.popleft()
                if task.compiled is None:
                    running[executor.compile(task.compilation)] = task
                else:
                    running[executor.measure(task.compiled, task.cases)] = task
            if not running:  # a cluster whose workers are still queuing
                time.sleep(_POLL_SECONDS)
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                if outcomes := self._follow_up(running.pop(future), future):
                    self._record(outcomes)
                    save(outcomes)

    def _follow_up(self, task: _WorkItem, future: Future[Any]) -> dict[str, Outcome]:
        """Queue what is left of a task, and return the outcomes that it settled."""
        error = future.exception()
        if error is None and task.compiled is None:
            self._queue(_WorkItem(task.compilation, task.cases, future.result()), _LARGEST_TASK)
            return {}
        if error is None:
            outcomes = future.result()
            self._queue(replace(task, cases=task.cases[len(outcomes) :]), len(outcomes))
            return {case.key: outcome for case, outcome in zip(task.cases, outcomes, strict=False)}
        if task.compiled is not None and len({case.schedule for case in task.cases}) > 1:
            self._queue(task, 1)  # one by one, so that only the case at fault fails
            return {}
        if isinstance(error, WorkerFailed) and not task.crashed_before:
            self._waiting.appendleft(replace(task, crashed_before=True))
            return {}
        return {case.key: failure(reason(error)) for case in task.cases}

    def _queue(self, task: _WorkItem, size: int) -> None:
        """In pieces that several workers can share, ahead of circuits that are not compiled yet."""
        pieces: list[list[Case]] = []
        for _, one_schedule in groupby(task.cases, lambda case: case.schedule):
            if not pieces or len(pieces[-1]) >= size:
                pieces.append([])
            pieces[-1] += one_schedule
        self._waiting.extendleft(replace(task, cases=piece) for piece in reversed(pieces))

    def _record(self, outcomes: dict[str, Outcome]) -> None:
        self.outcomes.update(outcomes)
        self._failed += sum(map(failed, outcomes.values()))
