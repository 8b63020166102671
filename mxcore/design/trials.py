"""A priced wiring: what it costs on each circuit of a workload, and which limits that breaks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import log

from mxcore.design.cost import FREQUENCIES, TIME, Cost
from mxcore.design.limits import Limit, LimitSet, within
from mxcore.hardware.grouping import Grouping, with_switches_first

_MOST_TIMES_OVER = 1e9


@dataclass(frozen=True, eq=False, repr=False)
class Trial:
    """A grouping with at most `tones` lines on a cable. Each figure is that of its worst circuit."""

    grouping: Grouping
    tones: int
    cables: int
    costs: tuple[Cost, ...]
    limits: LimitSet
    held_out_ratio: float | None = None
    """The worst of the routings that were not searched. Worked out for the answer only."""

    def __repr__(self) -> str:
        return f"<Trial: {self.lines} lines on {self.cables} cables, breaks {list(self.breaks)}>"

    @property
    def lines(self) -> int:
        return self.grouping.lines

    @property
    def switches(self) -> Grouping:
        """The same lines, where a qubit that shares nothing is unpainted and comes last."""
        return with_switches_first(self.grouping)

    def worst(self, limit: Limit) -> Cost:
        return max(self.costs, key=limit.value)

    def value(self, limit: Limit) -> float:
        return limit.value(self.worst(limit))

    @cached_property
    def slowest(self) -> Cost:
        return self.worst(self.limits[TIME])

    @property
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
        """For each limit that it breaks, how many times over."""
        values = ((limit, self.value(limit)) for limit in self.limits.values())
        return {limit.name: limit.times_over(value) for limit, value in values if not limit.allows(value)}

    def violation(self, waived: str | None = None) -> float:
        """Σ log(figure / budget) over the limits that it breaks, and so 0 within them."""
        return sum(log(min(times, _MOST_TIMES_OVER)) for name, times in self.breaks.items() if name != waived)

    def meets(self, budget: float) -> bool:
        return within(self.wiring_ratio, budget)

    def passes(self, waived: str | None = None) -> bool:
        return self.breaks.keys() <= {waived}

    def cables_without(self, waived: str | None) -> int:
        """If frequencies were no limit, every cable would carry all its tones."""
        return -(-self.lines // self.tones) if waived == FREQUENCIES else self.cables

    def rank(self, waived: str | None = None) -> tuple[float, ...]:
        """Among wirings of as many cables, the lower the better."""
        violations = len(self.breaks.keys() - {waived}), self.violation(waived), self.violation()
        return *violations, self.wiring_ratio, self.leakage_per_pulse, self.tones
