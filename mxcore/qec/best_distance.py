"""For a fixed number of lines a larger code protects better, but waits longer. Which distance wins?"""

from dataclasses import dataclass, replace
from typing import Any

from mxcore.errors import InputError, Stopped
from mxcore.long_calls import Progress, part_of, raise_if_stopped
from mxcore.qec.cycle import Cycle
from mxcore.qec.groupings import code_grouping, smallest_k
from mxcore.qec.layout import code_layout
from mxcore.qec.sampling import Sampler
from mxcore.qec.setup import MemorySetup
from mxcore.qec.statistics import RANDOM_GUESS, Estimate, Evidence
from mxcore.qec.stim_circuit import default_rounds
from mxcore.qec.survey import Survey, run_survey

LARGEST_DISTANCE = 25
_FAILURES_WORTH_SAMPLING = 30
_HOPELESS = 10


@dataclass(frozen=True)
class CandidateCode:
    cycle: Cycle
    fitted: Estimate
    sampled: Estimate | None = None

    @property
    def distance(self) -> int:
        return self.cycle.layout.distance

    @property
    def error(self) -> Estimate:
        return self.sampled or self.fitted

    def to_dict(self) -> dict[str, Any]:
        grouping = self.cycle.grouping
        wiring = {"distance": self.distance, "k": grouping.k, "lines": grouping.lines}
        return {**wiring, "cycle_ns": self.cycle.cycle_ns, **self.error.to_dict()}


@dataclass(frozen=True)
class DistanceChoice:
    lines: int
    candidates: tuple[CandidateCode, ...]

    @property
    def best(self) -> CandidateCode:
        return min(self.candidates, key=lambda candidate: candidate.error.value)

    @property
    def verdict(self) -> str:
        lines = "one line" if self.lines == 1 else f"{self.lines:,} lines"
        return f"With {lines}, distance {self.best.distance} is best"

    @property
    def notes(self) -> list[str]:
        best = self.best
        close = [str(c.distance) for c in self.candidates if c is not best and c.error.low <= best.error.high]
        notes = [f"Its interval overlaps that of distance {', '.join(close)}."] if close else []
        if best.distance == LARGEST_DISTANCE:
            notes.append(f"{LARGEST_DISTANCE} is the largest distance tried; a larger one may be better.")
        if best.error.evidence == Evidence.EXTRAPOLATED:
            notes.append("Its error is extrapolated from smaller codes, not sampled.")
        return notes

    def to_dict(self) -> dict[str, Any]:
        """The numbers, as `mxcore qec --lines N --json` prints them."""
        return {**self.best.to_dict(), "candidates": [c.to_dict() for c in self.candidates]}


def distance_for_lines(
    lines: int, setup: MemorySetup, strategy: str, sampler: Sampler, progress: Progress
) -> DistanceChoice:
    """Survey the small codes, then choose."""
    smallest_k(code_layout(3), lines, strategy)  # refuses too few lines before the long part
    survey = run_survey(setup, strategy, sampler, progress=part_of(progress, 0, 0.6))
    return best_distance(survey, lines, sampler, part_of(progress, 0.6, 1))


def best_distance(
    survey: Survey, lines: int, sampler: Sampler, progress: Progress | None = None
) -> DistanceChoice:
    """Rank the distances by the survey's law, then sample the winner and its neighbours, if in reach.

    When stopped while sampling, returns the choice so far.
    """
    report = progress or (lambda share: None)
    candidates = _fitted_candidates(survey, lines, sampler, report)
    tried: set[int] = set()
    while True:
        winner = candidates.index(DistanceChoice(lines, tuple(candidates)).best)
        untried = [i for i in (winner, winner - 1, winner + 1) if 0 <= i < len(candidates) and i not in tried]
        if not untried or (sampler.stop and sampler.stop.is_set()):
            return DistanceChoice(lines, tuple(candidates))
        tried.add(untried[0])
        candidates[untried[0]] = _checked(candidates[untried[0]], survey, sampler)
        report(1 - 0.7 * 0.5 ** len(tried))


def _fitted_candidates(survey: Survey, lines: int, sampler: Sampler, report: Progress) -> list[CandidateCode]:
    if survey.law is None:
        raise_if_stopped(sampler.stop)
        raise InputError(
            "The small codes failed too rarely, or too often, to show how the error changes with distance."
        )
    candidates: list[CandidateCode] = []
    for distance in range(3, LARGEST_DISTANCE + 1, 2):
        raise_if_stopped(sampler.stop)
        layout = code_layout(distance)
        k = smallest_k(layout, lines, survey.strategy)
        grouping = code_grouping(layout, k, survey.strategy, survey.setup, sampler.seed, sampler.stop)
        cycle = survey.setup.cycle(layout, grouping)
        fitted = survey.fitted(cycle)
        assert fitted
        candidates.append(CandidateCode(cycle, fitted))
        report(0.3 * distance / LARGEST_DISTANCE)
        lowest = min(candidate.fitted.value for candidate in candidates)
        if candidates[-1].fitted.value >= min(_HOPELESS * lowest, RANDOM_GUESS):
            break
    return candidates


def _checked(candidate: CandidateCode, survey: Survey, sampler: Sampler) -> CandidateCode:
    rounds = default_rounds(candidate.distance)
    shots = sampler.effort.most_shots(rounds * (candidate.distance**2 - 1))
    if candidate.fitted.value * rounds * shots < _FAILURES_WORTH_SAMPLING:
        return candidate
    try:
        error = sampler.sample(candidate.cycle, survey.setup, rounds).error
    except Stopped:
        return candidate
    return replace(candidate, sampled=error) if error.evidence == Evidence.SAMPLED else candidate
