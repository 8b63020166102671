"""A pool against fixed switches."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore.errors import IllegalSchedule
from mxcore.hardware.grouping import drawn_grouping
from mxcore.pool.comparison import compare_pool, comparison_curve
from mxcore.pool.verifier import verify_timed
from tests.helpers import reference_circuit
from tests.pool.circuits import circuits, predecessors, written

timings = st.builds(
    mxcore.Timing,
    t1q_ns=st.sampled_from([3, 1, 0]),
    t2q_ns=st.sampled_from([4, 1, 9, 0]),
    tsw_ns=st.sampled_from([2, 0, 7]),
    measure_ns=st.sampled_from([0, 5]),
    cross_resonance=st.booleans(),
    driven_rz=st.booleans(),
)


def halves(circuit):
    return mxcore.make_grouping(circuit.device, k=-(-circuit.device.num_qubits // 2))


@pytest.mark.parametrize(
    ("text", "switches_ns", "pool_ns"),
    [
        ("h0 h1", 42, 20),  # the pool borrows the idle line
        ("h0 h2", 20, 20),
        ("h0 h1 h2 h3", 42, 42),  # it pays the switch time too
        ("h0 h0 h1 h1 rz2 cz23", 200, 200),  # rz and cz need no channel
    ],
)
def test_two_lines_worked_by_hand(text, switches_ns, pool_ns):
    circuit = written(4, text)
    comparison = compare_pool(circuit, halves(circuit))
    comparison.verify()
    assert (comparison.lines, comparison.switches_ns, comparison.pool_ns) == (2, switches_ns, pool_ns)
    assert comparison.gain == 1 - pool_ns / switches_ns


def test_the_ratio_and_the_range_of_the_gain():
    """Three gates of 20 ns: 64 ns on the one line that they share, and 42 ns on a pool of two."""
    circuit = written(4, "h0 h1 h2")
    comparison = compare_pool(circuit, drawn_grouping(circuit.device, [[0, 1, 2]]))
    assert comparison.pool_ratio == pytest.approx(42 / 20)
    bound = comparison.pool_lower_bound_ns
    assert 30 <= bound <= 42
    assert comparison.gain_range == pytest.approx((22 / 64, (64 - bound) / 64))


def shortest_ns(circuit, timing, channels):
    """Try every order of the operations, with every channel for each."""
    operations, needs = list(circuit.table), predecessors(circuit)
    driven = {"h", "rz" * timing.driven_rz, "cz" * timing.cross_resonance}
    ns = {"h": timing.t1q_ns, "rz": timing.t1q_ns * timing.driven_rz, "cz": timing.t2q_ns}
    ns |= {"measure": timing.measure_ns, "barrier": 0}
    states = {((None,) * len(operations), ((-timing.tsw_ns, -1),) * channels)}
    for _ in operations:
        following = set()
        for (ends, pool), (index, op) in product(states, enumerate(operations)):
            if ends[index] is not None or any(ends[a] is None for a in needs[index]):
                continue
            ready = max((ends[a] for a in needs[index]), default=0)
            for channel, (free, qubit) in enumerate(pool):
                end, after = ready + ns[op.name], list(pool)
                if op.name in driven:
                    end = max(ready, free + timing.tsw_ns * (qubit != op.qubits[0])) + ns[op.name]
                    after[channel] = end, op.qubits[0]
                following.add(((*ends[:index], end, *ends[index + 1 :]), tuple(sorted(after))))
        states = following
    return min(max(ends) for ends, _ in states)


@settings(max_examples=150)
@given(circuits(most_qubits=5, most_operations=7), timings)
def test_against_brute_force(circuit, timing):
    comparison = compare_pool(circuit, halves(circuit), timing)
    comparison.verify()
    least = shortest_ns(circuit, timing, 2)
    assert comparison.pool_lower_bound_ns <= least <= comparison.pool_ns <= comparison.switches_ns


@settings(max_examples=40)
@given(circuits(most_qubits=8, most_operations=50), timings, st.integers(1, 8))
def test_every_schedule_is_legal(circuit, timing, k):
    comparison = compare_pool(circuit, mxcore.make_grouping(circuit.device, k=k), timing)
    comparison.verify()
    least, most = comparison.gain_range
    assert 0 <= least <= comparison.gain <= most
    assert comparison.routed_ns <= comparison.pool_lower_bound_ns <= comparison.pool_ns


@pytest.mark.parametrize("groups", [[], [range(9)]])
def test_a_pool_gains_nothing_on_one_line_or_on_a_line_for_each_qubit(groups):
    circuit = reference_circuit("qft_3x3.qasm")
    assert compare_pool(circuit, drawn_grouping(circuit.device, groups)).gain == 0


def test_the_curve_has_the_pool_at_or_below_both_groupings():
    rows = comparison_curve(reference_circuit("vqe_su2_3x3.qasm"), mxcore.Timing(25, 40, 10))
    assert [row["lines"] for row in rows] == [1, 2, 3, 5]
    assert all(row["pool_ns"] <= min(row["trivial_ns"], row["checkerboard_ns"]) for row in rows)
    assert rows[2]["pool_ns"] < rows[2]["trivial_ns"]


def test_the_verifier_wants_the_switch_time():
    circuit = written(2, "h0 h0 h1")
    assert verify_timed(circuit, mxcore.Timing(), 1, [0, 20_000, 42_000], [0, 0, 0]) == 62_000
    with pytest.raises(IllegalSchedule, match="takes channel 0"):
        verify_timed(circuit, mxcore.Timing(), 1, [0, 20_000, 41_999], [0, 0, 0])
