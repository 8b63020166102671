"""The fidelity that added time costs, to first order in time over T1 and T2."""

from dataclasses import dataclass
from math import exp, inf, isfinite
from numbers import Real

from mxcore.errors import InputError, quoted
from mxcore.options import Number

_NS_PER_US = 1000


@dataclass(frozen=True, kw_only=True)
class CoherenceTime(Number):
    unit: str = "µs"
    above_least: bool = True
    plausible: tuple[float, float] = (1e-3, inf)


def idle_fidelity(added_ns: float, qubits: int, t1_us: float, t2_us: float) -> float:
    """The factor on the fidelity of `qubits` active qubits that all last `added_ns` longer.

    After Abad et al., PRL 129, 150504, taken second-hand. The exponential of their first-order loss keeps
    the estimate between 0 and 1.
    """
    check_coherence(t1_us, t2_us)
    dephasing_rate = 1 / t2_us - 1 / (2 * t1_us)
    # d / (2 (d + 1)) for d = 2^N, in a form that cannot overflow.
    dimension_factor = 1 / (2 * (1 + 0.5**qubits))
    return exp(-dimension_factor * added_ns / _NS_PER_US * qubits * (1 / t1_us + dephasing_rate))


def check_coherence(t1_us: float, t2_us: float) -> None:
    for name, value in (("T1", t1_us), ("T2", t2_us)):
        if isinstance(value, bool) or not (isinstance(value, Real) and isfinite(value) and value > 0):
            raise InputError(f"{name} must be a positive number of µs, not {quoted(value)}.")
    if t2_us > 2 * t1_us:
        raise InputError(f"T2 ({t2_us:g} µs) cannot be more than twice T1 ({t1_us:g} µs).")
