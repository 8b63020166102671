"""Seeded floors on what the search finds, on chips too large to try every wiring.

Each case needs the step of the search that it is named for: without that step it takes more cables.
"""

from dataclasses import replace

import pytest

import mxcore
from mxcore import Setup
from tests.design.cases import FAST_GATES, PERFECT, placed, random_placed, tuned

ON_4X4 = random_placed("grid:4x4", 150, 0)
TUNED = tuned(ON_4X4, [4.8 + 0.02 * (7 * qubit % 16) for qubit in range(16)])


def design(circuits, budget, setup=None, effort=0):
    options = {"setup": setup, "timing": FAST_GATES, "scheduler": "fast", "effort": effort}
    return mxcore.find_design(circuits[0].device, circuits, budget, **options)


def confirmed_cables(circuits, budget, setup, effort):
    """Of the answer, once the public calls agree that it keeps every limit."""
    choice = design(circuits, budget, setup, effort).choice
    for circuit in circuits:
        result = mxcore.serialize(circuit, choice.grouping, FAST_GATES)
        bill = mxcore.hardware_bill(result, replace(setup, tones=choice.tones))
        assert result.wiring_ratio <= budget
        assert bill.worst_leakage.within_budget
        assert bill.heat.fits
    return bill.cabling.cables


def test_a_harder_search_at_one_cable_fewer_saves_it():
    circuits = [random_placed("grid:4x4", 150, 2), random_placed("grid:4x4", 100, 7)]
    assert confirmed_cables(circuits, 1.02, Setup(**PERFECT), effort=0.1) <= 4


def test_local_search_meets_time_and_leakage_together():
    assert confirmed_cables([TUNED], 1.05, Setup(isolation_db=22), effort=0.4) <= 7


def test_proposals_for_leakage_put_distant_frequencies_on_a_line():
    assert confirmed_cables([TUNED], 9, Setup(isolation_db=24), effort=0) <= 6


def test_proposals_for_heat_fill_a_few_switches():
    # The mixing chamber has room for twelve ports: three full switches, which save nine cables.
    setup = Setup(port_power_w=1.5e-6, drive_only=True, **PERFECT)
    assert confirmed_cables([ON_4X4], 9, setup, effort=0) <= 7


@pytest.mark.parametrize(
    ("chip", "gates", "seeds", "budget", "effort", "lines", "ratio"),
    [
        ("grid:4x4", 200, [0], 1.05, 0.1, 4, 1.015),
        ("grid:4x4", 200, [1], 1.2, 0.1, 3, 1.05),
        ("grid:5x5", 300, [2, 11], 1, 0.3, 6, 1),
    ],
)
def test_the_floors_for_time_alone(chip, gates, seeds, budget, effort, lines, ratio):
    choice = design([random_placed(chip, gates, seed) for seed in seeds], budget, effort=effort).choice
    assert (choice.lines, choice.ratio) <= (lines, ratio)


@pytest.mark.parametrize("order", [1, -1])
def test_heat_is_that_of_the_warmest_circuit(order):
    # On one line the busy circuit moves the switch once in 60 ns: at 2 pJ, 33 µW where there are 19.
    busy, quiet = (placed("grid:1x2", [("x", [0]), ("x", [qubit])]) for qubit in (1, 0))
    setup = Setup(move_energy_pj=2, **PERFECT)
    assert design([quiet], 9, setup).choice.cables == 1
    advice = design([busy, quiet][::order], 9, setup)
    assert (advice.choice.cables, advice.limited_by) == (2, "heat")
    assert advice.to_dict()["front"][0]["fullest_share"] > 33 / 19


@pytest.mark.parametrize("setup", [None, Setup(**PERFECT)])
def test_the_held_out_ratio_is_that_of_the_worst_routing(setup):
    # On one line the routings take 25, 50, 60 and 75 ns, and only the third is slowed.
    pulsed = [0], [0, 0], [0, 1], [0, 0, 0]
    routings = [placed("grid:1x2", [("x", [qubit]) for qubit in qubits]) for qubits in pulsed]
    options = {"routings": 1, "held_out": 3, "compiler": lambda _, seed: routings[seed]}
    found = mxcore.find_design("grid:1x2", ["any"], 1.01, setup=setup, timing=FAST_GATES, **options)
    assert (found.choice.lines, found.choice.ratio, found.to_dict()["held_out_ratio"]) == (1, 1, 60 / 25)
    assert "over the budget" in found.warnings[0]
