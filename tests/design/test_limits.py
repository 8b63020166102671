import pickle

import mxcore
from mxcore.design import limits
from mxcore.design.wording import advice_headlines, cost_table
from mxcore.plots.design.limits import limits_chart
from mxcore.wiring.lines import control_lines
from tests.design.cases import FAST_GATES, PERFECT, placed

AT_ONCE = placed("grid:2x2", [("x", [qubit]) for qubit in range(4)])


class SelectLineLimit(limits.Limit):
    """At most one select line, and so one switch of two ways."""

    name, noun, figure, setting = "select", "the number of select lines", "select_lines", "most_select"
    label = axis = "Select lines"
    scale, when_over = "log", "Too many"

    def __init__(self, requirements):
        self.budget = 1

    def measure(self, operating, cabling, setup):
        lines = control_lines(operating.device, operating.grouping, operating.timing, setup)
        return {self.figure: lines.shared.select_lines}

    def show(self, value):
        return str(value)

    def clause(self, cost):
        return f"select lines number {self.cell(cost)}"

    def caption(self, choice, unshared):
        return self.cell(choice.worst(self)), ""

    def remedy(self, pricer, trial, setup):
        return limits.Remedy({self.setting: trial.value(self)}, [f"{trial.value(self)} select lines"])


def advise(**figures):
    setup = mxcore.Setup(**PERFECT, **figures)
    return mxcore.find_design("grid:2x2", [AT_ONCE], 9, setup=setup, timing=FAST_GATES, scheduler="fast")


def test_one_declaration_reaches_the_search_the_words_the_chart_and_the_json(monkeypatch):
    assert advise().choice.cables == 1
    monkeypatch.setattr(limits, "MEASURED", [*limits.MEASURED, SelectLineLimit])
    advice = advise()
    answer = advice.to_dict()
    assert (answer["cables"], answer["limited_by"], answer["select_lines"]) == (3, "select", 1)
    assert (answer["front"][0]["breaks"], answer["circuits"][0]["select_lines"]) == (["select"], 1)
    assert advice.sentence.endswith(
        "and select lines number 1. "
        "The number of select lines rules out fewer: with 2 select lines, 1 cable would do."
    )
    assert advice_headlines(advice)[-1][:2] == ("Select lines", "1")
    heads, rows = cost_table(advice)
    assert (heads[-1], rows[0][-1]) == ("Select lines", "1")
    assert "Too many: over 1" in limits_chart(advice).page_json


def test_advice_keeps_its_budgets_on_the_way_from_a_worker():
    advice = advise(margin=0.5)
    sent = pickle.loads(pickle.dumps(advice))
    assert sent.to_dict() == advice.to_dict()
    assert (sent.choice.limits.budget, sent.choice.limits.margin) == (9, 0.5)


def test_the_rise_in_error_is_a_limit_and_its_remedy_is_enough():
    circuit = placed("grid:2x2", [*(("x", [qubit]) for qubit in range(4)), ("cz", [0, 1]), ("cz", [2, 3])])

    def search(**figures):
        setup = mxcore.Setup(max_leakage=1, port_power_w=0, **figures)
        return mxcore.find_design("grid:2x2", [circuit], 9, setup=setup, scheduler="fast"), setup

    assert search()[0].choice.cables == 1 and "error_rise" not in search()[0].to_dict()
    advice, setup = search(max_error_rise=0.8)
    answer = advice.to_dict()
    assert (answer["cables"], answer["limited_by"]) == (3, "error")
    bill = mxcore.hardware_bill(mxcore.serialize(circuit, advice.choice.grouping), setup).to_dict()
    assert 0 < answer["error_rise"] == bill["error_rise"] <= 0.8
    assert "The rise in error rules out fewer: with switches that isolate by" in advice.sentence
    assert search(max_error_rise=0.8, **answer["lift"]["setup"])[0].choice.cables == answer["lift"]["cables"]
