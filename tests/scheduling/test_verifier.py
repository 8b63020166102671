"""The verifier must refuse a schedule for breaking any one rule."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mxcore import Timing, serialize
from mxcore.hardware.grouping import drawn_grouping, with_coupler_groups
from mxcore.scheduling.verifier import IllegalSchedule, verify_schedule
from tests.scheduling.tiny import placed, random_case

PAIRS = [("cz", (0, 1)), ("cz", (2, 3))]


@pytest.mark.parametrize(
    ("gates", "timing", "earliest_ps", "complaint"),
    [
        ([("h", (0,)), ("h", (0,))], Timing(), 20_000, "qubit 0 is busy"),
        ([("h", (0,)), ("barrier", (1, 0))], Timing(), 20_000, "qubit 0 is busy"),
        ([("measure", (0,), (0,)), ("h", (3,), (0,))], Timing(measure_ns=9), 9000, "bit 0 is busy"),
        ([("h", (0,)), ("h", (2,))], Timing(), 22_000, "line 0"),
        ([("h", (0,)), ("h", (2,))], Timing(tsw_ns=0), 20_000, "line 0"),
        ([("h", (0,)), ("h", (2,))], Timing(t1q_ns=0), 2000, "line 0"),
        ([("rz", (0,)), ("rz", (2,))], Timing(driven_rz=True), 22_000, "line 0"),
        (PAIRS, Timing(cross_resonance=True), 202_000, "line 0"),
        (PAIRS, Timing(coupler_tsw_ns=5), 205_000, "line 3"),
    ],
)
def test_one_picosecond_too_early_is_refused(gates, timing, earliest_ps, complaint):
    circuit = placed("grid:1x4", gates, clbits=1)
    grouping = with_coupler_groups(
        drawn_grouping(circuit.device, [[0, 2]]), circuit.device, [[(0, 1), (2, 3)]]
    )
    assert verify_schedule(circuit, grouping, timing, [0, earliest_ps]) >= earliest_ps
    with pytest.raises(IllegalSchedule, match=complaint):
        verify_schedule(circuit, grouping, timing, [0, earliest_ps - 1])


@given(st.builds(random_case, st.integers(0, 10**9), st.just(30)), st.data())
def test_no_operation_of_a_compact_schedule_can_start_sooner(case, data):
    start = serialize(*case).start_ps.tolist()
    start[data.draw(st.integers(0, len(start) - 1))] -= 1
    with pytest.raises(IllegalSchedule):
        verify_schedule(*case, start)


def test_a_missing_start_or_a_wrong_length_is_refused():
    case = random_case(0)
    result = serialize(*case)
    with pytest.raises(IllegalSchedule, match="starts for"):
        verify_schedule(*case, result.start_ps[1:].tolist())
    result.serialized_ns += 1
    with pytest.raises(IllegalSchedule, match="lasts"):
        result.verify()
