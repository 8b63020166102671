import json
import threading
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import mxcore
from mxcore.cli.main import cli
from mxcore.design.scoring import GroupingScorer
from mxcore.design.wording import advice_headlines
from mxcore.design.workload import Routings
from mxcore.plots.design.limits import limits_chart
from mxcore.scheduling.verifier import verify_schedule
from tests.design.cases import FAST_GATES, partitions, placed, random_placed
from tests.helpers import ROUTED, command_here, command_json, reference_circuit


def worst(circuits, groups):
    grouping = mxcore.make_grouping(circuits[0].device, groups=groups)
    return max(mxcore.serialize(circuit, grouping, FAST_GATES).ratio for circuit in circuits)


def design(circuits, budget, **options):
    defaults = {"timing": FAST_GATES, "scheduler": "fast"}
    return mxcore.find_design(circuits[0].device, circuits, budget, **defaults | options)


@pytest.mark.parametrize("budget", [1.0, 1.05, 1.2, 1.5, 9])
def test_the_fewest_lines_are_those_of_trying_every_grouping(budget):
    circuits = [random_placed("grid:2x3", 60, seed) for seed in (0, 1)]
    fewest = min(len(groups) for groups in partitions(6, 6, 6) if worst(circuits, groups) <= budget)
    front = design(circuits, budget)
    assert front.choice.lines == fewest
    assert front.choice.ratio == worst(circuits, front.choice.grouping.groups) <= budget


def test_the_front_falls_to_no_overhead_within_the_limits():
    circuit = random_placed("grid:4x4", 200, 2)
    front = design([circuit], 1.1, k=4, max_distance=3, effort=0.1)
    assert (front.points[0].lines, front.points[-1].ratio) == (4, 1)
    assert all(a.lines < b.lines and a.ratio > b.ratio for a, b in pairwise(front.points))
    for point in front.points:
        groups = point.grouping.groups
        assert point.ratio == worst([circuit], groups)
        assert all(
            len(group) <= 4 and circuit.device.distances[group][:, group].max() <= 3 for group in groups
        )
    drawn = limits_chart(front).data.groupby("strategy")
    assert drawn.get_group("optimized")["lines"].tolist() == front.to_frame()["lines"].tolist()
    by_rule = mxcore.make_grouping(circuit.device, 4, "checkerboard")
    assert drawn.get_group("checkerboard")["ratio"].iloc[0] == worst([circuit], by_rule.groups)


def test_a_ratio_equal_to_the_budget_meets_it():
    circuit = placed("grid:1x2", [("h", [0]), ("h", [1]), ("cz", [0, 1])])
    timing = mxcore.Timing(t1q_ns=14, t2q_ns=86, tsw_ns=0)
    assert design([circuit], 1.14, timing=timing).choice.lines == 1
    assert design([circuit], 1.139, timing=timing).choice.lines == 2


def test_it_says_when_no_sharing_meets_the_budget():
    answer = design([placed("grid:2x2", [("h", [qubit]) for qubit in range(4)])], 1.5).to_dict()
    assert (answer["lines"], answer["ratio"], answer["groups"]) == (4, 1, [[0], [1], [2], [3]])
    assert "No sharing" in answer["notes"][0]


def test_it_warns_when_an_unseen_routing_breaks_the_budget():
    routings = [placed("grid:1x2", [("h", [0])]), placed("grid:1x2", [("h", [0]), ("h", [1])])]
    options = {"routings": 1, "held_out": 1, "compiler": lambda _, seed: routings[seed]}
    front = mxcore.find_design("grid:1x2", ["any"], 1.01, **options)
    assert (front.choice.lines, front.choice.ratio, front.choice.held_out_ratio) == (1, 1, 42 / 20)
    assert "over the budget" in front.warnings[0]


def test_a_stopped_search_still_answers_within_the_budget():
    circuit, stop = random_placed("grid:4x4", 200, 2), threading.Event()
    front = design([circuit], 1.1, progress=lambda _: stop.set(), stop=stop)
    assert worst([circuit], front.choice.grouping.groups) <= 1.1
    assert "stopped" in front.notes[-1]


