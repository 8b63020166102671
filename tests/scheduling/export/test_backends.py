"""Exports to IBM's backends, timed by Qiskit's own scheduler and held to the target's own rules."""

import re
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.circuit import Parameter
from qiskit.circuit.library import CXGate, Measure, RZGate, SXGate, XGate, quantum_volume
from qiskit.transpiler import InstructionProperties, PassManager, Target
from qiskit.transpiler.passes import ASAPScheduleAnalysis, TimeUnitConversion
from qiskit_ibm_runtime import fake_provider
from qiskit_ibm_runtime.circuit import MidCircuitMeasure, MidCircuitReset

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.errors import IllegalSchedule
from mxcore.hardware.device_file import device_json
from mxcore.scheduling.verifier import verify_schedule
from tests.helpers import read_device


@cache
def backend(name):
    target = getattr(fake_provider, name)().target
    return target, mxcore.load_device(target)


def passed(circuit, device, k, **options):
    manager = PassManager([mxcore.SerializePass(device, mxcore.make_grouping(device, k=k), **options)])
    return manager.run(circuit), manager.property_set["mxcore_result"]


def moves_after_qiskits_asap(circuit, target, grouping, switch_ns):
    """Assert that nothing collides or is off the clock. Returns how often a switch moves."""
    timed = PassManager([TimeUnitConversion(target=target), ASAPScheduleAnalysis(target=target)]).run(circuit)
    pulses = []
    for step, start in zip(timed.data, timed.op_start_times, strict=True):
        qubit = timed.find_bit(step.qubits[0]).index
        if step.name.startswith("measure"):
            assert start % target.acquire_alignment == 0
        elif step.name not in ("delay", "barrier"):
            assert start % target.pulse_alignment == 0
        if step.name in ("sx", "x"):
            length = round(target[step.name][qubit,].duration / target.dt)
            pulses.append((grouping.line_of[qubit], start, start + length, qubit))
    moves = 0
    for (line, _, end, qubit), (next_line, start, _, next_qubit) in pairwise(sorted(pulses)):
        if line == next_line and qubit != next_qubit:
            assert (start - end) * target.dt * 1e9 >= switch_ns - 1e-3
            moves += 1
    return moves


@pytest.mark.parametrize(("name", "steps"), [("FakeFez", "1 dt"), ("FakeBrisbane", "8 dt")])
def test_after_qiskits_scheduling_nothing_collides_and_all_is_aligned(name, steps):
    target, device = backend(name)
    volume = quantum_volume(5, seed=0).measure_all(inplace=False)
    routed = transpile(
        volume, target=target, optimization_level=1, initial_layout=range(5), seed_transpiler=0
    )
    for scheduler in ("fast", "paper"):
        serialized, result = passed(routed, device, 5, scheduler=scheduler)
        result.verify()
        assert moves_after_qiskits_asap(serialized, target, result.grouping, 2) > 50
        assert serialized.estimate_duration(target, "n") == pytest.approx(result.serialized_ns, abs=1e-6)
    assert result.notes[len(result.circuit.device.notes) :] == (
        f"The chip starts operations at multiples of {steps} (4 ns), so these were rounded up: "
        "the switch time, from 2 ns to 4 ns.",
    )
    assert passed(routed, device, 5, timing=mxcore.Timing(tsw_ns=4))[1].notes == device.notes


def row_target(dt=1e-9, lengths=(35, 48, 21), **alignment):
    """Couplers 0↔1 and 1→2. Lengths are in dt."""

    def lasting(ticks):
        return InstructionProperties(duration=ticks * dt)

    target = Target(num_qubits=3, dt=dt, **alignment)
    target.add_instruction(RZGate(Parameter("a")), {(q,): lasting(0) for q in range(3)})
    for gate in (SXGate(), XGate()):
        target.add_instruction(gate, {(q,): lasting(lengths[q]) for q in range(3)})
    target.add_instruction(CXGate(), {(0, 1): lasting(101), (1, 0): lasting(143), (1, 2): lasting(77)})
    target.add_instruction(Measure(), {(q,): lasting(500 + q) for q in range(3)})
    return target


