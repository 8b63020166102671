"""Compile, or load from disk, every scheduling kernel before a user waits for it."""

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import GateTable
from mxcore.hardware.catalog import named_device
from mxcore.hardware.grouping import drawn_grouping
from mxcore.scheduling.serialize import serialize


def warm_up() -> None:
    """Takes the kernels in the order in which the dashboard needs them. Imports no Qiskit."""
    device = named_device("grid:1x3")
    table = GateTable.build(3, 0, [("h", (0,)), ("h", (1,)), ("cz", (0, 1)), ("h", (2,))])
    circuit = Circuit("warm-up", device, table, table)
    for scheduler in ("fast", "paper", "best"):
        result = serialize(circuit, drawn_grouping(device, [range(3)]), scheduler=scheduler)
        _ = result.lower_bound_ns, result.wait_ps
