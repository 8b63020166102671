"""Compile the pool's kernels before anyone waits for them."""

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import GateTable
from mxcore.hardware.catalog import named_device
from mxcore.hardware.strategies import strategy_grouping
from mxcore.pool.comparison import compare_pool
from mxcore.pool.schedule import schedule_pool


def warm_up() -> None:
    device = named_device("grid:2x2")
    table = GateTable.build(4, 0, [("h", (0,)), ("h", (1,)), ("cz", (0, 1))])
    circuit = Circuit("warm-up", device, table, table)
    schedule_pool(circuit, 2).verify()
    compare_pool(circuit, strategy_grouping(device, 2)).verify()
