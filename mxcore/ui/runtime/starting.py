"""Make a drawing afresh from its strategy, which on a large chip takes a worker."""

from mxcore.hardware.device import Device
from mxcore.hardware.strategies import strategy_grouping
from mxcore.ui.runtime import jobs
from mxcore.ui.scenario import Drawing, Scenario

_MOST_QUBITS, _MOST_COUPLERS = 200, 1000


def is_small(device: Device) -> bool:
    """Whether any strategy is done sooner than a worker could be asked."""
    return device.num_qubits <= _MOST_QUBITS and len(device.couplers) <= _MOST_COUPLERS


def fresh_drawing(scenario: Scenario) -> Drawing:
    if is_small(scenario.device()) or scenario.strategy == "trivial":
        return scenario.restarted().drawing
    rule = scenario.device(), scenario.k, scenario.strategy, scenario.circuit.seed
    grouping = jobs.answer(
        "start", rule, lambda job: job.in_worker(strategy_grouping, *rule), "Grouping the qubits"
    )
    return scenario.drawing.with_lines(grouping)
