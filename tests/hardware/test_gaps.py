"""A chip whose numbers have gaps gives the same results as that chip counted from 0."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.hardware.couplers import free_stars, merged_stars
from mxcore.hardware.device_file import device_json
from mxcore.hardware.grouping_file import GROUPING_FORMATS, grouping_bytes, read_grouping
from mxcore.hardware.strategies import STRATEGIES
from mxcore.plots.chip import chip_chart
from mxcore.scheduling.explain import waiting_on_path
from mxcore.studies.theory import ToyModel
from mxcore.ui.links import read_link, read_scenario_file
from mxcore.ui.scenario import Drawing
from tests.helpers import ROOT, read_device

SAVED = ROOT / "tests/data/formats/gaps"  # chip.json, and what release 0.1 saved with it
COUPLERS = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 4), (4, 5), (5, 6), (6, 7), (7, 4), (0, 2)]
NUMBERS = [1, 2, 3, 7, 10, 11, 20, 33]


def chip(numbers):
    return read_device("chip.json", json.dumps([[numbers[a], numbers[b]] for a, b in COUPLERS]).encode())


def called(numbers, groups):
    return [[numbers[qubit] for qubit in group] for group in groups]


PLAIN, GAPPED = chip(range(8)), chip(NUMBERS)


@settings(max_examples=15)
@given(st.sets(st.integers(0, 200), min_size=8, max_size=8).map(sorted), st.integers(1, 8))
def test_groupings_and_files_keep_the_chips_own_numbers(numbers, k):
    device = chip(numbers)
    assert (device.num_qubits, list(device.qubits)) == (8, numbers)
    assert read_device("saved.json", device_json(device).encode()) == device
    for strategy in STRATEGIES:
        grouping = mxcore.make_grouping(device, k, strategy)
        assert grouping.groups == called(numbers, mxcore.make_grouping(PLAIN, k, strategy).groups)
        assert Drawing().with_lines(grouping).grouping(device) == grouping
    for ending in GROUPING_FORMATS:
        again = read_grouping("saved", grouping_bytes(grouping, ending), device)
        assert (again, again.notes) == (grouping, ())


@pytest.mark.parametrize("scheduler", ["paper", "fast", "best"])
def test_schedules_and_bills_are_the_same(scheduler):
    def figures(device):
        circuit = mxcore.compile_circuit("mqt:qft", device)
        result = mxcore.serialize(circuit, mxcore.make_grouping(device, 3), None, scheduler, effort=0.05)
        result.verify()
        summary, bill = result.to_dict(), mxcore.wiring_bill(result)
        waiting = waiting_on_path(result).by_qubit_ps[list(device.qubits)].tolist()
        numbers = {key: value for key, value in summary.items() if isinstance(value, int | float)}
        return numbers, bill.before, bill.after, waiting

    assert figures(GAPPED) == figures(PLAIN)


def test_pools_and_the_toy_model_are_the_same():
    def figures(device):
        circuit, grouping = mxcore.compile_circuit("mqt:qft", device), mxcore.make_grouping(device, 4)
        return (
            mxcore.compare_pool(circuit, grouping).pool_ns,
            mxcore.schedule_pool(circuit, 3, "static").depth,
            ToyModel(device, 0.5, 0.1, 2).ratios([3]).tolist(),
        )

    assert figures(GAPPED) == figures(PLAIN)
    assert ToyModel(GAPPED, 0.1, 0, 2).circuit().table.active_qubits.tolist() == NUMBERS


def test_searches_find_the_same():
    def found(device):
        circuit, start = mxcore.compile_circuit("mqt:qft", device), mxcore.make_grouping(device, 3)
        pinned = device.qubits[3:5]
        optimized = mxcore.optimize_grouping(
            device, circuit, 3, scheduler="fast", start=start, pinned=pinned, max_distance=3, effort=0.005
        )
        front = mxcore.find_design(device, circuit, 1.05, scheduler="fast", effort=0.01)
        return optimized.comparison, optimized.grouping.groups + front.choice.grouping.groups

    scores, groups = found(PLAIN)
    assert found(GAPPED) == (scores, called(NUMBERS, groups))
    with pytest.raises(mxcore.InputError, match="Qubit 4 is pinned, but is not on"):
        mxcore.optimize_grouping(GAPPED, "mqt:qft", 3, start=mxcore.make_grouping(GAPPED, 3), pinned=[4])


def test_coupler_lines_and_pictures_are_the_same():
    assert [list(free_stars(GAPPED).centres)] == called(NUMBERS, [free_stars(PLAIN).centres])
    for ours, plain in zip(merged_stars(GAPPED, 2), merged_stars(PLAIN, 2), strict=True):
        assert list(map(list, ours)) == called(NUMBERS, plain)
    ours, plain = (chip_chart(each, mxcore.make_grouping(each, 3)).data for each in (GAPPED, PLAIN))
    assert ours.equals(plain.assign(qubit=NUMBERS))


def test_a_skipped_number_is_no_qubit():
    placed = mxcore.compile_circuit(Upload("c", b"h $33; cz $20, $33;"), GAPPED, routed=True)
    assert placed.table.active_qubits.tolist() == [20, 33]
    with pytest.raises(mxcore.InputError, match="qubit 4, and the chip has qubits 1 to 3, 7, 10 to 11"):
        mxcore.compile_circuit(Upload("c", b"h $4;"), GAPPED, routed=True)
    with pytest.raises(mxcore.InputError, match="Qubit 0 is not on chip"):
        read_grouping("by_place.json", b"[[0, 1, 2, 3], [4, 5, 6, 7]]", GAPPED)
    with pytest.raises(mxcore.InputError, match="Qubit 4 is not on chip"):
        GAPPED.without([4])
    with pytest.raises(mxcore.InputError, match="numbers its qubits otherwise"):
        mxcore.serialize(placed, mxcore.make_grouping(PLAIN, 2))


@pytest.mark.parametrize(
    ("text", "qubits"),
    [
        ('[["QB1", "QB2"], ["QB2", "QB3"]]', [1, 2, 3]),
        ("q1,q2\nq2,q3", [1, 2, 3]),
        ('{"num_qubits": 3, "couplers": [[1, 3]]}', [1, 2, 3]),
        ('{"num_qubits": 3, "couplers": [[1, 2]]}', [0, 1, 2]),
        ('{"num_qubits": 3, "couplers": [[0, 1], [1, 17]]}', [0, 1, 17]),
        ('{"qubits": [1, 2, 9], "couplers": [[1, 2]]}', [1, 2, 9]),
        ('{"couplers": [[0, 2]], "dead_qubits": [1]}', [0, 1, 2]),
        ('{"couplers": [[1, 2]], "coordinates": [[0, 0], [1, 0]], "frequencies_ghz": [5, 6]}', [1, 2]),
        ("a,b\n0,10\n\nqubit,t1\n0,50\n4,50\n10,50", [0, 4, 10]),
    ],
)
def test_which_numbers_are_qubits(text, qubits):
    assert mxcore.make_grouping(read_device("chip", text.encode()), 3).groups == [qubits]


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_a_grouping_saved_with_the_gaps_as_qubits_opens_without_them(ending):
    grouping = mxcore.make_grouping(
        mxcore.load_device(SAVED / "chip.json"), groups=SAVED / f"grouping-1.{ending}"
    )
    assert (grouping.groups, grouping.names) == ([[0, 1, 2, 3], [10], [11, 12, 13]], ("0", "2", "3"))
    assert "skips (4 to 9)" in grouping.notes[0]


def test_a_chip_saved_with_the_gaps_as_qubits_opens_whole_and_says_so():
    device = mxcore.load_device(SAVED / "device-1.json")
    assert device_json(device) == (SAVED / "device-1.json").read_text()  # links know it by this text's digest
    assert "Qubits 4 to 9 have no coupler" in device.notes[0]
    link = read_link((SAVED / "link-v1.txt").read_text().strip())
    for scenario in (link, read_scenario_file((SAVED / "scenario-v1.json").read_bytes())):
        assert (scenario.device(), scenario.drawing.pinned) == (device.without([6]), (5, 10))
        assert scenario.grouping().groups == [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10], [11, 12, 13]]
