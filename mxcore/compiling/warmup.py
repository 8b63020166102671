"""Compile, or load from disk, every kernel of the `mxcore` compiler before a user waits for it."""

from mxcore.compiling.compile import compile_circuit
from mxcore.compiling.wired import CompileOptions, route_for_wiring
from mxcore.hardware.strategies import strategy_grouping


def warm_up() -> None:
    baseline = compile_circuit("random:30", "grid:2x2")
    route_for_wiring(
        baseline, None, CompileOptions(strategy_grouping(baseline.device, 2), effort=0.1), seed=0
    )
