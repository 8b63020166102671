"""From figures for each qubit and coupler to those of the chip."""

from collections.abc import Collection, Iterable
from statistics import median

from mxcore.hardware.timing import Timing

GateTimes = dict[tuple[str, tuple[int, ...]], float]
"""The time in ns of a gate on certain qubits."""
Z_ROTATIONS = ("rz", "u1", "p")


def median_timing(times: GateTimes, driven: Collection[str], two_qubit: Collection[str]) -> Timing:
    """The median of each kind of operation that has any stated time."""

    def median_ns(names: Collection[str]) -> float | None:
        stated = [ns for (name, _), ns in times.items() if name in names]
        return median(stated) if stated else None

    return Timing(
        t1q_ns=median_ns(driven),
        t2q_ns=median_ns(two_qubit),
        measure_ns=median_ns(["measure"]),
        reset_ns=median_ns(["reset"]),
    )


def fill_couplers(times: GateTimes, two_qubit: Collection[str]) -> GateTimes:
    """Routing may use any native gate on any coupler: one that a coupler lacks takes the time of its own."""
    own = {qubits: ns for (name, qubits), ns in times.items() if name in two_qubit}
    return {(name, qubits): ns for name in two_qubit for qubits, ns in own.items()} | times


def median_coherence(
    t1s: Iterable[float | None], t2s: Iterable[float | None]
) -> tuple[float | None, float | None]:
    """Median T1 and T2. They are measured apart, so T2 can pass its limit of 2·T1; it is held to that."""
    t1, t2 = (median(stated) if (stated := [time for time in each if time]) else None for each in (t1s, t2s))
    return t1, min(t2, 2 * t1) if t1 and t2 else t2
