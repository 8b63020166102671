import json
import random
import threading
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore import Setup
from mxcore.circuits.table import Kind
from mxcore.cli.main import cli
from mxcore.design.grouping_search import GroupingSearch
from mxcore.design.mix import standard_mix
from mxcore.design.requirements import Requirements
from mxcore.design.scoring import GroupingScorer
from mxcore.design.search import DesignSearch
from mxcore.design.workload import Routings, Workload
from mxcore.plots.design.limits import limits_chart
from mxcore.wiring.comparing import side_by_side
from mxcore.wiring.priced import PricedDesign
from tests.design.cases import FAST_GATES, PERFECT, partitions, placed, random_placed, tuned

# Every qubit pulses at once, so that k of them on a line take 25 k + 10 (k − 1) ns against 25.
AT_ONCE = placed("grid:2x3", [("x", [qubit]) for qubit in range(6)])


def advise(circuits, budget, setup, **options):
    defaults = {"timing": FAST_GATES, "scheduler": "fast", "effort": 0.05}
    return mxcore.find_design(circuits[0].device, circuits, budget, setup=setup, **defaults | options)


def oracle(circuits, budget, setup, k=8, scheduler="fast"):
    """The fewest cables of all partitions and numbers of tones, by the public calls alone."""
    device, fewest = circuits[0].device, None
    for groups in sorted(partitions(device.num_qubits, device.num_qubits, k), key=len):
        if fewest and -(-len(groups) // setup.tones) >= fewest:
            break
        grouping = mxcore.make_grouping(device, groups=groups)
        results = [mxcore.serialize(circuit, grouping, FAST_GATES, scheduler) for circuit in circuits]
        for tones in range(1, setup.tones + 1) if max(r.wiring_ratio for r in results) <= budget else ():
            bills = [mxcore.hardware_bill(result, replace(setup, tones=tones)) for result in results]
            if all(bill.to_dict()["worst_leakage"] <= setup.max_leakage and bill.heat.fits for bill in bills):
                fewest = min(fewest or device.num_qubits, bills[0].cabling.cables)
    return fewest


def check_figures(advice, circuits, scheduler="fast"):
    """What is reported is what `serialize` and `hardware_bill` give for that wiring."""
    answer = json.loads(json.dumps(advice.to_dict(), allow_nan=False))
    grouping = mxcore.make_grouping(circuits[0].device, groups=answer["groups"])
    results = [mxcore.serialize(circuit, grouping, FAST_GATES, scheduler) for circuit in circuits]
    bills = [mxcore.hardware_bill(result, replace(advice.setup, tones=answer["tones"])) for result in results]
    assert answer["wiring_ratio"] == max(result.wiring_ratio for result in results) <= advice.budget
    assert answer["leakage_per_pulse"] == max(bill.leakage.per_pulse for bill in bills)
    assert answer["worst_leakage"] == bills[0].worst_leakage.error <= advice.setup.max_leakage
    assert (answer["cables"], answer["fits"]) == (bills[0].cabling.cables, all(b.heat.fits for b in bills))


def lifted(advice, circuits, **options):
    lift = advice.lift
    return advise(circuits, lift.budget or advice.budget, advice.setup.but(**lift.figures), **options)


def test_time_binds():
    advice = advise([AT_ONCE], 2.5, Setup(**PERFECT))  # two on a line take 2.4 times as long, and three 3.8
    assert (advice.choice.cables, advice.choice.wiring_ratio, advice.limited_by) == (3, 2.4, "time")
    assert advice.sentence.endswith(
        "Run time rules out fewer: with a budget of 280 % more time, 2 cables would do."
    )
    assert lifted(advice, [AT_ONCE]).choice.cables == 2


def test_leakage_binds():
    # At 40 dB a π/2 pulse leaks 4.11e-5 onto each line-mate, so a line has room for three qubits.
    advice = advise([AT_ONCE], 9, Setup(isolation_db=40))
    assert (advice.choice.cables, advice.limited_by) == (2, "leakage")
    assert advice.to_dict()["worst_leakage"] == pytest.approx(2 * 4.11e-5, rel=1e-3)
    assert advice.sentence.endswith("with switches that isolate by 44 dB, 1 cable would do.")
    cables = [advise([AT_ONCE], 9, Setup(isolation_db=db)).choice.cables for db in (36, 37, 43, 44)]
    assert cables == [6, 3, 2, 1]


def test_heat_binds():
    # The mixing chamber takes 19 µW. Four ports of 4.5 µW fit, and so one switch that saves three cables.
    advice = advise([AT_ONCE], 9, Setup(port_power_w=4.5e-6, drive_only=True, **PERFECT))
    assert (advice.choice.cables, advice.choice.grouping.k, advice.limited_by) == (3, 4, "heat")
    # One line has a tree of two parts and seven ports.
    assert advice.sentence.endswith("with switches that draw 2.7 µW a port, 1 cable would do.")
    assert lifted(advice, [AT_ONCE]).choice.cables == 1


def test_frequencies_bind():
    # Three qubits lie within a guard of each other, at 40 MHz from one to the next.
    circuits = [tuned(AT_ONCE, (5.0, 5.04, 5.08, 5.5, 6.0, 6.5))]
    advice = advise(circuits, 1, Setup(tones=3, **PERFECT))
    assert (advice.choice.cables, advice.choice.lines, advice.limited_by) == (3, 6, "frequencies")
    assert advice.sentence.endswith("with a guard of 80 MHz, 2 cables would do.")
    assert lifted(advice, circuits).choice.cables == 2
    assert "Frequencies clash" in limits_chart(advice).page_json


def test_the_parts_on_sale_bind():
    advice = advise([AT_ONCE], 9, Setup(**PERFECT), k=3)
    assert (advice.choice.cables, advice.limited_by) == (2, None)
    assert "larger" in advice.sentence


def test_two_limits_that_bind_together_are_both_named():
    advice = advise([AT_ONCE], 1.5, Setup())
    assert (advice.choice.cables, advice.shares, set(advice.lift.limits)) == (6, False, {"time", "leakage"})
    assert advice.sentence.startswith("Do not share")
    assert lifted(advice, [AT_ONCE]).choice.cables == advice.lift.cables == 3


def test_fewer_tones_than_are_on_sale_may_be_the_answer():
    # A π/2 pulse leaks 2.4e-7 onto a line that is one guard away, and 1.9e-7 into level 2 of another.
    setup = Setup(tones=6, max_leakage=5e-7)
    advice = advise([AT_ONCE], 1, setup)
    assert (advice.choice.tones, advice.choice.cables) == (2, 3)
    assert advice.choice.cables == oracle([AT_ONCE], 1, setup)
    groupings = advice.choice.grouping, replace(advice.choice.grouping, tones=None)
    rows = side_by_side(
        [PricedDesign((mxcore.serialize(AT_ONCE, each, FAST_GATES),), setup) for each in groupings]
    )
    assert rows["Limits"] == ["Within limits", "Leaks too much"]


def test_sharing_may_be_what_makes_a_chip_fit():
    # Each cable puts 45 mW on the 50 K stage.
    setup = Setup(cooling_w=(0.14, 1, 1, 1, 1), drive_only=True, **PERFECT)
    assert advise([AT_ONCE], 2.5, setup).choice.cables == 3
    advice = advise([AT_ONCE], 2, setup)
    assert (advice.fits, advice.choice.cables, advice.limited_by) == (False, 6, "heat")
    assert advice.sentence.startswith("Not even the unshared chip fits")
    assert lifted(advice, [AT_ONCE]).choice.cables == advice.lift.cables == 3


def test_where_nothing_fits_it_names_the_cooling_that_would():
    advice = advise([AT_ONCE], 1, Setup(other_w=(0, 0, 0, 0, 25e-6), **PERFECT))
    assert advice.to_dict()["fits"] is False
    assert "a cooling power of 27 µW at the mixing chamber, 6 cables" in advice.sentence
    assert lifted(advice, [AT_ONCE]).fits


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_it_matches_trying_every_wiring(seed):
    pick = random.Random(seed).choice
    chip, k, scheduler = pick([("grid:1x5", 8, "best"), ("grid:2x3", 8, "fast"), ("grid:2x3", 3, "fast")])
    circuits = [random_placed(chip, 20, seed + each) for each in range(pick([1, 2]))]
    if pick([True, False]):
        frequencies = [pick(range(480, 540, 3)) / 100 for _ in range(circuits[0].device.num_qubits)]
        circuits = [tuned(circuit, frequencies) for circuit in circuits]
    setup = Setup(
        tones=pick([1, 2, 3]),
        isolation_db=pick([22, 28, 33, 50]),
        rejection_db=pick([0, 30]),
        port_power_w=pick([2e-7, 3.5e-6]),
        move_energy_pj=pick([0, 0.3]),
    )
    budget = pick([1, 1.05, 1.2, 1.6])
    advice = advise(circuits, budget, setup, k=k, scheduler=scheduler, effort=0)
    assert (advice.choice.cables, advice.exact) == (oracle(circuits, budget, setup, k, scheduler), True)
    check_figures(advice, circuits, scheduler)
    if advice.lift and not advice.lift.needs_other_frequencies:
        after = lifted(advice, circuits, k=k, scheduler=scheduler, effort=0)
        assert after.choice.cables <= advice.lift.cables < advice.choice.cables


def test_it_matches_trying_every_wiring_of_eight_qubits():
    circuits, setup = [random_placed("grid:2x4", 40, 3)], Setup(tones=2, isolation_db=37)
    advice = advise(circuits, 1.1, setup, effort=0)
    assert 1 < advice.choice.cables == oracle(circuits, 1.1, setup) < 8


def test_on_a_larger_chip_it_keeps_every_limit_and_idle_qubits_leak_too():
    gates = [("x", [qubit]) for qubit in (0, 5, 10, 15)]
    circuits = [placed("grid:4x4", gates), random_placed("grid:4x4", 150, 1)]
    # Four busy qubits need four lines, and the twelve that are never used can join them if the switch allows.
    assert [advise(circuits[:1], 1, Setup(isolation_db=db)).choice.cables for db in (30, 41)] == [16, 4]
    advice = advise(circuits, 2.5, Setup(tones=2, isolation_db=38), k=3, max_distance=2)
    check_figures(advice, circuits)
    distances = circuits[0].device.distances
    assert all(len(g) <= 3 and distances[g][:, g].max() <= 2 for g in advice.choice.grouping.groups)
    assert (advice.shares, advice.exact) == (True, False)
    assert limits_chart(advice).data["cables"].tolist() == [point.cables for point in advice.points]


def test_a_stopped_search_still_keeps_every_limit():
    circuits, stop = [random_placed("grid:4x4", 150, 1)], threading.Event()
    advice = advise(circuits, 1.1, Setup(isolation_db=40), progress=lambda _: stop.set(), stop=stop)
    check_figures(advice, circuits)
    assert "stopped" in advice.notes[-1]


@cache
def ratio_when_compiled_for(chip, groups, source="mqt:qaoa"):
    grouping = mxcore.make_grouping(chip, groups=groups)
    options = {"compiler": "mxcore", "grouping": grouping, "timing": FAST_GATES, "effort": 0.02}
    return mxcore.serialize(
        mxcore.compile_circuit(source, chip, **options), grouping, FAST_GATES
    ).wiring_ratio


def frozen(groups):
    return tuple(map(tuple, groups))


def test_with_our_compiler_each_wiring_is_judged_by_a_routing_of_its_own():
    options = {"compiler": "mxcore", "timing": FAST_GATES, "scheduler": "fast", "effort": 0.02}
    ratios = {
        frozen(groups): ratio_when_compiled_for("grid:2x2", frozen(groups)) for groups in partitions(4, 4, 4)
    }
    for budget in (1.0, 1.1, 1.3):
        choice = mxcore.find_design("grid:2x2", ["mqt:qaoa"], budget, **options).choice
        assert choice.lines == min(len(groups) for groups, ratio in ratios.items() if ratio <= budget)
        assert choice.wiring_ratio == ratios[frozen(choice.grouping.groups)]
    found = mxcore.optimize_grouping("grid:2x2", ["mqt:qaoa"], 2, held_out=0, **options)
    ours, *rivals = found.comparison
    assert ours.searched_ratio == pytest.approx(ratios[frozen(sorted(found.grouping.groups))])
    assert all(ours.searched_ratio <= rival.searched_ratio for rival in rivals)


def test_no_grouping_gains_by_missing_a_short_unshared_run():
    slow = placed("grid:1x2", [("x", [0]), ("x", [0]), ("x", [0])])
    dense = placed("grid:1x2", [("x", [0]), ("x", [0]), ("x", [1]), ("x", [1])])
    apart, together = (mxcore.make_grouping("grid:1x2", k) for k in (1, 2))

    def recompile(grouping, stop):
        return replace(slow, alternatives=(dense,)) if grouping == apart else slow

    routings = Routings((slow,), (1,), {slow: recompile})
    search = GroupingSearch(GroupingScorer(routings, FAST_GATES, "fast"), 0, None)
    # On one line it takes 75 ns, and only the other compilation knows that 50 ns is possible.
    assert search.ratios([together, apart], routings, "fast") == [[1.5], [1]]


def test_the_search_goes_on_above_a_leader_that_fails_once_it_is_compiled_for():
    light, heavy = (placed("grid:4x4", [("x", [qubit]) for qubit in range(busy)]) for busy in (1, 16))

    def recompile(grouping, stop):
        return heavy if grouping.lines < 10 else light

    workload = Workload(Routings((light,), (1,), {light: recompile}), None)
    search = DesignSearch(workload, Requirements(1, timing=FAST_GATES, scheduler="fast", effort=0), None)
    assert search.first_answer(lambda _: None).choice.cables == 1
    assert search.refine(lambda _: None).choice.cables == 10


def test_the_mix_has_a_surface_code_only_where_it_needs_no_swap():
    mixes = {
        chip: standard_mix(mxcore.load_device(chip)) for chip in ("grid:1x2", "grid:4x9", "heron", "willow")
    }
    assert mixes["grid:1x2"] == ["mqt:ghz:2", "mqt:qft:2", "mqt:qaoa:2"]
    assert mixes["heron"] == ["mqt:ghz:156", "mqt:graphstate:156", "mqt:qft:32", "mqt:qaoa:32"]
    assert (len(mixes["grid:4x9"]), mixes["willow"][-1].name) == (4, "Surface code, distance 7")
    code = mxcore.compile_circuit(standard_mix(mxcore.load_device("grid:5x5"))[-1], "grid:5x5")
    # Three rounds of four checks on four qubits and four on two.
    assert (code.table.count(Kind.TWO_QUBIT), code.notes) == (3 * 24, ())


def test_the_command_answers_with_hardware_flags_and_reports_the_same(tmp_path, capsys):
    def printed(*more):
        flags = "--device grid:1x3 --budget 10% --effort 0.01 --compiler mxcore --tones 2 --scheduler fast"
        cli(["design", *flags.split(), *more], standalone_mode=False)
        return capsys.readouterr().out

    answer = json.loads(printed("--json", "--report", str(tmp_path / "r.html")))
    assert {"cables", "leakage_per_pulse", "fits", "limited_by", "unshared_ns"} <= answer.keys()
    assert answer["ratio"] <= answer["wiring_ratio"] <= 1.1
    assert len(answer["circuits"]) == 4
    assert answer["sentence"] in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert answer["sentence"] in printed()


def test_without_a_setup_a_note_says_what_is_left_out():
    answer = mxcore.find_design("grid:2x3", [AT_ONCE], 2.5, timing=FAST_GATES, scheduler="fast").to_dict()
    assert (answer["lines"], answer["wiring_ratio"], answer["unshared_ns"]) == (3, 2.4, 25)
    assert "cables" not in answer
    assert any("leaves out leakage" in note for note in answer["notes"])


@pytest.mark.parametrize(("options", "cause"), [({"compiler": "tket"}, "compiler"), ({"setup": 4}, "Setup")])
def test_bad_options_are_refused(options, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.find_design("grid:2x3", [AT_ONCE], 2, **options)
