"""Schedules must be legal, and must do to a state what Qiskit says that the circuit does."""

from dataclasses import replace
from math import pi
from statistics import geometric_mean

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit.library import PermutationGate, SwapGate, UnitaryGate, get_standard_gate_name_mapping
from qiskit.quantum_info import Statevector, random_clifford, random_statevector, random_unitary

from mxcore import InputError
from mxcore.circuits.benchmarks import build_benchmark
from mxcore.crossbar.compiling import compile_crossbar
from mxcore.crossbar.gates import Gate, GateList, random_native
from mxcore.crossbar.lattice import Lattice
from mxcore.crossbar.loading import load_gates
from mxcore.crossbar.operations import Pulse, Shuttle
from mxcore.crossbar.parallel.optimising import optimise
from mxcore.crossbar.parallel.synthesis import schedule_parallel
from mxcore.crossbar.rules import active_pairs
from mxcore.crossbar.schedule import Schedule
from mxcore.crossbar.simulation import simulate
from mxcore.crossbar.spinq import schedule_spinq
from tests.helpers import tried

GATES = get_standard_gate_name_mapping()
ROOT_SWAP = UnitaryGate(SwapGate().power(0.5).to_matrix())
ANGLES = st.sampled_from([pi, pi / 2, -pi / 2, pi / 4, -pi / 4, 2 * pi, 1e-6]) | st.floats(-7, 7)
NAMES = ["rx", "ry", "rz", "h", "t", "s", "x", "u", "cx", "cz", "cp", "rzz", "cry", "swap", "sqswap"]


@st.composite
def circuits(draw):
    circuit = QuantumCircuit(draw(st.integers(2, 9)))
    # Few kinds of gate on few of the qubits, so that gates often merge.
    names = draw(st.lists(st.sampled_from(NAMES), min_size=2, max_size=8))
    used = draw(st.lists(st.sampled_from(range(circuit.num_qubits)), min_size=2, unique=True))
    for _ in range(draw(st.integers(0, 30))):
        gate = GATES.get(name := draw(st.sampled_from(names)), ROOT_SWAP)
        if name != "sqswap" and gate.params:
            gate = gate.base_class(*(draw(ANGLES) for _ in gate.params))
        circuit.append(gate, draw(st.permutations(used))[: gate.num_qubits])
    return circuit


def state_error(schedule, circuit):
    start = random_statevector(2**circuit.num_qubits, seed=1)
    wanted, got = start.evolve(circuit).data, simulate(schedule, start.data)
    return np.linalg.norm(got * np.exp(1j * np.angle(np.vdot(got, wanted))) - wanted)


def check(circuit, spare=0):
    gates = load_gates(circuit)
    lattice = Lattice(Lattice.holding(circuit.num_qubits).side + spare)
    schedules = schedule_spinq(gates, lattice), schedule_parallel(gates, lattice)
    for schedule in schedules:
        schedule.verify()
        assert state_error(schedule, circuit) < 1e-6
    return [len(schedule.cycles) for schedule in schedules]


@settings(max_examples=tried(40, 200))
@given(circuits(), st.integers(0, 1))
def test_any_circuit_keeps_its_state(circuit, spare):
    check(circuit, spare)


def test_every_standard_gate_and_the_synthesised_ones():
    unitary = [gate for name, gate in GATES.items() if name not in ("measure", "reset", "delay")]
    bound = [g.base_class(*(0.4 + i for i in range(len(g.params)))) if g.params else g for g in unitary]
    built = PermutationGate([2, 0, 1]), random_clifford(2, seed=1), UnitaryGate(random_unitary(8, seed=1))
    for gate in (*bound, *built):
        circuit = QuantumCircuit(5)
        circuit.append(gate, [3, 0, 4, 1][: gate.num_qubits])
        check(circuit)


def test_parallel_halves_the_cycles_of_real_algorithms():
    sizes = {"ghz": 8, "qft": 9, "qaoa": 8, "wstate": 11, "vqe_su2": 8, "full_adder": 10, "hhl": 8, "dj": 12}
    ratios = []
    for name, qubits in sizes.items():
        baseline, ours = check(build_benchmark(name, qubits).remove_final_measurements(inplace=False))
        ratios.append(ours / baseline)
    assert max(ratios) < 1
    assert geometric_mean(ratios) < 0.5


def test_a_pulse_turns_its_whole_parity():
    lattice = Lattice(3)  # only qubit 2 is in an odd column
    state = simulate(Schedule(lattice, lattice.homes, ((Pulse("x", pi, 0),),)))
    assert Statevector(state).equiv(Statevector.from_label("11011"))
    aside = (Shuttle(0, "right"),), (Pulse("y", pi, 1),), (Shuttle(0, "left"),)
    assert Statevector(simulate(Schedule(lattice, lattice.homes, aside))).equiv(
        Statevector.from_label("00101")
    )


def test_the_state_test_notices_a_missing_pulse():
    circuit = QuantumCircuit(5)
    circuit.rx(0.5, 0)
    schedule = compile_crossbar(circuit).schedule
    first, out, _, back = schedule.cycles
    assert state_error(replace(schedule, cycles=(first, out, back)), circuit) > 0.1


def test_simulating_refuses_what_it_cannot_hold():
    with pytest.raises(InputError, match="26 qubits"):
        compile_crossbar(GateList("", 40, ())).simulate()
    with pytest.raises(InputError, match="4 amplitudes"):
        compile_crossbar(GateList("", 2, ())).simulate([1, 0])


@settings(max_examples=tried(12, 50))
@given(st.integers(1, 60), st.integers(0, 60), st.floats(0, 1), st.integers(0, 99))
def test_parallel_is_legal_and_never_longer(qubits, gates, share, seed):
    circuit = random_native(qubits, gates, share, seed)
    baseline, ours = compile_crossbar(circuit, "spinq"), compile_crossbar(circuit, "parallel")
    baseline.verify()
    ours.verify()
    assert ours.cycles <= baseline.cycles
    assert (ours.gates_in, ours.depth_in) == (baseline.gates_in, baseline.depth_in)


def test_parallel_shares_cycles_but_never_crosses_two_open_barriers():
    result = compile_crossbar("random:300:40", "parallel")
    result.verify()
    opened = [{pair.barrier for pair in active_pairs(*moment)} for moment in result.schedule.replay()]
    assert any(len(barriers) > 1 for barriers in opened)
    assert all(len({kind for kind, _ in barriers}) <= 1 for barriers in opened)


def test_parallel_falls_back_where_spinq_is_shorter():
    result = compile_crossbar(GateList("", 8, (Gate("rx", (4,), 1.0),)), "parallel")
    assert result.cycles == 4
    assert "was kept" in result.notes[0]


@pytest.mark.parametrize(
    ("build", "angles"),
    [
        (lambda c: (c.cx(0, 1), c.cx(0, 1)), []),
        (lambda c: (c.cx(0, 1), c.t(0), c.cx(0, 2), c.cx(0, 1)), [pi / 2]),
        (lambda c: c.cp(0.6, 0, 1), [0.3]),
        (lambda c: (c.rzz(0.2, 0, 1), c.cz(1, 2), c.rzz(0.3, 1, 0)), [0.5, pi / 2]),
        (lambda c: (c.cx(0, 1), c.cx(1, 0)), [pi / 2, pi / 2]),
    ],
)
def test_interactions_merge_only_where_they_may(build, angles):
    circuit = QuantumCircuit(3)
    build(circuit)
    assert sorted(abs(gate.angle) for gate in optimise(load_gates(circuit)).interactions) == pytest.approx(
        angles
    )
