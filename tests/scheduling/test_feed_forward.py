"""Operations that only read a bit wait for the write before them, and not for each other."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.errors import IllegalSchedule
from mxcore.scheduling.explain import waiting_on_path
from mxcore.scheduling.export.clock import Clock
from mxcore.scheduling.export.steps import steps_with_delays, steps_with_switches
from mxcore.scheduling.registry import PAPER_VARIANTS, SCHEDULERS
from mxcore.scheduling.verifier import verify_schedule
from tests.scheduling.tiny import brute_force, placed, random_case

FANOUT = b"""OPENQASM 3.0;
include "stdgates.inc";
qubit[9] q;
bit m;
m = measure q[0];
if (m) { x q[1:8]; }
"""
# A write, a slow read and a quick one, then the next write and a read of that.
REWRITTEN = placed(
    "grid:1x6",
    [
        ("measure", (0,), (0,)),
        ("cz", (1, 2), (0,)),
        ("h", (3,), (0,)),
        ("measure", (4,), (0,)),
        ("h", (5,), (0,)),
    ],
    clbits=1,
)
UNSHARED, SLOW_READOUT = mxcore.make_grouping(REWRITTEN.device, k=1), mxcore.Timing(measure_ns=50)
STARTS_PS = [0, 50_000, 50_000, 250_000, 300_000]


def test_one_measurement_corrects_eight_qubits_at_once_unless_they_share_a_line():
    circuit = mxcore.compile_circuit(Upload("fanout.qasm", FANOUT), "grid:3x3")
    for scheduler in SCHEDULERS:
        result = mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=9), scheduler=scheduler)
        assert (result.translated_ns, result.routed_ns, result.lower_bound_ns) == (20, 20, 8 * 20 + 7 * 2)
        assert result.ratio == 8.7
    assert (
        mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=1)).to_qiskit().op_start_times
        == [0] * 10
    )


@pytest.mark.parametrize("scheduler", SCHEDULERS)
def test_the_next_write_waits_for_the_slowest_read(scheduler):
    result = mxcore.serialize(REWRITTEN, UNSHARED, SLOW_READOUT, scheduler)
    assert result.start_ps.tolist() == STARTS_PS
    assert result.routed_ns == result.serialized_ns == 320
    assert waiting_on_path(result).path.tolist() == [0, 1, 3, 4]


@pytest.mark.parametrize("early", [1, 2, 3, 4])
def test_the_verifier_refuses_a_read_or_a_write_one_picosecond_early(early):
    assert verify_schedule(REWRITTEN, UNSHARED, SLOW_READOUT, STARTS_PS) == 320_000
    starts = [start - (index == early) for index, start in enumerate(STARTS_PS)]
    with pytest.raises(IllegalSchedule, match=f"Operation {early} .* bit 0 is busy"):
        verify_schedule(REWRITTEN, UNSHARED, SLOW_READOUT, starts)


@pytest.mark.parametrize("scheduler", ["static", "dynamic", "best"])
def test_a_pool_serves_the_reads_side_by_side(scheduler):
    result = mxcore.schedule_pool(Upload("fanout.qasm", FANOUT), 4, scheduler)
    result.verify()
    assert (result.baseline_depth, result.depth) == (1, 2)


def test_the_bound_and_the_solver_meet_brute_force():
    for seed in range(150):
        case = random_case(seed, feed_forward=True)
        shortest_ns = brute_force(case).length_ps / 1000
        exact = mxcore.serialize(*case, "exact", effort=0.01)
        exact.verify()
        assert mxcore.serialize(*case).lower_bound_ns <= shortest_ns, seed
        assert exact.lower_bound_ns == exact.serialized_ns == shortest_ns, seed


@settings(max_examples=40)
@given(st.integers(0, 2**32 - 1), st.sampled_from(["fast", "best", *PAPER_VARIANTS]))
def test_paths_exports_and_pools_keep_the_rule(seed, scheduler):
    case = random_case(seed, operations=30, options=False, feed_forward=True)
    result = mxcore.serialize(*case, scheduler, effort=0.01)
    result.verify()
    start, end, path = result.start_ps, result.start_ps + result.duration_ps, waiting_on_path(result).path
    assert (start[path[0]], end[path[-1]] / 1000) == (0, result.serialized_ns)
    assert {start[later] - end[earlier] for earlier, later in pairwise(path)} <= {
        0,
        result.timing.tsw_ns * 1000,
    }

    def exported(steps):
        starts = {step.what: step.start for step in steps(result, Clock(1, "ns"))}
        return [starts[index] for index in range(len(start))]

    assert exported(steps_with_delays) == start.tolist()
    if scheduler in PAPER_VARIANTS:
        assert verify_schedule(*case, exported(steps_with_switches)) == end.max()
    elif scheduler == "fast":
        mxcore.compare_pool(*case).verify()
        mxcore.schedule_pool(case.circuit, 2).verify()
