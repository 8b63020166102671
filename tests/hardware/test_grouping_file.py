import io
import json

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore.hardware.grouping import drawn_grouping, with_coupler_groups
from mxcore.hardware.grouping_file import GROUPING_FORMATS, grouping_bytes, read_grouping
from tests.helpers import ROOT
from tests.mutations import mutated
from tests.saving import saved_other_ways, workbook

CHIP = mxcore.load_device("grid:2x2")
ROWS = [["qubit", "switch"], [0, "A"], [1, "B"], [2, "B"], [3, "A"]]
FROZEN = with_coupler_groups(drawn_grouping(CHIP, [[1, 2], [0]], ["=Süd", "7"]), CHIP, [[(0, 1), (0, 2)]])


def read(data):
    return read_grouping("wiring", data if isinstance(data, bytes) else data.encode(), CHIP)


@pytest.mark.parametrize("data", saved_other_ways(ROWS))
def test_a_table_saved_another_way_is_the_same_grouping(data):
    grouping = read(data)
    assert grouping.groups == [[0, 3], [1, 2]]
    assert [name.upper() for name in grouping.names] == ["A", "B"]


@pytest.mark.parametrize(
    "text",
    [
        "Switch ID,Comment,Qubit #\nA,,Q0\nB,spare,q1\nB,,q[2]\nA,,3.0",
        "0,A\n1,B\n2,B\n3,A",
        "Q0 5\nQ1 6\nQ2 6\nQ3 5",
        "A;0\nB;1\nB;2\nA;3",
        "0,0\n1,1\n2,1\n3,0",
        "qubit,switch\n0,sw 1\n1,SW 2\n2,sw  2\n3,Sw 1",
        'switch,qubits\nA,"0, 3"\nB,1 2',
        "line,qubits\nA,0,3\nB,1,2",
        ",qubit,switch\n0,0,A\n1,1,B\n2,2,B\n3,3,A",
        "[[0, 3], [1, 2]]",
        '[["Q0", "Q3"], [], [2, 1]]',
        '{"A": [0, 3], "B": [1, 2]}',
        '{"0": "A", "1": "B", "2": "B", "3": "A"}',
        '{"ratio": 1.2, "lines": 2, "groups": [[0, 3], [1, 2]]}',
        '[{"switch": 1, "qubits": [0, 3]}, {"switch": 2, "qubit": 1}, {"switch": 2, "qubit": 2}]',
    ],
)
def test_the_forms_that_people_keep(text):
    assert read(text).groups == [[0, 3], [1, 2]]


