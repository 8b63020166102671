"""Leakage as noise in the memory."""

import json
import math

import numpy as np
import pytest
import stim
from typer.testing import CliRunner

import mxcore
from mxcore import Setup
from mxcore.cli.main import cli
from mxcore.plots.qec.charts import isolation_chart
from mxcore.qec.groupings import code_grouping
from mxcore.qec.isolation_scan import scan_isolation
from mxcore.qec.layout import code_layout
from mxcore.qec.leaking import cycle_bill, stray_noise
from mxcore.qec.sampling import Sampler, SamplingEffort
from mxcore.qec.setup import MemorySetup
from mxcore.qec.stim_circuit import memory_circuit
from tests.wiring.cases import infidelity, two_paths

QUIET = mxcore.MemoryNoise(0, 0, 0, 0, 1e300, 1e300)


def cycle_of(k, **options):
    layout, setup = code_layout(3), MemorySetup(**options)
    return setup.cycle(layout, code_grouping(layout, k, "trivial", setup))


@pytest.mark.parametrize(
    "hardware", [Setup(isolation_db=8), Setup(tones=2, plan_from_ghz=5, plan_to_ghz=5.15)]
)
def test_against_one_channel_for_each_pulse_of_many_rounds(hardware):
    cycle = cycle_of(6, echo=True)
    cabling, line = cycle_bill(cycle, hardware).cabling, cycle.grouping.line_of
    steps, expected = cycle.in_time_order(), {}
    for qubit in range(17):
        starts = [step.start_ps for step in steps if qubit in step.operation.qubits]
        for since, until in zip([starts[-1] - cycle.period_ps, *starts], starts, strict=False):
            chances = np.array([1.0, 0, 0, 0])  # of I, X, Z and Y, which multiply like their indices' XOR
            for (name, (driven, *_), *_), start, _ in steps:
                reaches = driven != qubit and cabling.cable_of[line[driven]] == cabling.cable_of[line[qubit]]
                now = any(since <= start + n * cycle.period_ps < until for n in range(-4, 5))
                if name in ("h", "x") and reaches and now:
                    ghz = cabling.frequencies_ghz[driven] - cabling.frequencies_ghz[qubit]
                    db = hardware.isolation_db if line[driven] == line[qubit] else hardware.rejection_db
                    to_1, to_2 = two_paths(math.pi if name == "x" else math.pi / 2, db, ghz, 25)
                    chances, p = (1 - to_2) * chances + to_2 / 4, 1.5 * to_1
                    chances = (1 - p) * chances + p / 2 * (
                        chances[np.arange(4) ^ 1] + chances[np.arange(4) ^ 3]
                    )
            if chances[1]:
                expected[qubit, until] = pytest.approx(chances[[1, 3, 2]], rel=1e-6, abs=1e-14)
    assert stray_noise(cycle, hardware) == expected


def test_the_circuit_holds_all_the_leakage_of_the_bill():
    cycle, hardware = cycle_of(9), Setup(isolation_db=50)
    circuit = stim.Circuit(memory_circuit(cycle, QUIET, "Z", 2, hardware=hardware)).flattened()
    total = sum(
        sum(op.gate_args_copy()) * len(op.targets_copy()) for op in circuit if op.name == "PAULI_CHANNEL_1"
    )
    assert total == pytest.approx(2 * 1.5 * cycle_bill(cycle, hardware).leakage.error, rel=1e-3)


def test_a_perfect_switch_changes_nothing_and_a_leaky_one_harms():
    plain, perfect, leaky, open_ = (
        mxcore.simulate_memory(3, 9, shots=2000, setup=db if db is None else Setup(isolation_db=db))
        for db in (None, math.inf, 25, 0)
    )
    assert perfect.stim_circuit("X") == plain.stim_circuit("X")
    assert perfect.to_dict().items() > plain.to_dict().items()
    assert plain.error.high < leaky.error.low < open_.error.low


def test_a_line_of_two_qubits_moves_at_least_twice_a_round():
    cycle = cycle_of(2)
    moves, _ = cycle_bill(cycle, Setup()).operating.count_moves()
    assert 2 * 8 <= moves <= 4 * 8
    assert cycle_bill(cycle_of(1), Setup()).operating.count_moves() == (0, 0)


def test_the_command_takes_the_hardware_flags(monkeypatch):
    monkeypatch.setattr("mxcore.workers.shared_pool", lambda background: None)

    def qec(*flags):
        words = ["qec", "--distance", "3", "--k", "17", "--shots", "100", *flags]
        return CliRunner().invoke(cli, words, catch_exceptions=False).output

    assert "leakage_per_pulse" not in qec("--json")
    printed = json.loads(qec("--isolation", "40", "--json"))
    assert printed["leakage_per_pulse"] == pytest.approx(16 * infidelity(math.pi / 2, 40, 0, 25))
    assert "30 dB (assumed)" in qec("--drive-only")


def test_the_scan_draws_a_curve_for_each_k(monkeypatch):
    monkeypatch.setattr("mxcore.qec.isolation_scan._KS", (1, 9))
    monkeypatch.setattr("mxcore.qec.isolation_scan._ISOLATIONS_DB", (25.0, math.inf))
    published, sampler = [], Sampler(SamplingEffort(failures=30))
    points = scan_isolation(MemorySetup(), Setup(), "trivial", sampler, publish=published.append)
    assert published == [points]
    curve, unshared = isolation_chart(points).figure.data[:2]
    assert (curve.name, unshared.name) == ("k = 9", "Unshared")
    assert curve.y[0] > 3 * max(curve.y[1], unshared.y[0])
