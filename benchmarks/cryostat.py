"""What leakage, heat and error add to a stroke, and how large a chip fits beside the published figures."""

import statistics
from dataclasses import replace

import mxcore
from benchmarks.common import cpu_timed, print_table
from mxcore import Result, Setup
from mxcore.scheduling.curves import paper_estimate
from mxcore.scheduling.summary import headlines
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario
from mxcore.wiring.hardware_bill import HardwareBill
from mxcore.wiring.presets import CRYOSTATS
from mxcore.wiring.summary import cryostat_headline, error_headlines, leakage_headlines

STROKES = 21
PLAN = Setup(tones=4, plan_from_ghz=4, plan_to_ghz=6)
CASES = {
    "QFT on 11×11, k = 11": ("grid:11x11", "mqt:qft", 11, Setup()),
    "The same, 4 tones and a plan": ("grid:11x11", "mqt:qft", 11, PLAN),
    "QFT on Eagle, k = 4, 4 tones": ("eagle", "mqt:qft", 4, Setup(tones=4)),
    "Random on 35×35, one line": ("grid:35x35", "random:3000", 1225, Setup()),
    "The same, with a plan": ("grid:35x35", "random:3000", 1225, PLAN),
}


def time_numbers(circuit: mxcore.Circuit, scenario: Scenario) -> Result:
    """The library's part in a stroke's first numbers. Streamlit and the browser take most of the rest."""
    grouping = scenario.grouping()
    result = mxcore.serialize(circuit, grouping)
    headlines(result, paper_estimate(circuit, grouping, scenario.timing))
    return result


def hardware_numbers(result: Result, setup: Setup) -> HardwareBill:
    bill = mxcore.hardware_bill(result, setup)
    leakage_headlines(bill)
    cryostat_headline(bill)
    return bill


def stroke_row(name: str) -> list[str]:
    """Each stroke moves one more qubit onto the first line, so nothing about a grouping can be reused."""
    chip, source, k, setup = CASES[name]
    scenario = Scenario(chip=Chip(name=chip), circuit=CircuitChoice(name=source), k=k).restarted()
    circuit = mxcore.compile_circuit(source, scenario.device())
    rest, added, errors = [], [], []
    for stroke in range(1, STROKES + 1):
        lines = (*scenario.drawing.lines[:-stroke], *[0] * stroke)
        result, seconds = cpu_timed(
            time_numbers, circuit, scenario.but(drawing=scenario.drawing.but(lines=lines))
        )
        rest.append(seconds)
        bill, seconds = cpu_timed(hardware_numbers, result, setup)
        added.append(seconds)
        errors.append(cpu_timed(error_headlines, bill)[1])
    before, ours, error = (1000 * statistics.median(seconds[1:]) for seconds in (rest, added, errors))
    times = (f"{ms:.2f} ms" for ms in (before, ours, error))
    return [name, f"{len(circuit):,}", *times, f"{ours / before:.2f}", f"{error / (before + ours):.2f}"]


def capacity() -> None:
    """Unshared, with QFT on Willow's layout."""
    circuit = mxcore.compile_circuit("mqt:qft", "willow")
    bill = mxcore.hardware_bill(mxcore.serialize(circuit, mxcore.make_grouping("willow", 1)))
    rows = []
    for cryostat, cable in (("xld400", "steel"), ("xld1000", "dense"), ("kide", "dense")):
        setups = (
            Setup(cryostat=cryostat, cable=cable, tunable=parts) for parts in ("both", "qubits", "none")
        )
        fitting = [replace(bill, setup=setup).unshared_heat.largest_chip for setup in setups]
        published = "; ".join(f"{name} {qubits}" for name, qubits in CRYOSTATS[cryostat].published)
        rows.append([f"{cryostat}, {cable}", *fitting, published])
    print_table(["Cryostat and cable", "All tunable", "Qubits tunable", "Nothing tunable", "Published"], rows)


def main() -> None:
    heads = ["Case", "Operations", "Time", "Leakage and heat", "Error", "Second ÷ first", "Error ÷ both"]
    print_table(heads, map(stroke_row, CASES))
    capacity()


if __name__ == "__main__":
    main()
