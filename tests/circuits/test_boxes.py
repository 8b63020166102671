"""Boxes, verbatim boxes and waits are not optimised away."""

import math

import pytest
from qiskit import QuantumCircuit

import mxcore
from tests.circuits.support import QASM3, compiled, equals_up_to_layout, has_note, listing, loaded

VERBATIM = "#pragma braket verbatim\nbox"


def routed_ns(circuit):
    return mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=1)).routed_ns


def gates(circuit):
    return [(op.name, op.qubits, op.params) for op in circuit.table if op.name != "barrier"]


@pytest.mark.parametrize("level", range(4))
def test_nothing_is_optimised_into_or_out_of_a_box(level):
    circuit = QuantumCircuit(1)
    circuit.x(0)
    with circuit.box():
        circuit.x(0)
    for source in (circuit, QASM3 + "qubit q; x q; box { x q; }", QASM3 + "qubit q; box { x q; } x q;"):
        assert routed_ns(compiled(source, optimization_level=level)) == 40


def test_within_a_plain_box_gates_may_cancel():
    assert routed_ns(compiled("qubit q; box { x q; x q; }")) == 0


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("box { x q[2]; nop q[0]; }", "barrier 0 2; x 2; barrier 0 2"),
        ("box { box { x q[1]; } h q[0]; }", "barrier 0 1; barrier 1; x 1; barrier 1; h 0; barrier 0 1"),
        ("for int i in [0:2] { box { x q[i]; break; } }", "barrier 0; x 0; barrier 0"),
        ("bit c; box { if (c) x q[1]; } box { }", "barrier 1; x 1; barrier 1"),
    ],
)
def test_a_box_has_a_barrier_on_its_qubits_at_each_end(program, expected):
    assert listing(f"qubit[3] q; {program}") == expected


@pytest.mark.parametrize("level", range(4))
def test_a_verbatim_box_stays_as_written_on_its_qubits(level):
    circuit = QuantumCircuit(6)
    with circuit.box(label="verbatim"):
        circuit.rx(math.pi, [4, 4])
        circuit.rx(0, 5)
        circuit.cz(5, 4)
    for source in (circuit, f"{VERBATIM} {{ rx(pi) $4; rx(pi) $4; rx(0) $5; cz $5, $4; }}"):
        result = compiled(source, optimization_level=level)
        assert sorted(gates(result)) == [
            ("cz", (5, 4), ()),
            *[("rx", (4,), (math.pi,))] * 2,
            ("rx", (5,), (0,)),
        ]
        assert routed_ns(result) == 240


def test_outside_a_verbatim_box_gates_are_optimised_and_within_it_translated_one_by_one():
    inside = "prx(pi, 0) $1; box { x $1; } if (c) { h $1; h $1; }"
    text = f"bit c; h $1; h $1;\n{VERBATIM} {{ {inside} }} h $1; h $1;"
    assert [name for name, _, _ in gates(compiled(text))] == ["rx", "rx", "h", "h"]


def test_a_verbatim_box_that_does_not_fit_is_moved_whole_and_says_so():
    text = f"{VERBATIM} {{ h $7; h $7; cz $7, $8; cz $8, $9; cz $7, $9; cz $7, $9; }}"
    circuit = compiled(text, "grid:1x3")
    assert has_note(circuit, "placed anew")
    assert equals_up_to_layout(circuit, loaded(text).circuit)
    assert sum(name == "cz" for name, _, _ in gates(circuit)) == 4 + 3  # and one swap


@pytest.mark.parametrize("level", range(4))
def test_id_is_a_wait(level):
    text = QASM3 + "qubit q; bit b; x q; for int i in [1:100] { id q; } b = measure q;"
    circuit = compiled(text, "eagle", optimization_level=level)
    assert routed_ns(circuit) == routed_ns(compiled(text, "eagle", routed=True)) == 7360
    assert has_note(circuit, "Each id")


def test_a_wait_follows_its_qubit_and_keeps_gates_apart():
    circuit = QuantumCircuit(3, 1)
    for pair in ((0, 1), (1, 2), (0, 2)):
        circuit.cx(*pair)
    circuit.h(2)
    circuit.id(2)
    circuit.h(2)
    assert equals_up_to_layout(compiled(circuit, "grid:1x3"), circuit)
    with circuit.if_test((0, 1)):
        circuit.id(2)
    waits = [op for op in compiled(circuit, "grid:1x3").table if op.name in ("id", "delay")]
    assert [(op.name, bool(op.conditions)) for op in waits] == [("id", False), ("id", True)]
