"""The search for the fewest cables within every limit, or within all but one that is waived."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from mxcore.design.climbing import climb
from mxcore.design.examiner import Examiner
from mxcore.design.proposals import Proposer, grouping_of
from mxcore.design.rules import make_rules
from mxcore.design.trials import FREQUENCIES, HEAT, LEAKAGE, TIME, Trial
from mxcore.hardware.grouping import Grouping, drawn_grouping
from mxcore.long_calls import Progress
from mxcore.scheduling.kernel import Indices

MOST_QUBITS_EXACT, MOST_QUBITS_RECOMPILED = 8, 5
"""Every wiring is tried on chips up to the first size, and compiled for up to the second."""
_LADDER_RATIO = 1.4
_EVERY_TONE_UP_TO = 4
_CLIMB_STEPS, _CLOSE_LOOK = 250, 0.3
_MOST_CLIMBS = 8
_FAILURES_PER_COUNT = 2


class CableSearch:
    def __init__(self, examiner: Examiner, k: int | None, max_distance: int | None, effort: float) -> None:
        self.examiner, self.effort, self.stop, device = examiner, effort, examiner.stop, examiner.device
        self.rules, first, _ = make_rules(
            device, device.num_qubits if k is None else k, None, (), max_distance
        )
        self._proposer = Proposer(examiner, self.rules, first, effort)
        self.floor = -(-self.rules.lines // examiner.tones)
        """No fewer cables can serve the chip with these switches and tones."""
        self.explored = {device.num_qubits}
        """The numbers of cables that have had a search of their own."""
        self._trials: dict[tuple[Grouping, int], Trial] = {}
        self._proposed: dict[int, list[Grouping]] = {}
        self.unshared = examiner.finish(self._try(drawn_grouping(device, []), 1), TIME)
        self._keep(self.unshared)

    @property
    def trials(self) -> list[Trial]:
        return list(self._trials.values())

    def fewest(self, waived: str | None = None) -> Trial | None:
        passing = (trial for trial in self._trials.values() if trial.passes(waived))
        return min(passing, key=lambda each: (each.cables_without(waived), *each.rank(waived)), default=None)

    def best_at(self, cables: int, waived: str | None = None) -> Trial | None:
        level = (trial for trial in self._trials.values() if trial.cables == cables)
        return min(level, key=lambda trial: trial.rank(waived), default=None)

    def sketch(self, progress: Progress) -> None:
        """Numbers of cables that grow geometrically."""
        counts = [self.floor]
        while counts[-1] < self.examiner.device.num_qubits:
            counts.append(max(counts[-1] + 1, round(counts[-1] * _LADDER_RATIO)))
        for done, cables in enumerate(counts[:-1], 1):
            self._explore(cables)
            progress(done / len(counts))

    def close_in(self, waived: str | None) -> None:
        """Bisect below the fewest cables that pass, or on both sides of the nearest miss if none does."""
        while not self.stop.is_set():
            found = self.fewest(waived)
            at = (found or min(self.trials, key=lambda trial: trial.rank(waived)[1:])).cables
            below = max((count for count in self.explored if count < at), default=self.floor - 1)
            above = at if found else min((count for count in self.explored if count > at), default=at)
            middles = {(end + at) // 2 for end in (below, above) if abs(end - at) > 1} - self.explored
            if not middles:
                return
            for cables in sorted(middles):
                self._explore(cables)

    def squeeze(self, waived: str | None) -> None:
        """Search harder at one cable fewer, for as long as that succeeds."""
        for _ in range(_MOST_CLIMBS):
            found = self.fewest(waived)
            nearest = found or min(self.trials, key=lambda trial: trial.rank(waived)[1:])
            cables = nearest.cables - bool(found)
            if cables < self.floor or self.stop.is_set():
                return
            self._explore(cables)
            level = [
                each for each in self.trials if each.cables_without(FREQUENCIES) <= cables <= each.cables
            ]
            starts = [self.best_at(cables, waived)]
            clashing = (each for each in level if each.cables > cables)
            starts.append(min(clashing, key=lambda each: (each.cables, *each.rank(waived)), default=None))
            for start in filter(None, starts):
                if start.breaks.keys() - {waived} == {TIME}:
                    quicker = self._proposer.for_time(start.lines, [start.grouping], _CLOSE_LOOK)
                    tried = self._try(grouping_of(self.examiner.device, quicker), start.tones)
                    start = min(start, tried, key=lambda each: (each.cables > cables, *each.rank(waived)))
                steps = _CLIMB_STEPS * self.effort
                self._try(climb(self.examiner, self.rules, start, cables, steps, waived), start.tones)
            better = self.fewest(waived)
            if better is None or better.cables > cables:
                return
            self.close_in(waived)

    def settle(self, waived: str | None, changed: Callable[[], None]) -> None:
        """Price the leader in full, and see whether that would bring a smaller wiring within the budget."""
        self._confirm(waived)
        changed()
        lowest = 0
        while waived != TIME and not self.stop.is_set():
            found = self.fewest(waived)
            most = found.cables if found else self.unshared.cables
            hopeful = [
                trial
                for trial in sorted(self.trials, key=lambda trial: -trial.wiring_ratio)
                if lowest < trial.cables < most and trial.breaks.keys() - {waived} == {TIME}
            ]
            quickest = {trial.cables: trial for trial in hopeful}
            if not quickest:
                break
            cables = sorted(quickest)[len(quickest) // 2]
            if self.finish(quickest[cables], waived).passes(waived):
                changed()
            else:
                lowest = cables
        # A leader that fails in full leaves a stretch below the next one that nobody has searched.
        searched = 0
        while searched < len(self.explored):
            searched = len(self.explored)
            self._confirm(waived)
            changed()
            self.close_in(waived)

    @property
    def is_exact(self) -> bool:
        recompiles = self.examiner.routings.recompile
        return self.examiner.device.num_qubits <= (
            MOST_QUBITS_RECOMPILED if recompiles else MOST_QUBITS_EXACT
        )

    def try_every_wiring(self, waived: str | None) -> None:
        """On a small chip: all that have fewer cables than the leader, fewest first, until one passes."""
        examiner, found = self.examiner, self.fewest(waived)
        if examiner.device.num_qubits > MOST_QUBITS_EXACT:
            return
        recompiled = self.is_exact and bool(examiner.routings.recompile)
        most = found.cables_without(waived) if found else examiner.device.num_qubits + 1
        wirings = [
            (-(-grouping.lines // tones) if waived == FREQUENCIES else cables, grouping, tones)
            for grouping, tones, cables in self._every_wiring
        ]
        for cables, grouping, tones in sorted(wirings, key=lambda wiring: wiring[0]):
            if cables >= most or self.stop.is_set():
                return
            if not (recompiled or examiner.may_pass(examiner.cabling(grouping, tones), waived)):
                continue
            if waived != TIME and examiner.too_slow(grouping, recompiled):
                continue
            trial = examiner.trial(grouping, tones, keep=False)
            # Leakage cannot change any more unless the routing does, and compiling is dear.
            if (self.is_exact or trial.breaks.keys() <= {TIME, waived}) and self.finish(trial, waived).passes(
                waived
            ):
                return

    @cached_property
    def _every_wiring(self) -> list[tuple[Grouping, int, int]]:
        device = self.examiner.device
        wirings: dict[object, tuple[Grouping, int, int]] = {}
        loosest = replace(self.rules, lines=device.num_qubits)
        for line_of in filter(loosest.near_enough, loosest.assignments()):
            grouping = grouping_of(device, line_of)
            for tones in range(1, min(self.examiner.tones, grouping.lines) + 1):
                cabling = self.examiner.cabling(grouping, tones)
                alike = grouping, cabling.cable_of.tobytes(), -(-grouping.lines // tones)
                wirings.setdefault(alike, (grouping, tones, cabling.cables))
        return list(wirings.values())

    def _confirm(self, waived: str | None) -> None:
        failures: list[int] = []
        while (found := self.fewest(waived)) and not (found.final or self.stop.is_set()):
            if not self.finish(found, waived).passes(waived):
                failures.append(found.cables)
            if failures.count(found.cables) == _FAILURES_PER_COUNT:
                for key, trial in list(self._trials.items()):
                    if trial.cables == found.cables and trial.passes(waived) and not trial.final:
                        del self._trials[key]

    def finish(self, trial: Trial, waived: str | None) -> Trial:
        finished = self._keep(self.examiner.finish(trial, waived))
        for grouping, tones in list(self._trials):
            if grouping == trial.grouping and tones != trial.tones:
                self._try(grouping, tones)
        return finished

    def _explore(self, cables: int) -> None:
        if cables in self.explored or self.stop.is_set():
            return
        self.explored.add(cables)
        most, qubits = self.examiner.tones, self.examiner.device.num_qubits
        options = {*range(1, _EVERY_TONE_UP_TO + 1), *(2**power for power in range(most.bit_length())), most}
        for lines in sorted({min(cables * tones, qubits) for tones in options if tones <= most}):
            if lines >= self.rules.lines:
                self._propose(lines, -(-lines // cables))

    def _propose(self, lines: int, tones: int) -> None:
        """The plain groupings, and then those that suit a limit which all so far break."""
        device, proposer = self.examiner.device, self._proposer
        # Where bands clash, further tones let the other lines make up for it.
        options = (
            {tones, min(self.examiner.tones, lines)} if device.frequencies_ghz and tones > 1 else {tones}
        )
        is_new, groupings = lines not in self._proposed, self._proposed.setdefault(lines, [])
        tried = [self._try(each, tones) for each in groupings for tones in sorted(options)]

        def add(assignments: Iterable[Indices]) -> None:
            for line_of in filter(self.rules.near_enough, assignments):
                groupings.append(grouping := grouping_of(device, line_of))
                tried.extend(self._try(grouping, tones) for tones in sorted(options))

        def quickest() -> Indices:
            return min(tried, key=lambda trial: trial.wiring_ratio).grouping.line_by_place

        if not is_new:
            return
        if lines == device.num_qubits:
            add([np.arange(lines, dtype=np.int32)])
            return
        add(proposer.plain(lines))
        if all(TIME in trial.breaks for trial in tried):
            nearest = sorted(self.trials, key=lambda each: (abs(each.lines - lines), each.wiring_ratio))
            others = [trial.grouping for trial in nearest if trial.lines != lines][:1]
            add([proposer.for_time(lines, [*groupings, *others])])
        for limit, propose in ((LEAKAGE, proposer.for_leakage), (HEAT, proposer.for_heat)):
            if any(limit in trial.breaks for trial in tried) and not any(trial.passes() for trial in tried):
                add(propose(lines, quickest()))

    def _try(self, grouping: Grouping, tones: int) -> Trial:
        return self._keep(self.examiner.trial(grouping, tones))

    def _keep(self, trial: Trial) -> Trial:
        self._trials[trial.grouping, trial.tones] = trial
        return trial
