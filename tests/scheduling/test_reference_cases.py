"""The 84 routed reference cases."""

from functools import cache
from statistics import mean

import pytest

from mxcore import make_grouping, serialize
from mxcore.scheduling.registry import PAPER_VARIANTS
from tests.helpers import CASES, case_timing, reference_circuit, tried

INDICES = range(len(CASES))
SEARCHED = INDICES[:: tried(5, 1)]


def each_of(indices):
    ids = ["{file}-k{k}-{tsw_ns}".format(**CASES[index]) for index in indices]
    return pytest.mark.parametrize("index", indices, ids=ids)


@cache
def scheduled(index, scheduler):
    case = CASES[index]
    circuit = reference_circuit(case["file"])
    return serialize(circuit, make_grouping(circuit.device, k=int(case["k"])), case_timing(case), scheduler)


def reference(index, column):
    return float(CASES[index][column])


@each_of(INDICES)
def test_paper_matches_the_authors_pass(index):
    tolerance = 0.005 if CASES[index]["t2q_ns"] == "200" else 0.04
    for variant in PAPER_VARIANTS:
        if expected := CASES[index][variant.replace("-", "_") + "_ns"]:
            assert scheduled(index, variant).serialized_ns == pytest.approx(float(expected), rel=tolerance)


@each_of(SEARCHED)
def test_best_beats_the_reference_from_both_sides(index):
    fast, best = scheduled(index, "fast"), scheduled(index, "best")
    assert best.routed_ns == reference(index, "routed_ns")
    assert reference(index, "lower_bound_ns") <= fast.lower_bound_ns <= best.lower_bound_ns
    assert best.lower_bound_ns <= best.serialized_ns <= reference(index, "best_known_ns")
    assert best.serialized_ns <= fast.serialized_ns


@each_of(SEARCHED)
def test_schedules_are_legal(index):
    small = len(scheduled(index, "best").circuit) < 5000
    for scheduler in ("best", "fast", "paper") if small else ("best",):
        scheduled(index, scheduler).verify()


def test_fast_is_as_short_as_a_plain_list_scheduler():
    assert mean(scheduled(i, "fast").serialized_ns / reference(i, "one_pass_ns") for i in INDICES) < 1.001


@pytest.mark.parametrize("t2q_ns", ["200", "40"])
def test_the_mean_gap_is_under_a_quarter_of_the_references(t2q_ns):
    indices = [index for index in SEARCHED if CASES[index]["t2q_ns"] == t2q_ns]
    theirs = mean(reference(i, "best_known_ns") / reference(i, "lower_bound_ns") - 1 for i in indices)
    assert mean(scheduled(index, "best").gap for index in indices) < theirs / 4
