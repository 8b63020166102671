import networkx as nx
import pytest
from qiskit.transpiler import CouplingMap
from qiskit_ibm_runtime.fake_provider import FakeBrisbane, FakeFez

import mxcore


def edges(pairs):
    return {frozenset(pair) for pair in pairs}


@pytest.mark.parametrize(
    ("name", "qubits", "couplers", "times"),
    [
        ("grid:5x5", 25, 40, (20, 200, 0, 0)),
        ("grid:2x3", 6, 7, (20, 200, 0, 0)),
        ("eagle", 127, 144, (60, 660, 1300, 1860)),
        ("heron", 156, 176, (24, 84, 1560, 1584)),
        ("heavyhex:5", 57, 64, (60, 660, 1300, 1860)),
        ("willow", 105, 182, (25, 42, 600, 160)),
        ("garnet", 20, 30, (20, 40, 0, 0)),
        ("surface17", 17, 24, (20, 40, 300, 620)),
    ],
)
def test_sizes_times_and_drawing(name, qubits, couplers, times):
    device = mxcore.load_device(name)
    timing, points = device.timing, device.coordinates
    assert (device.num_qubits, len(device.couplers)) == (qubits, couplers)
    assert (timing.t1q_ns, timing.t2q_ns, timing.measure_ns, timing.reset_ns, timing.tsw_ns) == (*times, 2)
    assert nx.is_connected(device.graph)
    assert len(set(points)) == qubits
    assert all(abs(complex(*points[a]) - complex(*points[b])) == 1 for a, b in device.couplers)


def test_layouts_are_qiskits():
    assert edges(mxcore.load_device("grid:3x4").couplers) == edges(CouplingMap.from_grid(3, 4))
    for distance in (3, 5, 7):
        ours = mxcore.load_device(f"heavyhex:{distance}").couplers
        assert edges(ours) == edges(CouplingMap.from_heavy_hex(distance))
    assert set(mxcore.load_device("eagle").couplers) == set(FakeBrisbane().coupling_map)
    assert edges(mxcore.load_device("heron").couplers) == edges(FakeFez().coupling_map)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("grid:0x5", "no qubits"), ("heavyhex:4", "odd"), ("grid:9999x9999", "limit"), ("falcon", "falcon")],
)
def test_bad_names_name_the_cause(name, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.load_device(name)


def test_dead_parts_leave_the_largest_piece():
    row = mxcore.load_device("grid:1x7")
    assert row.without(qubits=[2]).usable_qubits == (3, 4, 5, 6)
    assert row.without(couplers=[(5, 4)]).usable_qubits == (0, 1, 2, 3, 4)
    with pytest.raises(mxcore.InputError, match="between qubits 0 and 2"):
        row.without(couplers=[(0, 2)])
    with pytest.raises(mxcore.InputError, match="Qubit 7"):
        row.without(qubits=[7])


@pytest.mark.parametrize("ns", [-1, float("inf"), float("nan"), 1e12, 1e-9, "soon", True])
def test_bad_times_are_refused_by_name(ns):
    with pytest.raises(mxcore.InputError, match="switch time"):
        mxcore.Timing(tsw_ns=ns)


def test_times_left_out_are_the_devices():
    timing = mxcore.Timing(t1q_ns=0.5, tsw_ns=0).over(mxcore.load_device("eagle").timing)
    assert (timing.t1q_ns, timing.t2q_ns, timing.tsw_ns) == (0.5, 660, 0)


def test_garnet_and_surface_17_are_numbered_as_their_makers_number_them():
    garnet, surface = mxcore.load_device("garnet"), mxcore.load_device("Surface-17")
    assert garnet.qubits == tuple(range(1, 21))
    assert [sorted(garnet.graph[qubit]) for qubit in (1, 10, 20)] == [[2, 4], [5, 9, 11, 15], [16, 19]]
    assert [sorted(surface.graph[qubit]) for qubit in (0, 8, 16)] == [[2, 3], [5, 6, 10, 11], [13, 14]]
