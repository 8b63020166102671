"""Conditionals are scheduled as taken, hold the bits that they read, and keep simple comparisons."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit.classical import expr, types

import mxcore
from mxcore.circuits.table import Condition
from tests.circuits.support import GRID, QASM2, QASM3, compiled, has_note, operations

MEASURED = QASM3 + "qubit[4] q; bit[3] c; c = measure q[0:2];\n"


def holds(condition, outcome):
    spelled = sum(outcome[bit] << position for position, bit in enumerate(condition.clbits))
    return (spelled == condition.value) == condition.equal


def conditions_of(circuit):
    return [op.conditions for op in circuit.table if op.conditions]


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        ("c[1]", Condition((1,), 1)),
        ("c[1] == 1", Condition((1,), 1)),
        ("c[1] == false", Condition((1,), 0)),
        ("!c[1]", Condition((1,), 0)),
        ("c == 5", Condition((0, 1, 2), 5)),
        ('c == "110"', Condition((0, 1, 2), 6)),
        ("int[3](c) != 2", Condition((0, 1, 2), 2, equal=False)),
        ("c[0] && !c[2]", Condition((0, 2), 1)),
        ("c[1:2] == 2", Condition((1, 2), 2)),
        ("c > 2", Condition((0, 1, 2), None)),
        ("c[0] ^ c[2]", Condition((0, 2), None)),
        ("c == 9", Condition((0, 1, 2), None)),
    ],
)
def test_a_comparison_survives_compiling(test, expected):
    circuit = compiled(f"{MEASURED}if ({test}) h q[3];")
    assert conditions_of(circuit) == [(expected,)]
    assert [op.clbits for op in circuit.table if op.name == "h"] == [expected.clbits]
    assert has_note(circuit, "scheduled as taken")


TESTS = st.recursive(
    st.sampled_from(["c[0]", "c[1]", "c[2]", "(c[1] == 0)", "(n == 5)", "(n != 2)"]),
    lambda inner: st.one_of(
        inner.map("(not {})".format),
        st.tuples(inner, st.sampled_from(["and", "or", "== 0 and", "!= 1 or"]), inner).map(
            lambda parts: "({} {} {})".format(*parts)
        ),
    ),
    max_leaves=4,
)


@settings(max_examples=60)
@given(TESTS)
def test_a_kept_comparison_has_the_truth_table_of_the_test(test):
    spelled = test.replace("not ", "!").replace("and", "&&").replace("or", "||").replace("n ", "c ")
    (condition,) = operations(f"{MEASURED}if ({spelled}) h q[3];")[-1].conditions
    for c in itertools.product((0, 1), repeat=3) if condition.value is not None else ():
        assert holds(condition, c) == bool(eval(test, {"c": c, "n": c[0] + 2 * c[1] + 4 * c[2]}))


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        (lambda c: (c, 5), Condition((0, 1, 2), 5)),
        (lambda c: expr.equal(c, 5), Condition((0, 1, 2), 5)),
        (lambda c: expr.not_equal(3, c), Condition((0, 1, 2), 3, equal=False)),
        (lambda c: expr.lift(c[2]), Condition((2,), 1)),
        (lambda c: expr.logic_not(c[2]), Condition((2,), 0)),
        (lambda c: expr.equal(c[2], False), Condition((2,), 0)),
        (lambda c: expr.index(c, 1), Condition((1,), 1)),
        (lambda c: expr.cast(c, types.Bool()), Condition((0, 1, 2), 0, equal=False)),
        (lambda c: expr.less(c, 3), Condition((0, 1, 2), None)),
        (lambda c: expr.equal(expr.cast(c, types.Uint(1)), 1), Condition((0, 1, 2), None)),
        (lambda c: expr.equal(expr.bit_and(c, 3), 1), Condition((0, 1, 2), None)),
    ],
)
def test_qiskit_expressions_keep_their_comparison(test, expected):
    circuit = QuantumCircuit(1, 3)
    with circuit.if_test(test(circuit.cregs[0])):
        circuit.h(0)
    assert conditions_of(compiled(circuit)) == [(expected,)]


def test_both_branches_are_scheduled_after_the_measurement():
    text = QASM3 + "qubit[3] q; bit c; c = measure q[0]; if (c == 1) { h q[1]; } else { h q[2]; }"
    circuit = compiled(text, routed=True)
    assert conditions_of(circuit) == [(Condition((0,), 1),), (Condition((0,), 1, equal=False),)]
    result = mxcore.serialize(circuit, mxcore.make_grouping(GRID, k=1), mxcore.Timing(measure_ns=500))
    assert result.start_ps.tolist() == [0, 500_000, 500_000]


def test_a_very_wide_register_can_be_compared():
    circuit = compiled(f"{QASM2}qreg q[1]; creg c[300]; if (c == {2**299}) h q[0];")
    assert conditions_of(circuit) == [(Condition(tuple(range(300)), 2**299),)]


@pytest.mark.parametrize(
    ("program", "read"),
    [
        ("bit d = c[0] ^ c[2]; if (d) h q[3];", (0, 2)),
        ("int n = 0; if (c[1]) n += 1; if (n > 0) h q[3];", (1,)),
        ("extern vote(bit[2]) -> bit; bit r = vote(c[0:1]); if (r == 1) h q[3];", (0, 1)),
        ("def probe(qubit a) -> bit { return measure a; } if (probe(q[0])) h q[3];", (3,)),
        ("rx(pi * int(c[2])) q[3];", (2,)),
        ("angle[4] a = 0; measure q[0] -> a[0]; a <<= 1; inv @ rx(a) q[3];", (3,)),
        ("measure_ff(7) q[0]; cc_prx(1, 0, 7) q[3];", (3,)),
    ],
)
def test_a_gate_waits_for_the_bits_that_reach_it_through_variables(program, read):
    last = operations(MEASURED + program)[-1]
    assert (last.qubits, last.clbits) == ((3,), read)


def test_a_switch_on_measured_bits_schedules_every_case():
    text = MEASURED + "switch (int(c)) { case 1 { x q[3]; } default { y q[3]; } }"
    circuit = QuantumCircuit(4, 3)
    with circuit.switch(circuit.cregs[0]) as case:
        with case(1):
            circuit.x(3)
        with case(case.DEFAULT):
            circuit.y(3)
    for source in (text, circuit):
        assert [(op.name, op.conditions) for op in operations(source)[-2:]] == [
            ("x", (Condition((0, 1, 2), 1),)),
            ("y", (Condition((0, 1, 2), 1, equal=False),)),
        ]


def test_nested_conditionals_are_routed():
    text = (
        MEASURED
        + "cz q[0], q[1]; cz q[1], q[2]; if (c[0]) { if (c[1]) { cz q[0], q[2]; c[2] = measure q[3]; } }"
    )
    circuit = compiled(text, "grid:1x4")
    assert all(abs(op.qubits[0] - op.qubits[1]) == 1 for op in circuit.table if len(op.qubits) == 2)
    assert set(conditions_of(circuit)) == {(Condition((0,), 1), Condition((1,), 1))}
