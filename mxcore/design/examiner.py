"""Prices wirings for a workload: first by what needs no schedule, then roughly, and at last in full."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from math import inf
from threading import Event
from typing import NamedTuple

from mxcore.circuits.circuit import Circuit
from mxcore.design.front import within
from mxcore.design.judge import Judge
from mxcore.design.trials import HEAT, LEAKAGE, TIME, Cost, Limits, Trial
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize
from mxcore.wiring.cables import Cabling, lay_cables
from mxcore.wiring.hardware_bill import hardware_bill
from mxcore.wiring.heat import Loads, stage_loads
from mxcore.wiring.leakage import leakage_of
from mxcore.wiring.parts import Operating, shared_parts
from mxcore.wiring.pulses import pulses_of
from mxcore.wiring.setup import Setup


class Run(NamedTuple):
    """A schedule, less its start times."""

    cost: Cost
    operating: Operating
    circuit: Circuit


class Examiner:
    """Without a setup, time is the only limit and every line has a cable."""

    def __init__(self, judge: Judge, budget: float, setup: Setup | None, seed: int, stop: Event) -> None:
        self.judge, self.setup, self.seed, self.stop = judge, setup, seed, stop
        self.routings, self.device = judge.routings, judge.routings.circuits[0].device
        self.limits = Limits(budget, setup.max_leakage, setup.margin) if setup else Limits(budget)
        self.tones = min(setup.tones, self.device.num_qubits) if setup else 1
        self._timing = judge.timing or Timing()
        self._setup_with = cache(lambda tones: replace(setup or Setup(), tones=tones))
        self._runs: dict[tuple[Grouping, Circuit], Run] = {}
        self._too_slow: dict[Grouping, bool] = {}
        self._suspects = list(self.routings.circuits)
        self.pulses = [
            [pulses_of(each.table, self.device, self._timing) for each in (circuit, *circuit.alternatives)]
            for circuit in self.routings.circuits
        ]
        """For each circuit, those of each routing that it carries."""
        unshared = Grouping(tuple((qubit,) for qubit in self.device.qubits), ("",) * self.device.num_qubits)
        self._unshared = [self._run(unshared, circuit, final=False) for circuit in self.routings.circuits]

    def cabling(self, grouping: Grouping, tones: int) -> Cabling:
        return lay_cables(self.device, grouping, self._setup_with(tones))

    def least_leakage(self, cabling: Cabling, enough: float = inf) -> float:
        """Per pulse, on the worst circuit and its kindest routing. It stops at one over `enough`."""
        worst = 0.0
        for routings in self.pulses if self.setup else ():
            least = inf
            for pulses in routings:
                least = min(least, leakage_of(pulses, cabling, self._setup_with(1)).per_pulse)
                if least <= max(worst, self.limits.max_leakage):
                    break
            if (worst := max(worst, least)) > enough:
                break
        return worst

    def may_pass(self, cabling: Cabling, waived: str | None) -> bool:
        """False only if leakage or heat rules it out under every schedule of the routings at hand."""
        if self.setup is None:
            return True
        most = self.limits.max_leakage
        if waived != LEAKAGE and self.least_leakage(cabling, most) > most:
            return False
        # A run that never ends puts no heat into pulses or moves.
        idle = self._unshared[0].operating._replace(grouping=cabling.grouping, run_ns=inf)
        return waived == HEAT or stage_loads(shared_parts(idle, cabling, self.setup), self.setup).fits

    def too_slow(self, grouping: Grouping, recompiled: bool) -> bool:
        """Whether some circuit is over the budget, on the routings at hand or else `recompiled`."""
        if grouping not in self._too_slow:
            slow = next((each for each in self._suspects if self._over(grouping, each, recompiled)), None)
            self._too_slow[grouping] = slow is not None
            # The circuit that ruled out one grouping is likely to rule out the next.
            self._suspects.sort(key=lambda circuit: circuit is not slow)
        return self._too_slow[grouping]

    def _over(self, grouping: Grouping, circuit: Circuit, recompiled: bool) -> bool:
        budget = self.limits.budget
        if recompiled:
            return not within(self._finished(grouping, circuit).cost.wiring_ratio, budget)
        quick = serialize(circuit, grouping, self._timing, self.judge.one_pass)
        if within(quick.wiring_ratio, budget):
            return False
        if self.judge.scheduler == self.judge.one_pass or not quick.unshared_ns:
            return True
        if not within(quick.lower_bound_ns / quick.unshared_ns, budget):
            return True
        return not within(self._schedule(circuit, grouping, self.judge.scheduler).wiring_ratio, budget)

    def trial(self, grouping: Grouping, tones: int, keep: bool = True) -> Trial:
        """From the best that is known of each circuit: at least one pass over the routings at hand."""
        runs = [
            self._runs.get((grouping, circuit)) or self._run(grouping, circuit, final=False)
            for circuit in self.routings.circuits
        ]
        if keep:
            self._runs.update(zip(((grouping, each) for each in self.routings.circuits), runs, strict=True))
        return self._priced(grouping, runs, self.setup and self._setup_with(tones), self.limits)

    def finish(self, trial: Trial, waived: str | None = None) -> Trial:
        """Compile and schedule in full, slowest circuit first, until one is over the budget."""
        pairs = zip(trial.costs, self.routings.circuits, strict=True)
        for _, circuit in sorted(pairs, key=lambda pair: -pair[0].wiring_ratio):
            ratio = self._finished(trial.grouping, circuit).cost.wiring_ratio
            if self.stop.is_set() or not (waived == TIME or within(ratio, self.limits.budget)):
                break
        return self.trial(trial.grouping, trial.tones)

    def repriced(self, trial: Trial, setup: Setup) -> Trial:
        """The same schedules on other hardware."""
        return self._priced(trial.grouping, self._runs_of(trial), setup, trial.limits)

    def loads(self, trial: Trial, setup: Setup) -> list[Loads]:
        cabling = lay_cables(self.device, trial.grouping, setup)
        return [
            stage_loads(shared_parts(run.operating, cabling, setup), setup) for run in self._runs_of(trial)
        ]

    def circuits_of(self, trial: Trial) -> tuple[Circuit, ...]:
        """As they were priced."""
        return tuple(run.circuit for run in self._runs_of(trial))

    def _runs_of(self, trial: Trial) -> list[Run]:
        return [self._runs[trial.grouping, circuit] for circuit in self.routings.circuits]

    def _finished(self, grouping: Grouping, circuit: Circuit) -> Run:
        known = self._runs.get((grouping, circuit))
        if known and known.cost.final:
            return known
        run = self._run(grouping, circuit, final=True)
        if not self.stop.is_set():  # work that was cut short could not be repeated
            self._runs[grouping, circuit] = run
        return run

    def _schedule(self, circuit: Circuit, grouping: Grouping, scheduler: str) -> Result:
        return serialize(circuit, grouping, self._timing, scheduler, seed=self.seed, stop=self.stop)

    def _run(self, grouping: Grouping, circuit: Circuit, final: bool) -> Run:
        scheduler = self.judge.scheduler if final else self.judge.one_pass
        suited = self.routings.suited(circuit, grouping, self.stop) if final else circuit
        result = self._schedule(suited, grouping, scheduler)
        final = final or (scheduler == self.judge.scheduler and circuit not in self.routings.recompile)
        cost = Cost(circuit.name, result.ratio, result.wiring_ratio, result.unshared_ns, final, scheduler)
        operating = hardware_bill(result, self._setup_with(1)).operating
        # Counted now, so that the schedule need not be kept.
        moves = operating.count_moves() if self.setup and self.setup.move_energy_pj else (0, 0)
        return Run(cost, operating._replace(count_moves=lambda: moves), suited)

    def _priced(self, grouping: Grouping, runs: Sequence[Run], setup: Setup | None, limits: Limits) -> Trial:
        if setup is None:
            return Trial(grouping, 1, grouping.lines, tuple(run.cost for run in runs), limits)
        cabling, costs = lay_cables(self.device, grouping, setup), []
        for cost, operating, _ in runs:
            heat = stage_loads(shared_parts(operating, cabling, setup), setup)
            costs.append(
                cost._replace(
                    leakage_per_pulse=leakage_of(operating.pulses, cabling, setup).per_pulse,
                    fullest_share=heat.fullest_share,
                    fullest_stage=heat.fullest_stage,
                )
            )
        return Trial(grouping, setup.tones, cabling.cables, tuple(costs), limits)
