"""Qiskit circuits and QPY files get the same preparation as OpenQASM."""

import io
from pathlib import Path

import pytest
from qiskit import QuantumCircuit, qasm2, qpy
from qiskit.circuit import Gate, Measure, Parameter, ParameterVector
from qiskit.circuit.classical import expr, types
from qiskit.circuit.library import CXGate, PauliEvolutionGate, QFTGate, UnitaryGate, efficient_su2
from qiskit.quantum_info import SparsePauliOp, random_clifford, random_unitary

import mxcore
from mxcore.circuits.table import Condition
from mxcore.compiling.compile import cached_circuit
from tests.circuits.support import (
    GRID,
    QASM2,
    compiled,
    equals_up_to_layout,
    has_note,
    listing,
    operations,
)


def as_qpy(*circuits, **options):
    file = io.BytesIO()
    qpy.dump(list(circuits), file, **options)
    return file.getvalue()


def bell():
    circuit = QuantumCircuit(2)
    circuit.h(0)
    circuit.cx(0, 1)
    return circuit


def test_library_gates_and_own_gates_keep_their_matrix():
    impostor = QuantumCircuit(2, name="qft")
    impostor.ry(0.4, 0)
    impostor.cx(0, 1)
    circuit = QuantumCircuit(4)
    circuit.append(QFTGate(3), [0, 2, 3])
    circuit.append(impostor.to_gate(), [1, 2])
    circuit.append(impostor.to_gate().control(1, ctrl_state=0, annotated=False), [3, 0, 1])
    circuit.append(impostor.to_gate().inverse(annotated=True), [1, 3])
    circuit.unitary(random_unitary(4, seed=1), [0, 1])
    circuit.append(random_clifford(2, seed=1), [2, 3])
    circuit.mcx([0, 1, 2], 3)
    circuit.cx(0, 1, ctrl_state=0)
    assert equals_up_to_layout(compiled(circuit), circuit)


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
def test_unbound_parameters_get_generic_values_and_the_circuit_is_not_touched():
    circuit = efficient_su2(3, reps=1)
    angles = ParameterVector("t", 2)
    inner = QuantumCircuit(1)
    inner.rx(2 * angles[0], 0)
    circuit.append(inner.to_gate(), [0])
    circuit.append(PauliEvolutionGate(SparsePauliOp("XZ"), angles[1]), [0, 1])
    before = circuit.copy()
    result = compiled(circuit)
    assert circuit == before
    assert has_note(result, "generic values")
    assert len(result) > len(compiled(circuit.assign_parameters([0] * circuit.num_parameters)))


def test_for_loops_are_unrolled_with_their_variable():
    circuit = QuantumCircuit(1)
    with circuit.for_loop(range(1, 3)) as outer, circuit.for_loop([10, 20]) as inner, circuit.box():
        circuit.rx(outer + inner, 0)
    assert [op.params for op in operations(circuit) if op.name == "rx"] == [(11,), (21,), (12,), (22,)]


def test_a_stored_variable_passes_on_the_bits_that_it_read():
    circuit = QuantumCircuit(2, 3)
    circuit.measure([0, 1], [0, 1])
    parity = circuit.add_var("parity", expr.bit_xor(circuit.clbits[0], circuit.clbits[1]))
    circuit.store(circuit.clbits[2], parity)
    with circuit.if_test((circuit.clbits[2], 1)):
        circuit.h(1)
    assert list(compiled(circuit).table)[-1].clbits == (0, 1)


def test_a_condition_on_an_input_schedules_both_branches_and_says_so():
    circuit = QuantumCircuit(1)
    with circuit.if_test(circuit.add_input("flag", types.Bool())) as otherwise:
        circuit.x(0)
    with otherwise:
        circuit.h(0)
    for source in (circuit, "input bool flag; qubit q; if (flag) x q; else h q;"):
        assert listing(source) == "x 0; h 0"
        assert has_note(compiled(source), "all its branches")


