"""The one count of a design's drive, coupler and select lines, behind both bills and the wiring table."""

from __future__ import annotations

from dataclasses import astuple
from typing import NamedTuple

from mxcore.hardware.coupler_groups import CouplerGroups
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing, couplers_need_lines
from mxcore.wiring.flat_loads import Heat
from mxcore.wiring.setup import Setup
from mxcore.wiring.switches import select_signals
from mxcore.wiring.tunable import has_coupler_lines


class LineCounts(NamedTuple):
    """The lines, before any share a cable. Readout is the same with and without sharing, and is left out."""

    drive_lines: int
    coupler_lines: int
    select_lines: int
    switches: int

    @property
    def all_lines(self) -> int:
        return self.drive_lines + self.coupler_lines + self.select_lines

    def heat_uw(self, heat: Heat) -> float:
        return sum(count * load for count, load in zip(self, astuple(heat), strict=True))


class ControlLines(NamedTuple):
    drive: tuple[tuple[int, ...], ...]
    """The qubits of each drive line."""
    couplers: int = 0
    """How many are tunable. Each that is in none of `coupler_groups` has a line to itself."""
    coupler_groups: CouplerGroups = ()

    @property
    def switch_sizes(self) -> list[int]:
        return [len(group) for group in (*self.drive, *self.coupler_groups) if len(group) > 1]

    @property
    def unshared(self) -> LineCounts:
        return LineCounts(sum(map(len, self.drive)), self.couplers, 0, 0)

    @property
    def shared(self) -> LineCounts:
        sizes, saved = self.switch_sizes, sum(len(group) - 1 for group in self.coupler_groups)
        return LineCounts(len(self.drive), self.couplers - saved, sum(map(select_signals, sizes)), len(sizes))


def control_lines(device: Device, grouping: Grouping, timing: Timing, setup: Setup) -> ControlLines:
    """A fixed coupler, such as each of Eagle's, is a passive part and has no line."""
    if not has_coupler_lines(device, timing, setup):
        return ControlLines(grouping.members)
    # Under cross-resonance no schedule takes turns on a coupler line, so none is shared.
    groups = grouping.coupler_groups if couplers_need_lines(timing) else ()
    return ControlLines(grouping.members, len(device.couplers), groups)
