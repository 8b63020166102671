"""What goes wrong in the memory, and how often."""

import math
from dataclasses import dataclass

from mxcore.hardware.willow import PAULI_ERROR_1Q, PAULI_ERROR_2Q, WILLOW
from mxcore.options import Choice, Declared, Number, declare
from mxcore.qec.names import NOISE_HELP, NOISE_MODELS
from mxcore.qec.willow_records import MEASURED_FACTOR
from mxcore.wiring.coherence import CoherenceTime, check_coherence

LARGEST_ERROR = 0.5
_WILLOW = "Google's Willow"
_PS_PER_US = 1e6


def _error(label: str, flag: str, source: str = _WILLOW) -> Number:
    return Number(label, "The chance of any Pauli error.", most=LARGEST_ERROR, flag=flag, source=source)


@dataclass(frozen=True)
class MemoryNoise(Declared):
    """What goes wrong in a surface-code memory.

    The defaults are those that Google reports for Willow, but for the reset error, which is assumed.

    Args:
        one_qubit, two_qubit, measure, reset: The error probability of each operation, from 0 to 0.5. For a
            gate it is the Pauli error, which is 3/2 of the average error on one qubit and 5/4 on two.
        t1_us, t2_us: The coherence times, which decide what waiting costs.
        model: "stated", or "measured": every operation's error times 1.45, a fit to Willow's records.

    Raises:
        InputError: A figure is out of range, or T2 is more than twice T1.

    Example:
        >>> import mxcore
        >>> mxcore.MemoryNoise(two_qubit=0.001).t1_us
        68.0
    """

    one_qubit: float = declare(PAULI_ERROR_1Q, _error("One-qubit gate error", "--error-1q"))
    two_qubit: float = declare(PAULI_ERROR_2Q, _error("CZ error", "--error-2q"))
    measure: float = declare(WILLOW["error_measure"], _error("Measurement error", "--error-measure"))
    reset: float = declare(WILLOW["error_reset"], _error("Reset error", "--error-reset", "assumed"))
    t1_us: float = declare(WILLOW["t1_us"], CoherenceTime("T1 time", flag="--t1-us", source=_WILLOW))
    t2_us: float = declare(WILLOW["t2_us"], CoherenceTime("T2 time", flag="--t2-us", source=_WILLOW))
    model: str = declare("stated", Choice("Noise", NOISE_HELP, choices=NOISE_MODELS, flag="--noise"))

    def __post_init__(self) -> None:
        super().__post_init__()
        check_coherence(self.t1_us, self.t2_us)

    def chance(self, operation: str) -> float:
        """That an operation, by the name of its field, fails under the model."""
        error = getattr(self, operation)
        return min(error * MEASURED_FACTOR, LARGEST_ERROR) if self.model == "measured" else error

    def idle(self, idle_ps: int) -> tuple[float, float, float]:
        """The chances of X, Y and Z after this long: amplitude and phase damping, Pauli-twirled."""
        flip = -math.expm1(-idle_ps / _PS_PER_US / self.t1_us) / 4
        phase = -math.expm1(-idle_ps / _PS_PER_US / self.t2_us) / 2 - flip
        return flip, flip, max(phase, 0.0)
