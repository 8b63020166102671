"""Leakage, against the two-level equation and against a loop over every pulse and qubit."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import mxcore
from mxcore import Setup
from mxcore.hardware.native_gates import ONE_QUBIT_GATES
from mxcore.wiring.pulses import pulse_angles
from tests.wiring.cases import billed, circuit_of, grid, infidelity


def one_pulse(angle, mates, detuning_ghz=0.0, **figures):
    chip = grid(1, mates + 1, [5.0] + [5.0 + detuning_ghz] * mates)
    gates = [("rx", [0], [], [angle]), *(("rz", [qubit], [], [1.0]) for qubit in range(1, mates + 1))]
    return billed(chip, gates, [range(mates + 1)], mxcore.Timing(t1q_ns=25), **figures).leakage


def test_worked_values_at_30_db():
    assert one_pulse(math.pi, 1).error == pytest.approx(1.644e-3, abs=5e-7)
    assert one_pulse(math.pi, 1, 0.05).error == pytest.approx(1.69e-4, abs=5e-7)
    seven = one_pulse(math.pi / 2, 7, max_leakage=3.5e-4)
    assert seven.per_pulse == pytest.approx(2.88e-3, abs=5e-6)
    assert seven.isolation_needed_db == pytest.approx(39.2, abs=0.05)


@pytest.mark.parametrize("detuning_ghz", [0, 0.013, 0.04, 0.05, 0.06, 0.08, 0.1, 0.14])
def test_against_the_driven_two_level_system(detuning_ghz):
    def change(t, state):
        rabi = 10 ** (-30 / 20) * math.pi / 25 * (1 - math.cos(2 * math.pi * t / 25))
        turn = np.exp(2j * math.pi * detuning_ghz * t)
        return -0.5j * rabi * np.array([state[1] / turn, state[0] * turn])

    flipped = abs(solve_ivp(change, (0, 25), [1 + 0j, 0j], rtol=1e-9, atol=1e-12).y[1, -1]) ** 2
    ours = one_pulse(math.pi, 1, detuning_ghz).error
    if detuning_ghz == 0.08:  # a null of the ideal pulse, which the envelope covers
        assert ours > 100 * flipped
    else:
        assert ours == pytest.approx(2 / 3 * flipped, rel=0.01)


designs = st.tuples(
    st.lists(st.tuples(st.integers(0, 5), st.floats(-10, 10)), max_size=12),
    st.lists(st.integers(0, 3), min_size=6, max_size=6),
    st.none() | st.lists(st.sampled_from([4.6, 4.61, 4.8, 4.84, 5.0, 5.3]), min_size=6, max_size=6),
    st.integers(1, 3),
)


def bill_of(design, **figures):
    pulses, lines, frequencies, tones = design
    chip = replace(grid(2, 3, frequencies or ()), gate_ns=(("rx", (1,), 7.0),))
    groups = [[qubit for qubit in range(6) if lines[qubit] == line] for line in range(4)]
    return billed(chip, [("rx", [q], [], [angle]) for q, angle in pulses], groups, tones=tones, **figures)


@settings(max_examples=60)
@given(designs, st.floats(0, 60))
def test_against_a_loop_over_pulses_and_qubits(design, isolation):
    bill = bill_of(design, isolation_db=isolation, rejection_db=12)
    line, ghz = bill.operating.grouping.line_of, bill.cabling.frequencies_ghz
    cable, suffered = bill.cabling.cable_of[line], np.zeros(6)
    for driven, angle in design[0]:
        for other in {qubit for qubit, _ in design[0]} - {driven}:
            if cable[other] == cable[driven]:
                x = abs(ghz[other] - ghz[driven]) * (7 if driven == 1 else 20)
                suffered[other] += infidelity(angle, isolation if line[other] == line[driven] else 12, x)
    assert bill.leakage.by_qubit == pytest.approx(suffered, rel=1e-6, abs=1e-12)
    assert bill.leakage.per_pulse * len(design[0]) == pytest.approx(suffered.sum(), rel=1e-6, abs=1e-12)


@settings(max_examples=60)
@given(designs, st.floats(0, 60), st.floats(0.01, 30))
def test_more_isolation_never_leaks_more_and_the_needed_one_just_suffices(design, isolation, more):
    def leakage(db):
        return bill_of(design, isolation_db=db).leakage

    assert leakage(isolation).error >= leakage(isolation + more).error >= leakage(math.inf).error
    needed = leakage(isolation).isolation_needed_db
    assert leakage(math.inf).within_budget == (needed is not None)
    if needed is not None:
        assert leakage(needed).within_budget
        assert needed < 0.001 or not leakage(needed - 0.001).within_budget


def test_filters_that_leak_too_much_leave_no_isolation_that_would_do():
    gates = [("h", [0]), ("h", [1])]
    leakage = billed(grid(1, 2), gates, [], tones=2, guard_mhz=0).leakage
    assert (leakage.through_switches, leakage.isolation_needed_db) == (0, None)
    assert leakage.per_pulse == pytest.approx(infidelity(math.pi / 2, 30, 0))


def test_rz_leaks_only_when_it_is_driven():
    gates = [("rz", [0], [], [math.pi]), ("measure", [1], [0])]
    assert billed(grid(1, 3), gates, [range(3)]).leakage.error == 0
    driven = billed(grid(1, 3), gates, [range(3)], mxcore.Timing(driven_rz=True)).leakage
    assert driven.by_qubit == pytest.approx([0, infidelity(math.pi, 30, 0), 0])


@pytest.mark.parametrize("name", ONE_QUBIT_GATES)
def test_a_native_gate_has_the_angle_of_its_matrix(name):
    from qiskit.circuit.library import get_standard_gate_name_mapping

    known = get_standard_gate_name_mapping()[name]
    angles = [4.0, 0.3, 0.2][: len(known.params)]
    matrix = known.base_class(*angles).to_matrix()
    tilt = 2 * math.asin(min(abs(matrix[0, 1]), 1))
    expected = tilt or abs(np.angle(matrix[1, 1] / matrix[0, 0]))
    assert pulse_angles(circuit_of(grid(1, 1), [(name, [0], [], angles)]).table) == pytest.approx([expected])


def test_a_perfect_switch_leaves_only_the_error_of_the_added_time():
    chip = mxcore.load_device("eagle")
    result = mxcore.serialize(circuit_of(chip, [("x", [0]), ("x", [1])]), mxcore.make_grouping(chip, 2))
    perfect = mxcore.hardware_bill(result, Setup(isolation_db=math.inf))
    assert (perfect.leakage.error, perfect.cabling.cables) == (0, result.lines)
    assert perfect.error_budget().total == 1 - mxcore.wiring_bill(result).fidelity
    real = mxcore.hardware_bill(result, Setup(isolation_db=3))
    kept = math.exp(-real.leakage.error) * mxcore.wiring_bill(result).fidelity
    assert real.error_budget().total == pytest.approx(1 - kept)
    assert not real.error_budget().assumed
    assert billed(grid(1, 2), [], []).error_budget().coherence == "T1 = 68 µs and T2 = 89 µs (assumed)"


def test_the_qubits_that_suffer_most_are_those_beside_a_busy_one():
    gates = [("h", [qubit]) for qubit in (0, 0, 0, 1, 2, 3)]
    assert billed(grid(1, 5), gates, [[0, 1], [2, 3]]).leakage.worst_hit.tolist() == [0, 1, 0, 0, 0]
    assert not billed(grid(1, 5), gates, []).leakage.worst_hit.any()
