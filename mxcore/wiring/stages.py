"""The stages of a dilution refrigerator, and figures that have a value at each."""

from dataclasses import dataclass, replace
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.options import Number, Option, Power

STAGES = {
    "50K": "50 K",
    "4K": "4 K",
    "still": "Still",
    "cold_plate": "Cold plate",
    "mixing_chamber": "Mixing chamber",
}
"""From the warmest to the coldest."""
# Over ten times what the largest preset cools. A bare number above it was meant in a smaller unit.
_MOST_PLAUSIBLE_W = dict(zip(STAGES, (1e4, 100, 1, 0.05, 1e-3), strict=True))
ByStage = tuple[float, ...]


def stage_phrase(stage: str) -> str:
    """As it stands in a sentence: "the cold plate", or "the 4 K stage"."""
    return f"the {STAGES[stage]} stage" if stage[0].isdigit() else f"the {STAGES[stage].lower()}"


@dataclass(frozen=True, kw_only=True)
class PerStage(Option):
    each: Number

    def at(self, stage: str) -> Number:
        figure = replace(self.each, label=f"{self.label} at {stage_phrase(stage)}")
        return (
            replace(figure, plausible=(0, _MOST_PLAUSIBLE_W[stage])) if isinstance(figure, Power) else figure
        )

    def check(self, value: Any) -> ByStage:
        if not isinstance(value, list | tuple) or len(value) != len(STAGES):
            raise InputError(
                f"{self.subject} needs a figure for each of {', '.join(STAGES)}, not {quoted(value)}."
            )
        return tuple(self.at(stage).check(figure) for stage, figure in zip(STAGES, value, strict=True))

    def show(self, value: ByStage) -> str:
        return ", ".join(map(self.each.show, value))