@settings(max_examples=12)
@given(
    st.sampled_from([2e-9 / 9, 5e-10, 4e-9]),
    st.tuples(*[st.integers(1, 70)] * 3),
    st.sampled_from([(1, 1), (1, 16), (8, 8), (4, 6)]),
    st.sampled_from([0, 0.3, 2, 11]),
    st.sampled_from(["fast", "best", "paper"]),
)
def test_any_clock_and_any_durations(dt, lengths, alignments, tsw_ns, scheduler):
    target = row_target(dt, lengths, pulse_alignment=alignments[0], acquire_alignment=alignments[1])
    circuit = QuantumCircuit(3, 3)
    for _ in range(2):
        circuit.sx(range(3))
        circuit.delay(13, 2)
        circuit.cx(1, 0)
        circuit.measure(0, 0)
        circuit.x([1, 2])
        circuit.cx(1, 2)
    circuit.measure(range(3), range(3))
    serialized, result = passed(
        circuit, mxcore.load_device(target), 3, timing=mxcore.Timing(tsw_ns=tsw_ns), scheduler=scheduler
    )
    result.verify()
    assert serialized.estimate_duration(target, "n") == pytest.approx(result.serialized_ns, abs=0.03)
    read = QuantumCircuit(3, 3).compose(qasm3.loads(result.to_qasm3(physical_qubits=True)))
    for exported in (serialized, read):
        assert moves_after_qiskits_asap(exported, target, result.grouping, tsw_ns) >= 4


def test_rounding_worked_by_hand():
    device = mxcore.load_device(row_target(pulse_alignment=8, acquire_alignment=16))
    circuit = QuantumCircuit(3)
    circuit.sx(1)
    circuit.barrier(0, 1)
    circuit.sx(0)
    circuit.delay(1, 0)
    _, result = passed(circuit, device, 3)
    assert result.start_ps.tolist() == [0, 48_000, 64_000, 112_000]
    assert result.notes[-1].endswith("from 2 ns to 16 ns; 2 operations (delay, sx), by up to 15 ns.")
    with pytest.raises(IllegalSchedule, match="off the chip's clock"):
        verify_schedule(result.circuit, result.grouping, mxcore.Timing(), [0, 48_000, 64_000, 120_000])

    _, own = passed(circuit, device, 3, timing=mxcore.Timing(t1q_ns=7))
    own.verify()
    assert own.serialized_ns == 7 + 2 + 7 + 1
    assert "not timed for the chip" in own.notes[-1]


def test_a_free_parameter_is_never_given_a_value():
    t = Parameter("t")
    circuit = QuantumCircuit(3, 1, global_phase=1 / t)
    circuit.rz(1 / t, 0)
    circuit.rz((1 / (t - 1)).log(), 1)
    with circuit.if_test((0, 1)):
        circuit.rz(2 / t, 2)
    circuit.sx([0, 1])
    serialized, result = passed(circuit, mxcore.load_device(row_target()), 3)
    assert result.serialized_ns == 35 + 2 + 48
    assert (list(serialized.parameters), serialized.global_phase) == ([t], 1 / t)
    assert {step.params[0] for step in serialized.data if step.name == "rz"} == {1 / t, (1 / (t - 1)).log()}


def test_direction_belongs_to_each_coupler():
    target = row_target()
    device, circuit = mxcore.load_device(target), QuantumCircuit(3)
    circuit.cx([1, 0, 1], [0, 1, 2])
    assert passed(circuit, device, 3)[1].serialized_ns == 143 + 101 + 77
    circuit.cx(2, 1)
    with pytest.raises(mxcore.InputError, match="only in the other direction"):
        passed(circuit, device, 3)
    ours = mxcore.serialize(mxcore.compile_circuit("mqt:qft:3", device), mxcore.make_grouping(device, k=3))
    assert {op.qubits for op in ours.circuit.table if op.name == "cx"} <= set(target["cx"])


