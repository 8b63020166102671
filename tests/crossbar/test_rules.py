from collections import Counter
from itertools import combinations, product
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mxcore import InputError
from mxcore.crossbar.blocks import step_aside
from mxcore.crossbar.lattice import Lattice, Occupancy
from mxcore.crossbar.operations import DIRECTIONS, Pulse, Shuttle, SqSwap
from mxcore.crossbar.rules import first_violation
from mxcore.crossbar.schedule import Schedule
from mxcore.crossbar.verifier import broken_rule
from mxcore.errors import IllegalSchedule

FOUR = Lattice(4)


def full(side=4, **moved):
    """A full lattice, with some of the paper's P1, P2, ... elsewhere."""
    lattice = Lattice(side)
    return Occupancy(lattice, [moved.get(f"P{q + 1}", site) for q, site in enumerate(lattice.homes)])


def moves(text):
    return tuple(Shuttle(int(move[1]) - 1, move[3:]) for move in text.split(", "))


def verdict(layout, cycle):
    violation = first_violation(layout, cycle)
    broken = broken_rule(layout.lattice.side, dict(enumerate(layout.sites)), cycle)
    assert (violation and violation.rule) == (broken and broken[0]), "the compilers and the verifier differ"
    return violation.rule if violation else "legal"


def test_the_smallest_lattice_is_chosen():
    for side, most in enumerate((2, 5, 8, 13, 18, 25, 32, 41, 50), start=2):
        assert (Lattice.holding(most).side, Lattice.holding(most + 1).side) == (side, side + 1)
    assert Lattice.holding(0).side == Lattice.holding(1).side == 2


def test_the_four_by_four_is_the_papers():
    assert FOUR.homes == ((0, 0), (2, 0), (1, 1), (3, 1), (0, 2), (2, 2), (1, 3), (3, 3))
    assert FOUR.lines == 13


@pytest.mark.parametrize(
    ("side", "cause"), [(3, "at least 4"), (1, "from 2"), (4.5, "whole"), (10**6, "from 2")]
)
def test_a_bad_side_is_named(side, cause):
    with pytest.raises(InputError, match=cause):
        Lattice.holding(8, side)


@pytest.mark.parametrize(
    ("layout", "cycle", "expected"),
    [
        (full(), moves("P3 left"), "legal"),
        (full(), moves("P3 left, P6 right, P1 right, P8 left"), "legal"),
        (full(), moves("P3 left, P6 right"), "R5"),
        (full(), moves("P3 left, P6 right, P1 right"), "R5"),
        (full(), moves("P1 right, P2 left"), "R2"),
        (full(), moves("P3 left, P6 left"), "R3"),
        (full(P2=(3, 0)), moves("P3 down"), "R4"),
        (full(), moves("P2 right, P5 up"), "legal"),
        (full(), moves("P1 left"), "R2"),
        (full(), moves("P3 left, P3 right"), "R2"),
        (full(P1=(1, 0)), moves("P3 down"), "R2"),
        (full(P1=(1, 0)), moves("P1 left, P2 left"), "R2"),
        (full(), (Pulse("x", 1, 0),), "legal"),
        (full(), (Pulse("x", 1, 0), Pulse("x", 1, 1)), "R1"),
        (full(), (*moves("P1 left"), Pulse("x", 1, 0)), "R1"),
        (full(P1=(1, 0)), (SqSwap(0, 2),), "legal"),
        (full(P1=(0, 1)), (SqSwap(0, 2),), "R2"),
        (full(), (SqSwap(0, 2),), "R2"),
        (full(), (SqSwap(0, 0),), "R2"),
        (full(P1=(1, 0), P2=(3, 0)), (SqSwap(0, 2),), "R4"),
        (full(P1=(1, 0), P2=(3, 0)), (SqSwap(0, 2), SqSwap(3, 1)), "legal"),
        (full(P1=(1, 0)), (SqSwap(0, 2), *moves("P5 up")), "R5"),
        (full(), (Shuttle(0, "right", 1.0), Shuttle(4, "right", 1.0)), "legal"),
        (full(), (Shuttle(0, "right", 1.0), Shuttle(4, "right", 2.0)), "R6"),
        (full(), (Shuttle(0, "up", 1.0),), "R6"),
    ],
)
def test_worked_cycles(layout, cycle, expected):
    assert verdict(layout, cycle) == expected


