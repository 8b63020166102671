"""The search itself: a fixed number of chains, which share what they learn between stages.

First each chain jumps: it regroups the whole chip to suit the conflicts seen so far, schedules that, and adds
the new conflicts. Then it walks: single moves that the conflicts suggest, accepted on the real schedule.
"""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import NamedTuple

import numpy as np

from mxcore.design.conflicts import PairCost
from mxcore.design.moves import (
    FORBIDDEN,
    PricedAssignment,
    anneal,
    mean_cost,
    move_qubit,
    priced_assignment,
    propose,
)
from mxcore.design.rules import GroupingRules
from mxcore.design.scoring import GroupingScorer
from mxcore.long_calls import Progress
from mxcore.scheduling.kernel import Indices
from mxcore.settings import core_count

# Not the number of cores, so that a seed gives one answer everywhere.
_CHAINS = 8
_JUMP_STAGES, _WALK_STAGES = 3, 12
_CONFLICT_DECAY = 0.9
_JUMP_STEPS_PER_QUBIT = 400
_JUMP_HOT, _JUMP_COLD = 0.5, 0.01
_WALK_TEMPERATURE = 0.03
_TOLERANCE_PER_REPEAT = 0.01
_TRIES = (3, 10, 30, 90)
_STEPS_BETWEEN_OBSERVATIONS = 50
# Every pair costs a little, which spreads qubits that nothing else tells apart evenly over the lines.
_CROWDING = 1e-4


class Candidate(NamedTuple):
    score: float
    line_of: Indices


class SearchLength(NamedTuple):
    jumps: int
    steps: int


class _ChainState(NamedTuple):
    current: Candidate
    best: Candidate


def plan_work(scorer: GroupingScorer, effort: float) -> SearchLength:
    """Counts rather than seconds. Past 5,000 operations, the time grows as the fourth root of the size."""
    steps = 14_000 * effort * min(1.0, (5_000 / max(scorer.operations, 1)) ** 0.75)
    # A jump costs about five schedules and an annealing, which on a large chip is the greater part.
    annealing = scorer.qubits * (400 + 4 * scorer.qubits)
    jump_in_steps = 5 + annealing / max(scorer.operations, 5_000)
    return SearchLength(round(0.4 * steps / jump_in_steps), round(steps))


