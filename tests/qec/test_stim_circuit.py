"""The noisy circuit, judged by Stim."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest
import stim

from mxcore import InputError, Timing
from mxcore.qec.decoding import count_failures
from mxcore.qec.groupings import CODE_STRATEGIES
from mxcore.qec.memory import simulate_memory
from mxcore.qec.noise import MemoryNoise
from mxcore.qec.stim_circuit import memory_circuit
from tests.qec.codes import cycle_of

P = 0.005
# With instant gates only the data wait, once a round, and T1 = T2 makes that wait depolarise with chance P.
INSTANT_GATES = Timing(t1q_ns=0, t2q_ns=0, measure_ns=1000, reset_ns=0)
COHERENCE_US = -1 / math.log(1 - 4 * P / 3)
MATCHING_NOISE = MemoryNoise(0, P, P, P, COHERENCE_US, COHERENCE_US)


def generated(distance, basis, rounds):
    """Stim's own memory, less the noise of its Hadamards: being written in CX, it needs fewer than ours."""
    circuit = stim.Circuit.generated(
        f"surface_code:rotated_memory_{basis.lower()}",
        distance=distance,
        rounds=rounds,
        after_clifford_depolarization=P,
        before_round_data_depolarization=P,
        before_measure_flip_probability=P,
        after_reset_flip_probability=P,
    ).flattened()
    kept = stim.Circuit()
    for before, instruction in zip([circuit[0], *circuit], circuit, strict=False):
        if not (before.name == "H" and instruction.name == "DEPOLARIZE1"):
            kept.append(instruction)
    return kept


def fault_chances(circuit):
    """The chance of each distinct set of symptoms, with detectors named by their coordinates."""
    model = circuit.detector_error_model(approximate_disjoint_errors=True).flattened()
    places = model.get_detector_coordinates()
    chances = defaultdict(float)
    for error in model:
        if error.type == "error":
            symptoms = frozenset(
                tuple(places[t.val]) if t.is_relative_detector_id() else "logical"
                for t in error.targets_copy()
            )
            chances[symptoms] += error.args_copy()[0] * (1 - 2 * chances[symptoms])
    return dict(chances)


@pytest.mark.parametrize("strategy", CODE_STRATEGIES)
@pytest.mark.parametrize(
    ("distance", "k", "extras"), [(3, 17, False), (3, 6, True), (5, 13, False), (7, 8, True)]
)
def test_detectors_are_deterministic_and_the_distance_is_kept(strategy, distance, k, extras):
    cycle = cycle_of(distance, k, strategy, echo=extras, lockstep=extras and distance == 3)
    for basis in "XZ":
        circuit = stim.Circuit(memory_circuit(cycle, MemoryNoise(), basis, distance))
        assert circuit.num_detectors == distance * (distance**2 - 1)
        assert (
            not circuit.without_noise().compile_detector_sampler().sample(64, append_observables=True).any()
        )
        assert len(circuit.shortest_graphlike_error(ignore_ungraphlike_errors=False)) == distance


@pytest.mark.parametrize("basis", "XZ")
@pytest.mark.parametrize("distance", [3, 5])
def test_every_fault_is_as_likely_as_in_stims_generator(distance, basis):
    ours = memory_circuit(
        cycle_of(distance, 1, timing=INSTANT_GATES, lockstep=True), MATCHING_NOISE, basis, 4
    )
    theirs = fault_chances(generated(distance, basis, 4))
    assert fault_chances(stim.Circuit(ours)) == pytest.approx(theirs, rel=1e-5)


def test_error_rate_agrees_with_stims_generator():
    shots = 30_000
    memory = simulate_memory(
        5, timing=INSTANT_GATES, noise=MATCHING_NOISE, rounds=5, shots=2 * shots, failures=shots
    )
    theirs = sum(count_failures(str(generated(5, basis, 5)), shots, seed=1) for basis in "XZ")
    assert theirs > 500
    assert abs(sum(memory.tally.failures) - theirs) < 4 * math.sqrt(2 * theirs)


def test_the_downloaded_circuit_fails_as_often_as_reported():
    memory = simulate_memory(5, 49, shots=6000, failures=6000)
    downloaded = sum(count_failures(memory.stim_circuit(basis), 3000, seed=1) for basis in "XZ")
    assert abs(sum(memory.tally.failures) - downloaded) < 4 * math.sqrt(2 * downloaded)


def test_idle_noise_covers_the_cycle_but_for_a_qubits_own_operations():
    cycle, noise, rounds = cycle_of(5, 49), MemoryNoise(), 2
    idle_ns = np.zeros(49)
    for instruction in stim.Circuit(memory_circuit(cycle, noise, "Z", rounds)).flattened():
        if instruction.name == "PAULI_CHANNEL_1":
            for target in instruction.targets_copy():
                idle_ns[target.value] -= (
                    1000 * noise.t1_us * math.log(1 - 4 * instruction.gate_args_copy()[0])
                )
    for qubit, role in enumerate(cycle.layout.roles):
        busy = 2 * 25 + 42 * cycle.layout.device.graph.degree[qubit] + (0 if role == "data" else 760)
        assert idle_ns[qubit] / rounds == pytest.approx(cycle.cycle_ns - busy, abs=1e-3)


def test_twirled_idling_shrinks_the_bloch_vector_as_t1_and_t2_say():
    x, y, z = MemoryNoise(t1_us=50, t2_us=70).idle(20_000_000)
    assert 1 - 2 * (x + y) == pytest.approx(math.exp(-20 / 50))
    assert 1 - 2 * (y + z) == 1 - 2 * (x + z) == pytest.approx(math.exp(-20 / 70))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"measure": 0.77}, "measurement error"),
        ({"two_qubit": -1}, "CZ error"),
        ({"reset": math.nan}, "reset error"),
        ({"one_qubit": "1"}, "one-qubit gate error"),
        ({"t1_us": 0}, "T1"),
        ({"t2_us": 137}, "twice T1"),
    ],
)
def test_bad_noise_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        MemoryNoise(**fields)


def test_each_operation_gets_its_own_error():
    noise = MemoryNoise(one_qubit=0.01, two_qubit=0.02, measure=0.03, reset=0.04)
    played = stim.Circuit(memory_circuit(cycle_of(3, 4, echo=True), noise, "X", 2)).flattened()
    errors = defaultdict(set)
    for gate, following in pairwise(played):
        if gate.name in ("H", "X", "CZ", "R"):
            assert following.targets_copy() == gate.targets_copy()
            errors[gate.name].add((following.name, *following.gate_args_copy()))
        elif gate.name == "M":
            errors["M"].add(tuple(gate.gate_args_copy()))
    assert errors == {
        "H": {("DEPOLARIZE1", 0.01)},
        "X": {("DEPOLARIZE1", 0.01)},
        "CZ": {("DEPOLARIZE2", 0.02)},
        "M": {(0.03,)},
        "R": {("X_ERROR", 0.04)},
    }
