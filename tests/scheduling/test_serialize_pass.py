from itertools import pairwise

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter
from qiskit.circuit.library import efficient_su2, quantum_volume
from qiskit.quantum_info import Operator
from qiskit.transpiler import PassManager, generate_preset_pass_manager
from qiskit.visualization.timeline import core, stylesheet
from qiskit_ibm_runtime.fake_provider import FakeManilaV2

import mxcore
from mxcore.hardware.alignment import without_alignment
from mxcore.scheduling.registry import PAPER_VARIANTS
from mxcore.scheduling.transpiler_pass import SerializePass
from tests.helpers import reference_circuit

TARGET = FakeManilaV2().target
DEVICE = mxcore.load_device(TARGET)
UNALIGNED = without_alignment(DEVICE)
ONE_LINE = mxcore.make_grouping(DEVICE, k=5)
ROUTED = transpile(quantum_volume(5, 3, seed=0), target=TARGET, optimization_level=1, seed_transpiler=0)


def run(circuit, *args, **options):
    manager = PassManager([SerializePass(*args, **options)])
    return manager.run(circuit), manager.property_set["mxcore_result"]


def asap_ns(circuit, ns_of):
    clock = dict.fromkeys([*circuit.qubits, *circuit.clbits], 0)
    for step in circuit.data:
        wires = [*step.qubits, *step.clbits]
        length = step.params[0] if step.name == "sdel" else ns_of.get(step.name, 0)
        clock |= dict.fromkeys(wires, max(clock[wire] for wire in wires) + length)
    return max(clock.values())


@pytest.mark.parametrize("waits", ["delays", "switches"])
@pytest.mark.parametrize("scheduler", ["fast", "paper"])
def test_the_unitary_is_unchanged(waits, scheduler):
    serialized, result = run(ROUTED, DEVICE, ONE_LINE, scheduler=scheduler, waits=waits)
    assert result.overhead_ns > 0
    assert ("delay" if waits == "delays" else "sw") in serialized.count_ops()
    assert np.allclose(Operator(serialized).data, Operator(ROUTED).data)  # the global phase too


@pytest.mark.parametrize("scheduler", ["fast", "best", "paper"])
@pytest.mark.parametrize(
    ("device", "tsw_ns", "unit"), [(TARGET, 2.1, "dt"), (UNALIGNED, 2, "dt"), (UNALIGNED, 2.1, "s")]
)
def test_qiskit_estimates_our_duration(scheduler, device, tsw_ns, unit):
    measured = ROUTED.measure_all(inplace=False)
    serialized, result = run(measured, device, ONE_LINE, mxcore.Timing(tsw_ns=tsw_ns), scheduler)
    assert {step.operation.unit for step in serialized.data if step.name == "delay"} == {unit}
    assert serialized.estimate_duration(TARGET, "n") == pytest.approx(result.serialized_ns, rel=2e-5)
    assert result.serialized_ns > 1.002 * measured.estimate_duration(TARGET, "n")


def gate_starts(circuit):
    starts = zip(circuit.data, circuit.op_start_times, strict=True)
    return sorted(
        ([circuit.find_bit(q).index for q in s.qubits], t, s.name) for s, t in starts if s.name != "delay"
    )


@pytest.mark.parametrize("method", ["asap", "alap"])
def test_qiskits_schedulers_leave_every_gate_where_we_put_it(method):
    serialized, _ = run(ROUTED, DEVICE, ONE_LINE)
    again = generate_preset_pass_manager(0, target=TARGET, scheduling_method=method).scheduling
    analysis = PassManager(list(again.to_flow_controller().tasks)[:2])
    assert gate_starts(analysis.run(serialized)) == gate_starts(serialized)


