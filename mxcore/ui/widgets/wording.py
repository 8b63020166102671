"""A scenario in plain words, for captions."""

from mxcore.hardware.timing import Timing
from mxcore.plots.titles import chip_title, circuit_title
from mxcore.ui.scenario import Scenario
from mxcore.units import format_ns


def times_text(timing: Timing) -> str:
    """Of times that are all filled in."""
    times = {"one-qubit gate": timing.t1q_ns, "two-qubit gate": timing.t2q_ns, "switch": timing.tsw_ns}
    options = {"cross-resonance": timing.cross_resonance, "driven rz": timing.driven_rz}
    return ", ".join(
        [f"{what} {format_ns(ns or 0, digits=6)}" for what, ns in times.items()]
        + [option for option, chosen in options.items() if chosen]
    )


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
