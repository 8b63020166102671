import pytest
from qiskit import QuantumCircuit
from qiskit.transpiler import CouplingMap, Target

import mxcore
from mxcore.hardware.device_file import device_json
from tests.helpers import read_device

ARROWS = [(0, 1), (1, 0), (1, 2)]


def from_target():
    gates = ["rz", "sx", "x", "cx", "ecr", "measure"]
    return mxcore.load_device(Target.from_configuration(gates, coupling_map=CouplingMap(ARROWS)))


def from_file():
    text = '{"couplers": [[0, 1], [1, 0], [1, 2]], "directed": true, "basis_gates": ["rz", "sx", "cx"]}'
    return read_device("chip.json", text.encode())


def one_cx(a, b):
    circuit = QuantumCircuit(3)
    circuit.cx(a, b)
    return circuit


@pytest.mark.parametrize("make", [from_target, from_file])
def test_direction_belongs_to_each_coupler(make):
    device = make()
    assert (device.directed, len(device.couplers), sorted(device.gate_pairs())) == (True, 2, ARROWS)
    assert read_device("again.json", device_json(device).encode()) == device
    for pair in ARROWS:
        mxcore.compile_circuit(one_cx(*pair), device, routed=True)
    with pytest.raises(mxcore.InputError, match="only in the other direction, from 1 to 2"):
        mxcore.compile_circuit(one_cx(2, 1), device, routed=True)
    routed = mxcore.compile_circuit("mqt:qft:3", device).table
    pairs = {tuple(op.qubits) for op in routed if op.name in device.two_qubit_gates}
    assert pairs and pairs <= set(ARROWS)