def test_the_timeline_drawer_shows_our_pulses():
    serialized, result = run(ROUTED, UNALIGNED, ONE_LINE)
    style = stylesheet.QiskitTimelineStyle()
    style.update(stylesheet.IQXStandard())
    canvas = core.DrawerCanvas(style)
    canvas.load_program(serialized, TARGET)
    canvas.update()
    boxes = [box for _, box in canvas.collections if box.meta and box.meta.get("name") in ("sx", "x")]
    drawn = sorted({box.meta["t0"] * DEVICE.dt_ns for box in boxes})
    assert drawn == pytest.approx(sorted(result.start_ps[result.line >= 0] / 1000), rel=2e-5)


def test_long_circuits_stay_legal_in_whole_dt():
    """35.5… ns is no whole number of picoseconds, and the error adds up to several dt."""
    circuit = QuantumCircuit(5)
    for _ in range(1000):
        circuit.sx([0, 1])
        circuit.barrier(0, 1)
    serialized, result = run(circuit, DEVICE, ONE_LINE)
    pulses = sorted((start, qubits) for qubits, start, name in gate_starts(serialized) if name == "sx")
    for (start, qubits), (next_start, next_qubits) in pairwise(pulses):
        assert next_start - start >= 160 + (9 if qubits != next_qubits else 0)
        assert start % TARGET.pulse_alignment == 0
    assert serialized.estimate_duration(TARGET, "n") == pytest.approx(result.serialized_ns, rel=2e-5)


def test_as_the_scheduling_stage_it_keeps_parameters_registers_and_layout():
    ansatz = efficient_su2(4, reps=1)
    ansatz.measure_all()
    manager = generate_preset_pass_manager(1, target=TARGET, seed_transpiler=0)
    routed = manager.run(ansatz)
    manager.scheduling = PassManager([SerializePass(TARGET, ONE_LINE)])
    serialized = manager.run(ansatz)
    assert serialized.parameters == ansatz.parameters
    assert serialized.cregs == ansatz.cregs
    assert serialized.layout.final_index_layout() == routed.layout.final_index_layout()
    assert serialized.estimate_duration(TARGET) > routed.estimate_duration(TARGET)


def test_switch_gates_of_a_case_worked_by_hand():
    device = mxcore.load_device("grid:1x3")
    circuit = QuantumCircuit(3)
    circuit.h([0, 1])
    circuit.cz(1, 2)
    circuit.h(2)
    serialized, _ = run(
        circuit, device, mxcore.make_grouping(device, k=3), scheduler="paper", waits="switches"
    )
    steps = [(s.name, [serialized.find_bit(q).index for q in s.qubits], *s.params) for s in serialized.data]
    # Qubit 1 goes first, since it has a cz ahead. The second switch is hidden behind that cz.
    assert steps == [
        ("h", [1]),
        ("sw", [1, 0]),
        ("sdel", [0], 2),
        ("h", [0]),
        ("cz", [1, 2]),
        ("sw", [0, 2]),
        ("h", [2]),
    ]


@pytest.mark.parametrize("scheduler", PAPER_VARIANTS)
def test_the_papers_gates_give_the_papers_duration(scheduler):
    circuit = reference_circuit("qft_3x3.qasm")
    timing = mxcore.Timing(t1q_ns=25, t2q_ns=8, tsw_ns=10)
    result = mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=5), timing, scheduler)
    ns_of = {"rx": 25, "ry": 25, "h": 25, "cz": 8, "iswap": 8}
    assert asap_ns(result.to_qiskit("switches"), ns_of) == result.serialized_ns


def test_what_cannot_be_serialized_is_refused():
    with pytest.raises(mxcore.InputError, match="not routed"):
        run(quantum_volume(3, seed=0), DEVICE, ONE_LINE)
    with pytest.raises(mxcore.InputError, match="Did you mean delays"):
        SerializePass(DEVICE, ONE_LINE, waits="delay")
    waiting = QuantumCircuit(1)
    waiting.delay(Parameter("t"), 0, "ns")
    with pytest.raises(mxcore.InputError, match="free parameter"):
        run(waiting, DEVICE, ONE_LINE)
