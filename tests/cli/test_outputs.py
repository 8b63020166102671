"""What every command does with the files that it is asked for, and with its own output."""

import codecs
import io
import json
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mxcore
from mxcore.cli.main import main
from mxcore.cli.output import print_report
from mxcore.qec.timetable import rounds_timetable
from mxcore.scheduling.verifier import verify_schedule
from mxcore.tables import TABLE_FORMATS
from tests.helpers import command_here

FILES = {
    "mine.qasm": 'OPENQASM 2.0; include "qelib1.inc"; include "gates.txt"; qreg q[2]; h q; cz q[0],q[1];',
    "gates.txt": "gate unused a { h a; }",
    "chip.csv": "a,b\n0,1\n",
    "groups.csv": "qubit,switch\n0,µ1\n1,µ1\n",
    "setup.json": '{"tones": 1}',
}
MINE = "mine.qasm --device grid:1x2 --routed"
SPELLINGS = "./mine.qasm", "soft", "hard", "here/mine.qasm", "none/../mine.qasm", "~/soft", "gates.txt"
QEC = "qec --distance 3 --shots 2"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr("mxcore.workers.shared_pool", lambda background: None)  # sample in this process
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    Path("soft").symlink_to("mine.qasm")
    Path("hard").hardlink_to("mine.qasm")
    Path("here").symlink_to(".")
    return tmp_path


def call(words):
    return command_here(*words.split())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        *((f"run {MINE} --qasm {name}", "--qasm would overwrite the input") for name in SPELLINGS),
        ("run mine.qasm --device chip.csv --switches chip.csv", "overwrite the input 'chip.csv'"),
        (f"run {MINE} --groups groups.csv --save-groups groups.csv", "overwrite the input"),
        (f"bill {MINE} --setup setup.json --save-setup setup.json", "overwrite the input"),
        (f"design {MINE} --budget 2 --wiring hard", "overwrite the input"),
        ("pool mine.qasm --channels 2 --schedule soft", "overwrite the input"),
        ("crossbar mine.qasm --schedule soft", "overwrite the input"),
        (f"{QEC} --groups groups.csv --switches groups.csv", "overwrite the input"),
        ("sweep --circuit mine.qasm --device chip.csv --out chip.csv", "overwrite the input"),
        (f"run {MINE} --schedule new.csv --switches here/new.csv", "--schedule and --switches name the same"),
        (f"run {MINE} --picture a.html --picture chip=./a.html", "name the same file"),
        (f"{QEC} --stim-x a.stim --stim-z a.stim", "name the same file"),
        # The circuit does not exist, so each of these comes before any work.
        ("run none --schedule t.XLS", "--schedule writes .csv, .tsv, .xlsx, .json or .parquet, not '.XLS'"),
        ("run none --qasm o.qpy", "--qasm writes .qasm"),
        ("bill none --wiring w.csv.gz", "--wiring writes"),
        ("bill none --save-setup s.toml", "--save-setup writes .json"),
        ("design none --budget 2 --report r.pdf", "--report writes .html"),
        ("run none --picture none/a.html", "no such folder"),
        ("pool none --channels 2 --schedule here", "it is a folder"),
        ("qec --lines 4 --qasm o.qasm", "--qasm needs --distance"),
    ],
)
def test_a_harmful_or_impossible_output_is_refused_and_nothing_is_written(words, cause, folder):
    before = set(folder.iterdir())
    done = call(words)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert set(folder.iterdir()) == before
    assert {name: Path(name).read_text(encoding="utf-8") for name in FILES} == FILES


@pytest.mark.parametrize(
    ("words", "key"),
    [
        (f"run {MINE} --schedule /dev/full --switches kept.csv", "serialized_ns"),
        (f"bill {MINE} --qasm /dev/full --wiring kept.csv", "cables"),
        (f"design {MINE} --budget 2 --effort 0 --schedule /dev/full --save-groups kept.csv", "lines"),
        (f"{QEC} --stim-x /dev/full --switches kept.csv", "cycle_ns"),
        ("pool mine.qasm --channels 2 --schedule /dev/full", "depth"),
        ("crossbar mine.qasm --schedule /dev/full", "cycles"),
    ],
)
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="No device that is always full.")
def test_a_full_disk_costs_neither_the_result_nor_the_other_files(words, key):
    done = call(f"{words} --json")
    assert (done.returncode, done.stderr) == (
        2,
        "Error: Cannot write '/dev/full': No space left on device.\n",
    )
    assert json.loads(done.stdout)[key] > 0
    assert Path("kept.csv").exists() == ("kept.csv" in words)


