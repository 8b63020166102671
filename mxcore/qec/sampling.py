"""Sample a memory in both bases, batch by batch, until enough shots have failed."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from threading import Event
from typing import Any

import numpy as np

from mxcore.errors import Stopped, check_count, check_seed
from mxcore.long_calls import Progress, raise_if_stopped
from mxcore.qec.cycle import Cycle
from mxcore.qec.decoding import count_failures
from mxcore.qec.layout import BASES
from mxcore.qec.setup import MemorySetup
from mxcore.qec.statistics import Evidence, ShotCounts
from mxcore.qec.stim_circuit import default_rounds, memory_circuit
from mxcore.settings import is_public
from mxcore.workers import WorkerPool

# Work is counted in check outcomes (shots × rounds × checks), which a core decodes at tens of millions a
# second. Unlike a time limit, that gives the same shots on every machine.
_PUBLIC_OUTCOMES = 200_000_000
_FIRST_BATCH_OUTCOMES, _LARGEST_BATCH_OUTCOMES = 100_000, 5_000_000
_SMALLEST_BATCH_SHOTS = 32
_WORK_IF_CORRELATED = 4
# Near one failure in two shots, each says little about the rate per round.
_PATIENCE_NEAR_SATURATION = 5


@dataclass(frozen=True)
class SamplingEffort:
    """Sampling ends at `failures` failed shots, or at `shots`; without `shots`, at `outcomes`."""

    failures: int = 1000
    shots: int | None = None
    outcomes: int = 600_000_000

    def __post_init__(self) -> None:
        check_count("The number of failures to stop at", self.failures, 1)
        if self.shots is not None:
            check_count("The number of shots", self.shots, len(BASES))

    def most_shots(self, outcomes_per_shot: int) -> int:
        shots = self.shots or self.outcomes // outcomes_per_shot
        return max(min(shots, _PUBLIC_OUTCOMES // outcomes_per_shot) if is_public() else shots, len(BASES))


@dataclass(frozen=True)
class Sampler:
    """Where sampling runs and what ends it. The seed and the effort alone decide the result."""

    effort: SamplingEffort = SamplingEffort()
    seed: int = 0
    pool: WorkerPool | None = None
    """None samples in this process."""
    stop: Event | None = None

    def sample(
        self,
        cycle: Cycle,
        setup: MemorySetup,
        rounds: int | None = None,
        progress: Progress | None = None,
        publish: Callable[[ShotCounts], None] | None = None,
    ) -> ShotCounts:
        """When stopped, returns the shots so far, or raises `Stopped` if there are none."""
        tally = ShotCounts(default_rounds(cycle.layout.distance) if rounds is None else rounds)
        correlated = setup.decoder == "correlated"
        circuits = [
            memory_circuit(cycle, setup.noise, basis, tally.rounds, not correlated, setup.hardware)
            for basis in BASES
        ]
        outcomes = tally.rounds * (cycle.layout.distance**2 - 1) * (_WORK_IF_CORRELATED if correlated else 1)
        most = self.effort.most_shots(outcomes)
        # Each memory has a stream of its own, so that the points of a study are independent.
        identity = (check_seed(self.seed), cycle.layout.distance, cycle.grouping.lines)
        seeds = np.random.default_rng(identity)
        while sum(tally.shots) < most and not self._enough(tally):
            batch = min(max(sum(tally.shots) * outcomes // 4, _FIRST_BATCH_OUTCOMES), _LARGEST_BATCH_OUTCOMES)
            both = min(len(BASES) * max(batch // outcomes, _SMALLEST_BATCH_SHOTS), most - sum(tally.shots))
            shots = (both - both // 2, both // 2)
            try:
                drawn = seeds.integers(2**63, size=2).tolist()
                tally = tally.plus(shots, self._run(circuits, shots, drawn, [correlated] * len(BASES)))
            except Stopped:
                if not any(tally.shots):
                    raise
                break
            if publish:
                publish(tally)
            if progress:
                progress(min(max(sum(tally.shots) / most, sum(tally.failures) / self.effort.failures), 1))
        return tally

    def _enough(self, tally: ShotCounts) -> bool:
        patience = _PATIENCE_NEAR_SATURATION if tally.error.evidence == Evidence.LOWER_LIMIT else 1
        return sum(tally.failures) >= patience * self.effort.failures

    def _run(self, circuits: list[str], *more: Sequence[Any]) -> list[int]:
        """For each basis, `count_failures` of its circuit and its further arguments."""
        raise_if_stopped(self.stop)
        if (pool := self.pool) is None:
            return list(map(count_failures, circuits, *more))

        def in_worker(*batch: object) -> int:
            return pool.run(count_failures, *batch, capped=is_public(), stop=self.stop)

        with ThreadPoolExecutor(len(BASES)) as threads:
            return list(threads.map(in_worker, circuits, *more))
