"""Shan's benchmarks: each computes what its name says, and together they behave as published."""

import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import QFTGate
from qiskit.quantum_info import Operator, Statevector
from qiskit_ibm_runtime.fake_provider import FakeBelemV2, FakeBogotaV2

from mxcore.pool.shan import CHIPS, beside_published, shan_benchmarks
from mxcore.pool.shan_circuits import SHAN_CIRCUITS


@pytest.mark.parametrize(
    ("name", "qubit_0_first"),
    [
        ("BV4", "1111"),
        ("HS4", "1010"),
        ("Toffoli", "111"),
        ("Fredkin", "101"),
        ("Peres", "101"),
        ("OR", "101"),
    ],
)
def test_each_circuit_gives_its_answer(name, qubit_0_first):
    assert Statevector(SHAN_CIRCUITS[name]()).probabilities_dict()[qubit_0_first[::-1]] == pytest.approx(1)


@pytest.mark.parametrize("qubits", [3, 4, 5])
def test_the_fourier_transform_is_qiskits_but_for_the_order_of_qubits(qubits):
    circuit: QuantumCircuit = SHAN_CIRCUITS[f"QFT{qubits}"]()
    for qubit in range(qubits // 2):
        circuit.swap(qubit, qubits - 1 - qubit)
    assert Operator(circuit) == Operator(QFTGate(qubits))


def test_the_chips_are_ibms():
    for chip, backend in zip(CHIPS, (FakeBelemV2(), FakeBogotaV2()), strict=True):
        assert set(chip.couplers) == {tuple(sorted(pair)) for pair in backend.coupling_map}


def test_sharing_raises_utilisation_about_as_published():
    runs = shan_benchmarks()
    assert len(runs) == 2 * 9 * 3
    assert runs["baseline_utilization"].between(0.4, 0.8).all()
    assert runs["utilization"].between(0.8, 1).all()
    mean = runs.groupby("scheduler")["utilization"].mean()
    assert mean["static"] < mean["dynamic"] < mean["best"]
    rises = beside_published(runs).set_index("Figure").filter(like="Rise", axis=0)["mxcore"]
    assert [40 < float(rise.removesuffix(" %")) < 70 for rise in rises] == [True, True]
