from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from scipy.optimize import curve_fit

from mxcore import InputError, load_device
from mxcore.circuits.table import GateTable
from mxcore.studies.densities import gate_densities
from mxcore.studies.fits import fit_law, linear, logarithmic
from mxcore.studies.theory import ToyModel, harmonic, measured_curves, sampled_longest_waits

GRID = load_device("grid:5x5")


def test_densities_count_rz_but_no_measurement_barrier_or_idle_qubit():
    operations = [("h", [0]), ("rz", [1], [], [1.0]), ("cz", [0, 1]), ("barrier", [0, 1, 2, 3]), ("h", [2])]
    densities = gate_densities(GateTable.build(4, 1, [*operations, ("measure", [2], [0])]))
    assert densities == (3, 3, 3, 1)
    assert (densities.rho1, densities.rho2) == (3 / 9, 2 / 9)
    assert gate_densities(GateTable.build(2, 0, [])).rho1 == 0


@given(st.lists(st.lists(st.integers(0, 4), min_size=1, max_size=2, unique=True), max_size=30))
def test_depth_is_qiskits_and_densities_fit_in_it(gates):
    circuit = QuantumCircuit(5)
    for qubits in gates:
        (circuit.h if len(qubits) == 1 else circuit.cz)(*qubits)
    densities = gate_densities(GateTable.build(5, 0, [("h" if len(q) == 1 else "cz", q) for q in gates]))
    assert densities.depth == circuit.depth()
    assert densities.rho1 + densities.rho2 <= 1 + 1e-12


@given(st.floats(0.01, 1e6))
def test_each_law_recovers_its_own_curve_and_beats_the_other(scale):
    k = np.array([1.0, 2, 3, 5, 13, 25])
    for law, other in ((logarithmic, linear), (linear, logarithmic)):
        fit = fit_law(law, k, scale * law(k))
        assert (fit.scale, fit.r_squared) == pytest.approx((scale, 1))
        assert fit_law(other, k, scale * law(k)).r_squared < 0.8


def test_a_fit_agrees_with_scipy_and_claims_no_quality_without_data():
    k, values = [2, 3, 5, 13], [5.0, 11, 12, 25]
    (scale,), ((variance,),) = curve_fit(lambda k, scale: scale * np.log(k), k, values)
    fit = fit_law(logarithmic, k, values)
    assert (fit.scale, fit.error) == pytest.approx((scale, variance**0.5), rel=1e-5)
    assert np.isnan(fit_law(logarithmic, k, [0, 0, 0, 0]).r_squared)
    assert np.isnan(fit_law(linear, [1], [0]).scale)


@pytest.mark.parametrize(
    ("p2", "authors"), [(0.01, [1.78, 2.26, 2.64, 2.90, 3.47]), (0, [2.25, 3.40, 5.59, 7.82, 12.80])]
)
def test_the_toy_model_gives_the_values_of_the_authors_method(p2, authors):
    assert ToyModel(GRID, 0.2, p2, 5).ratios([3, 5, 9, 13, 23]) == pytest.approx(authors, rel=0.03)


def test_a_two_qubit_gate_hides_pulses_only_on_a_line_that_holds_both_its_qubits():
    # Every layer has either two one-qubit gates, or the one two-qubit gate.
    assert ToyModel(load_device("grid:1x2"), 1, 1, 4).ratios([1, 2]) == pytest.approx([1, (2 + 4) / (1 + 4)])
    assert ToyModel(GRID, 0, 0, 1).ratios([1, 25]).tolist() == [1, 1]


def test_the_toy_model_samples_no_more_gates_on_a_large_chip():
    small, large = (ToyModel(load_device(chip), 1, 0, 5).layers() for chip in ("grid:5x5", "grid:40x40"))
    assert 0 < len(large.single_qubit) <= len(small.single_qubit)


def test_full_layers_take_k_times_as_long_in_the_model_and_in_both_schedulers():
    model = ToyModel(load_device("grid:2x3"), 1, 0, 10)
    measured = measured_curves(model.circuit(), model.timing)
    assert measured["k"].tolist() == [1, 2, 3, 6] * 2
    assert measured["ratio"].tolist() == pytest.approx(measured["k"].tolist(), rel=1e-3)
    assert model.ratios([1, 2, 3, 6]) == pytest.approx([1, 2, 3, 6])
    with pytest.raises(InputError):
        ToyModel(GRID, 1.5, 0, 10)


def test_the_longest_wait_has_the_harmonic_mean():
    ks = [1, 2, 5, 25]
    exact = [float(sum(Fraction(1, i) for i in range(1, k + 1))) for k in ks]
    assert harmonic(np.array(ks, dtype=float)) == pytest.approx(exact)
    assert sampled_longest_waits(ks, 3.0, 20_000).mean(axis=1) == pytest.approx(3 * np.array(exact), rel=0.02)
