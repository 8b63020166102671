"""The answer to "which wiring should I build?"."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from mxcore.circuits.circuit import Circuit
from mxcore.design.front import held_out_warnings
from mxcore.design.lifting import Lift
from mxcore.design.trials import HEAT, Trial
from mxcore.design.workload import finite
from mxcore.wiring.setup import Setup
from mxcore.wiring.setup_file import plain_figure

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Advice:
    """The fewest cables found within every limit. From `find_design`."""

    choice: Trial
    """If no wiring meets the limits, this is the unshared chip, and `fits` is False."""
    points: tuple[Trial, ...]
    """For each number of cables that was searched, the wiring that comes nearest to meeting the limits."""
    unshared: Trial
    lift: Lift | None
    """None if the switches and tones allow no fewer cables."""
    setup: Setup | None
    circuits: tuple[Circuit, ...]
    """As they were compiled for `choice`, in the order of its `costs`."""
    floor: int
    """The fewest cables that the switches and tones allow."""
    complete: bool
    """Whether the search ran to its end."""
    exact: bool
    """Whether every wiring with fewer cables was ruled out."""
    notes: tuple[str, ...]
    sentences: tuple[str, ...] = ()
    """What to build, what that costs, and what stops it going further."""

    def __repr__(self) -> str:
        return f"<Advice: {self.sentence}>"

    @property
    def budget(self) -> float:
        return self.choice.limits.budget

    @property
    def fits(self) -> bool:
        return self.choice.passes()

    @property
    def shares(self) -> bool:
        return self.choice.cables < self.unshared.cables

    @property
    def limited_by(self) -> str | None:
        return HEAT if not self.fits else self.lift.limits[0] if self.lift else None

    @property
    def slowest_circuit(self) -> Circuit:
        return self.circuits[self.choice.costs.index(self.choice.slowest)]

    @property
    def sentence(self) -> str:
        return " ".join(self.sentences)

    @property
    def warnings(self) -> tuple[str, ...]:
        return held_out_warnings(self.choice.held_out_ratio, self.budget)

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(list(map(self._described, self.points)))

    def to_dict(self) -> dict[str, Any]:
        """The numbers, as `mxcore design --json` prints them."""
        choice, lift = self.choice, self.lift
        hardware = ("leakage_per_pulse", "fullest_share", "fullest_stage") * bool(self.setup)
        by_circuit = [
            {
                "circuit": cost.circuit,
                "wiring_ratio": finite(cost.wiring_ratio),
                "unshared_ns": cost.unshared_ns,
            }
            | {name: getattr(cost, name) for name in hardware}
            for cost in choice.costs
        ]
        return self._described(choice) | {
            "sentence": self.sentence,
            "limited_by": self.limited_by,
            "lift": lift
            and {
                "limits": list(lift.limits),
                "cables": lift.cables,
                "budget": finite(lift.budget),
                "setup": {name: plain_figure(value) for name, value in lift.figures.items()},
            },
            "exact": self.exact,
            "held_out_ratio": finite(choice.held_out_ratio),
            "budget": self.budget,
            "circuits": by_circuit,
            "front": list(map(self._described, self.points)),
            "notes": [*self.warnings, *self.notes],
        }

    def _described(self, trial: Trial) -> dict[str, Any]:
        timed = {
            "lines": trial.lines,
            "k": trial.grouping.k,
            "ratio": finite(trial.ratio),
            "wiring_ratio": finite(trial.wiring_ratio),
            "unshared_ns": trial.slowest.unshared_ns,
            "scheduler": trial.scheduler,
            "groups": trial.grouping.groups,
            "breaks": list(trial.breaks),
        }
        hardware = {
            "cables": trial.cables,
            "tones": trial.tones,
            "leakage_per_pulse": trial.leakage_per_pulse,
            "fullest_stage": trial.warmest.fullest_stage,
            "fullest_share": trial.warmest.fullest_share,
            "fits": HEAT not in trial.breaks,
        }
        return timed | hardware if self.setup else timed
