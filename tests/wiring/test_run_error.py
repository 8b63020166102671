"""The error of a run: by hand, from the schedule's table, and against a noisy simulation."""

import math
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import spearmanr

import mxcore
from mxcore.plots.wiring.errors import error_chart
from mxcore.wiring.summary import leakage_headlines
from tests.hardware.calibrated import calibrated_grid
from tests.helpers import read_device
from tests.wiring.cases import billed, circuit_of, grid

PERFECT = mxcore.Setup(isolation_db=math.inf)
PAIR = read_device(
    "pair.json",
    b"""{"couplers": [[0, 1]], "basis_gates": ["x", "rz", "cz"], "t1q_ns": 100, "t2q_ns": 200, "tsw_ns": 50,
    "error_1q": [0.002, 0.004], "error_2q": [0.008], "error_measure": [0.01, 0.02],
    "t1_us": [10, 20], "t2_us": [5, 100], "measure_ns": 0}""",
)


def test_a_run_worked_by_hand():
    gates = [
        ("cz", [0, 1]),
        ("x", [0]),
        ("x", [1]),
        ("rz", [1], [], [1.0]),
        ("cz", [0, 1]),
        ("measure", [1], [0]),
    ]
    numbers = billed(PAIR, gates, [[0, 1]], isolation_db=30).to_dict()
    pauli = -math.log((1 - 0.003) * (1 - 0.006) * (1 - 0.01) ** 2)
    # Each qubit waits for the other's pulse and the switch. The second one's T2 is held to 2 T1.
    idle = 0.15 * (1 / 40 + 1 / 10) + 0.15 * (1 / 80 + 1 / 80)
    leaked = 2 * math.sin(10**-1.5 * math.pi / 2) ** 2
    causes = {"gates": pauli, "readout": -math.log(0.98), "idle": idle, "leakage": leaked}
    assert numbers["error_by_cause"] == pytest.approx(causes, rel=1e-6)
    assert numbers["error"] == pytest.approx(sum(causes.values()))
    assert numbers["unshared_error"] == pytest.approx(pauli - math.log(0.98))
    assert numbers["error_rise"] == pytest.approx(numbers["error"] / numbers["unshared_error"] - 1)


def test_no_gate_counts_for_more_than_a_fully_mixed_qubit_and_a_broken_one_is_said_first():
    chip = replace(PAIR, gate_errors=(("cz", (0, 1), 1.0),), notes=("An earlier note.",))
    result = mxcore.serialize(circuit_of(chip, [("cz", [1, 0])] * 2), mxcore.make_grouping(chip, 1))
    assert mxcore.hardware_bill(result).to_dict()["error"] == pytest.approx(2 * math.log(4))
    assert result.to_dict()["notes"][0].startswith("This run plays 2 broken gates, on the coupler 0–1.")


def rows_of(result):
    """What is played, in the order of time: its name, qubits, start and end."""
    table = result.to_frame().query("name not in ('rz', 'barrier')").sort_values("start_ns", kind="stable")
    return [
        (row.name, tuple(map(int, row.qubits.split())), row.start_ns, row.start_ns + row.duration_ns)
        for row in table.itertuples()
    ]


def faults(result):
    """For each operation, how long each of its qubits waited for it, and its stated error."""
    chip, free = result.circuit.device, {}
    stated = {(name, frozenset(site)): error for name, site, error in chip.gate_errors}
    for name, qubits, start, end in rows_of(result):
        yield (
            name,
            qubits,
            [(start - free.get(q, start)) / 1000 for q in qubits],
            stated[name, frozenset(qubits)],
        )
        free |= dict.fromkeys(qubits, end)


def summed(result):
    chip, total = result.circuit.device, 0
    for name, qubits, waits_us, error in faults(result):
        total -= math.log(1 - error * (1 if name == "measure" else 1.5 if len(qubits) == 1 else 1.25))
        for qubit, us in zip(qubits, waits_us, strict=True):
            t1, t2 = chip.qubit_t1_us[qubit], chip.qubit_t2_us[qubit]
            total += us / (4 * t1) + us / (2 * min(t2, 2 * t1))
    return total


CHIP = calibrated_grid(2, 3, seed=1)
operations = st.one_of(
    st.tuples(st.sampled_from(["x", "sx", "barrier"]), st.lists(st.integers(0, 5), min_size=1, max_size=1)),
    st.tuples(st.just("measure"), st.lists(st.integers(0, 5), min_size=1, max_size=1), st.just([0])),
    st.tuples(st.just("cz"), st.sampled_from(CHIP.couplers)),
)


