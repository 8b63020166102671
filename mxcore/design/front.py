"""The front of lines against overhead, and the design on it that meets a budget."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from mxcore.circuits.circuit import Circuit
from mxcore.design.workload import Workload, finite
from mxcore.errors import InputError, quoted
from mxcore.hardware.grouping import Grouping
from mxcore.scheduling.summary import Headline, format_ratio

if TYPE_CHECKING:
    import pandas as pd

# A ratio that equals the budget must meet it, though neither is exact in binary.
_ROUNDING = 1e-12


def within(ratio: float, budget: float) -> bool:
    return ratio <= budget + _ROUNDING


class FrontPoint(NamedTuple):
    """One design of a front."""

    grouping: Grouping
    ratio: float
    """The worst of the circuits and routings that were searched."""
    scheduler: str
    """Points far from the budget are timed by `fast` alone, which `best` can only improve on."""
    held_out_ratio: float | None = None
    """The worst of the routings that were not. Worked out for the answer only."""

    @property
    def lines(self) -> int:
        return self.grouping.lines

    def meets(self, budget: float) -> bool:
        return within(self.ratio, budget)


@dataclass(frozen=True)
class Front:
    """Designs of which each has more lines, and a lower ratio, than the one before. From `find_design`."""

    points: tuple[FrontPoint, ...]
    budget: float
    workload: Workload
    notes: tuple[str, ...] = ()
    unshared_ns: float | None = None
    """Of the circuit and routing that the answer slows most."""

    @property
    def choice(self) -> FrontPoint:
        """The fewest lines within the budget. At worst, that is a line for every qubit."""
        return next(point for point in self.points if point.meets(self.budget))

    @property
    def circuits(self) -> tuple[Circuit, ...]:
        return self.workload.searched.circuits

    @property
    def shares(self) -> bool:
        return self.choice.grouping.k > 1

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the answer falls short of what was asked for."""
        if not self.shares:
            return ("No sharing that we could find meets the budget: every qubit keeps a line of its own.",)
        return held_out_warnings(self.choice.held_out_ratio, self.budget)

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.to_dict()["front"])

    def to_dict(self) -> dict[str, Any]:
        """The numbers, as `mxcore design --json` prints them."""

        def described(point: FrontPoint) -> dict[str, Any]:
            grouping = point.grouping
            return {
                "lines": point.lines,
                "k": grouping.k,
                "ratio": finite(point.ratio),
                "scheduler": point.scheduler,
                "groups": grouping.groups,
            }

        return described(self.choice) | {
            "wiring_ratio": finite(self.choice.ratio),
            "unshared_ns": self.unshared_ns,
            "held_out_ratio": finite(self.choice.held_out_ratio),
            "budget": self.budget,
            "front": list(map(described, self.points)),
            "notes": [*self.warnings, *self.notes],
        }


def held_out_warnings(unseen: float | None, budget: float) -> tuple[str, ...]:
    if unseen is None or within(unseen, budget):
        return ()
    return (
        f"On routings that the search did not see, the ratio reaches {format_ratio(unseen)}, "
        "over the budget. Search over more routings, or take a design with more lines.",
    )


def front_headlines(front: Front) -> list[Headline]:
    choice, searched = front.choice, len(front.workload.searched.circuits)
    qubits, unseen = choice.grouping.num_qubits, choice.held_out_ratio
    cases = f"The worst of {searched} routings" if searched > 1 else "Shared ÷ unshared"
    return [
        Headline(
            "Drive lines",
            f"{choice.lines:,}",
            f"For {qubits:,} qubits, which saves {qubits - choice.lines:,}",
        ),
        Headline("Largest switch", f"{choice.grouping.k:,}", "The most qubits on one line"),
        Headline("Ratio", format_ratio(choice.ratio), f"{cases}; {choice.scheduler} scheduler"),
        Headline(
            "On unseen routings",
            "–" if unseen is None else format_ratio(unseen),
            "The worst of those left out of the search",
        ),
    ]


def front_of(points: Iterable[FrontPoint], budget: float, workload: Workload) -> Front:
    """Without the points that another beats on both counts. Among equals, the later one stands."""
    kept: list[FrontPoint] = []
    latest = {(point.lines, point.ratio): point for point in points}
    for _, point in sorted(latest.items()):
        if not kept or point.ratio < kept[-1].ratio:
            kept.append(point)
    return Front(tuple(kept), check_budget(budget), workload)


def check_budget(budget: float) -> float:
    if isinstance(budget, bool) or not (isinstance(budget, Real) and isfinite(budget) and budget >= 1):
        raise InputError(
            f"The budget must be a ratio of at least 1, such as 1.01 for 1 % slower, not {quoted(budget)}."
        )
    return float(budget)