@pytest.mark.parametrize(
    ("text", "groups", "note"),
    [
        ("0,1,3\n2", [[0, 1, 3], [2]], "each row was read as the qubits of one line"),
        ("[[1, 2]]", [[1, 2], [0], [3]], "might start at 1"),
        ("[[0, 2]]", [[0, 2], [1], [3]], "lists 2 of 4 qubits"),
    ],
)
def test_notes_say_what_was_interpreted(text, groups, note):
    grouping = read(text)
    assert grouping.groups == groups
    assert note in " ".join(grouping.notes)
    assert not read("qubit,switch\n0,A\n1,A\n2,\n3,").notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("qubit,switch\n1,A\n2,A\n3,B\n4,B", "numbering may start at 1"),
        ("qubit,switch\n0,A\n2,A\n2,", "Qubit 2 is listed twice"),
        ("[[0, 9]]", "Qubit 9 is not on grid:2x2"),
        ("[[0, -1]]", "Qubit -1 is not on"),
        ("qubit,switch\n0,A\n\n1.5,A", "line 4: '1.5' is not a qubit"),
        ("qubit,switch\n0,A\n,B", "line 3: Switch 'B' has no qubit"),
        ("0,1\n2,3", "a qubit and its switch, or two qubits"),
        ("qubit,switch\n", "no qubits"),
        ("Dear Ada", "not a grouping"),
        ("[0, 0, 1, 1]", "where a list should"),
        ("[[true]]", "not a qubit"),
        ("[[0, 1],\n[2", "line 2: not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ('{"A": [0], "A": [1]}', "'A' twice"),
        ('{"format": "mxcore-grouping", "version": 3, "groups": []}', "version 3.*Update mxcore"),
        ('{"format": "mxcore-device", "version": 1}', "mxcore-device"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_refused(text, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        read(text)


def test_names_in_a_legacy_encoding_are_noted_and_mixed_encodings_refused():
    legacy = "qubit,switch\n0,Süd\n".encode("cp1252")
    assert (read(legacy).names[0], "Windows-1252" in " ".join(read(legacy).notes)) == ("Süd", True)
    with pytest.raises(mxcore.InputError, match="Save it as UTF-8"):
        read(legacy + "1,Süd\n".encode())


def test_a_workbook_may_have_other_sheets_but_only_one_grouping():
    assert read(workbook([["Notes"], ["cooled on Monday"]], ROWS)).lines == 2
    with pytest.raises(mxcore.InputError, match="several sheets"):
        read(workbook(ROWS, ROWS))


NAMES = st.text("aZé7 =+-@'\",;#|/.", min_size=1, max_size=5).map(lambda name: " ".join(name.split()))


@settings(max_examples=40)
@given(
    lines=st.lists(st.integers(-1, 2), min_size=4, max_size=4),
    names=st.lists(NAMES.filter(bool), min_size=3, max_size=3, unique=True),
    shared=st.booleans(),
)
def test_what_we_export_opens_unchanged(lines, names, shared):
    groups = [[qubit for qubit in range(4) if lines[qubit] == line] for line in range(3)]
    grouping = drawn_grouping(CHIP, groups, names)
    if shared:
        grouping = with_coupler_groups(grouping, CHIP, [[(2, 3)], [(0, 1), (1, 3)]])
    for file_format in GROUPING_FORMATS:
        opened = read(grouping_bytes(grouping, file_format))
        assert (opened, opened.notes) == (grouping, ())


def test_a_name_that_looks_like_a_formula_stays_text():
    cell = openpyxl.load_workbook(io.BytesIO(grouping_bytes(FROZEN, "xlsx"))).active["B2"]
    assert (cell.value, cell.data_type) == ("=Süd", "s")
    assert grouping_bytes(FROZEN, "csv").decode("utf-8-sig").split("\n")[1] == "1,'=Süd,"
    assert json.loads(grouping_bytes(FROZEN, "json"))["names"] == ["=Süd", "7"]


@pytest.mark.parametrize("file_format", GROUPING_FORMATS)
def test_the_frozen_samples_open_whole(file_format):
    assert read((ROOT / "tests/data/formats" / f"grouping-1.{file_format}").read_bytes()) == FROZEN


SAMPLES = [
    *(grouping_bytes(FROZEN, kind) for kind in GROUPING_FORMATS),
    "Wiring\n0;A\nQ1;A\n",
    '{"a": [0, 1]}',
]


@settings(max_examples=300)
@given(mutated(SAMPLES))
def test_mutated_files_give_a_grouping_or_a_message(data):
    try:
        grouping = read(data)
    except mxcore.InputError:
        return
    assert sorted(qubit for group in grouping.groups for qubit in group) == [0, 1, 2, 3]


def test_an_accent_written_in_two_ways_names_one_switch():
    text = "qubit,switch\n0,S\u00fcd\n1,Su\u0308d\n2,Nord\n3,Nord\n"
    grouping = read_grouping("wiring.csv", text.encode(), mxcore.load_device("grid:2x2"))
    assert (grouping.groups, grouping.names) == ([[0, 1], [2, 3]], ("S\u00fcd", "Nord"))


def test_version_2_holds_the_tones_and_the_scheduler_of_a_design():
    grouping = mxcore.make_grouping("grid:2x2", groups=ROOT / "tests/data/formats/grouping-2.json")
    again = read_grouping("g.json", grouping_bytes(grouping, "json"), mxcore.load_device("grid:2x2"))
    assert (again.names, again.numbers, again.tones, again.scheduler) == (("0", "south"), (0, 1), 1, "best")


def test_lines_that_are_numbered_from_1_keep_their_numbers_and_their_cables_in_any_order():
    circuit, bills = mxcore.compile_circuit("random:40", "grid:2x2"), []
    for rows in ("0,1\n1,1\n2,2\n3,5", "3,5\n0,1\n1,1\n2,2"):
        grouping = read_grouping("g.csv", f"qubit,switch\n{rows}".encode(), circuit.device)
        result = mxcore.serialize(circuit, grouping)
        assert set(result.switch_programme()["line"]) == {1}
        cables = mxcore.hardware_bill(result, mxcore.Setup(tones=2)).to_dict()["cable_of_line"]
        bills.append(dict(zip(result.to_dict()["line_numbers"], cables, strict=True)))
    assert bills == [{1: 0, 2: 0, 5: 1}] * 2
