"""Devices from Qiskit's targets, held to Qiskit's own duration estimate."""

from functools import cache

import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter
from qiskit.circuit.library import CXGate, Measure, RZGate, SXGate
from qiskit.synthesis import synth_qft_full
from qiskit.transpiler import InstructionProperties, Target
from qiskit_ibm_runtime import fake_provider
from qiskit_ibm_runtime.models import BackendProperties
from qiskit_ibm_runtime.utils.backend_converter import convert_to_target

import mxcore


@cache
def target_of(name):
    return getattr(fake_provider, name)().target


def unshared(circuit):
    return mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=1))


def fourier(qubits, measured=True):
    circuit = synth_qft_full(qubits)
    if measured:
        circuit.measure_all()
    return circuit


@pytest.mark.parametrize(
    ("name", "measured"),
    [
        ("FakeBrisbane", True),  # directed ecr
        ("FakeTorino", True),  # cz
        ("FakeManilaV2", True),  # cx, slower one way than the other
        ("FakeCairoV2", True),  # cx on some couplers and ecr on others
        ("FakeBoeblingenV2", True),  # u1, u2 and u3
        ("FakeBurlingtonV2", False),  # no dt, and no time for a measurement
    ],
)
def test_routed_duration_is_qiskits_estimate(name, measured):
    target = target_of(name)
    routed = transpile(fourier(5, measured), target=target, optimization_level=1, seed_transpiler=1)
    result = unshared(mxcore.compile_circuit(routed, mxcore.load_device(target), routed=True))
    result.verify()
    # Each of our durations is rounded to a picosecond.
    assert result.routed_ns == pytest.approx(routed.estimate_duration(target, "n"), abs=routed.depth() * 5e-4)


@pytest.mark.parametrize("name", ["FakeBrisbane", "FakeManilaV2", "FakeBoeblingenV2"])
def test_our_own_routing_runs_on_the_target_for_as_long_as_we_say(name):
    target = target_of(name)
    result = unshared(mxcore.compile_circuit(fourier(5), mxcore.load_device(target)))
    assert result.to_qiskit().estimate_duration(target, "n") == pytest.approx(result.routed_ns, rel=2e-5)


def test_a_backend_gives_the_built_in_chip_that_was_taken_from_it():
    device, eagle = mxcore.load_device(fake_provider.FakeBrisbane()), mxcore.load_device("eagle")
    assert (device.name, device.directed, device.dt_ns) == ("fake_brisbane", True, 0.5)
    assert set(device.couplers) == set(eagle.couplers)
    assert device.timing == eagle.timing
    assert device.frequencies_ghz == eagle.frequencies_ghz
    assert len(eagle.frequencies_ghz) == 127
    assert (round(device.t1_us), round(device.t2_us)) == (eagle.t1_us, eagle.t2_us)


def test_routing_avoids_faulty_qubits_and_couplers():
    backend = fake_provider.FakeGuadalupeV2()
    properties = backend.properties().to_dict()
    broken = {"date": properties["last_update_date"], "name": "operational", "unit": "", "value": 0}
    properties["qubits"][6].append(broken)
    for gate in properties["gates"]:
        if sorted(gate["qubits"]) == [12, 13]:
            gate["parameters"].append(broken)
    target = convert_to_target(backend.configuration(), BackendProperties.from_dict(properties))

    device = mxcore.load_device(target)
    assert device.dead_qubits == (6,)
    assert not device.graph.has_edge(12, 13)
    result = unshared(mxcore.compile_circuit("mqt:ghz", device))
    assert result.circuit.table.active_qubits.tolist() == [*range(6), *range(7, 16)]
    assert result.to_qiskit().estimate_duration(target, "n") == pytest.approx(result.routed_ns, rel=2e-5)


def small_target():
    def lasting(ns):
        return InstructionProperties(duration=ns and ns * 1e-9)

    target = Target(num_qubits=3)
    target.add_instruction(RZGate(Parameter("a")), {(q,): lasting(0) for q in range(3)})
    target.add_instruction(SXGate(), {(0,): lasting(10), (1,): lasting(30), (2,): lasting(None)})
    target.add_instruction(
        CXGate(), {(0, 1): lasting(100), (1, 0): lasting(140), (1, 2): lasting(300), (2, 1): None}
    )
    target.add_instruction(Measure(), {(q,): lasting(500 + q) for q in range(3)})
    return target


def test_each_gate_takes_its_own_time_and_the_users_time_wins():
    circuit = QuantumCircuit(3, 1)
    circuit.sx(range(3))
    circuit.cx([0, 1], [1, 0])
    circuit.measure(2, 0)
    placed = mxcore.compile_circuit(circuit, mxcore.load_device(small_target()), routed=True)
    assert unshared(placed).to_frame()["duration_ns"].tolist() == [10, 30, 20, 100, 140, 502]
    own = mxcore.serialize(placed, mxcore.make_grouping(placed.device, k=1), mxcore.Timing(t1q_ns=7))
    assert own.to_frame()["duration_ns"].tolist() == [7, 7, 7, 100, 140, 502]


def test_a_target_without_a_coupling_map_couples_every_pair():
    device = mxcore.load_device(Target.from_configuration(["rz", "sx", "cz", "measure"], num_qubits=4))
    assert (len(device.couplers), device.directed, device.gate_ns, device.dead_qubits) == (6, False, (), ())


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (42, "Target"),
        (Target(), "states its qubits"),
        (Target.from_configuration(["rz", "cz"], num_qubits=2), "one-qubit gates"),
        (Target.from_configuration(["u", "cz"], num_qubits=1000), "no coupling map"),
    ],
)
def test_what_is_no_chip_is_refused(source, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.load_device(source)


def test_every_assumed_time_and_broken_gate_has_a_note():
    target = small_target()
    target.update_instruction_properties("cx", (0, 1), InstructionProperties(duration=1e-7, error=1))
    notes = " ".join(mxcore.load_device(target).notes)
    for words in ("no time for sx on qubit 2", "the median, 20 ns", "reset 0 ns", "error of 1", "0–1"):
        assert words in notes
    assert "measurement 0 ns" in " ".join(mxcore.load_device(target_of("FakeEssexV2")).notes)


def test_a_qubit_that_cannot_be_measured_is_avoided():
    target = Target.from_configuration(["rz", "sx", "cz"], num_qubits=3)
    target.add_instruction(Measure(), {(1,): None, (2,): None})
    assert mxcore.load_device(target).usable_qubits == (1, 2)


def test_a_dt_in_the_wrong_unit_is_named():
    device = mxcore.load_device(target_of("FakePoughkeepsieV2"))
    assert (device.dt_ns, "too short to be real" in " ".join(device.notes)) == (None, True)