def test_a_circuit_that_takes_time_only_when_shared_gives_valid_json():
    front = design([placed("grid:1x2", [("h", [0]), ("h", [1])])], 2, timing=mxcore.Timing(t1q_ns=0))
    assert json.loads(json.dumps(front.to_dict(), allow_nan=False))["front"][0]["ratio"] is None
    assert limits_chart(front).figure.data


def test_the_command_puts_a_large_qft_on_two_lines(tmp_path):
    files = {"--schedule": "s.csv", "--save-groups": "g.json", "--wiring": "w.csv", "--report": "r.html"}
    flags = [word for flag, name in files.items() for word in (flag, tmp_path / name)]
    flags += ["--scheduler", "fast"]
    source = ROUTED / "qft_11x11.qasm"
    answer = command_json(
        "design", source, "--device", "grid:11x11", "--routed", "--budget", "1%", "--effort", 0.02, *flags
    )
    assert (answer["lines"], answer["budget"]) == (2, 1.01)
    circuit = reference_circuit(source.name)
    grouping = mxcore.make_grouping(circuit.device, groups=tmp_path / "g.json")
    assert grouping.groups == answer["groups"]
    starts = (1000 * pd.read_csv(tmp_path / "s.csv")["start_ns"]).round().astype(int).tolist()
    assert verify_schedule(circuit, grouping, mxcore.Timing(), starts) / 659_260_000 == pytest.approx(
        answer["ratio"]
    )
    assert answer["ratio"] <= 1.01
    assert len(pd.read_csv(tmp_path / "w.csv")) == 121 + 220
    assert "121 qubits on 2 drive lines" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_the_command_writes_the_schedule_that_gave_its_ratio(tmp_path, capsys):
    flags = "--device grid:3x3 --routed --t1q 25 --t2q 40 --tsw 10 --budget 10% --effort 0.02 --json"
    source, path = ROUTED / "qft_3x3.qasm", tmp_path / "s.csv"
    cli(["design", str(source), *flags.split(), "--schedule", str(path)], standalone_mode=False)
    answer, circuit = json.loads(capsys.readouterr().out), reference_circuit(source.name)
    grouping = mxcore.make_grouping(circuit.device, groups=answer["groups"])
    starts = (1000 * pd.read_csv(path)["start_ns"]).round().astype(int).tolist()
    written = verify_schedule(circuit, grouping, FAST_GATES, starts) / 1000 / answer["unshared_ns"]
    assert (answer["scheduler"], written) == ("best", pytest.approx(answer["ratio"]))
    assert written < worst([circuit], answer["groups"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["0.01"], "at least 1"), (["soon"], "--budget"), (["1.1", "--report", "no/r.html"], "no such folder")],
)
def test_the_command_refuses_bad_input(flags, cause):
    done = command_here("design", "mqt:qft", "--budget", *flags)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_the_headlines_count_the_lines_that_are_saved():
    front = design([random_placed("grid:2x3", 60, 0)], 9, k=3)
    lines, switch, *_ = advice_headlines(front)
    assert (lines.value, lines.explanation, switch.value) == ("2", "For 6 qubits, which saves 4", "3")


def test_a_design_is_judged_by_its_worst_circuit():
    slowed, free = (placed("grid:1x2", [("h", [0]), ("h", [qubit])]) for qubit in (1, 0))
    routings, one_line = Routings((slowed, free), (0.5, 0.5)), np.zeros(2, np.int32)
    # 25 + 10 + 25 ns against 25 ns for the one, and nothing added for the other.
    assert GroupingScorer(routings, FAST_GATES, "fast").score(one_line) == pytest.approx(0.7)
    assert GroupingScorer(routings, FAST_GATES, "fast", worst=True).score(one_line) == pytest.approx(
        1.4, abs=1e-3
    )


def test_the_answer_for_time_alone_gives_its_workload_and_tests_any_budget():
    circuit = random_placed("grid:2x3", 60, 0)
    front = design([circuit], 9, k=3)
    assert front.circuits == front.workload.searched.circuits == (circuit,)
    assert front.unshared_ns == mxcore.serialize(circuit, front.choice.grouping, FAST_GATES).unshared_ns
    assert [point.meets(1) for point in front.points] == [False] * (len(front.points) - 1) + [True]
    assert any("no other routing" in note for note in front.notes)
