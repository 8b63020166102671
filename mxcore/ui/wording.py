"""A scenario in plain words, for captions."""

from mxcore.plots.titles import chip_title, circuit_title, times_text
from mxcore.ui.scenario import Scenario


def caption(scenario: Scenario) -> str:
    """The settings behind a picture."""
    device, circuit = scenario.device(), scenario.circuit
    parts = [
        circuit_title(circuit.name),
        chip_title(scenario.chip.name),
        times_text(scenario.timing.over(device.timing)),
        "routed as given" if circuit.routed else f"routing seed {circuit.seed}",
    ]
    return " · ".join(parts)
