"""What the times of an export are counted in."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from mxcore.hardware.alignment import ROUNDING_PS, alignment_of
from mxcore.scheduling.kernel import Times
from mxcore.scheduling.timetable import Timetable
from mxcore.units import PS_PER_NS, to_ps


class Clock(NamedTuple):
    tick_ps: float
    """The chip's dt, or 1 to count picoseconds."""
    unit: Literal["dt", "ns", "s"]
    """In which delays are written."""
    step: int = 1
    """Operations start at multiples of this many ticks."""

    def ticks(self, ps: Times) -> list[int]:
        return (ps if self.tick_ps == 1 else np.rint(ps / self.tick_ps).astype(np.int64)).tolist()

    def aligned_ticks(self, ps: Times) -> list[int]:
        return [self.step * steps for steps in self._replace(tick_ps=self.tick_ps * self.step).ticks(ps)]

    def in_unit(self, ticks: int) -> float:
        if self.unit == "dt":
            return ticks
        return ticks * self.tick_ps / (PS_PER_NS if self.unit == "ns" else 1e12)


def qiskit_clock(timetable: Timetable) -> Clock:
    """The chip's dt if every duration is a whole number of it, as it is on a chip with an alignment."""
    if aligned := _aligned_clock(timetable):
        return aligned
    lengths = np.concatenate((timetable.duration_ps, switch_times_ps(timetable)[timetable.line]))
    return counting_clock(lengths, timetable.circuit.device.dt_ns)


def counting_clock(lengths_ps: Times, dt_ns: float | None) -> Clock:
    """It counts dt if each of these lengths is a whole number of it."""
    tick_ps, lengths = (dt_ns or 0) * PS_PER_NS, np.unique(lengths_ps)
    if tick_ps > 1 and np.all(np.abs(np.rint(lengths / tick_ps) * tick_ps - lengths) <= ROUNDING_PS):
        return Clock(tick_ps, "dt")
    return Clock(1, "s")  # the only other unit that Qiskit's duration estimate takes


def qasm_clock(timetable: Timetable) -> Clock:
    """Written in ns, which mean the same without the chip at hand."""
    aligned = _aligned_clock(timetable)
    return aligned._replace(unit="ns") if aligned else Clock(1, "ns")


def _aligned_clock(timetable: Timetable) -> Clock | None:
    alignment = alignment_of(timetable.circuit.device, timetable.given_timing)
    return Clock(alignment.dt_ps, "dt", alignment.step_dt) if alignment else None


def switch_times_ps(timetable: Timetable) -> Times:
    """For each line, and 0 at index -1. A line that serves one qubit or coupler has no switch."""
    grouping, timing = timetable.grouping, timetable.timing
    sides = (grouping.members, timing.tsw_ns), (grouping.coupler_groups, timing.coupler_tsw_ns)
    times = [to_ps(ns or 0) if len(group) > 1 else 0 for groups, ns in sides for group in groups]
    return np.array([*times, 0], dtype=np.int64)
