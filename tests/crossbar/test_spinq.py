from itertools import permutations
from math import tau
from statistics import mean

import pytest

from mxcore.circuits.sources import Upload
from mxcore.crossbar.compiling import compile_crossbar
from mxcore.crossbar.fidelity import Fidelities
from mxcore.crossbar.gates import Gate, GateList, random_native
from mxcore.crossbar.lattice import Lattice, Occupancy
from mxcore.crossbar.result import format_esp
from tests.crossbar.examples import WORKED, qasm


def compiled(qubits, gates, **options):
    return compile_crossbar(Upload("example.qasm", qasm(qubits, gates).encode()), **options)


@pytest.mark.parametrize(("qubits", "gates", "expected"), WORKED)
def test_worked_examples(qubits, gates, expected):
    r = compiled(qubits, gates)
    assert (r.gates_in, r.depth_in, r.gates_out, r.cycles, r.shuttles, r.turns) == expected
    r.verify()


@pytest.mark.parametrize(
    ("qubits", "gates", "moved"),
    [
        (8, "sqswap 0 1", {0: (1, 1), 2: (0, 0)}),
        (8, "sqswap 0 7", {0: (2, 2), 5: (1, 1), 2: (0, 0)}),
        (6, "sqswap 4 5", {4: (1, 3)}),
    ],
)
def test_where_the_qubits_end(qubits, gates, moved):
    schedule = compiled(qubits, gates).schedule
    layout = Occupancy(schedule.lattice, schedule.starts)
    for cycle in schedule.cycles:
        layout.play(cycle)
    assert {q: site for q, site in enumerate(layout.sites) if site != schedule.starts[q]} == moved


def test_worked_success_probabilities_and_overheads():
    assert round(compiled(8, "rx 4").esp, 6) == 0.999100
    assert round(compiled(8, "sqswap 0 1").esp, 6) == 0.999200
    cx = compiled(2, "cx 0 1")
    assert (round(cx.gate_overhead_percent, 1), round(cx.depth_overhead_percent, 1)) == (185.7, 233.3)
    assert cx.duration_ns == 14 * 20 + 4 * 40 + 2 * 80


def test_each_fidelity_is_charged_to_its_own_operations():
    result = compiled(2, "cx 0 1", fidelities=Fidelities(shuttle=0.9, rotation=0.8, sqswap=0.7))
    assert result.esp == pytest.approx(0.9**14 * 0.8**2 * 0.7**2)
    assert "placeholder" not in " ".join(result.notes)
    assert "placeholder" in compiled(2, "cx 0 1").notes[-1]


def test_the_spread_is_drawn_once_for_each_dot():
    def log_esp(gates, seed=0):
        return compiled(8, gates, fidelities=Fidelities(shuttle=0.9, spread=0.01), seed=seed).log10_esp

    assert log_esp("rz 0; rz 0") == pytest.approx(2 * log_esp("rz 0"))
    assert len({log_esp("rz 0"), log_esp("rz 1"), log_esp("rz 0", seed=1)}) == 3
    assert compiled(8, "rx 0", fidelities=Fidelities(1, 1, 1, spread=0.1)).esp <= 1


@pytest.mark.parametrize(
    ("log10_esp", "text"), [(0, "100 %"), (-1, "10 %"), (-400.5, "3.2 × 10⁻⁴⁰¹"), (-7.0001, "1.0 × 10⁻⁷")]
)
def test_success_is_readable_at_any_size(log10_esp, text):
    assert format_esp(log10_esp) == text


@pytest.mark.parametrize(
    ("first", "second", "cycles"),
    [(1.0, 1.0 + tau, 4), (0.0, -1e-12, 4), (1.0, 1.0 + 8e-10, 4), (1.0, 1.0 + 1e-7, 8), (1.0, -1.0, 8)],
)
def test_only_equal_angles_share_a_pulse(first, second, cycles):
    circuit = GateList("", 8, (Gate("rx", (0,), first), Gate("rx", (4,), second)))
    assert compile_crossbar(circuit).cycles == cycles


def test_a_qubit_that_was_pushed_aside_joins_no_earlier_pulse():
    """The step takes qubit 2 into the even columns, but only after the pulse on qubit 4."""
    assert compiled(8, "rx 4; sqswap 0 1; rx 2").cycles == 4 + 5 + 4
    assert compiled(8, "rx 4; sqswap 6 5; rx 0").cycles == 4 + 3


@pytest.mark.parametrize("side", [2, 3, 4, 5])
def test_every_pair_can_meet_at_every_filling(side):
    for qubits in range(2, Lattice(side).capacity + 1):
        for pair in permutations(range(qubits), 2):
            compile_crossbar(GateList("", qubits, (Gate("sqswap", pair),)), side=side).verify()


def test_large_random_circuits_have_about_twice_the_gate_overhead_of_small_ones():
    """The paper reports 102.49 % more for 25 to 99 qubits than for 3 to 25."""

    def overhead(sizes):
        circuits = (random_native(n, 150, share, seed=n) for n in sizes for share in (0, 0.25, 0.5, 0.75, 1))
        return mean(compile_crossbar(circuit).gate_overhead_percent for circuit in circuits)

    assert 80 <= 100 * (overhead(range(25, 100, 2)) / overhead(range(3, 26)) - 1) <= 120
