"""A wiring on trial: what it costs on each circuit of a workload, and which limits that breaks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import log
from typing import NamedTuple

from mxcore.design.front import within
from mxcore.hardware.grouping import Grouping

TIME, LEAKAGE, HEAT, FREQUENCIES = LIMITS = ("time", "leakage", "heat", "frequencies")
# Added to both sides, so that a budget of no added time still tells a near miss from a far one.
_TIME_FLOOR = 1e-3
_MOST_OVERSHOOT = 1e9


class Limits(NamedTuple):
    budget: float
    """The highest wiring ratio."""
    max_leakage: float = 1.0
    margin: float = 1.0

    def overshoots(self, wiring_ratio: float, leakage: float, share: float) -> dict[str, float]:
        """For each limit that these figures break, how many times over."""
        over = {}
        if not within(wiring_ratio, self.budget):
            over[TIME] = (wiring_ratio - 1 + _TIME_FLOOR) / (self.budget - 1 + _TIME_FLOOR)
        if leakage > self.max_leakage:
            over[LEAKAGE] = leakage / self.max_leakage
        if share > self.margin:
            over[HEAT] = share / self.margin
        return over


def strain_of(overshoots: dict[str, float], waived: str | None = None) -> float:
    """How far outside the limits, and 0 within them."""
    return sum(log(min(times, _MOST_OVERSHOOT)) for limit, times in overshoots.items() if limit != waived)


class Cost(NamedTuple):
    """Of one wiring on one routing. Without a setup, the last three are 0 or empty."""

    circuit: str
    ratio: float
    wiring_ratio: float
    unshared_ns: float
    final: bool
    """Whether the circuit was compiled for this wiring, and timed by the scheduler that was asked for."""
    scheduler: str
    leakage_per_pulse: float = 0.0
    fullest_share: float = 0.0
    fullest_stage: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Trial:
    """A grouping with at most `tones` lines on a cable. Each figure is that of its worst circuit."""

    grouping: Grouping
    tones: int
    cables: int
    costs: tuple[Cost, ...]
    limits: Limits
    held_out_ratio: float | None = None
    """The worst of the routings that were not searched. Worked out for the answer only."""

    def __repr__(self) -> str:
        return f"<Trial: {self.lines} lines on {self.cables} cables, breaks {list(self.breaks)}>"

    @property
    def lines(self) -> int:
        return self.grouping.lines

    @cached_property
    def switches(self) -> Grouping:
        """The same lines for a picture: a qubit that shares nothing is unpainted, and comes last."""
        shared = [group for group in self.grouping.members if len(group) > 1]
        alone = [group for group in self.grouping.members if len(group) == 1]
        return Grouping((*shared, *alone), (*map(str, range(len(shared))), *[""] * len(alone)))

    @cached_property
    def slowest(self) -> Cost:
        return max(self.costs, key=lambda cost: cost.wiring_ratio)

    @cached_property
    def warmest(self) -> Cost:
        return max(self.costs, key=lambda cost: cost.fullest_share)

    @property
    def ratio(self) -> float:
        return max(cost.ratio for cost in self.costs)

    @property
    def wiring_ratio(self) -> float:
        return self.slowest.wiring_ratio

    @property
    def scheduler(self) -> str:
        return self.slowest.scheduler

    @property
    def leakage_per_pulse(self) -> float:
        return max(cost.leakage_per_pulse for cost in self.costs)

    @property
    def final(self) -> bool:
        return all(cost.final for cost in self.costs)

    @cached_property
    def breaks(self) -> dict[str, float]:
        return self.limits.overshoots(self.wiring_ratio, self.leakage_per_pulse, self.warmest.fullest_share)

    def passes(self, waived: str | None = None) -> bool:
        return self.breaks.keys() <= {waived}

    def cables_without(self, waived: str | None) -> int:
        """If frequencies were no limit, every cable would carry all its tones."""
        return -(-self.lines // self.tones) if waived == FREQUENCIES else self.cables

    def rank(self, waived: str | None = None) -> tuple[float, ...]:
        """Among wirings of as many cables, the lower the better."""
        broken, strain = len(self.breaks.keys() - {waived}), strain_of(self.breaks, waived)
        return broken, strain, strain_of(self.breaks), self.wiring_ratio, self.leakage_per_pulse, self.tones
