"""What each picture of a code shows, as a sentence."""

from collections.abc import Sequence
from math import isfinite

from mxcore.phrases import counted
from mxcore.qec.cycle import Cycle
from mxcore.qec.isolation_scan import SCAN_DISTANCE, ScanPoint
from mxcore.qec.memory import Memory
from mxcore.qec.survey import Survey
from mxcore.units import format_ns


def cycle_time(cycle: Cycle) -> str:
    shared, unshared = (format_ns(ns, 4) for ns in (cycle.cycle_ns, cycle.unshared_ns))
    code = f"At distance {cycle.layout.distance} on {counted(cycle.grouping.lines, 'line')}"
    return f"{code}, a cycle takes {shared}, against {unshared} unshared"


def longest_cycle(survey: Survey) -> str:
    return cycle_time(max(survey.memories, key=lambda memory: memory.cycle_ns).cycle)


def logical_error(survey: Survey) -> str:
    distance = max(memory.distance for memory in survey.memories)
    first, *rest = sorted((each for each in survey.memories if each.distance == distance), key=_k)
    told = f"At distance {distance}, the logical error per round is {first.error} at k = {_k(first)}"
    return f"{told} and {rest[-1].error} at k = {_k(rest[-1])}" if rest else told


def suppression(survey: Survey) -> str:
    ends = sorted({min(survey.suppression), max(survey.suppression)})
    factors = " and ".join(f"{survey.suppression[k].value:.1f} at k = {k}" for k in ends)
    return f"Each step in distance divides the logical error by {factors}"


def leakage(points: Sequence[ScanPoint]) -> str:
    k = max(point.k for point in points)
    worst, *rest = sorted((point for point in points if point.k == k), key=lambda point: point.isolation_db)
    if not rest:
        return ""
    best = f"at {rest[-1].isolation_db:g} dB" if isfinite(rest[-1].isolation_db) else "with perfect switches"
    errors = f"{worst.error} at {worst.isolation_db:g} dB, and {rest[-1].error} {best}"
    return f"At distance {SCAN_DISTANCE} and k = {k}, the logical error per round is {errors}"


def _k(memory: Memory) -> int:
    return memory.cycle.grouping.k
