from itertools import pairwise

import pytest

from mxcore.hardware.strategies import strategy_grouping
from mxcore.plots.qec.charts import distance_chart
from mxcore.qec.best_distance import CandidateCode, DistanceChoice
from mxcore.qec.layout import code_layout
from mxcore.qec.statistics import Estimate, Evidence
from mxcore.ui.pages.qec import chip, isolation, work
from mxcore.ui.runtime.job import Job
from mxcore.ui.scenario import Scenario


@pytest.fixture
def qec(open_page, monkeypatch):
    """The page without its sampling."""
    monkeypatch.setattr(chip, "numbers", lambda *_: None)
    monkeypatch.setattr(isolation, "show", lambda _: None)
    monkeypatch.setattr(work, "survey", Job)
    return lambda **stored: open_page("qec", Scenario(pages={"qec": {"distance": 3, "k": 4, **stored}}))


def test_a_new_seed_redraws_a_random_grouping_but_not_a_painted_one(qec):
    page = qec(strategy="random").set("number_input", "Sampling seed", 7)
    drawn = page.stored["drawing"]
    assert drawn["lines"] == list(strategy_grouping(code_layout(3).device, 4, "random", 7).line_of)
    painted = qec(strategy="random", drawing=drawn, drawn=True, painted=True)
    assert painted.set("number_input", "Sampling seed", 8).stored["drawing"] == drawn


def test_the_timelines_rows_and_a_valid_entry_beside_a_wrong_one_are_in_the_link(qec, open_page):
    page = qec().set("segmented_control", "Rows", "Lines").set("number_input", "T2 (µs)", 1000.0)
    assert page.set("number_input", "CZ (%)", 0.5).app.error
    again = open_page(page)
    assert again.widget("segmented_control", "Rows").value == "Lines"
    assert [again.widget("number_input", label).value for label in ("CZ (%)", "T2 (µs)")] == [0.5, 89]


def test_the_labels_of_twelve_distances_leave_room_and_name_the_best():
    class PlainCycle:
        cycle_ns = 1000

        def __init__(self, distance):
            self.layout = code_layout(distance)
            self.grouping = strategy_grouping(self.layout.device, distance**2)

    errors = {d: 1e-4 * (1 + abs(d - 11)) for d in range(3, 26, 2)}
    codes = [
        CandidateCode(PlainCycle(d), Estimate(e, e / 2, e * 2, Evidence.FITTED)) for d, e in errors.items()
    ]
    ticks = distance_chart(DistanceChoice(2, tuple(codes))).figure.layout.xaxis.ticktext
    assert "11<br>k = 121" in ticks
    assert not any("k" in left and "k" in right for left, right in pairwise(ticks))


def test_the_rules_first_drawing_is_no_step_to_take_back(qec):
    page = qec().set("number_input", "Qubits per line, k", 9).click("Step back")
    assert (page.stored["k"], page.widget("button", "Step back").disabled) == (4, True)
