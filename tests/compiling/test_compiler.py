import threading
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap, PassManager

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.circuits.table import Kind
from mxcore.compiling import wired
from mxcore.compiling.routing import search

GRID = mxcore.load_device("grid:3x3")
FAST = mxcore.Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10)


def compiled(source, device=GRID, grouping=None, timing=None, effort=0.03, **options):
    return mxcore.compile_circuit(
        source, device, compiler="mxcore", grouping=grouping, timing=timing, effort=effort, **options
    )


def unshared(circuit):
    return mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, 1))


def all_pairs(qubits):
    circuit = QuantumCircuit(qubits)
    for a, b in combinations(range(qubits), 2):
        circuit.rzz(0.1 + a + b / 7, a, b)
    return circuit


def content(circuit):
    return [
        (list(each.table), each.initial_layout, each.final_layout)
        for each in (circuit, *circuit.alternatives)
    ]


@pytest.fixture
def forget(tmp_path_factory, monkeypatch):
    def empty_both_caches():
        monkeypatch.setenv("MXCORE_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        wired._recent.clear()

    empty_both_caches()
    return empty_both_caches


def test_gates_that_commute_go_side_by_side():
    chain = QuantumCircuit(9)
    for qubit in range(8):
        chain.cz(qubit, qubit + 1)
    assert unshared(mxcore.compile_circuit(chain, GRID)).routed_ns == 8 * 200
    assert unshared(compiled(chain)).routed_ns == 2 * 200


def test_blocks_between_all_pairs_of_a_line_take_a_round_for_each_qubit():
    # A round is a cz, a pulse and an iswap. Each end of the run adds a pulse.
    assert unshared(compiled(all_pairs(8), "grid:1x8")).routed_ns <= 8 * 420 + 2 * 20


def test_a_swap_by_three_cz_takes_four_pulses():
    device = replace(
        mxcore.load_device("grid:1x6"), one_qubit_gates=("sx", "x", "rz"), two_qubit_gates=("cz",)
    )
    assert compiled(all_pairs(6), device).table.count(Kind.ONE_QUBIT) <= 15 * 4 + 2 * 6


def test_a_slow_coupler_is_avoided():
    bell = QuantumCircuit(2)
    bell.cz(0, 1)
    times = tuple(("cz", pair, 50.0 if pair == (4, 5) else 300.0) for pair in GRID.couplers)
    assert unshared(compiled(bell, replace(GRID, gate_ns=times), effort=3)).routed_ns == 50


@pytest.mark.parametrize("k", [1, 9])
def test_the_wiring_ratio_is_against_the_best_unshared_routing(k):
    grouping = mxcore.make_grouping(GRID, k)
    circuit = compiled("mqt:qft", grouping=grouping, timing=FAST)
    result = mxcore.serialize(circuit, grouping, FAST)
    by_qiskit = mxcore.serialize(mxcore.compile_circuit("mqt:qft", GRID), grouping, FAST)
    alone = mxcore.serialize(compiled("mqt:qft", timing=FAST), mxcore.make_grouping(GRID, 1), FAST)
    assert result.unshared_ns <= min(alone.routed_ns, result.routed_ns)
    assert result.serialized_ns < by_qiskit.serialized_ns
    assert result.wiring_ratio == result.serialized_ns / result.unshared_ns >= result.ratio >= 1
    assert (by_qiskit.unshared_ns, by_qiskit.wiring_ratio) == (by_qiskit.routed_ns, by_qiskit.ratio)
    assert result.to_dict()["compiler"] == "mxcore"
    assert (result.wiring_ratio == 1) == (k == 1)


def test_serialize_takes_the_routing_that_suits_another_wiring():
    circuit = compiled("mqt:qaoa:8", "heron", mxcore.make_grouping("heron", 156), FAST)
    for k in (1, 156):
        grouping = mxcore.make_grouping("heron", k)
        each = [
            mxcore.serialize(replace(routing, alternatives=()), grouping, FAST).serialized_ns
            for routing in (circuit, *circuit.alternatives)
        ]
        result = mxcore.serialize(circuit, grouping, FAST)
        assert result.serialized_ns == min(each)
        assert len(result.to_frame()) == len(result.circuit)
        result.verify()


def test_a_seed_gives_one_answer_on_any_number_of_cores_and_from_either_cache(forget, monkeypatch):
    grouping, answers = mxcore.make_grouping(GRID, 5), []
    for cores in (1, 5):
        forget()
        monkeypatch.setattr(search, "core_count", lambda cores=cores: cores)
        if cores > 1:
            compiled("mqt:qaoa", grouping=mxcore.make_grouping(GRID, 2))
        answers.append(content(compiled("mqt:qaoa", grouping=grouping)))
    monkeypatch.setattr(search.RoutingSearch, "run", None)
    assert answers[0] == answers[1] == content(compiled("mqt:qaoa", grouping=grouping))


def test_what_the_search_depends_on_is_in_its_key():
    wirings = [wired.CompileOptions(), wired.CompileOptions(effort=2), wired.CompileOptions(timing=FAST)]
    wirings += [wired.CompileOptions(mxcore.make_grouping(GRID, k)) for k in (2, 3)]
    keys = [wiring.key("source", GRID) for wiring in wirings]
    others = replace(GRID, gate_ns=(("cz", (0, 1), 9.0),)), replace(GRID, timing=FAST.over(GRID.timing))
    assert len({*keys, wirings[0].key("source", others[0])}) == 6
    assert wirings[0].key("source", others[1]) == keys[2]
    assert wired.CompileOptions(mxcore.make_grouping(GRID, 1)).key("source", GRID) == keys[0]


def test_a_stopped_search_gives_its_best_with_a_note_and_is_not_kept(forget):
    stop, shares = threading.Event(), []
    early = compiled(
        "mqt:qft", effort=0.2, stop=stop, progress=lambda share: (shares.append(share), stop.set())
    )
    assert "stopped" in early.notes[-1]
    assert 0 < shares[0] < shares[-1] == 1
    assert not any("stopped" in note for note in compiled("mqt:qft", effort=0.2).notes)


def test_fences_keep_their_place():
    circuit = QuantumCircuit(2)
    circuit.cz(0, 1)
    circuit.x(0)
    circuit.barrier()
    circuit.x(0)
    circuit.delay(100, 0, "ns")
    circuit.cz(0, 1)
    result = unshared(compiled(circuit))
    assert result.routed_ns == 200 + 20 + 20 + 100 + 200


def test_branches_on_an_input_do_not_cancel():
    text = (
        'include "stdgates.inc"; input bool b; qubit[2] q; if (b) { cz q[0], q[1]; } else { cz q[0], q[1]; }'
    )
    assert unshared(compiled(Upload("input.qasm", f"OPENQASM 3; {text}".encode()))).routed_ns == 2 * 200


def test_the_bill_compares_with_the_routing_that_suits_the_unshared_chip():
    one_line, apart = (mxcore.make_grouping("heron", k) for k in (156, 1))
    # Whether one line gets a routing of its own is up to the search, so take the first size at which it does.
    for qubits in range(10, 16):
        circuit = compiled(f"mqt:qaoa:{qubits}", "heron", one_line, FAST)
        result = mxcore.serialize(circuit, one_line, FAST)
        if result.unshared_ns < result.routed_ns:
            break
    assert result.unshared_ns < result.routed_ns
    shared, alone = mxcore.hardware_bill(result), mxcore.hardware_bill(mxcore.serialize(circuit, apart, FAST))
    assert shared.unshared_heat.by_stage == alone.heat.by_stage
    assert 1 - shared.error_budget().decoherence == pytest.approx(mxcore.wiring_bill(result).fidelity)


@pytest.mark.parametrize("source", [QuantumCircuit(3), "mqt:ghz:1"])
def test_a_circuit_with_nothing_to_route(source):
    assert unshared(compiled(source)).wiring_ratio == 1


def test_gates_that_it_cannot_write_get_qiskits_routing_and_a_note():
    circuit = compiled("mqt:ghz:3", replace(GRID, one_qubit_gates=("rx", "ry")))
    assert "Qiskit's" in circuit.notes[-1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"compiler": "mxcor"}, "Did you mean mxcore"),
        ({"effort": -1}, "effort"),
        ({"grouping": mxcore.make_grouping("grid:2x2", 2)}, "for 4 qubits"),
        ({"timing": 20}, "Timing"),
    ],
)
def test_bad_arguments_name_their_cause(options, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.compile_circuit("mqt:ghz", GRID, **{"compiler": "mxcore"} | options)


@pytest.mark.parametrize(
    "options",
    [
        {"layout_method": "mxcore", "routing_method": "mxcore"},
        {"layout_method": "mxcore"},
        {"layout_method": "mxcore", "routing_method": "mxcore", "initial_layout": [5, 0, 3, 1, 2]},
        {"layout_method": "trivial", "routing_method": "mxcore"},
    ],
)
def test_the_qiskit_stages_keep_the_whole_operator(options, monkeypatch):
    monkeypatch.setattr("mxcore.compiling.routing.compiler._LEAST_WORK", 1)
    source = QuantumCircuit(5)
    source.compose(all_pairs(4), [0, 1, 2, 4], inplace=True)
    source.swap(0, 2)
    source.ccx(0, 4, 1)
    backend = GenericBackendV2(6, coupling_map=CouplingMap.from_line(6), seed=0)
    routed = transpile(source, backend, seed_transpiler=0, **options)
    assert Operator.from_circuit(routed).equiv(Operator(np.eye(2)).tensor(Operator(source)))
    assert mxcore.compile_circuit(routed, backend, routed=True)
    if "initial_layout" in options:
        assert routed.layout.initial_index_layout(filter_ancillas=True) == options["initial_layout"]


def test_the_pass_refuses_free_parameters():
    circuit = QuantumCircuit(2)
    circuit.rzz(Parameter("t"), 0, 1)
    with pytest.raises(mxcore.InputError, match="free parameters"):
        PassManager([mxcore.CompilePass(GRID)]).run(circuit)
