import json
from dataclasses import replace

import pytest
from hypothesis import given, settings

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.hardware.catalog import named_device
from mxcore.hardware.device_file import device_json
from tests.helpers import ROOT, read_device
from tests.mutations import mutated
from tests.saving import saved_other_ways, workbook

COUPLERS = [["qubit1", "qubit2", "t2q (µs)"], [0, 1, 0.04], [1, 2, 0.05], [2, 3, 0.05]]
QUBITS = [["qubit", "x", "y", "T1 (us)", "T2"], *([q, 400 * q, 0, 100 + q, "0.08 ms"] for q in range(4))]
CHAIN = ((0, 1), (1, 2), (2, 3))
FROZEN = mxcore.Device(
    "Lab chip é",
    3,
    ((1, 0), (1, 2)),
    ((0, 0), (1, 0), (1, 1.25)),
    ("sx", "x", "rz"),
    ("ecr",),
    True,
    mxcore.Timing(35.5, 300, 0.5, 700, 900, 4, cross_resonance=True, driven_rz=True),
    (("ecr", (1, 0), 280.0), ("measure", (2,), 650.0)),
    2 / 9,
    120.5,
    95.25,
    (2,),
    ((1, 2),),
)


def read(data):
    return read_device("chip.any", data if isinstance(data, bytes) else data.encode())


def csv_text(*tables):
    return "\n".join("".join(",".join(map(str, row)) + "\n" for row in rows) for rows in tables)


@pytest.mark.parametrize("data", saved_other_ways(COUPLERS))
def test_a_table_saved_another_way_is_the_same_chip(data):
    device = read(data)
    assert (device.name, device.couplers, device.timing.t2q_ns) == ("chip", CHAIN, 50)
    assert {("cz", (0, 1), 40), ("iswap", (0, 1), 40)} <= set(device.gate_ns)


@pytest.mark.parametrize(
    "text",
    [
        "0,1\n1,2\n2,3",
        "Our chip\nQ0 Q1\nQ1 Q2\nQ2 Q3",
        "Couplers\n0,1\n1,2\n2,3",
        "q0,q1\nq1,q2\nq2,q3",
        "q0,q1\n0,1\n1,2\n2,3",
        "q1,q2\n0,1\n1,2\n2,3",
        "q1,q2,fidelity\n0,1,0.99\n1,2,0.98\n2,3,0.99",
        "0.000e+00 1.000e+00\n1.000e+00 2.000e+00\n2.000e+00 3.000e+00",
        "```json\n[[0, 1], [1, 2], [2, 3]]\n```",
        "Q0-Q1\nQ1-Q2\nQ2-Q3",
        "id,Control,Target\n7,0,1\n8,1,2\n9,2,3",
        "id,Qubit A,Qubit B\n7,0,1\n8,1,2\n9,2,3",
        "links,rechts\n0,1\n1,2\n2,3",
        "coupler,fidelity\n0_1,0.99\n1_2,0.99\n2_3,0.99",
        "0,1\n1,0\n1,2\n2,1\n2,3\n3,2",
        "[[0, 1], [1, 2], [2, 3]]",
        '{"edges": [{"node_ids": [0, 1]}, {"ends": [1, 2], "f": 0.9}, {"node_ids": [2, 3]}]}',
        '{"edges": [{"source": 0, "target": 1}, {"source": 1, "target": 2}, ["Q2", "Q3"]]}',
        '{"coupling_map": [[0, 1], [1, 2], [2, 3]], "n_qubits": 4, "version": "1.0.3"}',
    ],
)
def test_the_forms_that_people_keep(text):
    assert read(text).couplers == CHAIN


SETTINGS = [["setting", "value"], ["t1q", "25 ns"], ["native gates", "sx rz cz"], ["dead qubits", "Q3"]]


@pytest.mark.parametrize(
    "data",
    [
        csv_text(SETTINGS, COUPLERS, QUBITS),
        workbook(QUBITS, COUPLERS, SETTINGS),
        json.dumps(
            {
                "couplers": CHAIN,
                "coordinates": {f"Q{qubit}": [0.4 * qubit, 7] for qubit in range(4)},
                "times": {"t1q": 25, "t2q_us": 0.05},
                "T1": "101,0 µs",
                "t2_us": 80,
                "basis_gates": ["id", "sx", "rz", "cz", "measure"],
                "dead_qubits": [3],
            }
        ),
    ],
    ids=["csv", "xlsx", "json"],
)
def test_coordinates_times_and_coherence(data):
    device = read(data)
    assert device.coordinates == ((0, 0), (1, 0), (2, 0), (3, 0))
    assert (device.timing.t1q_ns, device.timing.t2q_ns, device.t1_us, device.t2_us) == (25, 50, 101, 80)
    assert (device.one_qubit_gates, device.two_qubit_gates, device.dead_qubits) == (
        ("sx", "rz"),
        ("cz",),
        (3,),
    )


