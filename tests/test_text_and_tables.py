import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mxcore
from mxcore.tables import csv_bytes, read_sheets, xlsx_bytes
from mxcore.text import read_file
from mxcore.units import format_ns, parse_ns
from tests.mutations import mutated
from tests.saving import workbook


@pytest.mark.parametrize(
    ("text", "ns"),
    [
        ("20", 20), ("20ns", 20), (" 20 NS ", 20), ("0.2 us", 200), ("0,2 µs", 200), ("0,2\xa0μs", 200),
        (".07us", 70), ("500 ps", 0.5), ("2e-8 s", 20), ("1 300 ns", 1300), ("3 microseconds", 3000),
        ("0,125 us", 125), ("1.300 us", 1300), ("1,200.25", 1200.25), ("1.200,25", 1200.25),
    ],
)  # fmt: skip
def test_times_as_people_type_them(text, ns):
    assert parse_ns(text, "--t1q") == ns


@pytest.mark.parametrize(
    "text", ["", "fast", "20 m", "20 Hz", "inf", "nan", "1e999", "1e305 s", "1,300", "1.2.3"]
)
def test_what_is_no_time_is_refused_by_name(text):
    with pytest.raises(mxcore.InputError, match=r"^--t1q: "):
        parse_ns(text, "--t1q")


@pytest.mark.parametrize("text", ["-20", "−20 ns", "5 s", "1e-20"])
def test_negative_and_absurd_times_are_refused_by_name(text):
    with pytest.raises(mxcore.InputError, match="The switch time"):
        mxcore.Timing(tsw_ns=parse_ns(text, "--tsw"))


@given(st.floats(0.001, 1e10))
def test_a_time_that_we_show_can_be_typed_back(ns):
    assert parse_ns(format_ns(ns), "time") == pytest.approx(ns, rel=0.006)


@given(mutated(["0,2 µs", "1 300.5e-1ns"]))
def test_mutated_times_give_a_number_or_a_message(data):
    try:
        ns = parse_ns(data.decode(errors="replace"), "time")
    except mxcore.InputError:
        return
    assert abs(ns) < float("inf")


FRAME = pd.DataFrame(
    {
        "=name": ["=1+1", "-x", "'@a", None],
        "kind": pd.Categorical(["+a", "b", "b", "b"]),
        "ns": [-1.5, 2, None, 4],
    }
)


def test_csv_cells_cannot_run_but_numbers_stay_numbers():
    assert csv_bytes(FRAME) == b"'=name,kind,ns\n'=1+1,'+a,-1.5\n'-x,b,2.0\n''@a,b,\n,b,4.0\n"
    assert csv_bytes(pd.DataFrame({"mixed": [-1, "-a"]})) == b"mixed\n-1\n'-a\n"


def test_xlsx_cells_cannot_run():
    cells = next(openpyxl.load_workbook(io.BytesIO(xlsx_bytes(FRAME))).active.iter_rows(min_row=2))
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s"), ("+a", "s"), (-1.5, "n")]


@pytest.mark.parametrize("write", [csv_bytes, xlsx_bytes])
def test_text_comes_back_as_it_was(write):
    (rows,) = read_sheets("table", write(FRAME))
    assert [row.cells[0] for row in rows] == ["=name", "=1+1", "-x", "'@a", ""]


def test_a_small_workbook_that_spans_very_many_cells_is_refused(monkeypatch):
    monkeypatch.setenv("MXCORE_MAX_BYTES", "100000")
    with pytest.raises(mxcore.InputError, match="spans over 10,000 cells"):
        read_sheets("wide", workbook([{"XFD": 1}]))


def test_the_limit_on_bytes_holds_for_files_and_for_what_a_workbook_unpacks_to(tmp_path, monkeypatch):
    monkeypatch.setenv("MXCORE_MAX_BYTES", "5000")
    (tmp_path / "large").write_bytes(bytes(5001))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(100_000))
    for read in (lambda: read_file(tmp_path / "large"), lambda: read_sheets("bomb", packed.getvalue())):
        with pytest.raises(mxcore.InputError, match="MXCORE_MAX_BYTES"):
            read()
