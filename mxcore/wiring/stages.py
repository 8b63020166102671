"""The stages of a dilution refrigerator, and figures that have a value at each."""

from dataclasses import dataclass, replace
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.options import Number, Option

STAGES = {
    "50K": "50 K",
    "4K": "4 K",
    "still": "Still",
    "cold_plate": "Cold plate",
    "mixing_chamber": "Mixing chamber",
}
"""From the warmest to the coldest."""
ByStage = tuple[float, ...]


def stage_phrase(stage: str) -> str:
    """As it stands in a sentence: "the cold plate", or "the 4 K stage"."""
    return f"the {STAGES[stage]} stage" if stage[0].isdigit() else f"the {STAGES[stage].lower()}"


@dataclass(frozen=True, kw_only=True)
class PerStage(Option):
    each: Number

    def at(self, stage: str) -> Number:
        return replace(self.each, label=f"{self.label} at {stage_phrase(stage)}")

    def check(self, value: Any) -> ByStage:
        if not isinstance(value, list | tuple) or len(value) != len(STAGES):
            raise InputError(
                f"{self.subject} needs a figure for each of {', '.join(STAGES)}, not {quoted(value)}."
            )
        return tuple(self.at(stage).check(figure) for stage, figure in zip(STAGES, value, strict=True))

    def show(self, value: ByStage) -> str:
        return ", ".join(map(self.each.show, value))
