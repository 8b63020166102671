import json
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import mxcore
from mxcore.circuits.table import Kind
from mxcore.cli.main import cli
from mxcore.hardware.couplers import free_stars, merged_stars, three_qubit_share
from mxcore.hardware.grouping import with_coupler_groups
from mxcore.wiring.coupler_cost import coupler_cost, merging_costs
from tests.design.cases import FAST_GATES, placed, random_placed
from tests.helpers import ROUTED, command_json, reference_circuit


def chip_of(qubits, couplers):
    return mxcore.Device("own", qubits, tuple(couplers), tuple((qubit, 0) for qubit in range(qubits)))


WHEEL = chip_of(6, [*((5, rim) for rim in range(5)), *((rim, (rim + 1) % 5) for rim in range(5))])


@pytest.mark.parametrize(
    ("chip", "couplers", "lines"),
    [("grid:5x5", 40, 12), ("grid:11x11", 220, 60), ("eagle", 144, 54), ("grid:1x1", 0, 0)],
)
def test_the_command_counts_the_fewest_stars(chip, couplers, lines):
    answer = json.loads(CliRunner().invoke(cli, ["couplers", "--device", chip, "--json"]).stdout)
    assert (answer["couplers"], answer["lines"], sum(map(len, answer["groups"]))) == (
        couplers,
        lines,
        couplers,
    )


@settings(max_examples=60)
@given(st.sets(st.sampled_from(list(combinations(range(8), 2)))), st.booleans())
def test_stars_are_the_fewest_on_any_chip(pairs, bipartite):
    couplers = sorted((a, b) for a, b in pairs if (a + b) % 2 or not bipartite)
    chip = chip_of(8, [(b, a) for a, b in couplers])
    stars = free_stars(chip)
    covers = (set(centres) for size in range(8) for centres in combinations(range(8), size))
    assert len(stars.groups) == len(
        next(cover for cover in covers if all(cover & set(pair) for pair in couplers))
    )
    assert stars.fewest
    assert sorted(pair for group in stars.groups for pair in group) == couplers
    assert all(
        centre in pair for centre, group in zip(stars.centres, stars.groups, strict=True) for pair in group
    )
    line = {pair: index for index, group in enumerate(stars.groups) for pair in group}
    possible = [line[a] != line[b] for a, b in combinations(couplers, 2) if set(a) & set(b)]
    assert three_qubit_share(chip, stars.groups) == (
        pytest.approx(sum(possible) / len(possible)) if possible else None
    )


@pytest.mark.parametrize("scheduler", ["fast", "best", "paper"])
@pytest.mark.parametrize("k", [1, 5])
@pytest.mark.parametrize("chip", ["grid:5x5", "grid:11x11", "eagle", WHEEL], ids=str)
def test_free_stars_add_no_time(chip, k, scheduler):
    circuit = random_placed(chip, 600, 0)
    plain = mxcore.make_grouping(chip, k)
    starred = with_coupler_groups(plain, circuit.device, free_stars(circuit.device).groups)
    before, after = (
        mxcore.serialize(circuit, each, FAST_GATES, scheduler, effort=0.1) for each in (plain, starred)
    )
    after.verify()
    assert after.serialized_ns == before.serialized_ns
    assert (after.line >= starred.lines).any()


def test_larger_groups_and_slow_switches_cost_time():
    at_once = placed("grid:1x5", [("cz", [0, 1]), ("cz", [3, 4])])
    in_turn = placed("grid:1x5", [("cz", [0, 1]), ("cz", [1, 2])])
    stars, joined = (merged_stars(at_once.device, size) for size in (1, 2))
    slow = mxcore.Timing(coupler_tsw_ns=7)
    assert coupler_cost(at_once, stars, slow) == (2, pytest.approx(1 / 3), 0, 1)
    assert coupler_cost(at_once, joined, slow) == (1, 0, 207, 407 / 200)
    assert coupler_cost(in_turn, stars, slow).overhead_ns == 7
    assert coupler_cost(in_turn, stars, replace(slow, coupler_tsw_ns=0)).overhead_ns == 0


def test_merging_runs_from_one_line_to_the_free_stars():
    circuit = reference_circuit("qft_5x5.qasm")
    costs = merging_costs(circuit, mxcore.Timing())
    assert [cost.lines for cost in costs] == [1, 2, 3, 4, 6, 12]
    assert costs[0].ratio > costs[-2].ratio > costs[-1].ratio == 1


def test_the_command_times_a_circuit_on_larger_groups():
    answer = command_json(
        "couplers", "--stars-per-line", 12, "--circuit", ROUTED / "qft_5x5.qasm", "--routed"
    )
    two_qubit_gates = reference_circuit("qft_5x5.qasm").table.count(Kind.TWO_QUBIT)
    assert (answer["lines"], answer["three_qubit_share"]) == (1, 0)
    assert 81_720 + answer["overhead_ns"] >= 200 * two_qubit_gates > 81_720


@pytest.mark.parametrize(("chip", "fixed"), [("eagle", True), ("heron", False)])
def test_the_command_says_when_the_couplers_need_no_lines(chip, fixed, capsys):
    cli(["couplers", "--device", chip], standalone_mode=False)
    printed = capsys.readouterr()
    assert ("couplers are fixed" in printed.out + printed.err) == fixed
