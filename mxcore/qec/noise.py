"""What goes wrong in the memory, and how often."""

import math
from dataclasses import dataclass

from mxcore.options import Declared, Number, declare
from mxcore.wiring.coherence import CoherenceTime, check_coherence

LARGEST_ERROR = 0.5
_WILLOW = "Google's Willow"
_PS_PER_US = 1e6


def _error(label: str, flag: str, source: str = _WILLOW) -> Number:
    return Number(label, "A probability.", most=LARGEST_ERROR, flag=flag, source=source)


@dataclass(frozen=True)
class MemoryNoise(Declared):
    """What goes wrong in a surface-code memory.

    The defaults are those that Google reports for Willow, but for the reset error, which is assumed.

    Args:
        one_qubit, two_qubit, measure, reset: The error probability of each operation, from 0 to 0.5.
        t1_us, t2_us: The coherence times, which decide what waiting costs.

    Raises:
        InputError: A figure is out of range, or T2 is more than twice T1.

    Example:
        >>> import mxcore
        >>> mxcore.MemoryNoise(two_qubit=0.001).t1_us
        68.0
    """

    one_qubit: float = declare(0.00035, _error("One-qubit gate error", "--error-1q"))
    two_qubit: float = declare(0.0033, _error("CZ error", "--error-2q"))
    measure: float = declare(0.0077, _error("Measurement error", "--error-measure"))
    reset: float = declare(0.001, _error("Reset error", "--error-reset", "assumed"))
    t1_us: float = declare(68.0, CoherenceTime("T1 time", flag="--t1-us", source=_WILLOW))
    t2_us: float = declare(89.0, CoherenceTime("T2 time", flag="--t2-us", source=_WILLOW))

    def __post_init__(self) -> None:
        super().__post_init__()
        check_coherence(self.t1_us, self.t2_us)

    def idle(self, idle_ps: int) -> tuple[float, float, float]:
        """The chances of X, Y and Z after this long: amplitude and phase damping, Pauli-twirled."""
        flip = -math.expm1(-idle_ps / _PS_PER_US / self.t1_us) / 4
        phase = -math.expm1(-idle_ps / _PS_PER_US / self.t2_us) / 2 - flip
        return flip, flip, max(phase, 0.0)
