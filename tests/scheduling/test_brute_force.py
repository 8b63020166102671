"""A bound that is too high is the worst fault we can have, so each of its parts meets brute force alone."""

import numpy as np
import pytest

from mxcore import Timing, make_grouping, serialize
from mxcore.scheduling import bounds, exact
from mxcore.scheduling.bounds import LowerBound
from mxcore.scheduling.deadline import FORWARDS, IMPOSSIBLE, MET, find_conflicts, meet_deadline
from mxcore.scheduling.durations import durations_ps
from mxcore.scheduling.exact import exact_schedule
from mxcore.scheduling.fast import fast_schedule
from mxcore.scheduling.graph import dependency_graph, operation_times
from mxcore.scheduling.heads import earliest_starts
from mxcore.scheduling.problem import remaining_paths
from mxcore.scheduling.switching import quick_switching
from mxcore.scheduling.verifier import verify_schedule
from tests.helpers import tried
from tests.scheduling.tiny import Case, brute_force, placed, random_case, solved

SEEDS = range(tried(600, 2000))
FAR_TOO_LONG = 10**9


def verified_length(case, node_start):
    table = case.circuit.table
    not_before = node_start[dependency_graph(table, case.timing.driven_rz).node_of]
    start, _ = operation_times(table, durations_ps(table, case.circuit.device, case.timing), not_before)
    return verify_schedule(*case, start.tolist())


def one_pass(problem):
    return fast_schedule(problem, remaining_paths(problem.after, problem.duration))


def test_brute_force_finds_that_waiting_pays():
    # Qubit 0's gate is ready first, but if the line waits 1 ns for qubit 1, the long delay can start.
    circuit = placed(
        "grid:1x2", [("h", (0,)), ("delay", (1,), (), (1000,)), ("h", (1,)), ("delay", (1,), (), (90_000,))]
    )
    truth = brute_force(Case(circuit, make_grouping(circuit.device, k=2), Timing(t1q_ns=20, tsw_ns=2)))
    assert truth == (111_000, [0, 0, 1000, 21_000])


def test_the_cases_are_not_easy():
    cases = [solved(seed) for seed in SEEDS]
    assert sum(one_pass(case.problem())[-1] > truth.length_ps for case, truth in cases) > len(SEEDS) / 10


@pytest.mark.parametrize("window", [2, 5, 100])
def test_no_head_is_later_than_the_earliest_legal_start(window):
    for seed in SEEDS:
        case, truth = solved(seed)
        problem = case.problem()
        nothing = np.zeros_like(problem.duration)
        head = earliest_starts(
            problem, quick_switching(problem), np.full(len(nothing), window, np.int32), nothing
        )
        node_of = dependency_graph(case.circuit.table, case.timing.driven_rz).node_of
        assert (head[node_of] <= truth.earliest_ps).all(), seed


def test_the_bound_without_search_is_valid_and_usually_tight(monkeypatch):
    monkeypatch.setattr(bounds, "_QUICK_SEARCH_NODES", 0)
    tight = 0
    for seed in SEEDS:
        case, truth = solved(seed)
        bound = LowerBound(case.problem(), FAR_TOO_LONG).ps
        assert bound <= truth.length_ps, seed
        tight += bound == truth.length_ps
    assert 0.75 * len(SEEDS) < tight < len(SEEDS)


def test_the_search_alone_meets_the_optimum_and_refutes_one_picosecond_less():
    for seed in SEEDS:
        case, truth = solved(seed)
        problem = case.problem()
        for deadline, expected in ((truth.length_ps - 1, IMPOSSIBLE), (truth.length_ps, MET)):
            least = np.zeros((len(problem.duration), 2), np.int64)
            conflicts = find_conflicts(problem, least, deadline, 1000)
            verdict, _ = meet_deadline(
                problem, conflicts, least, deadline, np.zeros(len(least), np.int64), 10**7
            )
            assert verdict == expected, seed
        assert verified_length(case, least[:, FORWARDS]) == truth.length_ps, seed


def test_best_brackets_the_optimum_and_nearly_always_proves_it():
    proved = 0
    for seed in SEEDS:
        case, truth = solved(seed)
        result = serialize(*case, "best", effort=0.02, seed=seed)
        result.verify()
        assert result.lower_bound_ns <= truth.length_ps / 1000 <= result.serialized_ns, seed
        proved += result.optimal
    assert proved > 0.99 * len(SEEDS)


def test_the_solver_finds_and_proves_the_optimum_with_no_bound_to_help_it(monkeypatch):
    monkeypatch.setattr(exact, "core_count", lambda: 1)  # more threads take longer to start than to solve
    for seed in SEEDS:
        case, truth = solved(seed)
        problem = case.problem()
        bound = LowerBound(problem, reached_ps=0)
        start = exact_schedule(bound, one_pass(problem), 60, 0, None, None)
        assert verified_length(case, start) == start[-1] == bound.ps == truth.length_ps, seed


def test_the_bound_holds_against_the_solver_where_windows_are_shorter_than_the_circuit():
    tight = 0
    for seed in range(40):
        case = random_case(seed, operations=45)
        problem = case.problem()
        start = exact_schedule(LowerBound(problem, reached_ps=0), one_pass(problem), 0.2, 0, None, None)
        bound = LowerBound(problem, FAR_TOO_LONG).ps
        assert bound <= verified_length(case, start), seed
        tight += bound == start[-1]
    assert tight >= 10
