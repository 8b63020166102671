"""What follows a stroke on the main page, part by part. A run and the socket both ask here."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from mxcore.errors import InputError
from mxcore.plots import overhead
from mxcore.plots.chart import Chart
from mxcore.plots.wiring.errors import error_chart
from mxcore.scheduling import summary
from mxcore.ui.links import link_of
from mxcore.ui.pages.paint import schedule
from mxcore.ui.runtime import compiled, live, session
from mxcore.ui.runtime.faults import explain
from mxcore.ui.runtime.live import LiveResult
from mxcore.ui.runtime.memo import remember
from mxcore.ui.runtime.sheets import Strokes
from mxcore.ui.runtime.strokes import QUBIT_FIELDS
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import charts
from mxcore.ui.widgets.tiles import tile
from mxcore.ui.widgets.timeline import Timeline, Zoom
from mxcore.wiring.summary import cryostat_headline, error_headlines, leakage_headlines, of_worst_circuit

PARTS = ("numbers", "breakdown", "causes", "timeline", "rings")
_REFINING_BOUND = "Lower bound, refining…"
_NEED_NO_SCHEDULE = ("worst_leakage", "isolation_needed_db")


@dataclass(frozen=True, eq=False)
class PaintPanel:
    """All that the parts depend on, as one run left it. Only the drawing changes between runs."""

    scenario: Scenario
    sheet: str
    edition: int
    by_qiskit: live.Circuits | None
    message: dict[str, Any] | None
    """Of a job that the numbers wait for, or that has failed."""
    rings_leakage: bool
    view: schedule.TimelineSettings
    zoom: Zoom

    def is_urgent(self, part: str) -> bool:
        return part in ("numbers", "draft")

    def answer(self, strokes: Strokes, part: str) -> object:
        """The part "draft" is the numbers without their link."""
        if (strokes.sheet, strokes.edition) != (self.sheet, self.edition):
            return None
        try:
            scenario, shown = remember("stroke", (self, strokes.drawing), lambda: self._with(strokes))
        except Exception as error:
            return {"message": problem(error)}
        content = self.part("numbers" if part == "draft" else part, shown)
        if part == "numbers":
            content["query"] = urlencode(session.visit().query_of(link_of(scenario)))
        return content

    def latest(self) -> LiveResult:
        """With the strokes that no run has taken yet."""
        visit = session.visit()
        strokes = visit.strokes
        is_new = strokes and strokes.edition == self.edition and visit.is_new(strokes)
        _, shown = self._with(strokes if is_new else None)
        if shown is None:
            raise InputError("The circuit is still being routed. Try again once its numbers show.")
        return shown

    def _with(self, strokes: Strokes | None) -> tuple[Scenario, LiveResult | None]:
        scenario = self.scenario
        if strokes:
            scenario = scenario.but(drawing=scenario.drawing.but(**strokes.fields(QUBIT_FIELDS)))
        # Other dead parts call for another routing, which the next run starts.
        if self.by_qiskit is None or scenario.device() != self.scenario.device():
            return scenario, None
        live.stop_refining_other_than(scenario, self.by_qiskit)
        return scenario, live.best_known(scenario, self.by_qiskit)

    def part(self, name: str, shown: LiveResult | None, details: bool = False) -> dict[str, Any]:
        """A part that fails has a message in its place. Only a run brings the timeline's `details`."""
        if shown is None or name not in PARTS:
            return {"message": self.message or {"text": compiled.DOING}} if name == "numbers" else {}
        makers = self._numbers, self._breakdown, self._causes, self._timeline, self._rings
        try:
            content = dict(zip(PARTS, makers, strict=True))[name](shown)
            return content | self.timeline(shown).details if details and "bars" in content else content
        except Exception as error:
            return {"message": problem(error)}

    def _numbers(self, shown: LiveResult) -> dict[str, Any]:
        result, provisional = shown.result, shown.provisional
        saved, ratio, added = of_worst_circuit(summary.cost_headlines(result), len(shown.results))
        if shown.rerouting:
            waiting = "A first answer. The routing is refined when you pause."
            ratio = ratio._replace(label="Ratio, refining…", explanation=waiting)
        numbers: dict[str, Any] = {
            "cost": [tile(saved), tile(ratio, provisional), tile(added, provisional)],
            "context": [
                tile(_bound(shown), shown.refining),
                tile(summary.paper_headline(result, shown.paper)),
            ],
            "message": self.message,
            "warning": {"text": " ".join(shown.warnings), "alert": True} if shown.warnings else None,
        }
        try:
            bill = shown.priced(self.scenario.hardware()).hardware
            worst, *leakage = leakage_headlines(bill)
            if bill.worst_leakage.pair:
                worst = worst._replace(explanation=f"The ringed pair. {worst.explanation}")
            figures = *error_headlines(bill), cryostat_headline(bill), worst, *leakage
            numbers["hardware"] = [
                tile(each, provisional and each.figure not in _NEED_NO_SCHEDULE)
                for each in of_worst_circuit(figures, len(shown.results))
            ]
            numbers["worst_pair"] = bill.worst_leakage.pair
        except InputError as error:
            numbers["message"] = problem(error)
        return numbers

    def _rings(self, shown: LiveResult) -> dict[str, Any]:
        rings: dict[str, Any] = {}
        if shown.result.overhead_ns and (total := shown.waiting.by_qubit_ps.sum()):
            grouping = shown.result.grouping
            by_line = zip(grouping.names, grouping.numbers, shown.waiting.by_line_ps / total, strict=False)
            rings = {
                "heat": (shown.waiting.by_qubit_ps / total).round(4).tolist(),
                "legend": "Red rings: waits that lengthen the run",
                "line_notes": {
                    number: f"{100 * share:.0f} % of the critical waiting"
                    for name, number, share in by_line
                    if name
                },
            }
        if self.rings_leakage:
            leakage = shown.priced(self.scenario.hardware()).hardware.leakage
            rings["heat"] = leakage.worst_hit.round(4).tolist()
            rings["legend"] = "Red rings: the qubits that leakage hits hardest"
        return rings

    def _breakdown(self, shown: LiveResult) -> dict[str, Any]:
        return {"chart": charts.chart_data(breakdown_chart(shown), height=180)}

    def _causes(self, shown: LiveResult) -> dict[str, Any]:
        return {"chart": charts.chart_data(causes_chart(shown, self.scenario), height=125)}

    def _timeline(self, shown: LiveResult) -> dict[str, Any]:
        return self.timeline(shown).view

    def timeline(self, shown: LiveResult) -> Timeline:
        return schedule.timeline(shown, self.view, self.zoom)


def problem(error: Exception) -> dict[str, Any]:
    return {"text": explain(error), "alert": True}


def breakdown_chart(shown: LiveResult) -> Chart:
    return remember("breakdown", shown, lambda: overhead.breakdown_chart(shown.result, shown.paper))


def causes_chart(shown: LiveResult, scenario: Scenario) -> Chart:
    return error_chart(shown.priced(scenario.hardware()).hardware.errors)


def _bound(shown: LiveResult) -> summary.Headline:
    if shown.bound_later:
        later = "It is worked out when you pause."
        return summary.Headline(_REFINING_BOUND, "–", later, "lower_bound_ratio")
    bound = summary.bound_headline(shown.result)
    return bound._replace(label=_REFINING_BOUND) if shown.refining else bound