def run_chains(
    scorer: GroupingScorer,
    rules: GroupingRules,
    starts: Sequence[Candidate],
    work: SearchLength,
    seed: int,
    progress: Progress,
    stop: Event,
) -> list[Candidate]:
    """The best that each chain found at each stage. `starts` come best first."""
    search = _Annealer(scorer, rules, stop)
    if not (len(search.allowed.movers) and starts[0].score and work.steps):
        return []
    picks = [starts[0 if index % 2 else min(index // 2, len(starts) - 1)] for index in range(_CHAINS)]
    chains = [_ChainState(pick, pick) for pick in picks]
    conflicts = np.zeros((scorer.qubits, scorer.qubits), np.float32)
    scorer.observe(starts[0].line_of, conflicts)
    stages = [partial(search.jump, count) for count in _split(work.jumps, _JUMP_STAGES)]
    walks = _split(work.steps, _WALK_STAGES)
    stages += [
        partial(search.walk, count, _WALK_TEMPERATURE * (1 - (n + 1) / len(walks)))
        for n, count in enumerate(walks)
    ]
    found: list[Candidate] = []
    with ThreadPoolExecutor(core_count()) as threads:
        for number, stage in enumerate(stages):
            rngs = [np.random.default_rng((seed, number, index)) for index in range(_CHAINS)]
            outcomes = threads.map(partial(stage, conflicts), chains, rngs)
            chains, conflicts = [], np.zeros_like(conflicts)
            for chain, learnt in outcomes:
                chains.append(chain)
                conflicts += learnt / _CHAINS
            found += [chain.best for chain in chains]
            progress((number + 1) / len(stages))
            chains.sort(key=lambda chain: chain.current.score)
            if stop.is_set() or not min(chain.best.score for chain in chains):
                break
            chains[_CHAINS // 2 :] = [chains[0]] * (_CHAINS // 2)
    return found


def _split(total: int, most_stages: int) -> list[int]:
    """How much each chain does in each stage."""
    each = -(-total // _CHAINS)
    stages = min(most_stages, each)
    return [each // stages + (stage < each % stages) for stage in range(stages)]


class _Annealer:
    def __init__(self, scorer: GroupingScorer, rules: GroupingRules, stop: Event) -> None:
        self.scorer, self.rules, self.stop = scorer, rules, stop
        self.allowed = rules.allowed_moves(scorer.driven_qubits)
        self._everyone = rules.allowed_moves(range(scorer.qubits))
        self._scores: dict[bytes, float] = {}

    def jump(
        self, count: int, conflicts: PairCost, chain: _ChainState, rng: np.random.Generator
    ) -> tuple[_ChainState, PairCost]:
        line_of, best, conflicts = chain.current.line_of, chain.best, conflicts.copy()
        for _ in range(count):
            if self.stop.is_set() or not best.score:
                break
            assignment = self._assignment(conflicts, line_of)
            scale = max(mean_cost(assignment), _CROWDING)
            steps = _JUMP_STEPS_PER_QUBIT * len(line_of)
            anneal(assignment, self._everyone, steps, _JUMP_HOT * scale, _JUMP_COLD * scale, _seed(rng))
            line_of = assignment.line_of
            conflicts *= _CONFLICT_DECAY
            if (score := self.scorer.observe(line_of, conflicts)) < best.score:
                best = Candidate(score, line_of)
        return _ChainState(best, best), conflicts

    def walk(
        self,
        count: int,
        temperature: float,
        conflicts: PairCost,
        chain: _ChainState,
        rng: np.random.Generator,
    ) -> tuple[_ChainState, PairCost]:
        (current, best), conflicts = chain, conflicts.copy()
        assignment = self._assignment(conflicts, current.line_of)
        tried, repeats = {current.line_of.tobytes()}, 0
        draws = zip(
            rng.choice(_TRIES, count).tolist(), rng.exponential(temperature, count).tolist(), strict=True
        )
        for step, (tries, tolerance) in enumerate(draws, 1):
            if self.stop.is_set() or not best.score:
                break
            line_of = propose(assignment, self.allowed, tries, _seed(rng))
            if line_of.tobytes() in tried:
                # The conflicts have no new idea here: move blindly, and ever more boldly.
                line_of, repeats = propose(assignment, self.allowed, 1, _seed(rng)), repeats + 1
            tried.add(line_of.tobytes())
            if (score := self._score(line_of)) <= current.score * (
                1 + tolerance + _TOLERANCE_PER_REPEAT * repeats
            ):
                repeats = 0
                for qubit in np.flatnonzero(line_of != current.line_of).tolist():
                    move_qubit(assignment, qubit, int(line_of[qubit]))
                current = Candidate(score, line_of)
                best = current if score < best.score else best
            if step % _STEPS_BETWEEN_OBSERVATIONS == 0:
                conflicts *= _CONFLICT_DECAY
                self.scorer.observe(current.line_of, conflicts)
                assignment = self._assignment(conflicts, current.line_of)
        return _ChainState(current, best), conflicts

    def _score(self, line_of: Indices) -> float:
        key = line_of.astype(np.uint16).tobytes()
        if key not in self._scores:
            self._scores[key] = self.scorer.score(line_of)
        return self._scores[key]

    def _assignment(self, conflicts: PairCost, line_of: Indices) -> PricedAssignment:
        cost = conflicts * np.float32((1 - _CROWDING) / (conflicts.max() or 1)) + np.float32(_CROWDING)
        if self.rules.too_far is not None:
            cost[self.rules.too_far] = FORBIDDEN
        np.fill_diagonal(cost, 0)
        return priced_assignment(cost, line_of, self.rules.lines)


def _seed(rng: np.random.Generator) -> int:
    return int(rng.random() * 2**32)
