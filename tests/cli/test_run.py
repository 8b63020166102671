import csv
import socket
import subprocess
import sys

import pytest

from tests.helpers import command, command_here, command_json

# Qubits 0 and 1 share a line. The paper's method makes rx 1 wait for both cz 0,2; a legal schedule need not.
CIRCUIT = """OPENQASM 2.0; include "qelib1.inc"; qreg q[6];
rx(1) q[0]; cz q[0],q[3]; cz q[0],q[3]; cz q[2],q[1]; rx(1) q[1]; cz q[1],q[4];"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "small.qasm").write_text(CIRCUIT)
    return "run", tmp_path / "small.qasm", "--routed", "--device", "grid:2x3", "--k", 2


def test_json_and_files(run, tmp_path):
    files = (
        "--schedule",
        tmp_path / "s.csv",
        "--save-groups",
        tmp_path / "g.xlsx",
        "--qasm",
        tmp_path / "s.qasm",
    )
    found = command_json(*run, *files)
    expected = {"routed_ns": 420, "serialized_ns": 420, "lower_bound_ns": 420, "overhead_ns": 0, "ratio": 1}
    assert expected.items() <= found.items()
    assert (found["lines"], found["groups"], found["notes"]) == (3, [[0, 1], [2, 3], [4, 5]], [])
    with (tmp_path / "s.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]) == ["name", "qubits", "start_ns", "duration_ns", "line"]
    assert [(row["qubits"], float(row["start_ns"]), row["line"]) for row in rows[3:]] == [
        ("2 1", 0, ""),
        ("1", 200, "0"),
        ("1 4", 220, ""),
    ]
    assert "delay" in (tmp_path / "s.qasm").read_text()
    again = command_json(
        *run[:-2], "--groups", tmp_path / "g.xlsx", "--scheduler", "paper", "--t2q", "0,2 µs"
    )
    assert (again["groups"], again["serialized_ns"]) == (found["groups"], 640)


def test_the_report_shows_ours_beside_the_papers(run):
    report = " ".join(command_here(*run).stdout.split())
    assert "Ratio 1.000×" in report
    assert "This one is optimal" in report
    assert "Paper's estimate 1.524× 640 ns" in report


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing.qasm"], "missing.qasm"),
        (["mqt:qfft"], "Did you mean qft"),
        (["mqt:qft:26"], "26 qubits"),
        (["mqt:ghz", "--k", "0"], "at least 1"),
        (["mqt:ghz", "--k", "many"], "--k"),
        (["mqt:ghz", "--tsw", "-3"], "negative"),
        (["mqt:ghz", "--scheduler", "quick"], "quick"),
        (["mqt:ghz", "--schedule", "no/such/folder/s.csv"], "Cannot write"),
    ],
)
def test_bad_input_exits_with_2_and_a_short_message(words, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = command_here("run", *words, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert len(done.stderr.splitlines()) <= 4


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = command("app", "--port", port, timeout=60)
    assert done.returncode == 2
    assert f"Cannot listen on 127.0.0.1:{port}" in done.stderr


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import mxcore.cli.main", {"qiskit", "numba", "numpy", "streamlit"}),
        ("from mxcore import *", {"streamlit"}),
    ],
)
def test_imports_stay_light(code, absent):
    listing = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    assert absent.isdisjoint(subprocess.check_output(listing, text=True).split())