def test_a_voltage_conflict_names_both_qubits_and_the_lines():
    violation = first_violation(full(), moves("P3 left, P6 right"))
    assert violation.reason == "q0 needs QL 0 > QL 1, but q5 needs QL 0 < QL 1."
    assert violation.sites == ((0, 0), (2, 2))


def voltages_exist(layout, cycle):
    """R5 from first principles: the graph of "higher than" must have no loop."""
    goals, graph = {}, nx.DiGraph()
    for qubit, way, _ in cycle:
        (x, y), (dx, dy) = layout.sites[qubit], DIRECTIONS[way]
        goals[x, y] = x + dx, y + dy
    for ((x, y), (to_x, to_y)), i in product(goals.items(), range(layout.lattice.side)):
        pair = [(x, i), (to_x, i)] if y == to_y else [(i, y), (i, to_y)]
        for site, facing in (pair, pair[::-1]):
            if site in layout.occupant:
                high, low = (facing, site) if site in goals else (site, facing)
                graph.add_edge(high[0] - high[1], low[0] - low[1])
    return nx.is_directed_acyclic_graph(graph)


@settings(max_examples=300)
@given(st.randoms(use_true_random=False), st.integers(4, 7), st.integers(2, 3))
def test_r5_agrees_with_a_search_for_loops(rng, side, count):
    lattice = Lattice(side)
    layout = Occupancy(lattice, rng.sample(lattice.homes, rng.randint(count, lattice.capacity)))
    cycle = tuple(Shuttle(qubit, rng.choice(list(DIRECTIONS))) for qubit in range(count))
    if verdict(layout, cycle) in ("legal", "R5"):
        assert (verdict(layout, cycle) == "legal") == voltages_exist(layout, cycle)


def test_the_verifier_agrees_with_the_compilers_rules_on_random_cycles():
    rng, seen = Random(0), Counter()
    for _ in range(6000):
        side = rng.randint(3, 7)
        sites = rng.sample(list(product(range(side), repeat=2)), rng.randint(3, side * side // 3))
        layout = Occupancy(Lattice(side), sites)
        cycle = []
        for qubit in range(rng.randint(1, 3)):
            x, y = sites[qubit]
            partner = layout.occupant.get((x, y + rng.choice((-1, 1))))
            move = Shuttle(qubit, rng.choice(list(DIRECTIONS)), rng.choice((0, 0, 0, 1, 2)))
            cycle.append(move if partner is None else SqSwap(qubit, partner))
        seen[verdict(layout, tuple(cycle))] += 1
    assert min(seen[each] for each in ("legal", "R2", "R3", "R4", "R5", "R6")) > 20


@pytest.mark.parametrize("operation", [Shuttle(-1, "left"), Shuttle(0, "out"), SqSwap(0, 8)])
def test_the_verifier_refuses_what_is_not_on_the_lattice(operation):
    with pytest.raises(IllegalSchedule, match="not there"):
        Schedule(FOUR, FOUR.homes, ((operation,),)).verify()


def test_no_two_of_three_neighbours_can_step_aside_together_on_six_by_six():
    """So one split of a conflicting set, as the paper has it, is not always enough."""
    for (a, b), ways in product(combinations(range(3), 2), product(("left", "right"), repeat=2)):
        assert verdict(full(6), (Shuttle(a, ways[0]), Shuttle(b, ways[1]))) != "legal"


def test_the_verifier_follows_the_qubits():
    out, back = step_aside(full(P2=(2, 0)), [1])
    Schedule(FOUR, FOUR.homes, (out, back, moves("P3 down"), moves("P3 up"))).verify()
    with pytest.raises(IllegalSchedule, match="Cycle 2 breaks R4"):
        Schedule(FOUR, FOUR.homes, (out, moves("P3 down"), moves("P3 up"), back)).verify()
    with pytest.raises(IllegalSchedule, match="ends away"):
        Schedule(FOUR, FOUR.homes, (out,)).verify()
    for starts in (((0, 0), (0, 0)), ((1, 0),), ((4, 4),)):
        with pytest.raises(IllegalSchedule, match="start"):
            Schedule(FOUR, starts, ()).verify()
