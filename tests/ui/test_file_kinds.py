import io
import zipfile

import pytest

import mxcore
from mxcore.ui.file_kinds import kind_of
from mxcore.ui.links import read_scenario_file
from tests.helpers import ROOT, ROUTED

FORMATS = ROOT / "tests/data/formats"


def zipped():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("scenario.json", "{}")
    return file.getvalue()


@pytest.mark.parametrize(
    ("file", "told"),
    [
        ("setup-1.json", "is a setup, not a scenario. Open it on the Wiring page"),
        ("device-2.json", "device file, not a scenario. Open it in the sidebar, under Chip"),
        ("grouping-1.json", "is a grouping.*Paint page"),
        ("grouping-1.csv", "is a grouping.*Paint page"),
        ("grouping-1.xlsx", "is a spreadsheet"),
        ("study-v1.toml", "is a study file.*Studies page"),
        ("results-v1.csv", "results.*Studies page"),
        ("results-v1.parquet", "results.*Studies page"),
        (ROUTED / "qft_3x3.qasm", "is a circuit.*Algorithm"),
        (ROOT / "docs/images/paint.png", "is a picture"),
        (ROOT / "assets/logo.svg", "is a picture"),
        (b"# a Bell pair\nH 0\nCX 0 1\n", "is a circuit"),
        (b'include "stdgates.inc";\nqubit q;', "is a circuit"),
        (b"QISKIT\x0d\x02", "is a circuit"),
        (b'{"backend_name": "lima", "coupling_map": [[0, 1]]}', "device file"),
        ("0;1\r\n1;2\r\n".encode("utf-16"), "is a spreadsheet"),
        (b"[[0, 1], [2, 3]]", "is a JSON list"),
        (b"<!DOCTYPE html><html><svg>", "is a web page or a report"),
        (b"%PDF-1.7", "is a PDF"),
        (b"https://example.org/wiring?s=eJx", "is a link"),
        (zipped(), "is an archive"),
        (b'{"a": 1}', "not an mxcore scenario"),
        ((FORMATS / "scenario-v1.json").read_bytes()[:-40], "damaged or cut short"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_file_that_is_no_scenario_is_named_for_what_it_is(file, told):
    with pytest.raises(mxcore.InputError, match=told):
        read_scenario_file(file if isinstance(file, bytes) else (FORMATS / file).read_bytes())


@pytest.mark.parametrize("data", [b"", b"\x00\x01\x02", b"Dear reader"])
def test_a_file_like_none_that_we_know_has_no_kind(data):
    assert kind_of(data) is None
