"""What OpenQASM means, against Qiskit's own readers and against matrices written out by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit.library import HGate, RXGate, RYGate, SXGate, XGate
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator
from scipy.linalg import expm

import mxcore
from tests.circuits.support import (
    QASM2,
    QASM3,
    compiled,
    equals_up_to_layout,
    has_note,
    listing,
    loaded,
    operations,
)

X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
PHASE = np.exp(0.3j)


def matrix(text):
    """With the first qubit as the highest bit, as textbooks and Braket write it."""
    return Operator(loaded(text).circuit).reverse_qargs()


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6), writer=st.sampled_from([qasm2, qasm3]))
def test_what_qiskit_exports_is_read_as_the_same_matrix(seed, writer):
    circuit = random_circuit(4, 4, seed=seed)
    assert Operator(loaded(writer.dumps(circuit)).circuit).equiv(circuit)


@pytest.mark.parametrize("device", ["grid:2x3", "grid:1x5", "eagle", "heron", "willow"])
@pytest.mark.parametrize("level", [0, 1, 2, 3])
def test_the_compiled_circuit_equals_the_input_up_to_layout(device, level):
    circuit = QuantumCircuit(5)
    circuit.swap(0, 3)
    circuit.compose(random_circuit(4, 3, max_operands=3, seed=level), [0, 1, 3, 4], inplace=True)
    circuit.swap(1, 4)
    for source in (circuit, qasm2.dumps(circuit)):
        result = compiled(source, device, optimization_level=level)
        assert result.initial_layout[2] == -1
        assert equals_up_to_layout(result, circuit)
    circuit.t(0)
    assert not equals_up_to_layout(result, circuit)


def test_a_qubit_that_is_used_later_is_not_borrowed_as_if_it_were_zero():
    text = QASM2 + "qreg q[5]; c3x q[0], q[1], q[2], q[3]; cx q[3], q[4];"
    expected = qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    assert equals_up_to_layout(compiled(text), expected)


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("si a", np.diag([1, -1j])),
        ("ti a", np.diag([1, np.exp(-0.25j * np.pi)])),
        ("v a", np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2),
        ("vi a", np.array([[1 - 1j, 1 + 1j], [1 + 1j, 1 - 1j]]) / 2),
        ("phaseshift(0.3) a", np.diag([1, PHASE])),
        ("gpi(0.3) a", [[0, 1 / PHASE], [PHASE, 0]]),
        ("gpi2(0.3) a", np.array([[1, -1j / PHASE], [-1j * PHASE, 1]]) / np.sqrt(2)),
        ("prx(0.8, 0.3) a", expm(-0.4j * (np.cos(0.3) * X + np.sin(0.3) * Y))),
        ("U1q(0.8, 0.3) a", expm(-0.4j * (np.cos(0.3) * X + np.sin(0.3) * Y))),
        ("Rz(0.8) a", expm(-0.4j * Z)),
        ("cnot a, b", np.eye(4)[[0, 1, 3, 2]]),
        ("cphaseshift(0.3) a, b", np.diag([1, 1, 1, PHASE])),
        ("cphaseshift00(0.3) a, b", np.diag([PHASE, 1, 1, 1])),
        ("cphaseshift01(0.3) a, b", np.diag([1, PHASE, 1, 1])),
        ("cphaseshift10(0.3) a, b", np.diag([1, 1, PHASE, 1])),
        ("pswap(0.3) a, b", np.diag([1, PHASE, PHASE, 1])[[0, 2, 1, 3]]),
        ("xy(0.8) a, b", expm(0.2j * (np.kron(X, X) + np.kron(Y, Y)))),
        ("zz(0.8) a, b", expm(-0.4j * np.kron(Z, Z))),
        ("RZZ(0.8) a, b", expm(-0.4j * np.kron(Z, Z))),
        ("ZZ a, b", expm(-0.25j * np.pi * np.kron(Z, Z))),
        ("ms(0.3, 0, 0.8) a, b", expm(-0.4j * np.kron(np.cos(0.3) * X + np.sin(0.3) * Y, X))),
        ("ms(0, 0) a, b", expm(-0.25j * np.pi * np.kron(X, X))),
        ("sqswap a, b", expm(-0.125j * np.pi * sum(np.kron(p, p) for p in (X, Y, Z)))),
        (
            "#pragma braket unitary([[1,0,0,0],[0,1,0,0],[0,0,0,-1im],[0,0,1im,0]]) a, b\n",
            np.diag([1, 1, -1j, 1j])[[0, 1, 3, 2]].T,
        ),
    ],
)
def test_the_gates_of_braket_and_pytket(call, expected):
    assert matrix(f"qubit a; {'qubit b;' * (len(expected) == 4)}\n{call};").equiv(Operator(expected))


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("ctrl @ h q[0], q[1]", HGate().control()),
        ("negctrl @ ctrl @ x q[0], q[1], q[2]", XGate().control(2, ctrl_state="10", annotated=False)),
        ("ctrl(3) @ ry(0.4) q[0], q[1], q[2], q[3]", RYGate(0.4).control(3, annotated=True)),
        ("mcx q[0], q[1], q[2], q[3]", XGate().control(3, annotated=True)),
        ("inv @ rx(0.4) q[0]", RXGate(-0.4)),
        ("pow(1/2) @ x q[0]", SXGate()),
        ("pow(-3) @ rx(0.4) q[0]", RXGate(-1.2)),
        ("inv @ own(0.4) q[0]", np.linalg.inv(PHASE * expm(-0.2j * Y) @ expm(-0.2j * X))),
        ("pow(2) @ pow(0.5) @ own(0.4) q[0]", expm(-0.2j * Y) @ expm(-0.2j * X)),
        ("ctrl @ gphase(0.3) q[0]", np.diag([1, PHASE])),
        ("ctrl @ pow(2) @ own(0) q[0], q[1]", np.diag([1, PHASE**2, 1, PHASE**2])),
    ],
)
def test_gate_modifiers(call, expected):
    expected = Operator(expected)
    text = (
        f"{QASM3}gate own(t) a {{ rx(t) a; ry(t) a; gphase(0.3); }} qubit[{expected.num_qubits}] q; {call};"
    )
    assert equals_up_to_layout(compiled(text), expected)


@pytest.mark.parametrize(
    ("header", "angle", "value"),
    [
        (QASM2, "-2^2*3", -12),
        (QASM2, "2^3^2 / 100", 5.12),
        (QASM2, "1/2 - .25 - 1e-1", 0.15),
        (QASM2, "ln(exp(2)) * sqrt(4) + cos(pi)", 3),
        (QASM3, "2 ** -1 + 7 % 4", 3.5),
        (QASM3, "τ / 4 + arcsin(1) - π", 0),
        (QASM3, "1/2", 0.5),
        (QASM3, "(0b11 ^ 0x1) << 1", 4),
        (QASM3, "float(int(2.7)) + 1_0", 12),
        (QASM3, "200ns / 1us", 0.2),
        pytest.param(QASM3, "+".join(["1"] * 3000), 3000, id="a long sum"),
    ],
)
def test_angles(header, angle, value):
    assert operations(f"{header}qreg q[1]; rx({angle}) q[0];")[0].params == pytest.approx((value,))


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("cx q[0], q[2:3];", "cx 0 2; cx 0 3"),
        ("cx q[0:1], q[{3, 2}];", "cx 0 3; cx 1 2"),
        ("x q[-1]; h q[3:-2:0]; z q[:1];", "x 3; h 3; h 1; z 0; z 1"),
        ("let odd = q[1:2:3]; let all = odd ++ q[0]; x all[1:];", "x 3; x 0"),
        ("qubit a; bit b; let r = {a, q[1]}; let d = {b}; d[0] = measure r[1];", "measure 1"),
        ("bit b; barrier q[0], b; sleep(1e-6) q[0];", "barrier 0; delay 0"),
        ("const int n = 7; x q[n / 2];", "x 3"),
        ("for int i in [0:1] for int j in [i + 1:2] cz q[i], q[j];", "cz 0 1; cz 0 2; cz 1 2"),
        ("for i in {2, 0} { x q[i]; }", "x 2; x 0"),
        ("for int i in [2:1] { x q[i]; }", ""),
        ("for int i in [0:3] { if (i == 1) continue; if (i > 2) break; x q[i]; }", "x 0; x 2"),
        ("uint[4] a = 5; for uint i in [0:3] if (bool(a[i])) x q[i];", "x 0; x 2"),
        ('bit[4] b = "1000"; for uint i in [0:3] if (b[i]) x q[i]; else h q[0];', "h 0; h 0; h 0; x 3"),
        ("uint[2] a = 3; a += 2; x q[a]; a[1] = 1; x q[a];", "x 1; x 3"),
        ("array[int[8], 2, 2] a = {{0, 1}, {2, 3}}; a[0, 1] = 3; cx q[a[1, 0]], q[a[0][1]];", "cx 2 3"),
        ("array[int[8], 3] a; x q[sizeof(a)];", "x 3"),
        ("int n = 2; switch (n) { case 0, 1 { x q[0]; } case 2 { h q[0]; } default { z q[0]; } }", "h 0"),
        (
            "def pair(qubit[2] p) { h p[0]; cx p[0], p[1]; } pair(q[2:3]); pair q[{1, 0}];",
            "h 2; cx 2 3; h 1; cx 1 0",
        ),
        ("def twice(int n) -> int { return 2 * n; } x q[twice(1) + 1];", "x 3"),
        ("gate thrice a { for int i in [1:3] { x a; } } thrice q[0:1];", "x 0; x 0; x 0; x 1; x 1; x 1"),
        ("gate both p { x p[0]; y p[1]; } both q[2:3];", "x 2; y 3"),
        (
            "box[1us] { x q[0]; } nop q[1]; barrier; end; x q[1];",
            "barrier 0; x 0; barrier 0; barrier 0 1 2 3",
        ),
        ("@tag anything\nx q[0];\npragma whatever; else\nbarrier q[1], q[1];", "x 0; barrier 1"),
        (
            "bit[2] c = measure q[0:1]; measure q[2]; reset q[2:3];",
            "measure 0; measure 1; measure 2; reset 2; reset 3",
        ),
    ],
)
def test_openqasm_3_forms(program, expected):
    assert listing(f"{QASM3}qubit[4] q;\n{program}") == expected


def test_openqasm_2_may_use_words_that_openqasm_3_reserves():
    text = (
        "gate box a { x a; } qreg p[1]; qreg ctrl[1]; creg output[1]; box p; cx ctrl, p; measure p -> output;"
    )
    assert listing(text) == "x 0; cx 1 0; measure 0"


def test_statements_that_repeat_are_read_as_the_first_time():
    text = QASM2 + "qreg q[2];\n" + "rz(0.5) q[0];\nrx(-1.5e-3) q[0];\nrz(pi/2) q[1];\ncx q[1],q[0];\n" * 3
    assert loaded(text).circuit.data[:] == [
        i.replace(qubits=[loaded(text).circuit.qubits[q._index] for q in i.qubits])
        for i in qasm2.loads(text).data
    ]
    with pytest.raises(mxcore.InputError, match=r"line 16: 'cx' acts on 2 qubits, not 1"):
        loaded(text + "cx q[0];")


def test_a_repeated_statement_sees_a_variable_change():
    text = "qubit[2] q; int i = 0;" + " rx(i) q[i];" * 3 + " i = 1;" + " rx(i) q[i];" * 3
    assert [(op.qubits, op.params) for op in operations(text)] == [((0,), (0,))] * 3 + [((1,), (1,))] * 3


ISWAP = "gate iswap a, b { s a; s b; h a; cx a, b; cx b, a; h b; }"


def test_a_gate_with_a_native_name_is_native_if_its_matrix_is():
    circuit = compiled(f"{QASM2}{ISWAP} qreg q[2]; iswap q[0], q[1];", routed=True)
    assert circuit.table.names == ("iswap",)
    assert has_note(circuit, "kept whole: iswap")


@pytest.mark.parametrize(
    ("definition", "call", "expected"),
    [
        ("gate iswap a, b { cz a, b; }", "iswap q[0], q[1]", "cz 0 1"),
        ("gate swap a, b { h a; }", "swap q[0], q[1]", "h 0"),
        ("gate rzz(t) a, b { cx a, b; rz(0.5) b; cx a, b; }", "rzz(0.5) q[0], q[1]", "cx 0 1; rz 1; cx 0 1"),
    ],
)
def test_any_other_gate_with_a_standard_name_is_expanded(definition, call, expected):
    text = f"{QASM2}{definition} qreg q[2]; {call};"
    assert listing(text) == expected
    assert has_note(loaded(text), "expanded as defined")


@pytest.mark.parametrize(
    "declared", ["", "opaque sqswap a, b;", "gate sqswap a, b { cx b, a; csx a, b; cx b, a; }"]
)
def test_sqswap_stays_one_gate(declared):
    assert listing(f"{QASM2}{declared} qreg q[2]; sqswap q[0], q[1];") == "sqswap 0 1"


@pytest.mark.parametrize(
    "text", [QASM2 + "qreg q[1]; rx(a*pi) q[0];", QASM3 + "input float a; qubit q; rx(a) q;"]
)
def test_unbound_parameters_do_not_optimise_away(text):
    circuit = compiled(text, optimization_level=3)
    assert circuit.table.names == ("rx",)
    assert has_note(circuit, "generic values")


@pytest.mark.parametrize(
    ("length", "ns"),
    [
        ("100ns", 100),
        ("0.5 us", 500),
        ("2µs", 2000),
        ("1ms", 1e6),
        ("1s", 1e9),
        ("40dt", 20),
        ("2 * d + 10ns", 70),
    ],
)
def test_a_delay_is_that_time_on_its_qubit(length, ns):
    table = compiled(f"duration d = 30ns; qubit q; delay[{length}] q;", "eagle").table
    assert [(op.name, op.params) for op in table] == [("delay", (ns * 1000,))]


def test_delays_in_dt_and_ns_can_be_mixed():
    text = QASM2 + "opaque delay(length) a; qreg q[1]; delay(40) q[0]; x q[0]; delay[1us + 2dt] q[0];"
    delays = [op.params[0] for op in compiled(text, "eagle").table if op.name == "delay"]
    assert delays == [20_000, 1_000, 1_000_000]


def test_a_delay_on_several_qubits_starts_on_all_together():
    assert listing("qubit[2] q; delay[5ns] q;") == "barrier 0 1; delay 0; delay 1"


def test_idle_qubits_are_dropped_before_the_circuit_must_fit():
    for text in ("qreg q[127]; h q[100]; barrier q; cz q[100], q[7];", "h $100; barrier; cz $100, $7;"):
        circuit = compiled(text, "grid:1x2")
        assert [op.name for op in circuit.table] == ["h", "barrier", "cz"]
        assert has_note(circuit, "idle ones were dropped")


@pytest.mark.parametrize("text", [QASM2, QASM2 + "qreg q[50]; barrier q;", QASM3 + "gphase(1); barrier;"])
@pytest.mark.parametrize("routed", [False, True])
def test_a_circuit_with_no_operations_takes_no_time(text, routed):
    assert not compiled(text, routed=routed).table.active_qubits.size


def test_measuring_midway_and_twice():
    text = QASM2 + "qreg q[1]; creg c[2]; h q; measure q[0] -> c[0]; reset q; measure q[0] -> c[1];"
    found = [(op.name, op.clbits) for op in compiled(text).table]
    assert found == [("h", ()), ("measure", (0,)), ("reset", ()), ("measure", (1,))]


CLEAN = (
    QASM2 + "// état de Bell\nqreg q[2];\ncreg c[2];\nh q[0]; /* два */\ncx q[0], q[1];\nmeasure q -> c;\n"
)


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
        CLEAN.encode("cp1252", "replace"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n\t"),
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace('"qelib1.inc"', "“qelib1.inc”"),
        CLEAN.upper(),
        CLEAN.lower(),
        CLEAN.removeprefix(QASM2),
    ],
    ids=range(14),
)
def test_a_file_saved_another_way_is_the_same_circuit(data):
    assert listing(data) == "h 0; cx 0 1; measure 0; measure 1"
