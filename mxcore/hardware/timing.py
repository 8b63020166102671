"""Gate and switch times, and the hardware options that decide which gates need a line."""

from __future__ import annotations

from dataclasses import dataclass, replace
from numbers import Real

from mxcore.errors import InputError, quoted

TIME_NAMES = {
    "t1q_ns": "The one-qubit gate time",
    "t2q_ns": "The two-qubit gate time",
    "tsw_ns": "The switch time",
    "measure_ns": "The measurement time",
    "reset_ns": "The reset time",
    "coupler_tsw_ns": "The coupler switch time",
}
# Ten million operations of this length still add up within 64-bit picoseconds.
LONGEST_NS = 1e8
_SHORTEST_NS = 1e-3


def check_time(what: str, ns: object) -> float:
    if isinstance(ns, bool) or not isinstance(ns, Real):
        raise InputError(f"{what} must be a number of ns, not {quoted(ns)}.")
    value = float(ns)
    if value < 0:
        raise InputError(f"{what} cannot be negative ({value:g} ns).")
    if not (value == 0 or _SHORTEST_NS <= value <= LONGEST_NS):
        raise InputError(f"{what} must be 0, or from 1 ps to 100 ms, not {value:g} ns.")
    return value


@dataclass(frozen=True)
class Timing:
    """Times in ns. One that is left out is the device's own."""

    t1q_ns: float | None = None
    t2q_ns: float | None = None
    tsw_ns: float | None = None
    measure_ns: float | None = None
    reset_ns: float | None = None
    coupler_tsw_ns: float | None = None
    cross_resonance: bool = False
    """A two-qubit gate holds the drive line of its first qubit."""
    driven_rz: bool = False
    """rz takes the one-qubit gate time and holds a line, rather than being virtual."""

    def __post_init__(self) -> None:
        for field, what in TIME_NAMES.items():
            if (ns := getattr(self, field)) is not None:
                object.__setattr__(self, field, check_time(what, ns))

    def over(self, defaults: Timing) -> Timing:
        """These times, with those left out taken from `defaults`."""
        missing = {field: getattr(defaults, field) for field in TIME_NAMES if getattr(self, field) is None}
        return replace(self, **missing) if missing else self
