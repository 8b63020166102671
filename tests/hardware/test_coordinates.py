import math

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

import mxcore
from mxcore.hardware.coordinates import coordinates_from_couplers, normalised


def test_a_grid_comes_out_as_it_is_drawn():
    grid = mxcore.load_device("grid:4x7")
    assert coordinates_from_couplers(grid.num_qubits, grid.couplers) == grid.coordinates


@pytest.mark.parametrize("name", ["eagle", "heron", "willow", "heavyhex:5", "grid:1x40"])
def test_real_chips_have_short_couplers_and_room_to_paint(name):
    chip = mxcore.load_device(name)
    places = coordinates_from_couplers(chip.num_qubits, chip.couplers)
    assert max(math.dist(places[a], places[b]) for a, b in chip.couplers) < 1.5
    assert pdist(places).min() > 0.69


@settings(max_examples=40)
@given(size=st.integers(2, 30), density=st.sampled_from([0, 0.05, 0.15, 0.5, 1]), seed=st.integers(0, 99))
def test_no_two_qubits_overlap_on_any_graph(size, density, seed):
    places = coordinates_from_couplers(size, list(nx.gnp_random_graph(size, density, seed).edges))
    assert len(places) == size
    assert pdist(places).min() > 0.69


def test_coordinates_in_any_unit_are_scaled():
    assert normalised([(100, 50), (600, 50), (600, 550)]) == ((0, 0), (1, 0), (1, 1))