@pytest.mark.parametrize("ending", [*TABLE_FORMATS, "XLSX", "txt", "dat"])
def test_a_table_is_in_the_format_that_its_name_says(ending):
    flags = f"--schedule s.{ending} --switches p.{ending} --wiring w.{ending} --groups groups.csv"
    assert call(f"bill {MINE} {flags}").returncode == 0
    readers = {"tsv": pd.read_table, "xlsx": pd.read_excel, "json": pd.read_json, "parquet": pd.read_parquet}
    schedule, switches, wiring = (readers.get(ending.lower(), pd.read_csv)(f"{n}.{ending}") for n in "spw")
    assert sorted(schedule["start_ns"]) == [0, 20 + 2, 42]
    assert sorted(switches["port"]) == [0, 1]
    assert wiring["line"].tolist() == ["µ1", "µ1", "c0"]


def test_only_a_table_beyond_ascii_has_a_byte_order_mark():
    call(f"bill {MINE} --groups groups.csv --wiring w.csv")
    call(f"run {MINE} --schedule s.csv")
    assert Path("w.csv").read_bytes().startswith(codecs.BOM_UTF8 + b"kind,")
    assert Path("s.csv").read_bytes().startswith(b"name,")


@pytest.mark.parametrize("options", [{}, {"echo": True, "lockstep": True}])
def test_qec_exports_the_rounds_that_it_sampled(options):
    flags = " ".join(f"--{name}" for name in options)
    done = call(f"{QEC} --k 9 --rounds 3 {flags} --qasm o.qasm --switches s.csv --json")
    cycle = mxcore.simulate_memory(3, 9, shots=2, **options).cycle
    assert json.loads(done.stdout)["cycle_ns"] == cycle.cycle_ns
    timetable = rounds_timetable(cycle, 3)
    verify_schedule(timetable.circuit, cycle.grouping, cycle.timing, timetable.start_ps.tolist())

    timing, program, free, pulses = cycle.timing, Path("o.qasm").read_text(), np.zeros(17), set()
    lengths = {"cz": timing.t2q_ns, "measure": timing.measure_ns, "reset": timing.reset_ns, "barrier": 0}
    for name, delay_ns, operands in re.findall(r"(\w+)(?:\[([\d.]+)ns\])? (q\[.*);", program):
        qubits = list(map(int, re.findall(r"\d+", operands)))
        start = free[qubits].max()
        if name in ("h", "x"):
            pulses.add((qubits[0], round(start, 3)))
        free[qubits] = start + float(delay_ns or lengths.get(name, timing.t1q_ns))
    assert len(set(re.findall(r"(\S+) = measure", program))) == 3 * 8
    assert pulses == {
        (step.operation.qubits[0], (step.start_ps + number * cycle.period_ps) / 1000)
        for step in cycle.in_time_order()
        for number in range(3)
        if step.operation.name in ("h", "x")
    }
    programme = pd.read_csv("s.csv")
    assert set(zip(programme["qubits"], programme["start_ns"], strict=True)) <= pulses
    assert programme["gates"].sum() == len(pulses)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
@pytest.mark.parametrize(
    "words", [f"bill {MINE}", f"{QEC} --k 4 --isolation 40", "crossbar mine.qasm", "qec --help"]
)
def test_a_pipe_need_not_be_utf8(words, encoding, monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setattr(sys, "argv", ["mxcore", *words.split()])
    with pytest.raises(SystemExit) as ending:
        main()
    assert ending.value.code == 0
    assert pipe.buffer.getvalue().count(b"\n") > 5
    assert not re.search(rb"\\[ux][0-9a-f]", pipe.buffer.getvalue())


def test_signs_that_a_pipe_lacks_keep_their_meaning(monkeypatch):
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    print_report("2 × 10⁻³ and 10¹⁰ at −3 dB, 4 µs², 量", [])
    assert pipe.buffer.getvalue().decode("cp1252") == "2 × 10^-3 and 10^10 at -3 dB, 4 µs², \\u91cf\n"


# A compiler that never returns to Python, and a search that ends only when it is stopped.
BUSY = """
import hashlib, sys, mxcore.cli.main as main
from mxcore.cli.interrupts import stoppable
def work(prog_name):
    with stoppable("Searching") as (_, stop):
        print("searching", flush=True)
        stop.wait()
    print("compiling", flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
main.cli = work
main.main()
"""


def test_ctrl_c_stops_a_search_and_ends_compiled_code_with_one_line():
    words = [sys.executable, "-c", f"import sys; sys.path[:] = {sys.path}\n{BUSY}"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as command:
        try:
            for stage in ("searching\n", "compiling\n"):
                assert command.stdout.readline() == stage
                command.send_signal(signal.SIGINT)
            assert (command.stderr.read(), command.wait()) == ("Interrupted.\n", 130)
        finally:
            command.kill()
