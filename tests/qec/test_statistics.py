"""Intervals, Λ and the scaling law, on counts whose true rates are known."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

from mxcore.qec.scaling import SampledError, scaling_law, suppression
from mxcore.qec.statistics import Estimate, Evidence, ShotCounts, format_error, per_round


def per_shot(error, rounds):
    """The chance of an odd number of failed rounds, summed term by term."""
    return sum(math.comb(rounds, n) * error**n * (1 - error) ** (rounds - n) for n in range(1, rounds + 1, 2))


def point(distance, cycle_ns, error):
    return SampledError(distance, cycle_ns, Estimate(error, error / 1.1, error * 1.1, Evidence.SAMPLED))


@given(st.floats(1e-12, 0.1), st.integers(1, 40))
def test_per_round_undoes_the_parity_of_rounds(error, rounds):
    assert per_round(per_shot(error, rounds), rounds) == pytest.approx(error, rel=1e-6)


def test_one_basis_has_the_exact_binomial_interval():
    estimate = ShotCounts(9, (500, 400), (12, 99)).in_basis("X")
    exact = binomtest(12, 500).proportion_ci()
    assert [per_shot(end, 9) for end in estimate[:3]] == pytest.approx([12 / 500, exact.low, exact.high])


@pytest.mark.parametrize("rates", [(1e-3, 1e-3), (2e-5, 1e-4), (1e-4, 0.03), (0.1, 0.12), (1e-6, 1e-6)])
def test_interval_covers_the_true_mean(rates):
    failures = np.random.default_rng(0).binomial(2000, [per_shot(rate, 15) for rate in rates], (1000, 2))
    errors = [ShotCounts(15, (2000, 2000), tuple(pair)).error for pair in failures.tolist()]
    assert np.mean([error.low <= np.mean(rates) <= error.high for error in errors]) >= 0.935


@given(st.integers(1, 10**9), st.floats(0, 1), st.floats(0, 1), st.integers(2, 100))
def test_an_error_is_never_zero_and_lies_in_its_interval(shots, x, z, rounds):
    error = ShotCounts(rounds, (shots, shots), (int(x * shots), int(z * shots))).error
    assert 0 <= error.low <= error.value <= error.high <= 0.5
    assert error.value > 0


def test_no_failure_gives_an_upper_limit():
    error = ShotCounts(10, (1000, 1000), (0, 0)).error
    assert (error.evidence, error.low) == (Evidence.UPPER_LIMIT, 0)
    assert 3 / 20_000 < error.value == error.high < 6 / 20_000
    assert str(error).startswith("below ")


def test_a_coin_gives_a_lower_limit():
    error = ShotCounts(10, (1000, 1000), (495, 510)).error
    assert (error.evidence, error.high) == (Evidence.LOWER_LIMIT, 0.5)
    assert str(error).startswith("above ")


def test_suppression_is_the_ratio_between_distances():
    factor = suppression([point(3, 1, 9e-3), point(5, 1, 3e-3), point(7, 1, 1e-3)])
    assert factor.value == pytest.approx(3)
    assert factor.high / factor.value == pytest.approx(1.1 ** math.sqrt(0.5))


def test_limits_are_left_out_of_fits():
    limit = SampledError(5, 1, ShotCounts(10, (1000, 1000), (0, 0)).error)
    assert suppression([point(3, 1, 9e-3), limit]) is None
    assert scaling_law([point(3, 1, 9e-3), limit]) is None


def test_law_recovers_a_known_scaling_and_marks_extrapolation():
    def true(distance, cycle_ns):
        return 0.03 * (cycle_ns / 4000) ** ((distance + 1) / 2)

    law = scaling_law(point(d, ns, true(d, ns)) for d in (3, 5, 7) for ns in (1000, 1500, 3000))
    inside, beyond = law.error(5, 2000), law.error(15, 2000)
    assert (inside.value, inside.evidence) == (pytest.approx(true(5, 2000)), Evidence.FITTED)
    assert (beyond.value, beyond.evidence) == (pytest.approx(true(15, 2000)), Evidence.EXTRAPOLATED)
    assert beyond.high / beyond.low > 2 * inside.high / inside.low
    assert law.error(5, 3500).evidence == Evidence.EXTRAPOLATED
    assert law.error(25, 70_000).value == pytest.approx(0.5)


def test_errors_are_written_readably():
    assert [format_error(p) for p in (0.00143, 0.5, 2.14e-7)] == ["0.143 %", "50 %", "2.1 × 10⁻⁷"]
