"""Angles are brought within a chip's bounds, and the circuit still does the same."""

from dataclasses import replace
from math import pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Operator
from qiskit_ibm_runtime.fake_provider import FakeFractionalBackend

import mxcore
from mxcore.compiling.angle_bounds import within_angle_bounds

STANDARD = get_standard_gate_name_mapping()
PAIRS = ("rzz", "rxx", "ryy", "rzx", "cp", "crx", "cry", "crz", "xx_plus_yy", "xx_minus_yy")
CHIP = replace(mxcore.load_device("grid:1x2"), one_qubit_gates=("rx", "r", "rz"), two_qubit_gates=PAIRS)
HERON = replace(CHIP, one_qubit_gates=("sx", "x", "rz"), angle_bounds=(("rzz", 0, 0, pi / 2),))
ANGLES = st.floats(-15, 15) | st.integers(-8, 8).map(lambda quarters: quarters * pi / 2)


@pytest.mark.parametrize("name", [*PAIRS, "rx", "r"])
@settings(max_examples=12)
@given(ANGLES, ANGLES, st.sampled_from([(0, pi / 2), (-pi / 4, pi / 4), (0, pi), (-1, 0)]))
def test_the_unitary_stays_and_every_angle_is_within_its_bounds(name, first, second, bounds):
    limits = {(name, 0): bounds, ("rx", 0): bounds, ("r", 1): (0, 2 * pi)}
    chip = replace(CHIP, angle_bounds=tuple((*which, *span) for which, span in limits.items()))
    circuit, gate = QuantumCircuit(2), STANDARD[name]
    for angles, qubits in (((first, second), [0, 1]), ((second - 1, first), [1, 0])):
        circuit.append(gate.base_class(*angles[: len(gate.params)]), qubits[: gate.num_qubits])
        circuit.rx(0.3, 0)
    folded = within_angle_bounds(circuit, chip)
    assert Operator(folded).equiv(Operator(circuit), atol=1e-7)
    assert set(folded.count_ops()) <= {*chip.one_qubit_gates, name}
    for step in folded.data:
        for position, angle in enumerate(step.params):
            low, high = limits.get((step.name, position), (angle, angle))
            assert low <= angle <= high


@pytest.mark.parametrize(
    ("angle", "pulses"), [(0.5, 0), (-0.5, 2), (0.5 - pi, 0), (pi - 0.5, 2), (0.5 + 2 * pi, 0)]
)
def test_ibms_rzz_stays_one_gate_and_neighbouring_flips_cancel(angle, pulses):
    circuit = QuantumCircuit(2)
    for _ in range(3):
        circuit.rzz(angle, 0, 1)
    counts = within_angle_bounds(circuit, HERON).count_ops()
    assert (counts["rzz"], counts.get("x", 0) + counts.get("sx", 0)) == (3, pulses)


def test_conditional_gates_are_folded_too():
    circuit = QuantumCircuit(2, 1)
    with circuit.if_test((0, 1)):
        circuit.rzz(-0.5, 0, 1)
    (body,) = within_angle_bounds(circuit, HERON).data[0].operation.blocks
    assert [(step.name, *step.params) for step in body.data] == [("x",), ("rzz", 0.5), ("x",)]


def test_an_angle_that_cannot_be_made_is_refused():
    circuit = QuantumCircuit(2)
    circuit.rzz(0.1, 0, 1)
    with pytest.raises(mxcore.InputError, match="rzz with angles from 1 to 1 only"):
        within_angle_bounds(circuit, replace(HERON, angle_bounds=(("rzz", 0, 1, 1),)))


def test_an_export_for_fractional_gates_is_one_that_the_target_takes():
    target = FakeFractionalBackend().target
    device = mxcore.load_device(target)
    grouping = mxcore.make_grouping(device, k=5)
    unbounded = mxcore.compile_circuit("mqt:qft:5", replace(device, angle_bounds=()))
    before = mxcore.serialize(unbounded, grouping).to_qiskit()
    after = mxcore.serialize(mxcore.compile_circuit("mqt:qft:5", device), grouping).to_qiskit()

    def taken(circuit):
        return {target.supported_angle_bound("rzz", s.params) for s in circuit.data if s.name == "rzz"}

    def unitary(circuit):
        gates = QuantumCircuit.from_instructions(
            [s for s in circuit.data if s.is_standard_gate()], qubits=circuit.qubits
        )
        return Operator(gates)

    assert False in taken(before)
    assert taken(after) == {True}
    assert unitary(after).equiv(unitary(before))
    placed = mxcore.compile_circuit(before, device, routed=True)
    assert any("rzz with angles outside 0 to 1.5708" in note for note in placed.notes)
