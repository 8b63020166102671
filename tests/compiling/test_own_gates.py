"""Each qubit and coupler plays only what the target has there, and the circuit still does the same."""

from math import pi

import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Measure, Parameter
from qiskit.circuit import library as gates
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator
from qiskit.transpiler import InstructionProperties, Target
from qiskit_ibm_runtime import fake_provider

import mxcore
from mxcore.circuits.table import GateTable
from mxcore.compiling.own_gates import in_own_gates
from mxcore.hardware.native_gates import ANGLE_COUNTS, TWO_QUBIT_GATES
from tests.compiling.simulating import as_qiskit, infidelity, outcomes

ANGLE = Parameter("a")
QUBITS, CHAIN = [(0,), (1,), (2,), (3,)], [(0, 1), (2, 1), (2, 3)]
SX, CZ = (gates.SXGate(), QUBITS), (gates.CZGate(), CHAIN)
CHIPS = {
    "cx and ecr": [SX, (gates.CXGate(), CHAIN[:1]), (gates.ECRGate(), CHAIN[1:])],
    "one gate each": [
        SX,
        (gates.iSwapGate(), CHAIN[:1]),
        (gates.RZZGate(ANGLE), CHAIN[1:2]),
        (gates.CZGate(), CHAIN[2:]),
    ],
    "a gate for each direction": [SX, (gates.CXGate(), CHAIN), (gates.ECRGate(), [(1, 0), (1, 2), (3, 2)])],
    "pulses that differ": [
        (gates.SXGate(), QUBITS[:3]),
        (gates.XGate(), QUBITS[:1]),
        (gates.RYGate(ANGLE), QUBITS[2:]),
        CZ,
    ],
    "one-way iswap": [SX, (gates.iSwapGate(), CHAIN)],
    "free xx_plus_yy": [SX, (gates.XXPlusYYGate(ANGLE, Parameter("b")), CHAIN)],
    "fixed rx": [(gates.RXGate(pi / 2), QUBITS), CZ],
    "fixed ry and rxx": [(gates.RYGate(-pi / 2), QUBITS), (gates.RXXGate(pi / 4), CHAIN)],
    "half iswap": [(gates.RGate(pi / 4, ANGLE), QUBITS), (gates.XXPlusYYGate(-pi / 2, 0), CHAIN)],
}


def target_with(*offers):
    target = Target(num_qubits=4)
    target.add_instruction(gates.RZGate(ANGLE), dict.fromkeys(QUBITS))
    for gate, sites in offers:
        target.add_instruction(gate, {site: InstructionProperties(duration=50e-9) for site in sites})
    return target


def unshared(circuit):
    return mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, 1))


def unsupported(table, target):
    return [
        each
        for each in table
        if each.name not in ("barrier", "id")
        and not target.instruction_supported(each.name, each.qubits, parameters=list(each.params))
    ]


def both_compilers(source, chip):
    ours = mxcore.compile_circuit(source, chip, compiler="mxcore", effort=0.02)
    return ours, *ours.alternatives


@pytest.mark.parametrize("name", CHIPS)
def test_both_compilers_keep_to_the_target_and_to_the_circuit(name):
    target, source = target_with(*CHIPS[name]), random_circuit(4, 4, max_operands=2, seed=len(name))
    for circuit in both_compilers(source, target):
        assert unsupported(circuit.table, target) == []
        assert infidelity(source, circuit) < 1e-9


@pytest.mark.parametrize("name", ["cx and ecr", "fixed ry and rxx"])
def test_conditional_gates_are_rewritten_under_their_condition(name):
    source = QuantumCircuit(4, 4)
    source.h([0, 1])
    source.measure(0, 0)
    with source.if_test((0, 1)):
        source.cx([1, 2, 3], [2, 3, 0])
    source.measure([1, 2, 3], [1, 2, 3])
    target = target_with(*CHIPS[name], (Measure(), QUBITS))
    for circuit in both_compilers(source, target):
        assert unsupported(circuit.table, target) == []
        expected = dict.fromkeys([(0, 0, 0, 0), (0, 1, 0, 0), (1, 0, 0, 0), (1, 1, 1, 1)], 0.25)
        assert dict(outcomes(circuit.table)) == pytest.approx(expected)


def test_every_two_qubit_gate_can_be_rebuilt():
    device = mxcore.load_device(target_with(*CHIPS["cx and ecr"]))
    operations = [
        (name, (1, 2), (), (0.3, 0.4, 0.5, 0.6)[: ANGLE_COUNTS.get(name, 0)]) for name in TWO_QUBIT_GATES
    ]
    table = GateTable.build(4, 0, operations)
    rebuilt = in_own_gates(table, device)
    assert set(rebuilt.names) == {"rz", "sx", "ecr"}
    assert Operator(as_qiskit(rebuilt)).equiv(Operator(as_qiskit(table)))


@pytest.mark.parametrize("name", ["rx", "rx90"])
def test_a_rotation_is_two_pulses_of_a_fixed_angle(name):
    target, source = target_with(CZ), QuantumCircuit(1)
    target.add_instruction(gates.RXGate(pi / 2), {None: InstructionProperties(duration=50e-9)}, name=name)
    source.rx(0.3, 0)
    result = unshared(mxcore.compile_circuit(source, target))
    assert result.serialized_ns == 100
    assert [each.params for each in result.to_qiskit().data if each.name == "rx"] == [[pi / 2]] * 2


@pytest.mark.parametrize(
    ("offers", "cause"),
    [
        ([(gates.RXGate(1.0), QUBITS), CZ], "takes rx at a fixed angle only"),
        ([SX, (gates.RZZGate(1.0), CHAIN)], "cannot be made of rzz"),
    ],
)
def test_a_fixed_angle_that_makes_nothing_is_named(offers, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.compile_circuit("mqt:ghz:2", target_with(*offers))


def test_cairos_export_has_each_couplers_own_gate():
    target = fake_provider.FakeCairoV2().target
    for circuit in both_compilers("mqt:ghz:20", target):
        assert {"cx", "ecr"} <= set(circuit.table.names)
        export = unshared(circuit).to_qiskit()
        for each in (each for each in export.data if each.name != "barrier"):
            assert target.instruction_supported(
                each.name, tuple(export.find_bit(q).index for q in each.qubits)
            )


def test_a_placed_circuit_may_not_use_another_couplers_gate():
    source = QuantumCircuit(4)
    source.cx(2, 3)
    with pytest.raises(mxcore.InputError, match="no working cx on qubit 2 and qubit 3"):
        mxcore.compile_circuit(source, target_with(*CHIPS["cx and ecr"]), routed=True)
