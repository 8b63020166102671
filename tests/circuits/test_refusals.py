"""Bad and hostile circuit files give a message with the cause, and never anything else."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings

import mxcore
from mxcore.circuits.interpreting import refusing_failures
from mxcore.circuits.sources import Upload
from mxcore.compiling.compile import cached_circuit
from tests.circuits.support import GRID, QASM2, QASM3, compiled, listing, loaded, upload
from tests.mutations import mutated

DOUBLING = "gate g0 a { x a; }" + "".join(f"gate g{n + 1} a {{ g{n} a; g{n} a; }}" for n in range(40))


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("while (c[0]) { x q[0]; }", "while loop"),
        ("stretch s;", "stretch"),
        ("defcal x $0 { play(frame, wave); }", "pulse-level code (defcal)"),
        ('defcalgrammar "openpulse";', "pulse-level"),
        ("delay[durationof({x q[0];})] q[1];", "durationof"),
        ("opaque magic a; magic q[0];", "opaque gate 'magic'"),
        ("opaque magic a; gate wrap a { magic a; } wrap q[0];", "opaque gate 'magic'"),
        ("x r[0];", "'r' is not declared"),
        ("frob q[0];", "gate 'frob' is not defined"),
        ("rx(1e999) q[0];", "'1e999' is too large"),
        ("rx(1e300 * 1e300) q[0];", "too large"),
        ("rx(nan) q[0];", "finite"),
        ("rx(9 ** 9 ** 9) q[0];", "too large"),
        ("rx(1 / 0) q[0];", "division by zero"),
        ("rx(sqrt(-1)) q[0];", "sqrt is not defined for -1"),
        ("rx q[0];", "takes 1 angle, not 0"),
        ("x q[2];", "index 2 is out of range for 'q'"),
        ("cx q[0], q[0];", "same qubit twice"),
        ("qubit[3] r; cx q, r;", "different sizes"),
        ("x c[0];", "'c' stands where a qubit should"),
        ("x $0;", "cannot be mixed"),
        ("qubit q;", "declared twice"),
        ("c[0] = measure q;", "a bit for each qubit"),
        ("x q[c[0]];", "known only when the circuit runs"),
        ("input int n; for int i in [0:n] x q;", "bound is known only when"),
        ("for int i in [0:3] { if (c[0]) break; }", "break that depends on a measurement"),
        ("def f(qubit a) { f(a); } f(q[0]);", "calls itself"),
        ("const int n = 1; n = 2;", "cannot be assigned"),
        ("delay[-5ns] q[0];", "negative"),
        ("delay[5] q[0];", "with a unit"),
        ("x q[0]\n\nx q[1];", "expected ';'"),
        ("gate g a { x a;", "the file ends"),
        ("/* x q;", "never closed"),
        ("input float t; delay[t * 1us] q;", "not one from an input"),
        ("input float t; sleep(t) q[0];", "not one from an input"),
        ("input float t; for int i in [1:int(t * 10)] x q;", "bound is known only when"),
        ("input angle t; x q[floor(t)];", "from an input"),
        ("input float t; for int i in [0:3] { if (t > 1) break; }", "break that depends on an input"),
        ("int[4] a = -1; uint[4] b = 1; if (a < b) x q;", "no sure meaning"),
        ("angle[4] a = pi; if (a < 2 * pi) x q;", "which takes the other's type"),
        ("uint a = 0; a -= 1;", "depends on its width"),
        ("int a = 1; x q[rotl(a, 1)];", "stated width"),
        ("angle[4] a = pi; int n = a;", "cannot be cast"),
        ("float f = 1; x q[f[0]];", "no bits"),
        ("bit b = c;", "2 bits do not fit in 1"),
        ("array[int, 2] a = {1, 2, 3};", "2 values are needed"),
        ("array[int, 2] a; let b = a[0:1];", "let can name only"),
        ("def f(readonly array[int, 1] a) { a[0] = 1; } array[int, 1] b; f(b);", "cannot be assigned"),
        ("let d = c ++ c[0];", "joins bits to themselves"),
        ("gate g a { reset a; } inv @ g q[0];", "takes no modifier"),
        ("OPENQASM 4;", "version '4'"),
    ],
)
def test_the_message_names_the_cause_and_the_line(statement, cause):
    with pytest.raises(mxcore.InputError, match=rf"^test.qasm, line 5: .*{re.escape(cause)}"):
        compiled(f"{QASM3}qubit[2] q; bit[2] c; /* a\ncomment */\n{statement}")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"// nothing yet\n", "is empty"),
        (b"Dear Ada,\nhere is the circuit.", "is not a circuit"),
        (b'{"cirq_type": "Circuit", "moments": [{"gate": {}}]}', r"is Cirq's JSON.*cirq\.qasm"),
        (b"// Bell\nversion 3.0\nqubit[2] q\nH q[0]\nCNOT q[0], q[1]", "is cQASM.*Export OpenQASM"),
        (b"# Bell\nversion 1.0\nqubits 2\nh q[0]", "is cQASM"),
        (b"DECLARE ro BIT[1]\nH 0\nMEASURE 0 ro[0]", "is Quil"),
        (b"H 0\nRX(pi/2) 1", "is Quil"),
        (b'{"bits": [], "commands": [], "qubits": []}', "is pytket's JSON"),
        (b'{"qubits": 2, "circuit": [{"gate": "h"}]}', "is JSON"),
        (b"from qiskit import QuantumCircuit\nqubit = 0", "is a Python program"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        ("qubit q;\nrx(π) q;".encode("cp1253"), "line 2: a character in an unknown encoding"),
        (b"qubit q; delay[8dt] q;", "in dt, whose length this chip does not state"),
        (b"qubit q; delay[1e30s] q;", "an hour"),
        (b"qubit[7] q; h q;", "needs 7 qubits, but grid:2x3 has 6"),
    ],
)
def test_files_that_cannot_be_compiled(data, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        compiled(data)


@pytest.mark.parametrize(
    ("program", "limit"),
    [
        ("qreg r[1000000000];", "QUBITS"),
        ("creg r[1000000000];", "QUBITS"),
        (DOUBLING + "g40 q;", "GATES"),
        (DOUBLING.replace(" a {", "(qubit a) {").replace("gate", "def") + "g40(q);", "GATES"),
        (
            "gate x_0 a { x a; }"
            + "".join(f"gate x_{n + 1} a {{ x_{n} a; x_{n} a; x_{n} a; }}" for n in range(30))
            + "inv @ x_30 q;",
            "GATES",
        ),
        ("for int i in [0:1000000000000] x q;", "GATES"),
        ("for int i in [0:99999] for int j in [0:99999] {}", "GATES"),
        ("gate g a { x a; } pow(1e12) @ g q;", "GATES"),
        ("qubit[4000] r;" + "h r;" * 3000, "GATES"),
        ("rx(" + "(" * 5000 + "1" + ")" * 5000 + ") q;", "NESTING"),
        ("if (true) " * 5000 + "x q;", "NESTING"),
        (
            "gate g0 a { x a; }" + "".join(f"gate g{n + 1} a {{ g{n} a; }}" for n in range(99)) + "g99 q;",
            "NESTING",
        ),
    ],
    ids=range(12),
)
def test_a_small_file_that_expands_past_a_limit_is_refused_by_its_name(program, limit):
    with pytest.raises(mxcore.InputError, match=f"MXCORE_MAX_{limit}"):
        loaded(f"{QASM3}qubit q; {program}")


@pytest.mark.parametrize(("limit", "enough"), [("GATES", 12), ("QUBITS", 3), ("BYTES", 60), ("NESTING", 2)])
def test_each_limit_can_be_set_and_the_cache_does_not_get_round_it(monkeypatch, limit, enough):
    text = "qubit[3] q; for int i in [1:4] { rx(i) q; }".ljust(60)
    monkeypatch.setenv(f"MXCORE_MAX_{limit}", str(enough))
    assert len(compiled(text, optimization_level=0)) == 12
    monkeypatch.setenv(f"MXCORE_MAX_{limit}", str(enough - 1))
    with pytest.raises(mxcore.InputError, match=f"MXCORE_MAX_{limit}"):
        compiled(text, optimization_level=0)


@pytest.mark.parametrize("spelling", ["{}", "gates.inc", "./gates.inc"])
def test_an_upload_cannot_include_a_file(tmp_path, monkeypatch, spelling):
    (tmp_path / "gates.inc").write_text("gate confidential a { x a; }")
    monkeypatch.chdir(tmp_path)
    text = f'include "{spelling.format(tmp_path / "gates.inc")}"; qreg q[1];'
    (tmp_path / "main.qasm").write_text(text)
    mxcore.compile_circuit("main.qasm", GRID)
    with pytest.raises(mxcore.InputError, match="cannot include") as refusal:
        compiled(Upload(str(tmp_path / "main.qasm"), text.encode()))
    assert "confidential" not in str(refusal.value)


def test_a_local_file_follows_includes_and_sees_them_change(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "main.qasm").write_text(
        QASM2 + '// include "gone.inc";\ninclude "lib/a.inc"; qreg q[1]; mine q;'
    )
    (tmp_path / "lib" / "a.inc").write_text('include "b.inc";')
    for gate in ("rx", "ry"):
        (tmp_path / "lib" / "b.inc").write_text(f"gate mine a {{ {gate}(1) a; }}", encoding="utf-16")
        assert compiled(tmp_path / "main.qasm").table.names == (gate,)
    sent = Upload.from_path(tmp_path / "main.qasm")
    (tmp_path / "lib" / "b.inc").write_text('include "lib/a.inc";')
    with pytest.raises(mxcore.InputError, match="includes itself"):
        compiled(tmp_path / "main.qasm")
    (tmp_path / "lib" / "b.inc").unlink()
    with pytest.raises(mxcore.InputError, match=r"'b\.inc', which was not found"):
        compiled(tmp_path / "main.qasm")
    assert listing(sent) == "ry 0"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("gone.qasm", "Cannot read 'gone.qasm'"),
        (".", "Cannot read"),
        ("qft", "write mqt:qft"),
        (QASM2, "a circuit's text"),
        (7, "not 'int'"),
    ],
)
def test_what_is_no_source(source, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.compile_circuit(source, GRID)


def test_looking_in_the_cache_parses_nothing():
    assert cached_circuit(upload(b"/* \xff\x00 not even text"), GRID) is None


def test_a_panic_becomes_a_message():
    class PanicException(BaseException):
        pass

    with pytest.raises(mxcore.InputError, match="Routing: capacity overflow"), refusing_failures("Routing"):
        raise PanicException("capacity overflow")


SAMPLES = [
    QASM2 + "gate g(t) a, b { cx a, b; rz(t/2^2) b; }\nopaque o a;\nqreg q[3];\ncreg c[3];\nh q;\n"
    "g(-pi*0.5) q[0], q[1];\nbarrier q;\nmeasure q -> c;\nif (c == 2) u3(1, 2, 3) q[2];\nreset q[0];\n",
    QASM3 + 'const uint[4] n = 3; input angle t; qubit[n] q; bit[2] c = "01"; array[int, 2] a = {0, 1};\n'
    "def f(qubit[2] p, float x) -> bit { ctrl @ inv @ rx(x) p[0], p[1]; return measure p[1]; }\n"
    "let r = q[0:1] ++ q[{2}]; for int i in [0:1:n - 2] { c[i] = f(r[i:i + 1], t * a[i]); }\n"
    "if (c[0] && !c[1]) { delay[2 * 10ns] q[0]; } else pow(0.5) @ x q;\n"
    "switch (int(c)) { case 1, 2 { a[0] += 1; } default { box { gphase(sin(1)); } } }\n",
    QASM3 + "qubit[2] q; bit[2] c; uint[4] u = 9; int[3] s = -2; angle[4] a = pi; array[float[32], 2, 2] m;\n"
    "def f(mutable array[float[32], #dim = 1] r) -> int[2] { r[0] = 1; return 3 % 2; }"
    "let d = c[1] ++ c[0];\n"
    "gate g(t) p { for uint i in [0:1] { rx(t / 2) p; } }"
    "d = measure q; u[0:1] = ~c << 1; s -= f(m[0:1, 1]);\n"
    "#pragma braket verbatim\nbox { ctrl @ g(-a * 3 + a) q[0], q[1]; nop q; }"
    "if (rotl(u, s) & 5 || a > 1) id q;\n",
    "QUBIT_COORDS(0, 1) 0\nRX 0 1\nREPEAT 3 {\n  CX[tag] 0 2 1 2 # pairs\n  DEPOLARIZE1(0.01) 0\n  TICK\n"
    "  MR(0.1) !2\n  CZ rec[-1] 1 sweep[0] 0\n  DETECTOR(1) rec[-1]\n}\n"
    "MPP X0*!Y1 Z2\nMPAD 1\nSPP X0*Z2\nC_XYZ 1\n",
]


@settings(max_examples=450)
@given(mutated(SAMPLES))
def test_mutated_text_gives_a_result_or_a_message(data):
    try:
        loaded(data)
    except mxcore.InputError as error:
        assert error.__cause__ is None, "the reader itself must name the cause"
    else:
        with suppress(mxcore.InputError):
            compiled(data, routed=True)
