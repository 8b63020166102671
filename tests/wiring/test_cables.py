"""Lines on cables: no clash, none too full, and as few as brute force finds."""

from dataclasses import replace
from functools import cache
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import mxcore
from mxcore import Setup
from mxcore.wiring.cables import lay_cables
from mxcore.wiring.connections import wiring_table
from mxcore.wiring.packing import pack_lines
from tests.helpers import ROOT
from tests.wiring.cases import billed, circuit_of, grid


def apart(one, other, guard):
    return max(one[0] - other[1], other[0] - one[1]) >= guard - 1e-9


def fewest_cables(bands, guard, tones):
    @cache
    def fewest(left):
        if not left:
            return 0
        first = min(left)
        cables = ({first, *rest} for size in range(tones) for rest in combinations(left - {first}, size))
        legal = (c for c in cables if all(apart(bands[a], bands[b], guard) for a, b in combinations(c, 2)))
        return 1 + min(fewest(left - cable) for cable in legal)

    return fewest(frozenset(range(len(bands))))


def check_legal(bands, cable_of, guard, tones):
    assert np.bincount(cable_of).min() >= 1 and np.bincount(cable_of).max() <= tones
    for a, b in combinations(range(len(bands)), 2):
        assert cable_of[a] != cable_of[b] or apart(bands[a], bands[b], guard)


@settings(max_examples=150)
@given(
    st.lists(st.tuples(st.integers(0, 20), st.sampled_from([0, 0, 1, 2, 8, 20])), min_size=1, max_size=9),
    st.integers(0, 2),
    st.integers(1, 4),
)
@example([(0, 0), (2, 0), (4, 8), (6, 0), (8, 0), (10, 0)], 1, 3)  # the greedy pass needs one more
@example([(0, 20), (2, 0), (4, 0), (6, 0)], 1, 2)  # above both lower bounds
def test_as_few_cables_as_brute_force(starts_and_widths, guard, tones):
    bands = [(start, start + width) for start, width in starts_and_widths]
    clashes = np.array([[not apart(one, other, guard) for one in bands] for other in bands])
    packing = pack_lines(clashes, np.lexsort(np.transpose(bands)[::-1]), tones)
    check_legal(bands, packing.cable_of, guard, tones)
    assert packing.fewest and max(packing.cable_of) + 1 == fewest_cables(bands, guard, tones)
    assert not any(apart(bands[a], bands[b], guard) for a, b in combinations(packing.clique, 2))


def test_a_gap_of_exactly_the_guard_is_no_clash():
    chip = replace(grid(1, 3, [4.7, 4.8, 4.9]), anharmonicity_mhz=(-410.0,) * 3)
    alone = mxcore.make_grouping(chip, 1)
    assert lay_cables(chip, alone, Setup(tones=3)).cables == 1
    tight = lay_cables(chip, alone, Setup(tones=3, guard_mhz=201))
    assert (tight.cables, tight.clash) == (3, ((0, 1, 2), pytest.approx(4.8), False))


def test_a_tone_keeps_a_guard_from_the_second_transition_too():
    def cabling(ghz):
        return lay_cables(grid(1, 2, [5.0, ghz]), mxcore.make_grouping("grid:1x2", 1), Setup(tones=2))

    assert [cabling(ghz).cables for ghz in (4.69, 4.7, 4.79, 4.88, 4.9, 5.1, 5.21)] == [1, 2, 2, 2, 1, 1, 2]
    assert cabling(4.79).clash == ((0, 1), pytest.approx(4.79), True)


def test_a_plan_keeps_clear_of_both_transitions():
    chip, timing = mxcore.load_device("grid:5x5"), mxcore.Timing(t1q_ns=25)
    bill = billed(chip, [], mxcore.make_grouping(chip, 5).groups, timing, plan_from_ghz=4.5, plan_to_ghz=5.5)
    assert bill.worst_leakage.error < 1e-5
    figures = {"tones": 3, "rejection_db": 20, "guard_mhz": 50, "plan_from_ghz": 4}
    narrow, wide = (billed(grid(3, 4), [], [], plan_to_ghz=highest, **figures) for highest in (6, 8))
    assert narrow.cabling.cables == 4 and narrow.worst_leakage.within_budget
    assert wide.worst_leakage.error < narrow.worst_leakage.error


def test_grouping_by_frequency_saves_cables_on_eagle():
    chip, setup = mxcore.load_device("eagle"), Setup(tones=4)
    plain, sorted_ = (
        lay_cables(chip, mxcore.make_grouping(chip, 4, way), setup) for way in ("trivial", "frequency")
    )
    assert sorted_.cables < plain.cables
    assert (sorted_.bands_ghz[0, 1:] >= sorted_.bands_ghz[1, :-1]).all()
    for cabling in (plain, sorted_):
        check_legal(cabling.bands_ghz.T, cabling.cable_of, 0.1, 4)
    with pytest.raises(mxcore.InputError, match="states none"):
        mxcore.make_grouping("grid:2x2", 2, "frequency")


@settings(max_examples=40)
@given(
    st.sampled_from(["grid:1x1", "grid:4x5", "heavyhex:3"]),
    st.integers(1, 20),
    st.integers(1, 6),
    st.integers(0, 9),
)
def test_a_plan_spreads_line_mates_and_parts_coupled_qubits(name, k, tones, seed):
    chip = mxcore.load_device(name)
    grouping = mxcore.make_grouping(chip, k, "random", seed=seed)
    cabling = lay_cables(chip, grouping, Setup(tones=tones, plan_from_ghz=4, plan_to_ghz=6))
    ghz = cabling.frequencies_ghz
    assert cabling.cables == -(-grouping.lines // tones)
    assert ghz.min() >= 4 and ghz.max() <= 6 + 1e-9
    check_legal(cabling.bands_ghz.T, cabling.cable_of, 0.1, tones)
    for group in grouping.groups:
        assert len(set(ghz[group])) == len(group)
    cable = cabling.cable_of[grouping.line_of]
    for a, b in permutations(chip.qubits, 2):
        if cable[a] == cable[b] and grouping.line_of[a] != grouping.line_of[b]:
            assert abs(ghz[a] - cabling.second_ghz[b]) >= 0.1 - 1e-6
    assert all(abs(ghz[a] - ghz[b]) > 1e-4 for a, b in chip.couplers)


def test_a_chip_with_gaps_has_its_cables_in_the_wiring_table():
    chip = mxcore.load_device(ROOT / "tests/data/formats/gaps/chip.json")
    gates = [(chip.one_qubit_gates[0], [qubit], [], [1.0]) for qubit in chip.qubits]
    result = mxcore.serialize(circuit_of(chip, gates), mxcore.make_grouping(chip, 2))
    bill = mxcore.hardware_bill(result, Setup(tones=2, plan_from_ghz=4, plan_to_ghz=5))
    drive = wiring_table(result, bill).query("kind == 'drive'")
    assert drive["cable"].tolist() == [place // 4 for place in range(chip.num_qubits)]
    assert drive["frequency_ghz"].between(4, 5).all()
    assert np.flatnonzero(bill.leakage.by_qubit).tolist() == list(chip.qubits)
