"""From starting points to a winner: find candidates, then let the user's own scheduler decide."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from numbers import Real
from threading import Event

from mxcore.analysis.search.chains import Candidate, plan_work, run_chains
from mxcore.analysis.search.judge import Judge
from mxcore.analysis.search.rules import Rules
from mxcore.analysis.search.workload import Routings
from mxcore.circuits.circuit import Circuit
from mxcore.errors import InputError, quoted
from mxcore.hardware.grouping import Grouping
from mxcore.scheduling.kernel import Indices
from mxcore.scheduling.serialize import serialize
from mxcore.settings import core_count

Progress = Callable[[float], None]
STOPPED = "The search was stopped early: this is the best that it had found."
UNTESTED = "There was no other routing to test on, so the result may not carry over to one."
_MOST_EFFORT = 1000
_MOST_LISTED, _MOST_QUBITS_LISTED = 3_000, 10
# Finalists: as many as hold this many operations together, within these limits.
_FINAL_OPERATIONS, _FEWEST_FINALISTS, _MOST_FINALISTS = 10_000, 2, 40


def check_effort(effort: float) -> float:
    if isinstance(effort, bool) or not isinstance(effort, Real) or not 0 <= effort <= _MOST_EFFORT:
        raise InputError(f"The effort must be a number from 0 to {_MOST_EFFORT:,}, not {quoted(effort)}.")
    return float(effort)


def part_of(progress: Progress | None, first: float, last: float) -> Progress:
    """A step's progress, as the stretch from `first` to `last` of the whole."""
    return lambda share: progress(first + share * (last - first)) if progress else None


class Contest:
    """Searches on one workload. Schedules by the final scheduler are slow, so their ratios are kept."""

    def __init__(self, judge: Judge, seed: int, stop: Event | None) -> None:
        self.judge, self.seed, self.stop = judge, seed, stop or Event()
        self._ratios: dict[tuple[Grouping, Circuit], float] = {}

    def candidates(
        self, rules: Rules, starts: Iterable[Indices], effort: float, progress: Progress
    ) -> list[Candidate]:
        """Distinct assignments, best first by one pass. The starts are among them."""
        found = self._ranked(self._scored(starts))
        if rules.lines == 1 or rules.k == 1:
            return found
        work = plan_work(self.judge, effort)
        if (every := _every_assignment(rules, min(work.steps, _MOST_LISTED))) is not None:
            return self._ranked([*found, *self._scored(every)])
        return self._ranked(
            [*found, *run_chains(self.judge, rules, found, work, self.seed, progress, self.stop)]
        )

    def winner(self, rules: Rules, candidates: Sequence[Candidate], rivals: Iterable[Indices]) -> Grouping:
        """The best of the leading candidates, and never worse than one of `rivals`."""
        judge, leader = self.judge, rules.grouping(candidates[0].line_of)
        if judge.scheduler == judge.one_pass or not candidates[0].score or self.stop.is_set():
            return leader
        count = min(max(_FINAL_OPERATIONS // max(judge.operations, 1), _FEWEST_FINALISTS), _MOST_FINALISTS)
        others = [*(candidate.line_of for candidate in candidates[1:count]), *rivals]
        to_beat = judge.combine(self.ratios([leader], judge.routings)[0])
        groupings = dict.fromkeys(map(rules.grouping, others))
        finalists = [leader, *(each for each in groupings if each != leader and self._bound(each) < to_beat)]
        scores = [judge.combine(ratios) for ratios in self.ratios(finalists, judge.routings)]
        return finalists[scores.index(min(scores))]

    def ratios(self, groupings: Sequence[Grouping], routings: Routings) -> list[list[float]]:
        """By the final scheduler: for each grouping, the ratio of each circuit."""

        def measure(case: tuple[Grouping, Circuit]) -> float:
            (grouping, circuit), judge = case, self.judge
            return serialize(
                circuit, grouping, judge.timing, judge.scheduler, seed=self.seed, stop=self.stop
            ).ratio

        cases = dict.fromkeys((grouping, circuit) for grouping in groupings for circuit in routings.circuits)
        missing = [case for case in cases if case not in self._ratios]
        with ThreadPoolExecutor(core_count()) as threads:
            self._ratios.update(zip(missing, threads.map(measure, missing), strict=True))
        return [[self._ratios[grouping, circuit] for circuit in routings.circuits] for grouping in groupings]

    def _bound(self, grouping: Grouping) -> float:
        results = [
            serialize(circuit, grouping, self.judge.timing) for circuit in self.judge.routings.circuits
        ]
        return self.judge.combine([r.lower_bound_ns / r.routed_ns if r.routed_ns else 1 for r in results])

    def _scored(self, assignments: Iterable[Indices]) -> list[Candidate]:
        return [Candidate(self.judge.score(line_of), line_of) for line_of in assignments]

    def _ranked(self, candidates: Iterable[Candidate]) -> list[Candidate]:
        distinct: dict[bytes, Candidate] = {}
        for candidate in sorted(candidates, key=lambda candidate: candidate.score):
            distinct.setdefault(self.judge.identity(candidate.line_of), candidate)
        return list(distinct.values())


def _every_assignment(rules: Rules, most: int) -> list[Indices] | None:
    """All that keep the rules, if there are few enough to try them all."""
    if rules.device.num_qubits - len(rules.pinned) > _MOST_QUBITS_LISTED:
        return None
    every = list(islice(rules.assignments(), most + 1))
    return list(filter(rules.near_enough, every)) if len(every) <= most else None
