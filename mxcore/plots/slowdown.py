"""An axis of slowdown that shows 0, 0.1 % and 100 % at once: linear near zero, logarithmic beyond."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

SLOWDOWN_AXIS = "Added time (%)"
_FINEST, _DECADES = 1e-4, 3
# A circuit that takes time only when shared has no finite ratio.
_LARGEST = 1e4


@dataclass(frozen=True)
class SlowdownAxis:
    knee: float
    most: float

    @classmethod
    def fitting(cls, ratios: Iterable[float]) -> "SlowdownAxis":
        positive = [min(ratio - 1, _LARGEST) for ratio in ratios if ratio > 1] or [0.01]
        least = max(min(positive), max(positive) / 10**_DECADES, _FINEST)
        return cls(10.0 ** math.floor(math.log10(least) + 0.3), max(positive))

    def place(self, ratio: float) -> float:
        return math.asinh(2 * min(ratio - 1, _LARGEST) / self.knee)

    def layout(self) -> dict:
        return {"title": {"text": SLOWDOWN_AXIS}} | self.scale()

    def scale(self) -> dict:
        steps = (1, 3) if self.most > 30 * self.knee else (1, 2, 5)
        ticks = [0, *(step * self.knee * 10**power for power in range(9) for step in steps)]
        top = max(self.place(1 + self.most), self.place(1 + self.knee))
        return {
            "tickvals": [self.place(1 + tick) for tick in ticks],
            "ticktext": [f"{100 * tick:,g}" for tick in ticks],
            "range": [-0.05 * top, 1.08 * top],
            "fixedrange": True,
        }
