"""Every wiring that has been priced, and the best of them at each number of cables."""

from __future__ import annotations

from collections import Counter

from mxcore.design.cost import HEAT, TIME
from mxcore.design.pricing import Pricer
from mxcore.design.trials import Trial
from mxcore.hardware.grouping import Grouping

_FAILURES_PER_COUNT = 2


class Front:
    """`waived` names a limit that is left out, to learn what it rules out."""

    def __init__(self, pricer: Pricer) -> None:
        self.pricer = pricer
        self.explored = {pricer.device.num_qubits}
        """The numbers of cables that have had a search of their own."""
        self._trials: dict[tuple[Grouping, int], Trial] = {}
        self.unshared = self.finish(self.add(pricer.unshared, 1), TIME)

    @property
    def trials(self) -> list[Trial]:
        return list(self._trials.values())

    def add(self, grouping: Grouping, tones: int) -> Trial:
        trial = self.pricer.trial(grouping, tones)
        self._trials[trial.grouping, tones] = trial
        return trial

    def finish(self, trial: Trial, waived: str | None) -> Trial:
        """Price it in full. The same grouping with other tones gains from those schedules too."""
        finished = self._trials[trial.grouping, trial.tones] = self.pricer.finish(trial, waived)
        for grouping, tones in list(self._trials):
            if grouping == trial.grouping and tones != trial.tones:
                self.add(grouping, tones)
        return finished

    def confirm(self, waived: str | None) -> None:
        """Price the leader in full, and then each that takes its place."""
        failures: Counter[int] = Counter()
        while (found := self.fewest(waived)) and not (found.final or self.pricer.stop.is_set()):
            failures[found.cables] += not self.finish(found, waived).passes(waived)
            if failures[found.cables] == _FAILURES_PER_COUNT:
                for key, trial in list(self._trials.items()):
                    if trial.cables == found.cables and trial.passes(waived) and not trial.final:
                        del self._trials[key]

    def fewest(self, waived: str | None = None) -> Trial | None:
        passing = (trial for trial in self._trials.values() if trial.passes(waived))
        return min(passing, key=lambda each: (each.cables_without(waived), *each.rank(waived)), default=None)

    def leader(self, waived: str | None = None) -> Trial:
        return self.fewest(waived) or self.unshared

    def nearest_miss(self, waived: str | None) -> Trial:
        return min(self._trials.values(), key=lambda trial: trial.rank(waived)[1:])

    def best_at(self, cables: int, waived: str | None = None) -> Trial | None:
        level = (trial for trial in self._trials.values() if trial.cables == cables)
        return min(level, key=lambda trial: trial.rank(waived), default=None)

    def points(self, choice: Trial, *also: Trial) -> tuple[Trial, ...]:
        """By rising number of cables. For time alone, only those that no smaller wiring matches."""
        counts = self.explored | {trial.cables for trial in self.trials if trial.passes()}
        # More cables than the answer has are of interest only if they work, or if their own heat is the bar.
        shown = [
            trial
            for trial in filter(None, map(self.best_at, counts))
            if trial.cables < choice.cables or trial.passes(HEAT)
        ]
        kept: list[Trial] = []
        for _, trial in sorted({each.cables: each for each in (*shown, *also, choice)}.items()):
            if not (self.pricer.time_alone and kept and trial.ratio >= kept[-1].ratio):
                kept.append(trial)
        return tuple(kept)
