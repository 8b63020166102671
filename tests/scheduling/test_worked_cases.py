"""Small circuits whose schedules were worked out from the rules, one hardware option at a time."""

from dataclasses import replace

import pytest

from mxcore import InputError, Timing, load_device, serialize
from mxcore.hardware.grouping import drawn_grouping, with_coupler_groups
from mxcore.scheduling.explain import waiting_on_path
from tests.scheduling.tiny import placed

ours = pytest.mark.parametrize("scheduler", ["fast", "best", "exact"])
TWO_PAIRS = [("cz", (0, 1)), ("cz", (2, 3))]


def run(device, operations, groups, scheduler="fast", couplers=(), **times):
    circuit = placed(device, operations, clbits=1)
    grouping = with_coupler_groups(drawn_grouping(circuit.device, groups), circuit.device, couplers)
    result = serialize(circuit, grouping, Timing(**times), scheduler)
    result.verify()
    return result


@pytest.mark.parametrize(("scheduler", "ns"), [("paper", 640), ("fast", 420), ("best", 420), ("exact", 420)])
def test_the_papers_switch_waits_for_gates_that_never_use_the_line(scheduler, ns):
    gates = [("rx", (0,)), ("cz", (0, 5)), ("cz", (0, 5)), ("cz", (2, 1)), ("rx", (1,)), ("cz", (1, 6))]
    result = run("grid:5x5", gates, [[0, 1]], scheduler)
    assert (result.routed_ns, result.serialized_ns, result.lower_bound_ns) == (420, ns, 420)


@pytest.mark.parametrize(("variant", "ns"), [("paper", 240), ("paper-no-hiding", 242)])
def test_a_two_qubit_gate_hides_the_switch(variant, ns):
    assert run("grid:1x2", [("h", (0,)), ("cz", (0, 1)), ("h", (1,))], [[0, 1]], variant).serialized_ns == ns


@ours
def test_a_switch_starts_on_its_first_qubit_and_moves_only_between_qubits(scheduler):
    result = run("grid:1x2", [("h", (0,)), ("h", (1,)), ("h", (0,))], [[0, 1]], scheduler, tsw_ns=0.5)
    assert result.serialized_ns == 60.5


@pytest.mark.parametrize("scheduler", ["fast", "best", "exact", "paper"])
def test_rz_is_free_unless_it_is_driven(scheduler):
    gates = [("rz", (0,)), ("rz", (1,))]
    assert run("grid:1x2", gates, [[0, 1]], scheduler).serialized_ns == 0
    assert run("grid:1x2", gates, [[0, 1]], scheduler, driven_rz=True).serialized_ns == 42


@ours
def test_a_cross_resonance_gate_holds_the_line_of_its_first_qubit(scheduler):
    assert run("grid:1x4", TWO_PAIRS, [[0, 2]], scheduler, cross_resonance=True).serialized_ns == 402
    assert run("grid:1x4", TWO_PAIRS, [[0, 3], [1, 2]], scheduler, cross_resonance=True).serialized_ns == 200


@ours
def test_coupler_lines_have_their_own_switch_time_and_numbers(scheduler):
    result = run("grid:1x4", TWO_PAIRS, [[0, 1]], scheduler, [[(1, 0), (2, 3)]], coupler_tsw_ns=7)
    assert (result.serialized_ns, result.lines, result.line.tolist()) == (407, 3, [3, 3])


def test_cross_resonance_leaves_coupler_lines_unused_and_says_so():
    result = run("grid:1x4", TWO_PAIRS, [], "fast", [[(0, 1), (2, 3)]], cross_resonance=True)
    assert (result.serialized_ns, result.line.tolist()) == (200, [0, 2])
    assert "coupler lines" in result.notes[0]


def test_paper_takes_only_coupler_lines_that_are_free():
    chain, star = [("cz", (0, 1)), ("cz", (1, 2))], [[(0, 1), (1, 2)]]
    assert run("grid:1x4", chain, [], "paper", star).serialized_ns == 400
    with pytest.raises(InputError, match="coupler lines"):
        run("grid:1x4", chain, [], "paper", star, coupler_tsw_ns=1)
    with pytest.raises(InputError, match="coupler lines"):
        run("grid:1x4", chain, [], "paper", [[(0, 1), (2, 3)]])
    with pytest.raises(InputError, match="cross-resonance"):
        run("grid:1x4", chain, [], "paper", cross_resonance=True)


def test_a_gates_own_time_holds_until_the_user_gives_one():
    own = (("h", (0,), 33.0), ("cz", (0, 1), 150.0), ("cz", (1, 2), 160.0), ("cz", (2, 1), 170.0))
    device = replace(load_device("grid:1x3"), gate_ns=own)
    gates = [("h", (0,)), ("h", (1,)), ("cz", (1, 0)), ("cz", (2, 1))]
    assert run(device, gates, []).to_frame()["duration_ns"].tolist() == [33, 20, 150, 170]
    assert run(device, gates, [], t2q_ns=90).to_frame()["duration_ns"].tolist() == [33, 20, 90, 90]


@pytest.mark.parametrize("scheduler", ["fast", "paper"])
def test_barriers_delays_and_classical_bits_order_operations(scheduler):
    gates = [("delay", (0,), (), (5000,)), ("barrier", (0, 1, 2)), ("measure", (2,), (0,)), ("h", (3,), (0,))]
    result = run("grid:1x4", gates, [[0, 1, 2, 3]], scheduler, measure_ns=100)
    assert result.start_ps.tolist() == [0, 5000, 5000, 105_000]


def test_the_critical_path_runs_through_the_line_and_names_who_waits():
    gates = [("h", (0,)), ("h", (1,)), ("h", (3,)), ("cz", (0, 1)), ("h", (2,))]
    result = run("grid:1x4", [*gates, ("delay", (2,), (), (500_000,))], [[3], [0, 1, 2]])
    assert waiting_on_path(result).path.tolist() == [4, 5]
    assert not waiting_on_path(result).by_line_ps.any()

    result = run("grid:1x4", [("h", (0,)), *gates[:4]], [[3], [0, 1, 2]])
    waiting = waiting_on_path(result)
    assert result.wait_ps.tolist() == [0, 0, 42_000, 0, 0]
    assert waiting.path.tolist() == [0, 1, 2, 4]
    assert (waiting.by_line_ps.tolist(), waiting.by_qubit_ps.tolist()) == ([0, 42_000], [0, 42_000, 0, 0])
