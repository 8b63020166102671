"""Any scheduled Qiskit circuit, held against a grouping."""

from itertools import combinations

import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import XGate, quantum_volume
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, PassManager
from qiskit.transpiler.passes import ALAPScheduleAnalysis, PadDynamicalDecoupling

import mxcore
from mxcore.hardware.grouping import with_coupler_groups
from tests.dynamic.drawing import Drawing

TARGET = GenericBackendV2(4, coupling_map=CouplingMap.from_line(4), control_flow=True, seed=1).target
ONE_LINE = mxcore.make_grouping(TARGET, k=4)
ROW = mxcore.load_device("grid:1x4")
PAIRS = mxcore.make_grouping(ROW, k=2)


def decoupling():
    return [ALAPScheduleAnalysis(target=TARGET), PadDynamicalDecoupling(None, [XGate()] * 2, target=TARGET)]


def test_decoupling_collides_after_serializing_and_not_before_it():
    routed = transpile(quantum_volume(4, 3, seed=0), target=TARGET, seed_transpiler=0)
    serializing = mxcore.SerializePass(TARGET, ONE_LINE)
    before = PassManager([*decoupling(), serializing]).run(routed)
    after = PassManager(decoupling()).run(PassManager([serializing]).run(routed))
    assert before.count_ops()["x"] > routed.count_ops().get("x", 0)
    assert mxcore.find_collisions(before, TARGET, ONE_LINE).empty

    pulses = [
        (start, start + round(TARGET[each.name][qubit,].duration / TARGET.dt), qubit)
        for each, start in zip(after.data, after.op_start_times, strict=True)
        if each.name in ("x", "sx")
        for qubit in [after.find_bit(each.qubits[0]).index]
    ]
    by_qiskits_times = {
        later
        for (_, end, qubit), later in combinations(sorted(pulses), 2)
        if qubit != later[2] and (later[0] - end) * TARGET.dt < 2e-9
    }
    found = mxcore.find_collisions(after, TARGET, ONE_LINE)
    assert len(found) == len(by_qiskits_times) > 0
    assert list(found["start_ns"]) == pytest.approx(sorted(t * TARGET.dt * 1e9 for t, *_ in by_qiskits_times))


@pytest.mark.parametrize(("wait_ns", "gaps"), [(5, [-15]), (21.5, [1.5]), (22, [])])
def test_a_pulse_must_wait_for_the_switch(wait_ns, gaps):
    circuit = QuantumCircuit(4)
    circuit.h([0, 2, 2])
    circuit.rz(1, 1)
    circuit.delay(wait_ns, 1, "ns")
    circuit.h(1)
    assert list(mxcore.find_collisions(circuit, ROW, PAIRS)["gap_ns"]) == gaps


def test_couplers_and_cross_resonance_gates_hold_lines_too():
    circuit = QuantumCircuit(4)
    circuit.cz([0, 2], [1, 3])
    crossed = mxcore.make_grouping(ROW, groups=[[0, 2]])
    assert mxcore.find_collisions(circuit, ROW, crossed).empty
    assert len(mxcore.find_collisions(circuit, ROW, crossed, mxcore.Timing(cross_resonance=True))) == 1
    found = mxcore.find_collisions(circuit, ROW, with_coupler_groups(PAIRS, ROW, [[(0, 1), (2, 3)]]))
    assert found.values.tolist() == [[2, "cz", "2 3", 0, "cz", "0 1", -200]]


@pytest.mark.parametrize("timing", [None, mxcore.Timing(t1q_ns=7.3, tsw_ns=1.7)])
def test_our_own_export_of_a_dynamic_circuit_has_none(timing):
    compiled = mxcore.compile_circuit(Drawing("nested_if", 0).circuit, TARGET)
    shared, apart = (mxcore.serialize(compiled, mxcore.make_grouping(TARGET, k), timing) for k in (4, 1))
    assert mxcore.find_collisions(shared.to_qiskit(), TARGET, ONE_LINE, timing).empty
    assert len(mxcore.find_collisions(apart.to_qiskit(), TARGET, ONE_LINE, timing))


def test_branches_exclude_each_other_and_must_be_as_long():
    circuit = QuantumCircuit(2, 1)
    with circuit.if_test((0, 1)) as otherwise:
        circuit.h(0)
    with otherwise:
        circuit.h(1)
    assert mxcore.find_collisions(circuit, ROW, PAIRS).empty
    with circuit.if_test((0, 1)):
        circuit.h(0)
    with pytest.raises(mxcore.InputError, match="differ in length"):
        mxcore.find_collisions(circuit, ROW, PAIRS)


@pytest.mark.parametrize(
    ("circuit", "cause"),
    [("mqt:ghz", "Qiskit circuit"), (quantum_volume(2), "not routed"), (Drawing("box", 0).circuit, "a box")],
)
def test_what_is_refused(circuit, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.find_collisions(circuit, ROW, PAIRS)
