"""From a workload and its limits to advice, in stages that each leave a better answer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from threading import Event
from typing import NamedTuple

from mxcore.design.advice import Advice
from mxcore.design.cable_search import MOST_QUBITS_EXACT, CableSearch
from mxcore.design.examiner import Examiner
from mxcore.design.judge import Judge
from mxcore.design.lifting import Lift, binding_limit, find_lift
from mxcore.design.notes import left_out_notes, reading_notes
from mxcore.design.search import STOPPED, GroupingSearch
from mxcore.design.trials import HEAT, LEAKAGE, LIMITS, TIME, Trial
from mxcore.design.wording import advice_sentences
from mxcore.design.workload import Workload
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress, part_of
from mxcore.scheduling.serialize import serialize
from mxcore.wiring.hardware_bill import hardware_bill
from mxcore.wiring.setup import Setup

_EXACT = "Every wiring with fewer cables was tried, and none meets the limits."
_NO_PROOF = "This is a search, not a proof: a wiring with fewer cables may exist."
_ALL_TRIED = (
    "Every wiring was tried on the unshared chip's routings, but only the likeliest were compiled for."
)


class Brief(NamedTuple):
    """All that a design is asked for, but its circuits."""

    budget: float
    setup: Setup | None = None
    k: int | None = None
    max_distance: int | None = None
    timing: Timing | None = None
    scheduler: str = "best"
    seed: int = 0
    effort: float = 1.0


class Advisor:
    def __init__(self, workload: Workload, brief: Brief, stop: Event | None) -> None:
        self._workload, self._brief, self._stop = workload, brief, stop or Event()
        judge = Judge(workload.searched, brief.timing, brief.scheduler, worst=True)
        self._examiner = Examiner(judge, brief.budget, brief.setup, brief.seed, self._stop)
        self._search = CableSearch(self._examiner, brief.k, brief.max_distance, brief.effort)

    def sketch(self, progress: Progress) -> Advice:
        """A first answer. It is a real design, timed by one pass over the routings at hand."""
        self._search.sketch(part_of(progress, 0, 0.7))
        for waived in (None, *(LEAKAGE, HEAT, TIME) * bool(self._brief.setup)):
            self._search.close_in(waived)
        progress(1)
        return self._advice(done=False)

    def refine(self, progress: Progress, publish: Callable[[Advice], None] | None = None) -> Advice:
        """After `sketch`: search harder where the answer is decided, and compile for the leaders."""
        search = self._search

        def changed() -> None:
            if publish:
                publish(self._advice(done=False))

        search.squeeze(None)
        progress(0.2)
        search.settle(None, changed)
        progress(0.45)
        for waived in (None, *LIMITS * bool(self._brief.setup)):
            search.try_every_wiring(waived)
        progress(0.55)
        # The wiring that a lifted limit would allow is advice too, so it gets the same care.
        if (limit := binding_limit(search)) in (LEAKAGE, HEAT) and search.fewest():
            search.squeeze(limit)
            progress(0.7)
            search.settle(limit, changed)
        # Pricing one wiring in full can hand the lead to another.
        while not self._stop.is_set():
            search.settle(None, changed)
            lift = find_lift(search)
            if lift is None or lift.trial.final:
                break
            search.finish(lift.trial, TIME)
        progress(0.95)
        advice = self._advice(done=True)
        if unseen := self._workload.held_out:
            judge, choice = self._examiner.judge, advice.choice
            timed = GroupingSearch(judge, self._brief.seed, self._stop)
            ratio = max(timed.ratios([choice.grouping], unseen, judge.scheduler)[0])
            advice = replace(advice, choice=replace(choice, held_out_ratio=ratio))
        progress(1)
        return advice

    def _front(self, choice: Trial, lift: Lift | None) -> tuple[Trial, ...]:
        search = self._search
        counts = search.explored | {trial.cables for trial in search.trials if trial.passes()}
        # More cables than the answer has are of interest only if they work, or if their own heat is the bar.
        shown = [
            trial
            for trial in filter(None, map(search.best_at, counts))
            if trial.cables < choice.cables or trial.passes(HEAT)
        ]
        if lift and lift.cables == lift.trial.cables:
            shown.append(lift.trial)
        points = {trial.cables: trial for trial in (*shown, choice)}
        return tuple(points[cables] for cables in sorted(points))

    def _advice(self, done: bool) -> Advice:
        search, setup, stopped = self._search, self._brief.setup, self._stop.is_set()
        choice, lift = search.fewest() or search.unshared, find_lift(search)
        circuits, routings = self._examiner.circuits_of(choice), self._workload.searched
        complete = done and not stopped
        exact = complete and search.is_exact
        all_tried = complete and self._examiner.device.num_qubits <= MOST_QUBITS_EXACT
        proof = _EXACT if exact else _ALL_TRIED if all_tried else _NO_PROOF
        notes = [*[proof] * (exact or choice.cables > search.floor), *reading_notes(routings)]
        notes += left_out_notes(routings, hardware=setup is not None)
        if setup:
            result = serialize(circuits[0], choice.grouping, self._brief.timing)
            notes += hardware_bill(result, replace(setup, tones=choice.tones)).notes
        front = self._front(choice, lift)
        notes += [STOPPED] * stopped
        advice = Advice(
            choice, front, search.unshared, lift, setup, circuits, search.floor, complete, exact, tuple(notes)
        )
        return replace(advice, sentences=advice_sentences(advice))
