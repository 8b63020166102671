"""The pool under Shan's rules: cases worked by hand, brute force, and the verifier."""

from itertools import combinations, count
from threading import Event

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore.errors import IllegalSchedule, Stopped
from mxcore.pool.names import POOL_SCHEDULERS
from mxcore.pool.schedule import pool_curve, schedule_pool, smallest_pool
from mxcore.pool.verifier import verify_slots
from tests.helpers import reference_circuit, tried
from tests.pool.circuits import circuits, predecessors, written


def depths(circuit, channels):
    results = [schedule_pool(circuit, channels, scheduler) for scheduler in ("static", "dynamic", "best")]
    for result in results:
        result.verify()
    return tuple(result.depth for result in results)


@pytest.mark.parametrize(
    ("qubits", "text", "channels", "expected"),
    [
        (2, "", 2, (0, 0, 0)),
        (2, "cz01", 2, (2, 2, 2)),  # a gate may take the last free channels
        (2, "h0 rz0 h1 cz01", 2, (4, 4, 4)),  # rz is a gate
        (3, "h0 h1 h2 h0 h1 h2", 2, (4, 3, 3)),  # static leaves a channel idle in each layer
        (4, "h0 cz12 h3", 2, (3, 3, 3)),  # h3 passes the cz that does not fit
        (4, "cz01 cz23", 3, (4, 4, 4)),
        (3, "cz01 h2 h2", 3, (3, 2, 2)),  # static waits for the cz, though a channel is free
        (3, "h0 h1 h2 h2 h2", 2, (4, 4, 3)),  # only best starts on the long chain
        (3, "h0 h0 h1 cz01", 3, (4, 4, 4)),  # the cz needs both its predecessors
        (2, "h0 barrier01 h1 measure1 reset1 h1", 2, (3, 3, 3)),  # they order gates, but take no slot
    ],
)
def test_depths_worked_by_hand(qubits, text, channels, expected):
    assert depths(written(qubits, text), channels) == expected


def test_numbers_and_table_of_a_case_worked_by_hand():
    result = schedule_pool(written(5, "h0 h1 h2 cz12 measure1"), 2, "dynamic")
    assert (result.depth, result.baseline_depth, result.lower_bound, result.qubits) == (4, 3, 4, 3)
    assert (result.utilization, result.baseline_utilization, result.expansion) == (7 / 8, 7 / 9, 4 / 3)
    assert result.to_frame().values.tolist() == [
        ["h", "0", 0, 1, "0"],
        ["h", "1", 0, 1, "1"],
        ["h", "2", 1, 1, "0"],
        ["cz", "1 2", 2, 2, "1 0"],
        ["measure", "1", 4, 0, ""],
    ]


def test_the_papers_example():
    """The gates are read off the static schedule of its Figure 2c. The dynamic one, 2d, was not used."""
    circuit = written(
        3,
        "h0 h0 h0 h1 h1 h1 h2 h2 h2 cz12 cz01 h2 cz01 cz01 cz12 cz01 h2 cz01 cz01 cz12 h1 h2 "
        "cz12 cz12 cz12 cz01 cz12 cz12 cz12 cz01 h2 h2 h0 h1 h2 cz01",
    )
    static, dynamic = (schedule_pool(circuit, 2, scheduler) for scheduler in ("static", "dynamic"))
    assert (static.busy_slots, static.depth, round(static.utilization, 4)) == (90, 49, 0.9184)
    assert (dynamic.depth, round(dynamic.utilization, 4)) == (47, 0.9574)
    opening = [set(circuit.table.first_qubit[dynamic.start_slot == slot].tolist()) for slot in range(5)]
    assert opening == [{0, 1}, {2, 0}, {1, 2}, {0, 1}, {2}]


def least_depth(circuit, channels):
    """Try every set of gates in every slot."""
    size = [len(op.qubits) if op.name in ("h", "rz", "cz") else 0 for op in circuit.table]
    needs = predecessors(circuit)
    states = {(frozenset(), frozenset())}
    for depth in count():
        following = set()
        for finished, running in states:
            done = set(finished)
            for op in range(len(size)):
                if not size[op] and needs[op] <= done:
                    done.add(op)
            if len(done) == len(size):
                return depth
            ready = [op for op in range(len(size)) if op not in done | running and needs[op] <= done]
            for chosen in (c for n in range(len(ready) + 1) for c in combinations(ready, n)):
                if sum(size[op] for op in (*chosen, *running)) <= channels:
                    pairs = frozenset(op for op in chosen if size[op] == 2)
                    following.add((frozenset(done | running | set(chosen) - pairs), pairs))
        states = following
    raise AssertionError


