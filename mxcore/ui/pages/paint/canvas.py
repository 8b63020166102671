"""The painter on the main page, with the qubits that cause the waiting ringed."""

from mxcore.plots.chip import chip_chart
from mxcore.plots.titles import chip_title
from mxcore.ui.pages.paint import leakage
from mxcore.ui.runtime.live import Outcome
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import export, painter


def show(scenario: Scenario, outcome: Outcome | None) -> None:
    blame: dict = {}
    if outcome and outcome.result.overhead_ns and (total := outcome.waiting.by_qubit_ps.sum()):
        by_line = zip(outcome.result.grouping.names, outcome.waiting.by_line_ps / total, strict=False)
        blame = {
            "heat": (outcome.waiting.by_qubit_ps / total).tolist(),
            "legend": "Red rings: waits that lengthen the run",
            "line_notes": {
                int(name): f"{100 * share:.0f} % of the critical waiting" for name, share in by_line if name
            },
        }
    blame |= leakage.rings(outcome)
    tools = (*painter.BASIC_TOOLS, "pin", "dead")
    painter.show("painter", scenario.device(), scenario.drawing, tools=tools, **blame)


def export_menu(scenario: Scenario) -> None:
    export.export_menu(
        lambda: chip_chart(scenario.device(), scenario.grouping()),
        key="chip",
        caption=chip_title(scenario.chip.name),
    )
