"""The `error_budget` of a bill: a first-order estimate that released programs read. No page shows it."""

import math
from typing import NamedTuple

from mxcore.hardware.willow import WILLOW
from mxcore.wiring.coherence import idle_fidelity
from mxcore.wiring.parts import Operating


class ErrorBudget(NamedTuple):
    """Each error is the fidelity that is lost, from 0 to 1."""

    leakage: float
    decoherence: float
    t1_us: float
    t2_us: float
    assumed: bool
    """Whether Willow's coherence stands in, since neither the chip nor the user gave any."""

    @property
    def total(self) -> float:
        return self.leakage + self.decoherence - self.leakage * self.decoherence

    @property
    def coherence(self) -> str:
        return f"T1 = {self.t1_us:g} µs and T2 = {self.t2_us:g} µs" + (" (assumed)" if self.assumed else "")


def error_budget(
    operating: Operating, leakage_error: float, t1_us: float | None = None, t2_us: float | None = None
) -> ErrorBudget:
    t1 = operating.device.t1_us if t1_us is None else t1_us
    t2 = operating.device.t2_us if t2_us is None else t2_us
    assumed = t1 is None or t2 is None
    if t1 is None or t2 is None:
        # One that is missing stands to the other as on Willow.
        scale = t1 / WILLOW["t1_us"] if t1 else t2 / WILLOW["t2_us"] if t2 else 1
        t1 = float(f"{scale * WILLOW['t1_us']:.3g}") if t1 is None else t1
        t2 = float(f"{scale * WILLOW['t2_us']:.3g}") if t2 is None else t2
    added_ns = operating.run_ns - operating.unshared_ns
    decoherence = 1 - idle_fidelity(added_ns, len(operating.pulses.used), t1, t2)
    return ErrorBudget(-math.expm1(-leakage_error), decoherence, t1, t2, assumed)
