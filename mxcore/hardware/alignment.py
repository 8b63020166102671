"""The moments at which a backend's electronics can start an operation."""

from __future__ import annotations

from dataclasses import replace
from math import lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mxcore.hardware.device import Device
from mxcore.hardware.timing import Timing
from mxcore.units import PS_PER_NS, to_ps

GATE_TIMES = ("t1q_ns", "t2q_ns", "measure_ns", "reset_ns")
SWITCH_TIMES = ("tsw_ns", "coupler_tsw_ns")
ROUNDING_PS = 0.501
"""How far a whole number of dt can lie from the whole picoseconds in which it is kept."""
_FINEST_DT_NS = 0.002


class Alignment(NamedTuple):
    """Operations start at multiples of a step. With every time a whole number of steps, all do."""

    dt_ps: float
    step_dt: int

    @property
    def step_ps(self) -> float:
        return self.dt_ps * self.step_dt

    def rounded_up(self, ps: ArrayLike) -> NDArray[np.int64]:
        given = np.asarray(ps, np.int64)
        whole = np.ceil((given - ROUNDING_PS) / self.step_ps) * self.step_ps
        return np.where(whole - given > ROUNDING_PS, np.rint(whole).astype(np.int64), given)

    def of_switches(self, timing: Timing) -> Timing:
        given = {time: to_ps(getattr(timing, time) or 0) for time in SWITCH_TIMES}
        rounded: dict = {time: int(self.rounded_up(ps)) / PS_PER_NS for time, ps in given.items()}
        return replace(timing, **rounded)


def alignment_of(device: Device, given: Timing | None = None) -> Alignment | None:
    """None if the chip states none, or if the user's own gate times describe other electronics."""
    stated = device.pulse_alignment or device.acquire_alignment
    if not stated or not device.dt_ns or device.dt_ns < _FINEST_DT_NS:
        return None
    if given and any(getattr(given, time) is not None for time in GATE_TIMES):
        return None
    # One step for both: Qiskit, too, wants every delay to be a multiple of each.
    return Alignment(
        device.dt_ns * PS_PER_NS, lcm(device.pulse_alignment or 1, device.acquire_alignment or 1)
    )


def without_alignment(device: Device) -> Device:
    return replace(device, pulse_alignment=None, acquire_alignment=None)