def test_notes_say_what_was_assumed_or_left_out():
    notes = " ".join(read("a,b,strength\n0,1,0.9\n1,0,0.9\n\nqubit,x,y,t1\n0,0,0,50\n1,,,70").notes)
    for words in (
        "strength",
        "counted once",
        "two-qubit gates 200 ns",
        "no coordinates for qubit 1",
    ):
        assert words in notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"skipped_qubits": [1], "couplers": [[1, 2]]}', "Qubit 1 is listed as skipped"),
        ('{"couplers": [[0, 1]], "frequencies_ghz": [5, 5, 5]}', "Qubit 2 is given a frequency"),
        ('{"num_qubits": 3, "couplers": [[0, 5]]}', "Qubit 5 is not on a chip of 3"),
        ("0,1\n1,1", "Qubit 1 is coupled to itself"),
        ("0,1\n1,x", "line 2: 'x' is not a qubit"),
        ("0,1\n2", "line 2: A coupler needs two qubits"),
        ("0,x1\n0,1", "line 1: 'x1' is not a qubit"),
        ("0,1,40\n1,2,40", "a header must say"),
        ("0,1\n1,2,3", "a header must say"),
        ("0,999999999", "MXCORE_MAX_QUBITS"),
        ("a,b,t2q (ns)\n,,us\n0,1,4", "line 2: 't2q .ns.' cannot be in 'us'"),
        ("qubit,frequency\n0,5e9\n1,5e9\na,b\n0,1", "Give frequencies in GHz"),
        ("a,b,t2q\n0,1,-40", "line 2: The two-qubit gate time cannot be negative"),
        ('a;b;t2q\n0;1;"1,300"', "could mean 1300 or 1.300"),
        ('{"couplers": [[0, 1]], "t1q_ns": Infinity}', "t1q_ns"),
        ('{"couplers": [[0, 1]], "t1_us": 10, "t2_us": 30}', "twice T1"),
        ('{"couplers": [[0, 1]], "two_qubit_gates": ["magic"]}', "'magic'"),
        ('{"couplers": [[0, 1], [2]]}', "couplers, entry 2"),
        ('{"couplers": [[0, 1]], "dead_qubits": [7]}', "Qubit 7"),
        ('{"format": "mxcore-device", "version": 9}', "version 9.*Update mxcore"),
        ('{"groups": [[0, 1]]}', 'no "couplers".*IBM.*Braket.*Rigetti.*OpenQL'),
        ("qubit,switch\n0,A", "no couplers"),
        ("PK\x03\x04 cut short", "damaged"),
    ],
)
def test_what_is_refused(text, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "name", ["grid:1x1", "grid:3x4", "eagle", "heron", "willow", "heavyhex:3", "surface17"]
)
def test_a_built_in_chip_opens_again_unchanged(name):
    opened = read(device_json(named_device(name)))
    assert (opened, opened.notes) == (named_device(name), ())


def test_everything_in_a_device_survives_and_the_frozen_sample_opens_whole():
    for device in (FROZEN, replace(FROZEN, coordinates=((0, 0), (9, 0), (9, 9)), name=" two  spaces ")):
        assert read(device_json(device)) == device
    assert mxcore.load_device(ROOT / "tests/data/formats/device-1.json") == FROZEN


def test_a_path_is_read_but_a_name_never_is(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("mine.csv", "mine", "eagle"):
        (tmp_path / name).write_text("0,1\n")
    assert [mxcore.load_device(name).num_qubits for name in ("mine.csv", "mine", "eagle")] == [2, 2, 127]
    with pytest.raises(mxcore.InputError, match="Unknown device"):
        named_device("mine.csv")
    with pytest.raises(mxcore.InputError, match=r"Cannot read 'gone\.csv'"):
        mxcore.load_device("gone.csv")


def test_a_chip_from_a_file_runs_a_circuit_with_its_own_times():
    device = read("a,b,t2q\n0,1,40\n1,2,70")
    circuit = mxcore.compile_circuit(Upload("c", b"cz $1, $0; cz $1, $2;"), device, routed=True)
    assert mxcore.serialize(circuit, mxcore.make_grouping(device, k=1)).routed_ns == 110


@settings(max_examples=300)
@given(
    mutated([device_json(FROZEN), csv_text(SETTINGS, COUPLERS, QUBITS), "Q0;Q1\n1;2\n", workbook(COUPLERS)])
)
def test_mutated_files_give_a_chip_or_a_message(data):
    try:
        device = read(data)
    except mxcore.InputError:
        return
    assert read(device_json(device)) == device


def test_the_frozen_sample_of_version_2_opens_whole():
    device = mxcore.load_device(ROOT / "tests/data/formats/device-2.json")
    assert (device.qubits, device.gate_pairs()) == ((1, 2, 4), ((1, 2), (4, 2), (2, 1)))
    assert (device.frequencies_ghz, device.coordinates[4]) == ((0, 4.9, 5.1, 0, 5.25), (1, 1))


@pytest.mark.parametrize("units", ["-,-,us", ",,[µs]", "index,index,(us)"])
def test_a_row_of_units_belongs_to_the_header(units):
    device = read(
        f"qubit1,qubit2,t2q\n{units}\n0,1,0.04\n1,2,0.05\nqubit,T1,frequency\n,ms,GHz\n0,1,5\n1,1,6\n2,1,7"
    )
    assert {("cz", (0, 1), 40), ("cz", (1, 2), 50)} <= set(device.gate_ns)
    assert (device.t1_us, device.frequencies_ghz) == (1000, (5, 6, 7))


def test_the_frozen_sample_of_version_3_opens_whole():
    path = ROOT / "tests/data/formats/device-3.json"
    device = mxcore.load_device(path)
    assert (device.absent_gates, device.tunable) == (
        (("cx", (1, 2)), ("ecr", (0, 1)), ("x", (2,))),
        "couplers",
    )
    assert device_json(device) == path.read_text()