@settings(max_examples=80)
@given(st.lists(operations, max_size=25), st.integers(1, 6), st.sampled_from(["fast", "best", "paper"]))
def test_the_sum_is_that_of_the_table_and_late_starts_only_lower_it(gates, k, scheduler):
    circuit, grouping = circuit_of(CHIP, gates), mxcore.make_grouping(CHIP, k)
    early, late = (
        mxcore.serialize(replace(circuit, objective=goal), grouping, scheduler=scheduler, effort=0.05)
        for goal in ("time", "error")
    )
    for result in (early, late):
        result.verify()
        bill = mxcore.hardware_bill(result, PERFECT).to_dict()
        assert bill["error"] == pytest.approx(summed(result), abs=1e-12)
        assert bill["error_rise"] >= 0 and (k > 1 or bill["error_rise"] == 0)
    assert summed(late) <= summed(early) + 1e-12
    assert late.serialized_ns == early.serialized_ns


def test_a_qubit_that_is_needed_late_starts_late():
    gates = [*[("x", [0])] * 5, ("x", [1]), ("cz", [0, 1])]
    circuit, alone = circuit_of(PAIR, gates), mxcore.make_grouping(PAIR, 1)
    starts = [
        mxcore.serialize(replace(circuit, objective=goal), alone).to_frame()["start_ns"][5]
        for goal in ("time", "error")
    ]
    assert starts == [0, 400]


def failure_rate(result, shots=40_000):
    """How often Stim finds any measurement wrong, with Pauli noise on the gates and on the waits."""
    chip, noisy = result.circuit.device, stim.Circuit()
    for name, qubits, waits_us, error in faults(result):
        for qubit, us in zip(qubits, waits_us, strict=True):
            flip = (1 - math.exp(-us / chip.qubit_t1_us[qubit])) / 4
            phase = (1 - math.exp(-us / min(chip.qubit_t2_us[qubit], 2 * chip.qubit_t1_us[qubit]))) / 2 - flip
            noisy.append("PAULI_CHANNEL_1", [qubit], [flip, flip, max(phase, 0)])
        if name == "measure":
            noisy.append("M", qubits, error)
        else:
            noisy.append({"x": "X", "sx": "SQRT_X", "cz": "CZ"}[name], qubits)
            noisy.append(f"DEPOLARIZE{len(qubits)}", qubits, error * (1.5 if len(qubits) == 1 else 1.25))
    ideal = noisy.without_noise().compile_sampler(seed=0).sample(20)
    assert (ideal == ideal[0]).all()
    return (noisy.compile_sampler(seed=1).sample(shots) != ideal[0]).any(axis=1).mean()


def test_a_noisy_simulation_ranks_routings_and_wirings_as_we_do():
    """A Clifford circuit and its mirror image, on every path of four qubits and on three wirings."""
    linked = {frozenset(pair) for pair in CHIP.couplers}
    paths = [p for p in permutations(range(6), 4) if all({*p[i : i + 2]} in linked for i in range(3))]
    ours, simulated = [], []
    for turn, path in enumerate(each for each in paths if each[0] < each[-1]):
        layer = [*(("sx", [q]) for q in path), *(("cz", path[i : i + 2]) for i in (0, 2, 1))]
        undone = [gate for name, on in layer[::-1] for gate in [(name, on), *[("x", on)] * (name == "sx")]]
        gates = [*layer * 3, *undone * 3, *(("measure", [q], [0]) for q in path)]
        grouping = mxcore.make_grouping(CHIP, (1, 3, 6)[turn % 3])
        result = mxcore.serialize(circuit_of(CHIP, gates), grouping, mxcore.Timing(tsw_ns=60))
        ours.append(mxcore.hardware_bill(result, PERFECT).to_dict()["error"])
        simulated.append(failure_rate(result))
    assert len(ours) == 14 and spearmanr(ours, simulated).statistic > 0.95
    assert np.argmin(ours) == np.argmin(simulated)
    # Some faults do no harm, so the chance of success that we give is a lower estimate.
    harmful = -np.log1p(-np.array(simulated)) / ours
    assert harmful.min() > 0.6 and harmful.max() < 1


def test_a_chip_with_no_calibration_takes_willows_errors_and_says_so():
    bill = billed(grid(1, 2), [("h", [0]), ("cz", [0, 1])], [])
    assert bill.to_dict()["error"] == pytest.approx(-math.log((1 - 0.000528) * (1 - 0.00409)))
    assert any("Assumed, as on Willow" in note for note in bill.notes)


def test_what_has_no_model_never_reads_as_zero():
    chip = mxcore.load_device("eagle")
    bill = billed(chip, [("ecr", chip.gate_pairs()[0])], [[0, 1]], mxcore.Timing(cross_resonance=True))
    assert any("cross-resonance" in each for each in bill.to_dict()["not_modelled"])
    assert "not modelled" in leakage_headlines(bill)[0].explanation


def test_the_bar_adds_up_to_the_error():
    errors = billed(PAIR, [("cz", [0, 1]), ("x", [0]), ("x", [1]), ("cz", [0, 1])], [[0, 1]]).errors
    traces = error_chart(errors).figure.data
    assert [trace.name for trace in traces] == ["Gates", "Readout", "Idle qubits", "Leakage"]
    totals = np.sum([trace.x for trace in traces], axis=0)
    assert totals == pytest.approx([errors.shared.total, errors.unshared_error])
