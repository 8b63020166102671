"""What sharing coupler lines costs by itself: in time, and in three-qubit gates."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from mxcore.circuits.circuit import Circuit
from mxcore.hardware.couplers import (
    CouplerGroups,
    coupler_line_count,
    free_stars,
    merged_stars,
    three_qubit_share,
)
from mxcore.hardware.grouping import drawn_grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.serialize import serialize


class CouplerCost(NamedTuple):
    lines: int
    three_qubit_share: float | None
    overhead_ns: float
    ratio: float


def coupler_cost(
    circuit: Circuit, groups: CouplerGroups, timing: Timing, scheduler: str = "fast"
) -> CouplerCost:
    """With a drive line for every qubit, so that all the added time is the couplers'."""
    device = circuit.device
    result = serialize(circuit, replace(drawn_grouping(device, []), coupler_groups=groups), timing, scheduler)
    share = three_qubit_share(device, groups)
    return CouplerCost(coupler_line_count(device, groups), share, result.overhead_ns, result.ratio)


def merging_costs(circuit: Circuit, timing: Timing) -> list[CouplerCost]:
    """From the free stars to one line for all couplers."""
    stars = len(free_stars(circuit.device).groups)
    sizes = [size for power in range(stars.bit_length()) for size in (2**power, 3 * 2**power) if size < stars]
    by_lines = {-(-stars // size): size for size in sorted([*sizes, max(stars, 1)], reverse=True)}
    return [coupler_cost(circuit, merged_stars(circuit.device, size), timing) for size in by_lines.values()]
