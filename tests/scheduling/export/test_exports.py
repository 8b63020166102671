"""OpenQASM 3 and the switches' programmes."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Operator

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.hardware.grouping import drawn_grouping, with_coupler_groups
from tests.helpers import reference_circuit

ROW = mxcore.load_device("grid:1x4")


def on_one_line(circuit, device=ROW, **times):
    placed = mxcore.compile_circuit(circuit, device, routed=True)
    return mxcore.serialize(placed, mxcore.make_grouping(device, k=device.num_qubits), mxcore.Timing(**times))


def gates_by_time(result):
    frame = result.to_frame().assign(angles=[operation.params for operation in result.circuit.table])
    return sorted(frame[frame["name"] != "delay"][["qubits", "start_ns", "name", "angles"]].values.tolist())


@pytest.mark.parametrize(("source", "chip"), [("random:60", "grid:2x3"), ("mqt:qft:4", "eagle")])
def test_qasm_loads_again_with_every_gate_at_its_time(source, chip):
    device = mxcore.load_device(chip)
    timing = mxcore.Timing(tsw_ns=0.501)
    result = mxcore.serialize(
        mxcore.compile_circuit(source, device), mxcore.make_grouping(device, k=device.num_qubits), timing
    )
    loaded = mxcore.compile_circuit(Upload("out.qasm", result.to_qasm3().encode()), device, routed=True)
    unshared = mxcore.serialize(loaded, mxcore.make_grouping(device, k=1), timing)
    assert result.overhead_ns > 0
    assert unshared.routed_ns == result.serialized_ns
    assert gates_by_time(unshared) == gates_by_time(result)


@settings(max_examples=40)
@given(
    st.integers(0, 3),
    st.integers(1, 4),
    st.sampled_from(["fast", "paper"]),
    st.builds(mxcore.Timing, *[st.sampled_from([0, 0.5, 7, 40])] * 4, driven_rz=st.booleans()),
)
def test_the_delays_alone_put_every_gate_at_its_time(seed, k, scheduler, timing):
    circuit = mxcore.compile_circuit("random:25", ROW, seed)
    result = mxcore.serialize(circuit, mxcore.make_grouping(ROW, k=k), timing, scheduler)
    padded = mxcore.compile_circuit(result.to_qiskit(), ROW, routed=True)
    unshared = mxcore.serialize(padded, mxcore.make_grouping(ROW, k=1), timing)
    assert gates_by_time(unshared) == gates_by_time(result)


def test_qiskit_reads_the_same_unitary():
    circuit = QuantumCircuit(4)
    circuit.h(range(4))
    circuit.iswap(0, 1)
    circuit.delay(3, 2, "us")
    circuit.rx(1.5707963, 2)
    circuit.cz(2, 1)
    assert Operator(qasm3.loads(on_one_line(circuit).to_qasm3())).equiv(Operator(circuit), atol=1e-12, rtol=0)


def taken(circuit, bits):
    """Each qubit's gates, and how long they and its delays take, when the bits hold these values."""
    gates, clock = [], [0] * circuit.num_qubits

    def walk(block, qubits, values):
        qubit_of, value_of = (
            dict(zip(block.qubits, qubits, strict=True)),
            dict(zip(block.clbits, values, strict=True)),
        )
        for step in block.data:
            on = [qubit_of[qubit] for qubit in step.qubits]
            if step.name == "if_else":
                tested, wanted = step.operation.condition
                read = list(tested) if isinstance(tested, ClassicalRegister) else [tested]
                passed = sum(value_of[bit] << place for place, bit in enumerate(read)) == wanted
                for branch in step.operation.blocks[:1] if passed else step.operation.blocks[1:]:
                    walk(branch, on, [value_of[bit] for bit in step.clbits])
                continue
            gates.extend([] if step.name == "delay" else [(step.name, on)])
            for qubit in on:
                clock[qubit] += (
                    step.params[0] if step.name == "delay" else {"cz": 200, "rz": 0}.get(step.name, 20)
                )

    walk(circuit, range(circuit.num_qubits), bits)
    return [[gate for gate in gates if qubit in gate[1]] for qubit in range(circuit.num_qubits)], clock


