import json
from math import pi

import pandas as pd
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Gate as QiskitGate
from typer.testing import CliRunner

from mxcore import InputError
from mxcore.circuits.sources import Upload
from mxcore.cli.main import cli
from mxcore.crossbar.compiling import compile_crossbar
from mxcore.crossbar.fidelity import Fidelities
from mxcore.crossbar.gates import Gate
from mxcore.crossbar.loading import load_gates
from tests.crossbar.examples import SQSWAP_BODY, WORKED, qasm
from tests.helpers import command_here


def gates_of(text, **options):
    return load_gates(Upload("c.qasm", text.encode()), **options)


def run(*words):
    done = CliRunner().invoke(cli, ["crossbar", *map(str, words)], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


@pytest.mark.parametrize(("qubits", "gates", "expected"), WORKED)
def test_worked_examples_through_the_command(tmp_path, qubits, gates, expected):
    path = tmp_path / "example.qasm"
    path.write_text(qasm(qubits, gates), encoding="utf-8")
    printed = json.loads(run(path, "--json"))
    keys = ("gates_in", "depth_in", "gates_out", "cycles", "shuttles", "turns")
    assert tuple(printed[key] for key in keys) == expected


def test_the_report_and_the_schedule_file(tmp_path):
    path, out = tmp_path / "fig4.qasm", tmp_path / "out.csv"
    path.write_text(qasm(2, "rx 1; sqswap 0 1; rz(0.5) 0"), encoding="utf-8")
    report = run(path, "--schedule", out, "--shuttle-fidelity", 0.5, "--sqswap-fidelity", 1)
    assert "1.562 %" in report  # six shuttles and one turn
    assert "placeholder fidelities: rotation 0.9999." in report
    frame = pd.read_csv(out, dtype=str).fillna("")
    assert [" ".join(filter(None, row)) for row in frame.to_numpy()] == [
        "0 start 0 0 0",
        "0 start 1 1 1",
        f"1 pulse x {pi / 2} 1",
        "2 shuttle 1 1 1 left",
        f"3 pulse x {-pi / 2} 1",
        "4 shuttle 1 0 1 right",
        "5 shuttle 0 0 0 right",
        "6 sqswap 0 1 1 0",
        "7 shuttle 0 1 0 left",
        "8 shuttle 0 0 0 right",
        "9 shuttle 0 1 0 left z 0.5",
    ]


def test_bad_input_ends_the_command_with_a_short_message():
    done = command_here("crossbar", "mqt:ghz:9", "--strategy", "paralel", "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == "Error: Unknown strategy 'paralel'. Did you mean parallel?\n"


@pytest.mark.parametrize("declaration", [SQSWAP_BODY, "opaque sqswap a, b;", ""])
def test_sqswap_is_native_however_it_is_declared(declaration):
    assert gates_of(qasm(3, "sqswap 2 0", declaration)).gates == (Gate("sqswap", (2, 0)),)


@pytest.mark.parametrize("gate", ["sqswap", "pow(0.5) @ swap"])
def test_sqswap_in_openqasm_3(gate):
    text = f'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[3] q;\n{gate} q[2], q[0];\n'
    assert gates_of(text).gates == (Gate("sqswap", (2, 0)),)


def test_another_gate_under_that_name_is_expanded():
    assert gates_of(qasm(2, "sqswap 1 0", "gate sqswap a, b { cx a, b; }")).gates == (Gate("cx", (1, 0)),)


def test_gates_are_decomposed_in_order_and_never_optimised():
    circuit = gates_of(qasm(4, "h 3; h 3; rz(0) 0; cz 2 1; swap 0 1; x 0; t 0; id 0"))
    h = [("rz", (3,), pi), ("ry", (3,), pi / 2)]
    root, swap = ("sqswap", (2, 1), 0), [("sqswap", (0, 1), 0)] * 2
    cz = [root, ("rz", (2,), pi), root, ("rz", (2,), pi / 2), ("rz", (1,), -pi / 2)]
    others = [("rx", (0,), pytest.approx(pi)), ("rz", (0,), pytest.approx(pi / 4))]
    assert list(circuit.native_gates()) == [*h, *h, ("rz", (0,), 0), *cz, *swap, *others]


def test_measurements_and_resets_are_dropped_and_conditionals_taken():
    circuit = gates_of(
        qasm(2, "h 0; barrier 0 1; reset 1") + "measure q[0] -> c[0];\nif (c == 1) cx q[0], q[1];"
    )
    assert [gate.name for gate in circuit.gates] == ["h", "cx"]
    assert [note.split()[0] for note in circuit.notes[-2:]] == ["Resets", "Conditional"]


def test_loops_are_unrolled_or_refused():
    circuit = QuantumCircuit(1, 1)
    with circuit.for_loop(range(1, 3)) as index:
        circuit.rx(index, 0)
    assert [gate.angle for gate in load_gates(circuit).gates] == [1, 2]
    with circuit.while_loop((0, True)):
        circuit.x(0)
    with pytest.raises(InputError, match="while"):
        load_gates(circuit)


def test_a_gate_with_no_meaning_is_named():
    circuit = QuantumCircuit(1)
    circuit.append(QiskitGate("mystery", 1, []), [0])
    with pytest.raises(InputError, match="mystery"):
        load_gates(circuit)


@pytest.mark.parametrize("strategy", ["spinq", "parallel"])
def test_a_circuit_with_no_gates(strategy):
    result = compile_crossbar(QuantumCircuit(3), strategy)
    assert (result.cycles, result.gates_out, result.depth_overhead_percent, result.esp) == (0, 0, 0, 1)
    assert len(result.to_frame()) == 3


def test_idle_qubits_stay_unless_they_overfill_the_lattice():
    text = qasm(127, "cx 100 7")
    assert gates_of(text).num_qubits == 127
    fitted = gates_of(text, side=2)
    assert (fitted.num_qubits, fitted.gates) == (2, (Gate("cx", (1, 0)),))
    assert "125 idle" in fitted.notes[-1]


@pytest.mark.parametrize(
    ("name", "side", "expected"),
    [
        ("mqt:ghz", None, (18, 6)),
        ("mqt:ghz", 5, (13, 5)),
        ("mqt:ghz:30", None, (30, 8)),
        ("mqt:ghz:3", 7, (3, 7)),
        ("mqt:full_adder", 5, (12, 5)),
        ("random:20", 3, (5, 3)),
        ("layered:2:0.3:0.3:20", None, (20, 7)),
    ],
)
def test_sizes(name, side, expected):
    result = compile_crossbar(name, side=side)
    assert (result.qubits, result.side) == expected


def test_a_circuit_too_wide_for_the_side_is_refused():
    with pytest.raises(InputError, match=r"9 qubits.*holds 8"):
        compile_crossbar("mqt:ghz:9", side=4)


def test_the_limit_on_gates_holds_after_expanding(monkeypatch):
    monkeypatch.setenv("MXCORE_MAX_GATES", "10")
    with pytest.raises(InputError, match="MXCORE_MAX_GATES"):
        gates_of(qasm(3, "ccx 0 1 2", ""))


@pytest.mark.parametrize(
    "values", [{"shuttle": 0}, {"rotation": 99.9}, {"sqswap": float("nan")}, {"spread": -1}, {"shuttle": "1"}]
)
def test_bad_fidelities(values):
    with pytest.raises(InputError, match=next(iter(values))):
        Fidelities(**values)
