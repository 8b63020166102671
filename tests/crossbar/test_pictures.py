import operator

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mxcore.circuits.sources import Upload
from mxcore.crossbar.comparing import previews, random_points
from mxcore.crossbar.compiling import compile_crossbar
from mxcore.crossbar.gates import random_native
from mxcore.crossbar.lattice import Lattice, Occupancy
from mxcore.crossbar.operations import Shuttle
from mxcore.crossbar.scenes import CLASH, scene, scenes
from mxcore.plots.crossbar.costs import cycles_chart, trend_chart
from mxcore.plots.crossbar.lattice import lattice_chart
from tests.crossbar.examples import qasm

FOUR = Lattice(4)
FULL = Occupancy(FOUR, FOUR.homes)


def test_the_lines_for_the_papers_shuttle():
    """Qubit 2 goes left, while qubits 0, 4 and 6 beside the same barrier are held still."""
    shown = scene(FULL, (Shuttle(2, "left"),))
    assert (shown.barriers, shown.shuttles, shown.violation) == ([("CL", 0)], [(2, (0, 1))], None)
    assert shown.relations == ["<", ">", ">", ">", "", ""]
    assert shown.levels == [0, 3, 2, 1, 0, None, None]


def test_a_clash_is_marked_between_its_lines():
    shown = scene(FULL, (Shuttle(2, "left"), Shuttle(5, "right")))
    assert shown.violation.rule == "R5"
    assert [k for k, relation in enumerate(shown.relations, -3) if relation == CLASH] == [-1, 0]


def test_a_move_over_the_rim_opens_nothing():
    shown = scene(FULL, (Shuttle(0, "left"),))
    assert (shown.violation.rule, shown.barriers, set(shown.levels)) == ("R2", [], {None})


@settings(max_examples=10)
@given(st.integers(2, 32), st.sampled_from(["spinq", "parallel"]))
def test_the_levels_drawn_satisfy_every_relation(qubits, strategy):
    holds = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
    schedule = compile_crossbar(random_native(qubits, 30, 0.5), strategy).schedule
    for _, shown in scenes(schedule, 0, len(schedule.cycles)):
        assert bool(shown.barriers) == any(shown.relations)
        for k, relation in enumerate(shown.relations):
            assert not relation or holds[relation](shown.levels[k], shown.levels[k + 1])


def test_the_figure_shows_the_move_and_its_barrier():
    chart = lattice_chart("", 4, FULL.sites, scene(FULL, (Shuttle(2, "left"),)))
    assert chart.data.loc[2].tolist() == [2, 1, 1, 0, 1]
    (barrier,) = (trace for trace in chart.figure.data if trace.name == "Open barrier")
    assert barrier.x == (0.5, 0.5, None)
    (arrow,) = (note for note in chart.figure.layout.annotations if note.arrowhead)
    assert (arrow.ax, arrow.ay, arrow.x, arrow.y) == (1, 1, 0, 1)


def test_a_preview_is_cut_short_but_its_numbers_are_whole():
    both = previews(Upload("ghz.qasm", qasm(3, "h 0; cx 0 1; cx 1 2").encode()), None, 0, 10)
    assert [len(preview.opening.cycles) for preview in both.values()] == [10, 10]
    chart = cycles_chart([preview.metrics for preview in both.values()])
    assert chart.data.loc[0].tolist() == ["SpinQ", 36, 10, 4]


def test_trends_vary_one_thing():
    data = trend_chart(random_points("share", 5, 40, 0), "share", "Gate overhead").data
    assert (set(data["Qubits"]), set(data["Native gates"])) == ({5}, {40})
    shares = data["Two-qubit gates (% of all)"]
    assert (shares.min(), shares.max()) == pytest.approx((0, 100))