def test_a_mid_circuit_measurement_takes_its_own_time_and_keeps_its_name():
    target, device = backend("FakeKingston")
    circuit = QuantumCircuit(2, 1)
    circuit.append(MidCircuitMeasure(), [0], [0])
    with circuit.if_test((0, 1)):
        circuit.x(1)
    circuit.measure(1, 0)
    serialized, from_pass = passed(circuit, device, 5)
    assert serialized.count_ops()["measure_2"] == 1
    compiled = [mxcore.compile_circuit(circuit, device, routed=routed) for routed in (True, False)]
    for result in (from_pass, *(mxcore.serialize(each, from_pass.grouping) for each in compiled)):
        result.verify()
        assert result.duration_ps.tolist() == [1_760_000, 32_000, 2_280_000]
        assert (result.serialized_ns, result.line[0]) == (1760 + 32 + 2280, -1)
        assert result.to_qiskit().count_ops()["measure_2"] == 1
        assert re.search(r"c\[0\] = measure_2 \$\d+;", result.to_qasm3(physical_qubits=True))
    for text in (from_pass.to_qasm3(), from_pass.to_qasm3(physical_qubits=True)):
        again = mxcore.compile_circuit(Upload("out.qasm", text.encode()), device, routed=True)
        assert [op.name for op in again.table if op.name.startswith("measure")] == ["measure_2", "measure"]
    assert target["measure_2"][0,].duration == pytest.approx(1760e-9)


def test_named_readout_that_a_chip_lacks_is_timed_as_the_plain_one_with_a_note():
    def on_eagle(*operations):
        circuit = QuantumCircuit(1, 1)
        for operation in operations:
            circuit.append(operation, [0], [0][: operation.num_clbits])
        compiled = mxcore.compile_circuit(circuit, "eagle")
        return mxcore.serialize(compiled, mxcore.make_grouping(compiled.device, k=1))

    named = on_eagle(MidCircuitMeasure(), MidCircuitReset())
    named.verify()
    assert named.serialized_ns == 1300 + 1860
    assert [note for note in named.notes if "no time for" in note] == [
        "The chip states no time for measure_2, so it is timed as a plain measure.",
        "The chip states no time for reset_2, so it is timed as a plain reset.",
    ]
    # The cache tells them apart.
    assert [on_eagle(each).circuit.table.names for each in (Measure(), MidCircuitMeasure())] == [
        ("measure",),
        ("measure_2",),
    ]


def test_physical_qubits_load_again_where_they_were():
    device = mxcore.load_device("grid:2x3")
    result = mxcore.serialize(mxcore.compile_circuit("mqt:ghz:4", device), mxcore.make_grouping(device, k=6))
    text = result.to_qasm3(physical_qubits=True)
    assert "qubit[" not in text
    assert set(map(int, re.findall(r"\$(\d+)", text))) == set(result.circuit.table.active_qubits.tolist())
    again = mxcore.compile_circuit(Upload("out.qasm", text.encode()), device, routed=True)
    assert mxcore.serialize(again, mxcore.make_grouping(device, k=1)).routed_ns == result.serialized_ns


def test_a_device_file_keeps_the_clock_and_the_bounds():
    for name in ("FakeManilaV2", "FakeFractionalBackend"):
        device = backend(name)[1]
        assert read_device("chip.json", device_json(device).encode()) == device


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('"pulse_alignment": 8', "needs dt_ns"),
        ('"dt_ns": 1, "acquire_alignment": 0', "acquire_alignment"),
        ('"angle_bounds": [["cz", 0, 0, 1]]', "which the chip lacks"),
        ('"angle_bounds": [["rx", 0, 1, 0]]', "lowest angle first"),
    ],
)
def test_a_device_file_with_a_senseless_rule_is_refused(keys, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        read_device("chip.json", f'{{"couplers": [[0, 1]], {keys}}}'.encode())
