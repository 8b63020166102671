"""A file that an export cannot hold is scheduled all the same, and its export is refused by name."""

import pytest

import mxcore
from tests.circuits.support import GRID, QASM3, compiled

ONE_LINE = mxcore.make_grouping(GRID, k=6)
DECLARED = QASM3 + "qubit[2] q; bit[2] c;"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (DECLARED + "input bool flip; if (flip) x q; else h q;", "the input 'flip'"),
        (DECLARED + "input bit flip; if (flip) x q;", "the input 'flip'"),
        (DECLARED + "input float theta; rx(theta) q;", r"free parameters \(theta\)"),
        (DECLARED + "gate g a { rx(theta) a; } g q;", r"free parameters \(theta\)"),
        (DECLARED + "c = measure q; c[0] = 0;", "a store into 'c'"),
        (DECLARED + 'c = "10"; x q;', "a store into 'c'"),
        (DECLARED + "c[0] = measure q[0]; c[1] = c[0]; c[0] = measure q[1];", "a store into 'c'"),
        (DECLARED + "def m(qubit a) -> bit { return measure a; } c[0] = m(q[0]);", "a store into 'c'"),
        (DECLARED + "output int n; c = measure q; n = c;", "a store into 'n'"),
        (DECLARED + "extern log(bit); c = measure q; log(c[0]);", "the extern 'log'"),
        (DECLARED + "c = measure q; rx(c[0]) q;", "free parameters"),
        (DECLARED + "box[1us] { x q; }", "a box of stated length"),
        (DECLARED + "\n@twirl\nbox { x q; }", "the annotation '@twirl'"),
        (DECLARED + "switch (int(c)) { case 0 { c = measure q; } case 1 { x q; } }", "measures into a bit"),
        ("CX sweep[0] 0\nM 0", "a sweep bit"),
        ("H 0\nM !0", "inverted"),
        ("MPAD 1\nM 0", "fixed at 1"),
    ],
)
def test_what_an_export_would_lose(text, named):
    for _ in ("compiled", "from the cache"):
        result = mxcore.serialize(compiled(text), ONE_LINE)
        for export in (result.to_qasm3, result.to_qiskit):
            with pytest.raises(mxcore.InputError, match=f"{named}.* not export"):
                export()


@pytest.mark.parametrize(
    "program",
    [
        'c = "00"; c[1] = measure q[0];',
        "c = measure q; uint[2] n = c; if (n == 2) x q;",
        "for int i in [0:1] { bit b = measure q[i]; if (b) x q[i]; } c = measure q;",
        "box { x q; } c = measure q;",
    ],
)
def test_classical_work_that_leaves_no_trace_is_exported(program):
    assert "measure" in mxcore.serialize(compiled(DECLARED + program), ONE_LINE).to_qasm3()
