"""The unshared code beside what Google measured on Willow."""

import pytest

import mxcore
from tests.helpers import command_here, command_json, tried

# Zenodo 13273331 (CC BY 4.0), as decoded in github.com/Jaspersands/quantum-simulator-qec. Per cent a round.
RECORDS = {"plain": {3: 1.032, 5: 0.684, 7: 0.435}, "correlated": {3: 0.888, 5: 0.449, 7: 0.234}}


@pytest.mark.parametrize("distance", tried((3, 5), (3, 5, 7)))
@pytest.mark.parametrize("decoder", RECORDS)
def test_measured_noise_is_within_a_fifth_of_the_records(distance, decoder):
    memory = mxcore.simulate_memory(distance, noise="measured", decoder=decoder, failures=2000)
    assert 100 * memory.error.value == pytest.approx(RECORDS[decoder][distance], rel=0.2)
    assert 100 * memory.willow_record == pytest.approx(RECORDS[decoder][distance])


def test_the_defaults_are_pauli_errors_and_measured_scales_each_operation_but_no_wait():
    stated, measured = (
        mxcore.simulate_memory(3, noise=noise, shots=2).stim_circuit("Z") for noise in (None, "measured")
    )
    for channel, error in (
        ("DEPOLARIZE1", 0.000528),
        ("DEPOLARIZE2", 0.00409),
        ("M", 0.0077),
        ("X_ERROR", 0.001),
    ):
        assert f"{channel}({error})" in stated and f"{channel}({1.45 * error:.12g})" in measured
    waits = [[line for line in text.splitlines() if "PAULI" in line] for text in (stated, measured)]
    assert waits[0] == waits[1] != []


def test_the_command_takes_both_and_credits_the_records():
    told = command_json(
        "qec", "--distance", 3, "--shots", 200, "--noise", "measured", "--decoder", "correlated"
    )
    assert (told["noise"], told["decoder"], told["willow_record"]) == ("measured", "correlated", 0.00888)
    assert all(word in " ".join(told["notes"]) for word in ("a fit", "Zenodo 13273331", "CC BY 4.0"))
    for flag in ("--noise", "--decoder"):
        done = command_here("qec", "--distance", 3, flag, "neural")
        assert done.returncode and "'neural'" in done.stderr
