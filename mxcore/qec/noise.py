"""What goes wrong in the memory, and how often."""

import math
from dataclasses import dataclass
from numbers import Real

from mxcore.errors import InputError, quoted
from mxcore.hardware.catalog import named_device
from mxcore.wiring.coherence import check_coherence

ERROR_NAMES = {
    "one_qubit": "The one-qubit gate error",
    "two_qubit": "The CZ error",
    "measure": "The measurement error",
    "reset": "The reset error",
}
LARGEST_ERROR = 0.5
_WILLOW = named_device("willow")
_PS_PER_US = 1e6


@dataclass(frozen=True)
class MemoryNoise:
    """Error probabilities from 0 to 0.5, and coherence times.

    The defaults are those that Google reports for Willow, but for the reset error, which is assumed.
    """

    one_qubit: float = 0.00035
    two_qubit: float = 0.0033
    measure: float = 0.0077
    reset: float = 0.001
    t1_us: float = _WILLOW.t1_us or 0
    t2_us: float = _WILLOW.t2_us or 0

    def __post_init__(self) -> None:
        for field, what in ERROR_NAMES.items():
            error = getattr(self, field)
            if not (isinstance(error, Real) and 0 <= float(error) <= LARGEST_ERROR):
                raise InputError(
                    f"{what} must be a probability from 0 to {LARGEST_ERROR}, not {quoted(error)}."
                )
        check_coherence(self.t1_us, self.t2_us)

    def idle(self, idle_ps: int) -> tuple[float, float, float]:
        """The chances of X, Y and Z after this long: amplitude and phase damping, Pauli-twirled."""
        flip = -math.expm1(-idle_ps / _PS_PER_US / self.t1_us) / 4
        phase = -math.expm1(-idle_ps / _PS_PER_US / self.t2_us) / 2 - flip
        return flip, flip, max(phase, 0.0)
