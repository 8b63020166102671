"""One way in to every kind of grouping."""

from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.strategies import strategy_grouping


def make_grouping(device: Device, k: int, strategy: str = "trivial", *, seed: int = 0) -> Grouping:
    """Put at most k qubits on each line."""
    return strategy_grouping(device, k, strategy, seed)
