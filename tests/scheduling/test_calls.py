"""`serialize`, `serialize_many` and `Result` as a script sees them."""

import json
import subprocess
import sys
from dataclasses import replace
from threading import Event

import pytest

from mxcore import InputError, Timing, load_device, make_grouping, serialize, serialize_many
from mxcore.circuits.table import GateTable
from mxcore.errors import Stopped
from mxcore.hardware.grouping import with_coupler_groups
from mxcore.scheduling import exact
from mxcore.scheduling.registry import SCHEDULERS
from tests.helpers import reference_circuit
from tests.scheduling.tiny import placed

FAST_GATES = Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10)


@pytest.fixture
def hard():
    """A case whose gap no scheduler closes."""
    circuit = reference_circuit("qft_5x5.qasm")
    return circuit, make_grouping(circuit.device, k=5), FAST_GATES


@pytest.fixture
def small():
    circuit = placed(
        "grid:1x3", [("h", (0,)), ("rz", (1,)), ("h", (1,)), ("cz", (1, 0)), ("measure", (1,), (0,))], 1
    )
    return circuit, make_grouping(circuit.device, k=2)


def test_the_table_has_a_row_for_each_operation(small):
    rows = serialize(*small, scheduler="paper").to_frame().to_csv(index=False).split()
    assert " ".join(rows) == (
        "name,qubits,start_ns,duration_ns,line h,0,0.0,20.0,0 rz,1,0.0,0.0, h,1,22.0,20.0,0 "
        "cz,1 0,42.0,200.0, measure,1,242.0,0.0,"
    )


def test_the_three_stages_and_the_notes(small):
    circuit, grouping = small
    circuit = replace(circuit, translated=GateTable.build(2, 0, [("cz", (0, 1))]), notes=("Read as given.",))
    numbers = serialize(circuit, replace(grouping, notes=("Counted from 0.",))).to_dict()
    assert [numbers[f"{key}_ns"] for key in ("translated", "routed", "serialized", "overhead")] == [
        200,
        220,
        242,
        22,
    ]
    assert (numbers["ratio"], numbers["lines"], numbers["groups"]) == (1.1, 2, [[0, 1], [2]])
    assert numbers["notes"] == ["Read as given.", "Counted from 0."]


@pytest.mark.parametrize("scheduler", SCHEDULERS)
def test_an_empty_circuit_has_ratio_one(scheduler):
    circuit = placed("grid:1x2", [])
    result = serialize(circuit, make_grouping(circuit.device, k=2), scheduler=scheduler)
    assert (result.serialized_ns, result.ratio, result.optimal, len(result.to_frame())) == (0, 1, True, 0)


def test_a_circuit_that_is_all_switching_still_gives_valid_json(small):
    result = serialize(*small, Timing(t1q_ns=0, t2q_ns=0))
    assert (result.serialized_ns, result.ratio) == (2, float("inf"))
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["ratio"] is None


def test_the_longest_times_stay_exact():
    circuit = placed("grid:1x2", [("h", (0,)), ("h", (1,))] * 1000)
    for scheduler in ("best", "paper"):
        result = serialize(circuit, make_grouping(circuit.device, k=2), Timing(1e8, 1e8, 0.001), scheduler)
        result.verify()
        assert result.lower_bound_ns == 2e11 + 0.001


@pytest.mark.parametrize("delay_ps", [4e17, 1e30, float("inf")])
def test_times_that_would_overflow_are_refused(delay_ps):
    circuit = placed("grid:1x2", [("delay", (0,), (), (delay_ps,))] * 30)
    with pytest.raises(InputError, match="too long to schedule"):
        serialize(circuit, make_grouping(circuit.device, k=2))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"scheduler": "fsat"}, "Did you mean fast"),
        ({"effort": -1}, "effort"),
        ({"effort": float("nan")}, "effort"),
        ({"time_limit_s": "soon"}, "time limit"),
        ({"seed": 0.5}, "seed"),
        ({"circuit": "mqt:qft"}, "compile_circuit"),
        ({"grouping": [[0, 1]]}, "make_grouping"),
        ({"timing": "best"}, "Timing"),
        ({"grouping": make_grouping(load_device("grid:2x2"), k=2)}, "for 4 qubits"),
    ],
)
def test_bad_arguments_are_named(small, change, complaint):
    with pytest.raises(InputError, match=complaint):
        serialize(**{"circuit": small[0], "grouping": small[1], **change})


