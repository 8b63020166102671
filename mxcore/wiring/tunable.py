"""Which of a chip's parts are tunable, and so have flux lines and bias currents."""

from mxcore.hardware.device import Device
from mxcore.hardware.timing import Timing, couplers_need_lines
from mxcore.wiring.setup import Setup

_CROSS_RESONANCE_GATES = frozenset(("ecr", "cx", "rzx"))


def tunable_parts(device: Device, timing: Timing, setup: Setup) -> str:
    """One of the setup's choices, but never "auto". A chip that we know nothing of has both kinds."""
    if setup.tunable != "auto":
        return setup.tunable
    if device.tunable and couplers_need_lines(timing):
        return device.tunable
    if has_cross_resonance(device, timing):
        return "none"
    return "couplers" if device.name == "heron" else "both"


def has_cross_resonance(device: Device, timing: Timing) -> bool:
    """By its gates, even where the schedule leaves that out."""
    return timing.cross_resonance or _CROSS_RESONANCE_GATES.issuperset(device.two_qubit_gates)


def has_coupler_lines(device: Device, timing: Timing, setup: Setup) -> bool:
    return tunable_parts(device, timing, setup) in ("both", "couplers")
