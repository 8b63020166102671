"""A scenario in plain words, for captions."""

from mxcore.hardware.timing import MAIN_TIMES, Timing, toggles_on
from mxcore.plots.titles import chip_title, circuit_title
from mxcore.ui.scenario import Scenario


def times_text(timing: Timing) -> str:
    """Of times that are all filled in."""
    times = [f"{time.noun.lower()} {time.show(getattr(timing, name))}" for name, time in MAIN_TIMES.items()]
    return ", ".join([*times, *(toggle.phrase for toggle in toggles_on(timing).values())])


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