@settings(max_examples=tried(100, 500))
@given(circuits(most_qubits=6, most_operations=12), st.integers(2, 5))
def test_against_brute_force(circuit, channels):
    static, dynamic, best = depths(circuit, channels)
    least = least_depth(circuit, channels)
    assert schedule_pool(circuit, channels).lower_bound <= least == best <= min(static, dynamic)


@given(circuits(most_qubits=8, most_operations=40))
def test_dynamic_with_a_channel_for_every_qubit_gives_the_baseline_depth(circuit):
    ends = []
    for op, needs in zip(circuit.table, predecessors(circuit), strict=True):
        ends.append(max((ends[a] for a in needs), default=0) + {"h": 1, "rz": 1, "cz": 2}.get(op.name, 0))
    result = schedule_pool(circuit, circuit.device.num_qubits, "dynamic")
    assert result.depth == result.baseline_depth == max(ends)


@pytest.mark.parametrize("channels", [2, 3, 4, 7, 25])
def test_a_routed_circuit(channels):
    circuit = reference_circuit("qft_5x5.qasm")
    static, dynamic, best = depths(circuit, channels)
    bound = schedule_pool(circuit, channels, "static").lower_bound
    assert bound <= best <= min(static, dynamic, 1.03 * bound)


def test_best_is_repeatable_and_can_be_stopped():
    circuit, stop = reference_circuit("random1000_5x5.qasm"), Event()
    whole = schedule_pool(circuit, 5)
    assert whole.start_slot.tolist() == schedule_pool(circuit, 5).start_slot.tolist()
    stop.set()
    cut_short = schedule_pool(circuit, 5, stop=stop)
    cut_short.verify()
    assert whole.depth < cut_short.depth
    with pytest.raises(Stopped):
        pool_curve(circuit, stop=stop)


@settings(max_examples=tried(30, 100))
@given(circuits(most_qubits=6, most_operations=12), st.sampled_from([1, 1.2, 1.5]))
def test_the_smallest_pool_is_the_smallest(circuit, budget):
    result = smallest_pool(circuit, budget)
    assert result.expansion <= budget
    assert result.channels == 2 or least_depth(circuit, result.channels - 1) > budget * result.baseline_depth


def test_a_budget_that_is_met_exactly_counts():
    circuit = written(3, "h0 " * 20 + "h1 " * 20 + "h2 " * 6)
    assert smallest_pool(circuit, 1.15).channels == 2  # 23 slots against 20
    assert smallest_pool(circuit, 1.14).channels == 3


def test_the_curve_runs_from_two_channels_to_the_baseline():
    rows = pool_curve(reference_circuit("qft_3x3.qasm"))
    assert [row["scheduler"] for row in rows[:3]] == list(POOL_SCHEDULERS)
    assert rows[0]["channels"] == 2
    assert [row["expansion"] for row in rows[-2:]] == [1, 1]


@pytest.mark.parametrize(
    ("start", "held", "cause"),
    [
        ([0, 0, 0], [[0], [1], [2, 3]], "qubit 0 is busy"),
        ([0, 0, 1], [[0], [0], [0, 1]], "takes channel 0"),
        ([0, 2, 1], [[0], [1], [0, 1]], "takes channel 1"),
        ([0, 0, 1], [[0], [1], [1, 1]], "takes channel 1"),
        ([0, 0, 1], [[0], [1], [0]], "needs 2 channels"),
        ([0, 0, 1], [[0], [2], [0, 1]], "channel 2 of 2"),
        ([-1, 0, 1], [[0], [1], [0, 1]], "slot -1"),
    ],
)
def test_the_verifier_finds_each_broken_rule(start, held, cause):
    circuit = written(3, "h0 h2 cz01")
    assert verify_slots(circuit, 2, [0, 0, 1], [[0], [1], [0, 1]]) == 3
    with pytest.raises(IllegalSchedule, match=cause):
        verify_slots(circuit, 2, start, held)


@pytest.mark.parametrize("channels", [1, 0, -3, 2.5, True, "2", 10**9])
def test_a_bad_number_of_channels_is_refused(channels):
    with pytest.raises(mxcore.InputError, match="number of channels"):
        schedule_pool(written(2, "h0"), channels)


@pytest.mark.parametrize("budget", [0.99, float("nan"), float("inf"), "1.1", None])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(mxcore.InputError, match="depth budget"):
        smallest_pool(written(2, "h0"), budget)
