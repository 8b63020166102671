"""The built-in circuits."""

import os
import random
import subprocess
import sys

import pytest
from mqt.bench import get_benchmark_alg
from mqt.bench.benchmarks import get_available_benchmark_names

import mxcore
from mxcore.circuits.benchmarks import BENCHMARKS
from mxcore.circuits.sources import resolve, states_size
from mxcore.circuits.table import Kind
from mxcore.compiling.transpiling import translate_and_route
from tests.helpers import tried

pytestmark = pytest.mark.filterwarnings("ignore:.*argument ``annotated``:DeprecationWarning")  # in MQT Bench
GRID = mxcore.load_device("grid:5x5")


def test_every_algorithm_of_mqt_bench_is_listed():
    assert set(BENCHMARKS) == set(get_available_benchmark_names())


@pytest.mark.parametrize("name", sorted(set(BENCHMARKS) - {"shor"}))
def test_the_smallest_sizes_are_those_that_mqt_bench_builds(name):
    def builds(size):
        try:
            get_benchmark_alg(name, size)
        except Exception:
            return False
        return True

    sizes = range(1, BENCHMARKS[name].sizes[1] + 1)
    assert [size for size in sizes if builds(size)] == list(BENCHMARKS[name].sizes[:2])


@pytest.mark.parametrize("name", tried(sorted(set(BENCHMARKS) - {"shor"}), BENCHMARKS))  # shor takes seconds
def test_every_algorithm_gives_a_result(name):
    sizes = BENCHMARKS[name].sizes
    size = next(size for size in sizes if size >= 3)
    chips = ("grid:5x5", "eagle", "heron")
    for device in map(mxcore.load_device, tried([chips[len(name) % 3]], chips)):
        circuit = mxcore.compile_circuit(f"mqt:{name}:{size}", device)
        native = {*device.one_qubit_gates, *device.two_qubit_gates, "measure", "reset", "barrier"}
        assert set(circuit.table.names) <= native
        assert mxcore.serialize(circuit, mxcore.make_grouping(device, k=4)).ratio >= 1


@pytest.mark.parametrize(
    ("name", "sized"),
    [
        ("mqt:qft", 25),
        (" MQT:Full_Adder ", 24),
        ("mqt:shor", 18),
        ("mqt:grover", 11),
    ],
)
def test_the_default_size_is_the_largest_that_fits(name, sized):
    assert resolve(name, GRID, 0).name == f"{name.strip().lower()}:{sized}"
    assert states_size(f"{name}:{sized}")
    assert not states_size(name)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("mqt:qtf", "Did you mean qft"),
        ("mqt:multiplier:6", "sizes are 4, 8, 12"),
        ("mqt:qft:26", "needs 26 qubits"),
        ("mqt:qft:0", "cannot have 0"),
        ("mqt:grover:25", "MXCORE_MAX_GATES"),
        ("random:-5", "not a circuit name"),
        ("random:99999999999", "MXCORE_MAX_GATES"),
        ("layered:5:0.7:0.7", "more than 1"),
    ],
)
def test_bad_names(name, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.compile_circuit(name, GRID)


def test_building_leaves_the_callers_random_numbers_alone():
    before = random.getstate()
    resolve("mqt:qpeexact:4", GRID, 0).load()
    assert random.getstate() == before


def test_random_circuits_are_drawn_as_in_the_paper():
    circuit = resolve("random:4000", GRID, 1).load().circuit
    counts = circuit.count_ops()
    assert (counts.pop("measure"), counts.pop("barrier"), sum(counts.values())) == (25, 1, 4000)
    shares = dict.fromkeys(("rx", "ry", "rz", "h"), 0.175) | dict.fromkeys(("cz", "iswap"), 0.15)
    assert {name: count / 4000 for name, count in counts.items()} == pytest.approx(shares, abs=0.02)
    pairs = {frozenset(gate.qubits) for gate in circuit.data if len(gate.qubits) == 2}
    assert len(pairs) > 280  # of 300, where the chip couples 40
    assert circuit == resolve("random:4000", GRID, 1).load().circuit
    assert circuit != resolve("random:4000", GRID, 2).load().circuit


def test_layered_circuits_have_the_densities_asked_for():
    table = mxcore.compile_circuit("layered:100:0.3:0.2", GRID, optimization_level=0).translated
    assert table.count(Kind.ONE_QUBIT, Kind.RZ) / 2500 == pytest.approx(0.3, abs=0.01)
    assert 2 * table.count(Kind.TWO_QUBIT) / 2500 == pytest.approx(0.2, abs=0.015)


DIGEST = """
import hashlib, sys, mxcore
import mxcore.circuits.benchmarks, mxcore.compiling.compile
assert "qiskit" not in sys.modules
for name in ("random:150", "random:9", "mqt:graphstate:8", "mqt:qft:12", "mqt:bv:7"):
    for device in ("grid:5x5", "heavyhex:5"):
        print(hashlib.sha256(repr(list(mxcore.compile_circuit(name, device, 3).table)).encode()).hexdigest())
"""


@pytest.mark.parametrize(("name", "level"), [("mqt:qft:12", 2), ("mqt:multiplier:8", 3), ("random:9", 1)])
def test_ties_in_qiskit_are_settled_the_same_way_every_time(name, level):
    loaded = resolve(name, GRID, 0).load()
    first, *others = (list(translate_and_route(name, loaded, GRID, level, 0).table) for _ in range(5))
    assert all(other == first for other in others)


def test_a_seed_gives_the_same_circuit_in_any_process(tmp_path):
    def digests(run):
        env = {"PYTHONHASHSEED": run, "RAYON_NUM_THREADS": run, "MXCORE_CACHE_DIR": str(tmp_path / run)}
        return subprocess.check_output(
            [sys.executable, "-c", DIGEST], env=os.environ | env, text=True
        ).split()

    assert digests("1") == digests("2")