def test_couplers_of_another_chip_are_refused():
    square = load_device("grid:2x2")
    grouping = with_coupler_groups(make_grouping(square, k=2), square, [[(0, 1), (0, 2)]])
    with pytest.raises(InputError, match="qubits 0 and 2"):
        serialize(placed("grid:1x4", []), grouping)


def test_best_is_repeatable_and_effort_pays(hard):
    first, again, reseeded = (serialize(*hard, "best", effort=0.1, seed=seed) for seed in (1, 1, 2))
    assert first.start_ps.tolist() == again.start_ps.tolist() != reseeded.start_ps.tolist()
    assert first.gap < serialize(*hard, "best", effort=0.005).gap < serialize(*hard).gap


def test_best_does_no_work_once_it_meets_the_bound(small):
    seen = []
    assert serialize(*small, scheduler="best", effort=1000, progress=seen.append).optimal
    assert seen == [1]


@pytest.mark.parametrize("scheduler", ["best", "exact"])
def test_stopping_returns_the_shortest_so_far(hard, scheduler):
    stop = Event()
    options = {"effort": 1000} if scheduler == "best" else {"effort": 0.01, "time_limit_s": 10_000}
    result = serialize(*hard, scheduler, stop=stop, progress=lambda _: stop.set(), **options)
    result.verify()
    assert result.serialized_ns <= serialize(*hard).serialized_ns


def test_exact_proves_what_best_cannot():
    circuit = reference_circuit("vqe_su2_3x3.qasm")
    case = circuit, make_grouping(circuit.device, k=5), FAST_GATES
    assert not serialize(*case, "best", effort=0).optimal
    result = serialize(*case, "exact", effort=0, time_limit_s=120)
    result.verify()
    assert (result.serialized_ns, result.optimal) == (1260, True)
    assert "proved" in result.notes[-1]


def test_exact_says_when_it_proves_nothing(hard, monkeypatch):
    result = serialize(*hard, "exact", effort=0.01, time_limit_s=0)
    assert not result.optimal
    assert "did not prove" in result.notes[-1]
    monkeypatch.setattr(exact, "MOST_NODES", 100)
    assert "too large" in serialize(*hard, "exact", effort=0.01).notes[-2]


def test_many_at_once_equal_one_at_a_time(hard):
    circuit, grouping, timing = hard
    groupings, timings = (
        [make_grouping(circuit.device, k=k) for k in (2, 7, 25)],
        [None, timing, Timing(tsw_ns=50)],
    )
    seen = []
    for many, pairs in (
        (serialize_many(circuit, groupings, timing, progress=seen.append), [(g, timing) for g in groupings]),
        (serialize_many(circuit, grouping, timings, bounds=True), [(grouping, t) for t in timings]),
        (serialize_many(circuit, groupings, timings), zip(groupings, timings, strict=True)),
    ):
        assert [result.to_dict() for result in many] == [
            serialize(circuit, *pair).to_dict() for pair in pairs
        ]
    assert seen[-1] == 1
    assert serialize_many(circuit, []) == []
    with pytest.raises(InputError, match="3 groupings but 2 timings"):
        serialize_many(circuit, groupings, timings[:2])
    stop = Event()
    with pytest.raises(Stopped):
        serialize_many(circuit, groupings, stop=stop, progress=lambda _: stop.set())


WARM_UP = """
import sys
from numba.core.dispatcher import Dispatcher
from mxcore.scheduling.warmup import warm_up

warm_up()
print([name for name in ("qiskit", "ortools", "pandas") if name in sys.modules])
modules = [module for name, module in sys.modules.items() if name.startswith("mxcore.scheduling")]
kernels = {value for module in modules for value in vars(module).values() if isinstance(value, Dispatcher)}
print([k.__name__ for k in kernels if k.targetoptions.get("nogil") and len(k.signatures) != 1])
"""


def test_warming_up_loads_every_kernel_once_and_nothing_heavy():
    done = subprocess.run([sys.executable, "-c", WARM_UP], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["[]", "[]"]