def test_a_state_is_counted_by_its_amplitudes_unless_it_is_given_by_labels(monkeypatch):
    monkeypatch.setenv("MXCORE_MAX_GATES", "50")
    by_labels, by_amplitudes = QuantumCircuit(6), QuantumCircuit(6)
    by_labels.initialize("01+01+")
    by_amplitudes.initialize([0.125] * 64)
    assert "reset" in compiled(by_labels).table.names
    with pytest.raises(mxcore.InputError, match="MXCORE_MAX_GATES"):
        compiled(by_amplitudes)


def test_a_gate_with_a_native_name_is_native_only_if_its_matrix_is():
    real = "gate iswap a, b { s a; s b; h a; cx a, b; cx b, a; h b; }"
    for definition, expected in ((real, "iswap 0 1"), ("gate iswap a, b { h b; }", "h 1")):
        assert listing(qasm2.loads(f"{QASM2}{definition} qreg q[2]; iswap q[0], q[1];")) == expected


def with_while(circuit):
    with circuit.while_loop((0, 1)):
        circuit.measure(0, 0)


def with_break(circuit):
    with circuit.for_loop(range(3)), circuit.if_test((0, 1)):
        circuit.break_loop()


def with_long_loop(circuit):
    with circuit.for_loop(range(10**12)):
        circuit.x(0)


def with_doubling(circuit):
    doubling = "gate g0 a { x a; }" + "".join(f"gate g{n + 1} a {{ g{n} a; g{n} a; }}" for n in range(40))
    circuit.append(qasm2.loads(f"{QASM2}{doubling} qreg q[1]; g40 q;").data[0].operation, [0], copy=False)


@pytest.mark.parametrize(
    ("add", "cause"),
    [
        (with_while, "while loop"),
        (with_break, "break"),
        (with_long_loop, "MXCORE_MAX_GATES"),
        (with_doubling, "MXCORE_MAX_GATES"),
        (lambda circuit: circuit.append(Gate("magic", 1, []), [0]), "opaque gate 'magic'"),
        (lambda circuit: circuit.delay(circuit.add_stretch("s"), 0), "stretch"),
        (lambda circuit: circuit.delay(Parameter("t"), 0, "ns"), "fixed length"),
        (lambda circuit: circuit.rx(float("inf"), 0), "finite"),
    ],
)
def test_what_is_refused(add, cause):
    circuit = QuantumCircuit(1, 1, name="mine")
    add(circuit)
    with pytest.raises(mxcore.InputError, match=f"^mine: .*{cause}"):
        compiled(circuit)


def test_a_qiskit_circuit_is_cached_by_its_content():
    def rotation(angle):
        circuit = bell()
        circuit.rx(angle, 1)
        return circuit

    compiled(rotation(0.123))
    assert cached_circuit(rotation(0.123), GRID) is not None
    assert cached_circuit(rotation(0.123 + 1e-15), GRID) is None


def test_gates_that_hold_a_matrix_are_never_mistaken_for_each_other():
    for seed in (1, 2):
        circuit = QuantumCircuit(1)
        circuit.unitary(random_unitary(2, seed=seed), [0])
        assert equals_up_to_layout(compiled(circuit), circuit)


@pytest.mark.parametrize("version", [13, qpy.QPY_VERSION])
def test_qpy_is_read(version):
    result = compiled(as_qpy(bell(), QuantumCircuit(1), version=version))
    assert equals_up_to_layout(result, bell())
    assert has_note(result, "the first was used")


def test_old_new_and_damaged_qpy_is_refused():
    data = as_qpy(bell())
    for bad, cause in (
        (data[:6] + bytes([12]) + data[7:], "format 12, which is not safe"),
        (data[:6] + bytes([200]) + data[7:], "format 200"),
        (data[:-30], "damaged"),
    ):
        with pytest.raises(mxcore.InputError, match=cause):
            compiled(bad)


def test_a_public_server_refuses_qpy_even_if_it_was_compiled_before(monkeypatch):
    data = as_qpy(bell())
    compiled(data)
    monkeypatch.setenv("MXCORE_PUBLIC", "1")
    with pytest.raises(mxcore.InputError, match="public server"):
        compiled(data)