def test_conditionals_run_the_same_gates_for_the_same_time_whatever_was_measured():
    low, high = ClassicalRegister(2, "low"), ClassicalRegister(2, "high")
    crossed = ClassicalRegister(name="crossed", bits=[high[0], low[1]])
    circuit = QuantumCircuit(QuantumRegister(4), low, high, crossed)
    with circuit.if_test((low, 2)) as otherwise:
        circuit.h(0)
        with circuit.if_test((high[1], 0)):
            circuit.cz(0, 1)
    with otherwise:
        circuit.rx(1, 1)
        circuit.rz(1, 1)
    with circuit.if_test((crossed, 1)) as otherwise:
        circuit.ry(1, 2)
    with otherwise:
        circuit.h(3)
    result = on_one_line(circuit)
    loaded = qasm3.loads(result.to_qasm3())
    for bits in product((0, 1), repeat=4):
        gates, clock = taken(loaded, bits)
        assert gates == taken(circuit, bits)[0]
        assert clock == [result.serialized_ns] * 4


def test_a_condition_on_one_register_keeps_its_plain_form():
    circuit = QuantumCircuit(2, 2)
    circuit.measure([0, 1], [0, 1])
    with circuit.if_test((circuit.cregs[0], 3)):
        circuit.h(0)
    text = on_one_line(circuit).to_qasm3()
    assert "if (c == 3)" in text
    assert mxcore.compile_circuit(Upload("out.qasm", text.encode()), ROW, routed=True).table.conditions


def test_conditions_that_would_change_their_meaning_are_refused():
    retested = QuantumCircuit(1, 1)
    with retested.if_test((retested.clbits[0], 1)):
        retested.measure(0, 0)
        retested.h(0)
    with pytest.raises(mxcore.InputError, match="measures into a bit that it tests"):
        on_one_line(retested).to_qasm3()
    parity = QuantumCircuit(1, 2)
    with parity.if_test(expr.bit_xor(*parity.clbits)):
        parity.h(0)
    with pytest.raises(mxcore.InputError, match="compare bits with a number"):
        on_one_line(parity).to_qasm3()


def test_a_programme_worked_by_hand():
    circuit = QuantumCircuit(4)
    circuit.h([2, 2])
    circuit.cz(2, 3)
    circuit.h(3)
    circuit.cz(3, 2)
    circuit.cz(2, 1)
    circuit.h(0)
    placed = mxcore.compile_circuit(circuit, ROW, routed=True)
    grouping = with_coupler_groups(drawn_grouping(ROW, [[2, 3]]), ROW, [[(1, 2), (2, 3)]])
    result = mxcore.serialize(placed, grouping, mxcore.Timing(coupler_tsw_ns=5))
    programme = result.switch_programme()
    assert programme.pop("line_name").tolist() == ["0", "0", "c0", "c0"]
    assert list(programme) == ["line", "port", "qubits", "select_ns", "start_ns", "end_ns", "gates"]
    assert programme.values.tolist() == [
        [0, 0, "2", 0, 0, 40, 2],
        [0, 1, "3", 40, 240, 260, 1],
        [3, 1, "2 3", 0, 40, 460, 2],
        [3, 0, "1 2", 460, 465, 665, 1],
    ]
    with pytest.raises(mxcore.InputError, match="drive lines only"):
        result.to_qiskit("switches")


@pytest.mark.parametrize("cross_resonance", [False, True])
def test_a_switch_that_follows_its_programme_has_settled_for_every_gate(cross_resonance):
    circuit = reference_circuit("qft_3x3.qasm")
    timing = mxcore.Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10, cross_resonance=cross_resonance)
    result = mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=5), timing)
    programme, gates = result.switch_programme(), result.to_frame().dropna(subset="line")
    assert programme["gates"].sum() == len(gates)
    for gate in gates.itertuples():
        own = programme[programme["line"] == gate.line]
        selected = own[own["select_ns"] < gate.start_ns + gate.duration_ns].iloc[-1]
        assert str(result.grouping.groups[gate.line][selected["port"]]) == gate.qubits.split()[0]
        assert selected["select_ns"] == 0 or selected["select_ns"] + 10 <= gate.start_ns


def test_an_empty_circuit_exports():
    result = on_one_line(QuantumCircuit(2))
    assert result.switch_programme().empty
    assert not qasm3.loads(result.to_qasm3()).data
