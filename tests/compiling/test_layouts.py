"""Stated coordinates are kept, and a circuit that fits the chip gets no swap."""

import random
from contextlib import suppress

import networkx as nx
import pytest
import stim
from hypothesis import given, settings
from qiskit import QuantumCircuit

import mxcore
from mxcore.circuits.table import Kind
from mxcore.compiling.embedding import fits, swap_free_layout
from tests.circuits.support import compiled, equals_up_to_layout, has_note
from tests.mutations import mutated

both_compilers = pytest.mark.parametrize("compiler", ["qiskit", "mxcore"])


def plaquettes(with_coordinates):
    """Nine squares that fill a 6×6 grid."""
    points = [(x + dx, y + dy) for x in (0, 2, 4) for y in (0, 2, 4) for dx in (0, 1) for dy in (0, 1)]
    lines = [f"QUBIT_COORDS{point} {qubit}" for qubit, point in enumerate(points) if with_coordinates]
    every = " ".join(map(str, range(36)))
    across = " ".join(str(first + step) for first in range(0, 36, 4) for step in (0, 2, 1, 3))
    cycle = f"REPEAT 2 {{\nCZ {across}\nTICK\nH {every}\nTICK\nCZ {every}\nTICK\nH {every}\nTICK\n}}"
    return "\n".join([*lines, cycle]), tuple(6 * y + x for x, y in points)


def routings(source, chip, compiler):
    grouping = mxcore.make_grouping(chip, k=4)
    circuit = compiled(source, chip, compiler=compiler, grouping=grouping, effort=0.02)
    return circuit, *circuit.alternatives


@both_compilers
@pytest.mark.parametrize("with_coordinates", [True, False])
def test_squares_that_fill_the_chip_get_no_swap(compiler, with_coordinates):
    text, places = plaquettes(with_coordinates)
    for circuit in routings(text, "grid:6x6", compiler):
        assert circuit.table.count(Kind.TWO_QUBIT) == 72
        assert mxcore.serialize(circuit, mxcore.make_grouping("grid:6x6", k=1)).routed_ns <= 880
        assert circuit.initial_layout == places or not with_coordinates


@both_compilers
@pytest.mark.parametrize(
    ("coordinates", "chip", "layout"),
    [
        ("QUBIT_COORDS(2, 1) 0\nQUBIT_COORDS(1, 1) 1", "grid:3x3", (5, 4)),
        ("SHIFT_COORDS(1, 0, 7)\nQUBIT_COORDS(1, 2) 0\nQUBIT_COORDS(0, 2, 5) 1", "grid:3x3", (8, 7)),
        ("QUBIT_COORDS(0, 6) 0\nQUBIT_COORDS(0, 7) 1", "grid:2x9", (6, 7)),
        ("QUBIT_COORDS(3) 0\nQUBIT_COORDS(2) 1", "grid:1x4", (3, 2)),
    ],
)
def test_coordinates_are_the_layout(compiler, coordinates, chip, layout):
    for circuit in routings(f"{coordinates}\nH 0\nCZ 0 1", chip, compiler):
        assert circuit.initial_layout == layout


def test_a_surface_code_is_turned_onto_the_couplers():
    code = stim.Circuit.generated("surface_code:rotated_memory_z", distance=7, rounds=1)
    circuit = compiled(str(code), "willow")
    assert has_note(circuit, "laid out by their QUBIT_COORDS")
    assert circuit.table.count(Kind.TWO_QUBIT) == 4 * 7 * 6


@pytest.mark.parametrize("far", ["(2, 2)", "(0, 0)", "(1e300, 0)", "()"])
def test_a_pair_gets_a_coupler_whatever_its_coordinates(far):
    text = f"QUBIT_COORDS(0, 0) 0\nQUBIT_COORDS(0, 1) 1\nQUBIT_COORDS{far} 2\nCZ 0 1 0 2"
    circuit = compiled(text, "grid:3x3")
    assert circuit.table.count(Kind.TWO_QUBIT) == 2
    assert has_note(circuit, "were not used")


SHIFTED = "QUBIT_COORDS(1, 1) 0\nREPEAT 2 {\nSHIFT_COORDS(1, 1)\nQUBIT_COORDS(0, 0) 1\nCZ 0 1\n}"


@settings(max_examples=40)
@given(mutated([SHIFTED]))
def test_mutated_coordinates_give_a_layout_with_no_swap_or_a_message(data):
    with suppress(mxcore.InputError):
        circuit = compiled(data)
        assert circuit.initial_layout == circuit.final_layout


def test_a_routed_circuit_stays_on_its_numbers_and_says_so():
    circuit = compiled("QUBIT_COORDS(1, 1) 0\nH 0", routed=True)
    assert circuit.table.active_qubits.tolist() == [0]
    assert has_note(circuit, "QUBIT_COORDS were not used")


def test_a_circuit_that_needs_swaps_starts_from_its_coordinates():
    text = "QUBIT_COORDS(2, 2) 0\nQUBIT_COORDS(1, 2) 1\nQUBIT_COORDS(2, 1) 2\nCX 0 1 1 2 2 0"
    assert compiled(text, "grid:3x3").initial_layout == (8, 7, 5)


@both_compilers
def test_a_network_of_the_circuits_own_swaps_gets_no_more(compiler):
    source = QuantumCircuit(6)
    for layer in range(6):
        for qubit in range(layer % 2, 5, 2):
            source.rx(0.3 + layer, qubit)
            source.cx(qubit, qubit + 1)
            source.swap(qubit, qubit + 1)
    circuit, *_ = routings(source, "grid:1x6", compiler)
    assert circuit.table.count(Kind.TWO_QUBIT) <= 15 * 3
    assert equals_up_to_layout(circuit, source)


@pytest.mark.parametrize(
    ("pairs", "chip"),
    [
        (nx.path_graph(121), "grid:11x11"),
        (nx.cycle_graph(120), "grid:11x11"),
        (nx.path_graph(120), "heron"),
        (nx.disjoint_union_all([nx.path_graph(2)] * 54), "eagle"),
        (nx.disjoint_union_all([nx.cycle_graph(6)] * 5 + [nx.empty_graph(6)]), "grid:6x6"),
    ],
)
def test_tight_layouts_are_found_in_any_numbering(pairs, chip):
    pairs = nx.relabel_nodes(pairs, dict(enumerate(random.Random(0).sample(list(pairs), len(pairs)))))
    graph = mxcore.load_device(chip).graph
    layout = swap_free_layout(pairs, graph)
    assert fits(layout, pairs, graph)
    assert len(set(layout.values())) == len(pairs)


def test_on_small_chips_it_agrees_with_an_exhaustive_search():
    found = []
    for seed in range(60):
        chip = nx.grid_graph([2, 4]) if seed % 2 else nx.connected_watts_strogatz_graph(8, 4, 0.5, seed=seed)
        chip, pairs = nx.convert_node_labels_to_integers(chip), nx.gnm_random_graph(8, 4 + seed % 9, seed)
        found.append(swap_free_layout(pairs, chip) is not None)
        assert found[-1] == nx.isomorphism.GraphMatcher(chip, pairs).subgraph_is_monomorphic()
    assert 10 < sum(found) < 50