def test_a_stored_bit_is_a_copy_that_a_later_measurement_leaves_alone():
    circuit = QuantumCircuit(3, 2)
    circuit.measure(0, 0)
    circuit.store(circuit.clbits[1], circuit.clbits[0])
    circuit.measure(1, 0)
    for bit in (1, 0):
        with circuit.if_test((circuit.clbits[bit], 1)):
            circuit.x(2)
    first, second, on_copy, on_latest = operations(circuit)
    assert first.clbits != second.clbits
    assert (on_copy.clbits, on_latest.clbits) == (first.clbits, second.clbits)


def test_a_store_within_a_conditional_depends_on_the_test_and_the_old_value():
    circuit = QuantumCircuit(1, 3)
    flag = circuit.add_var("flag", expr.lift(circuit.clbits[0]))
    with circuit.if_test((circuit.clbits[1], 1)):
        circuit.store(flag, True)
    with circuit.if_test(flag):
        circuit.x(0)
    assert set(operations(circuit)[-1].clbits) == {0, 1}


def test_a_delay_from_qpy_has_lost_its_unit_and_the_result_says_so():
    def waiting(length):
        circuit = QuantumCircuit(1)
        circuit.delay(length, 0, "us")
        return as_qpy(circuit)

    assert has_note(compiled(waiting(50), "eagle"), "read in dt")
    assert not has_note(compiled(as_qpy(bell())), "read in dt")
    for length, device in ((2.5, "eagle"), (50, GRID)):
        with pytest.raises(mxcore.InputError, match=r"QPY.* (did not keep|keeps no unit)"):
            compiled(waiting(length), device)


def test_c_if_as_qiskit_1_saved_it(capfd):
    last = operations(Path(__file__).with_name("samples") / "c_if_qiskit1.qpy")[-1]
    assert (last.name, last.qubits, last.conditions) == ("x", (1,), (Condition((0,), 1),))
    assert not capfd.readouterr().err


@pytest.mark.parametrize("qubits", [(1, 0), (3, 1)])
def test_c_if_on_a_register_and_on_any_operation(qubits):
    circuit, own = QuantumCircuit(4, 2), QuantumCircuit(2, name="own")
    own.cz(0, 1)
    for operation, on, into in ((CXGate(), qubits, []), (own.to_gate(), qubits, []), (Measure(), [2], [1])):
        operation = operation.to_mutable()
        operation.label, operation._condition = "kept in Python", (circuit.cregs[0], 2)
        circuit._append(operation, [circuit.qubits[q] for q in on], [circuit.clbits[c] for c in into])
    data = as_qpy(circuit, version=13)
    found = operations(data[:7] + bytes([1, 4]) + data[9:])
    assert [(op.name, op.qubits) for op in found] == [("cx", qubits), ("cz", qubits), ("measure", (2,))]
    assert {op.conditions for op in found} == {(Condition((0, 1), 2),)}


@pytest.mark.parametrize("digits", [4, 8])
def test_a_matrix_printed_with_few_digits_is_the_nearest_unitary(digits):
    exact, rounded = QuantumCircuit(2), QuantumCircuit(2)
    exact.unitary(matrix := random_unitary(4, seed=3).data, [0, 1])
    rounded.append(UnitaryGate(matrix.round(digits), check_input=False), [0, 1])
    printed = str(matrix.round(digits).tolist()).replace("j", "im").replace("(", "").replace(")", "")
    for source in (rounded, f"qubit[2] q;\n#pragma braket unitary({printed}) q[1], q[0]"):
        circuit = compiled(source)
        assert equals_up_to_layout(circuit, exact)
        assert has_note(circuit, "nearest unitary")
    assert not has_note(compiled(exact), "nearest unitary")
    for wrong in ("[[1, 0], [0, 0.9]]", "[[1, 0], [0, nan]]"):
        with pytest.raises(mxcore.InputError, match="not unitary"):
            compiled(f"qubit q;\n#pragma braket unitary({wrong}) q")
