import threading
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore.design import chains
from mxcore.design.scoring import GroupingScorer
from mxcore.design.workload import gather_workload
from mxcore.errors import Stopped
from mxcore.hardware.couplers import merged_stars
from mxcore.hardware.grouping import drawn_grouping
from tests.design.cases import FAST_GATES, partitions, placed, random_placed
from tests.helpers import CASES, case_timing, reference_circuit


def search(circuit, k, **options):
    defaults = {"timing": FAST_GATES, "scheduler": "fast", "effort": 0.02}
    return mxcore.optimize_grouping(circuit.device, [circuit], k, **defaults | options)


def length(circuit, groups, scheduler="fast", timing=FAST_GATES):
    grouping = mxcore.make_grouping(circuit.device, groups=groups)
    return mxcore.serialize(circuit, grouping, timing, scheduler).serialized_ns


def shortest(circuit, k, keep=lambda groups: True, **how):
    qubits = circuit.device.num_qubits
    every = partitions(qubits, -(-qubits // k), k)
    return min(length(circuit, groups, **how) for groups in every if keep(groups))


def widest(device, groups):
    return max((device.distances[pair] for group in groups for pair in combinations(group, 2)), default=0)


@pytest.mark.parametrize(("chip", "k"), [("2x4", 2), ("2x4", 3), ("2x4", 4), ("1x7", 3), ("2x3", 4)])
@pytest.mark.parametrize("seed", range(2))
def test_small_chips_get_the_best_of_every_grouping(chip, k, seed, monkeypatch):
    circuit = random_placed(f"grid:{chip}", 120, seed)
    optimum = shortest(circuit, k)
    assert length(circuit, search(circuit, k, effort=1).grouping.groups) == optimum
    # The chains, which larger chips rely on, must get there too.
    monkeypatch.setattr("mxcore.design.grouping_search._MOST_QUBITS_LISTED", 0)
    assert length(circuit, search(circuit, k, effort=0.05).grouping.groups) == optimum


@pytest.mark.parametrize("scheduler", ["best", "paper"])
def test_the_chosen_scheduler_decides(scheduler):
    circuit = random_placed("grid:2x3", 30, 3)
    found = search(circuit, 3, scheduler=scheduler, effort=1).grouping
    assert length(circuit, found.groups, scheduler) == shortest(circuit, 3, scheduler=scheduler)


def test_hardware_options_reach_the_search():
    circuit, timing = (
        random_placed("grid:2x4", 100, 5),
        replace(FAST_GATES, cross_resonance=True, driven_rz=True),
    )
    found = search(circuit, 4, timing=timing, effort=1).grouping
    assert length(circuit, found.groups, timing=timing) == shortest(circuit, 4, timing=timing)


def test_small_chips_get_the_best_within_pins_and_distance():
    circuit = random_placed("grid:2x4", 120, 7)
    start = mxcore.make_grouping(circuit.device, groups=[[0, 1, 4], [2, 3, 7], [5, 6]])

    def keep(groups):
        line = {qubit: index for index, group in enumerate(groups) for qubit in group}
        return line[0] == line[1] != line[2] and widest(circuit.device, groups) <= 2

    found = search(circuit, 3, start=start, pinned=[0, 1, 2], max_distance=2, effort=1).grouping
    assert keep(found.groups)
    assert length(circuit, found.groups) == shortest(circuit, 3, keep) > shortest(circuit, 3)


def test_a_planted_grouping_is_found():
    """Four secret teams of six take turns, so lines that take one qubit from each team never wait."""
    teams = np.random.default_rng(0).permutation(24).reshape(4, 6).tolist()
    gates = [gate for team in teams for gate in (*(("h", [q]) for q in team), ("barrier", range(24)))]
    circuit, timing = placed("grid:4x6", gates), mxcore.Timing(tsw_ns=0)
    found = search(circuit, 4, timing=timing, effort=0.1)
    assert (
        found.comparison[0].searched_ratio == 1 < min(score.searched_ratio for score in found.comparison[1:])
    )
    assert all(len(set(group) & set(team)) == 1 for group in found.grouping.groups for team in teams)


def test_conflicts_are_between_gates_that_are_both_urgent_at_once():
    chain = [("h", [0]), ("h", [1]), ("cz", [0, 1]), ("cz", [1, 2]), ("h", [2]), ("h", [3])]
    circuit = placed("grid:1x4", chain)
    conflicts = np.zeros((4, 4), np.float32)
    GroupingScorer(gather_workload(circuit.device, circuit).searched, None, "fast").observe(
        np.arange(4, dtype=np.int32), conflicts
    )
    assert (conflicts == conflicts.T).all()
    assert conflicts[0, 1] > 5 * conflicts[0, 3] > conflicts[0, 2] == 0


def test_weights_decide_between_circuits():
    rows, columns = ([("h", [a]), ("h", [b])] for a, b in ((0, 1), (0, 2)))
    circuits = [placed("grid:1x3", gates) for gates in (rows, columns, [("h", [1]), ("h", [2])])]
    for weights, pair in (([1, 5, 5], [0, 1]), ([5, 1, 5], [0, 2]), ([5, 5, 0], [1, 2])):
        assert (
            pair
            in mxcore.make_grouping("grid:1x3", 2, "optimized", circuits=circuits, weights=weights).groups
        )


@pytest.mark.parametrize(("file", "k"), [("vqe_su2_5x5.qasm", "5"), ("graphstate_11x11.qasm", "8")])
def test_it_beats_the_reference_groupings(file, k):
    case = next(case for case in CASES if (case["file"], case["k"], case["t2q_ns"]) == (file, k, "40"))
    circuit, timing = reference_circuit(file), case_timing(case)
    grouping = mxcore.make_grouping(
        circuit.device, int(k), "optimized", circuits=[circuit], timing=timing, effort=0.1
    )
    result = mxcore.serialize(circuit, grouping, timing, "best")
    result.verify()
    left = min(float(case["best_known_ns"]), float(case["checkerboard_ns"])) - result.routed_ns
    assert result.overhead_ns <= 0.85 * left


def test_a_seed_gives_one_answer_on_any_number_of_cores(monkeypatch):
    circuit, found = reference_circuit("vqe_su2_5x5.qasm"), []
    for cores, seed in ((1, 4), (5, 4), (1, 5)):
        monkeypatch.setattr(chains, "core_count", lambda cores=cores: cores)
        found.append(search(circuit, 4, seed=seed).grouping)
    assert found[0] == found[1] != found[2]


@settings(max_examples=25)
@given(data=st.data(), k=st.integers(2, 7), max_distance=st.none() | st.integers(1, 4))
def test_the_rules_hold_from_any_start(data, k, max_distance):
    circuit = random_placed("grid:4x4", 150, 1)
    device = circuit.device
    painted = data.draw(st.lists(st.integers(0, 7), min_size=16, max_size=16))
    groups = [[q for q in range(16) if painted[q] == line] for line in range(7)]
    start = drawn_grouping(device, groups, list("ABCDEFG"))
    pinned = data.draw(st.sets(st.integers(0, 15), max_size=6))
    held = [pinned.intersection(group) for group in start.members]
    options = {"start": start, "pinned": pinned, "max_distance": max_distance, "effort": 0.01}
    if max(map(len, held)) > k or widest(device, held) > (max_distance or 99):
        with pytest.raises(mxcore.InputError, match="pinned"):
            search(circuit, k, **options)
        return
    found = search(circuit, k, **options)
    grouping = found.grouping
    assert sorted(q for group in grouping.groups for q in group) == list(range(16))
    assert grouping.k <= k
    assert widest(device, grouping.groups) <= (max_distance or 99)
    for qubit in pinned:
        assert grouping.label(grouping.line_of[qubit]) == start.label(start.line_of[qubit])
        assert painted[qubit] < 7 or [qubit] in grouping.groups
    assert grouping.lines == -(-16 // k) or any("lines" in note for note in found.notes)
    assert found.comparison[0].searched_ratio == min(s.searched_ratio for s in found.comparison if s.allowed)


def test_lines_are_added_only_when_the_distance_needs_them():
    circuit = random_placed("grid:4x4", 150, 1)
    assert search(circuit, 4, max_distance=2).grouping.lines == 4
    pairs = search(circuit, 4, max_distance=1)
    assert pairs.grouping.lines == 8
    assert "No grouping on 4 lines" in pairs.notes[0]


def test_coupler_lines_are_kept_and_timed():
    circuit = random_placed("grid:4x4", 150, 1)
    start = replace(mxcore.make_grouping(circuit.device, 4), coupler_groups=merged_stars(circuit.device, 4))
    found = search(circuit, 4, start=start)
    assert found.grouping.coupler_groups == start.coupler_groups
    assert found.comparison[0].searched_ratio == pytest.approx(
        mxcore.serialize(circuit, found.grouping, FAST_GATES).ratio
    )


def test_held_out_routings_are_reported_but_never_searched():
    device, options = (
        mxcore.load_device("grid:3x4"),
        {"timing": FAST_GATES, "scheduler": "fast", "effort": 0.02},
    )
    found = mxcore.optimize_grouping(device, ["random:60"], 4, seed=10, **options)
    routings = [mxcore.compile_circuit("random:60", device, seed) for seed in range(10, 15)]
    assert mxcore.optimize_grouping(device, routings[:3], 4, seed=10, **options).grouping == found.grouping
    scores = {score.strategy: score for score in found.comparison}
    for name, grouping in (("optimized", found.grouping), ("trivial", mxcore.make_grouping(device, 4))):
        ratios = [mxcore.serialize(circuit, grouping, FAST_GATES).ratio for circuit in routings]
        assert scores[name].searched_ratio == pytest.approx(np.mean(ratios[:3]))
        assert scores[name].held_out_ratio == pytest.approx(np.mean(ratios[3:]))


def test_a_repeat_of_a_searched_routing_does_not_count_as_unseen():
    circuit = random_placed("grid:2x4", 50, 0)
    found = mxcore.optimize_grouping(circuit.device, "any", 4, scheduler="fast", compiler=lambda *_: circuit)
    assert {score.held_out_ratio for score in found.comparison} == {None}
    assert "no other routing" in found.notes[0]


def test_progress_rises_and_stopping_keeps_the_best_so_far():
    circuit, stop, shares = reference_circuit("qft_5x5.qasm"), threading.Event(), []

    def progress(share):
        shares.append(share)
        stop.set()

    found = search(circuit, 5, effort=0.5, progress=progress, stop=stop)
    assert 0 < shares[0] < 0.3
    assert shares[1:] == [1]
    assert found.comparison[0].searched_ratio == min(score.searched_ratio for score in found.comparison)
    assert "stopped" in found.notes[-1]
    with pytest.raises(Stopped):
        mxcore.optimize_grouping(circuit.device, ["mqt:qft"], 5, stop=stop)


@pytest.mark.parametrize("gates", [[], [("rz", [0], [], [1.0])], [("cz", [0, 1])], [("h", [3])]])
@pytest.mark.parametrize("k", [1, 4, 99])
def test_circuits_with_nothing_to_gain(gates, k):
    found = search(placed("grid:4x4", gates), k, scheduler="best")
    assert (found.grouping.lines, found.comparison[0].searched_ratio) == (-(-16 // k), 1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"circuits": None}, "at least one circuit"),
        ({"circuits": []}, "at least one circuit"),
        ({"circuits": [placed("grid:1x4", [])]}, "compiled for grid:1x4"),
        ({"k": 0}, "qubits per line"),
        ({"weights": [1, 2]}, "one weight for each"),
        ({"weights": [float("nan")]}, "weight must be"),
        ({"weights": [0]}, "more than 0"),
        ({"pinned": [0]}, "starting grouping"),
        ({"pinned": [4]}, "pinned qubit"),
        ({"start": mxcore.make_grouping("grid:3x3", 2)}, "grouping of grid:2x2"),
        ({"max_distance": 0}, "distance limit"),
        ({"effort": -1}, "effort"),
        ({"scheduler": "quick"}, "Unknown scheduler"),
        ({"timing": 20}, "must be a Timing"),
        ({"strategy": "optimised"}, "Did you mean optimized"),
        ({"strategy": "trivial", "max_distance": 2}, "Only the optimized"),
        ({"groups": [[0, 1]]}, "not both"),
        ({"strategy": "trivial", "groups": [[0, 1, 2]]}, "has 3 qubits, but k is 2"),
        ({"strategy": "trivial", "k": None}, "Give k"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    defaults = {"k": 2, "strategy": "optimized", "circuits": [placed("grid:2x2", [("h", [0])])]}
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.make_grouping("grid:2x2", **defaults | options)


def test_a_drawn_grouping_comes_from_lists_or_a_file(tmp_path):
    (path := tmp_path / "lines.csv").write_text("qubit,switch\n0,A\n3,A\n", encoding="utf-8")
    for groups in ([[3, 0]], path, str(path)):
        assert mxcore.make_grouping("grid:2x2", groups=groups).groups == [[0, 3], [1], [2]]
