"""A wrong circuit is worse than a slow one. So the routings that lost the search are checked too."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit.library import QFTGate
from qiskit.quantum_info import Clifford, random_unitary

import mxcore
from mxcore.compiling.routing import search
from tests.compiling.simulating import as_qiskit, infidelity, outcomes
from tests.helpers import tried

GATE_SETS = [
    (("rx", "ry", "h", "rz"), ("cz", "iswap"), False),
    (("sx", "x", "rz"), ("cz",), False),
    (("sx", "x", "rz"), ("ecr",), True),
    (("sx", "rz"), ("cx",), False),
    (("rx", "ry", "rz"), ("iswap",), False),
    (("r", "rz"), ("rzz",), False),
    (("u", "p"), ("cx", "iswap"), True),
    (("sx", "x", "rz"), ("rxx",), False),
]
ANGLES = (np.pi / 2, np.pi, -np.pi / 4, 0.3, -2.1, 1e-3)
CLIFFORDS = ("h", "s", "x", "sx", "cx", "cz", "cz", "swap", "iswap")
GATES = (*CLIFFORDS, "t", "rx", "rz", "cp", "rzz", "rxx", "cry", "ccx", "unitary", "barrier")


def random_circuit(rng, qubits, gates, names=GATES):
    circuit = QuantumCircuit(qubits)
    for name in rng.choice(names, gates):
        a, b, c = map(int, rng.permutation(qubits)[:3])
        angle = rng.choice(ANGLES)
        arguments = {"ccx": (a, b, c), "unitary": (random_unitary(4, seed=rng), [a, b])}
        arguments |= dict.fromkeys(("cx", "cz", "swap", "iswap", "barrier"), (a, b))
        arguments |= dict.fromkeys(("cp", "rzz", "rxx", "cry"), (angle, a, b))
        arguments |= dict.fromkeys(("rx", "rz"), (angle, a))
        getattr(circuit, name)(*arguments.get(name, (a,)))
    return circuit


def chip(name, gate_set):
    one, two, directed = gate_set
    return replace(mxcore.load_device(name), one_qubit_gates=one, two_qubit_gates=two, directed=directed)


def routings(source, device, k=3, timing=None, effort=0.02, seed=0):
    """Every routing that was tried, each native and on live couplers. The verifier accepts the best."""
    written, write = [], search.write_circuit
    grouping = mxcore.make_grouping(device, k)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "write_circuit", lambda *given: written.append(write(*given)) or written[-1])
        options = {"grouping": grouping, "timing": timing, "effort": effort, "optimization_level": 1}
        best = mxcore.compile_circuit(source, device, seed, compiler="mxcore", **options)
    mxcore.serialize(best, grouping, timing).verify()
    native = {*device.one_qubit_gates, *device.two_qubit_gates, "measure", "reset", "delay", "barrier"}
    for routing in written:
        assert set(routing.table.names) <= native
        pairs = {each.qubits for each in routing.table if each.name in device.two_qubit_gates}
        assert pairs <= set(device.gate_pairs())
    return [best, *written]


@pytest.mark.parametrize("gate_set", GATE_SETS, ids=lambda gates: "-".join(gates[0] + gates[1]))
@settings(max_examples=tried(1, 6))
@given(seed=st.integers(0, 10**6))
def test_state_vectors_agree_in_every_gate_set(gate_set, seed):
    source = random_circuit(np.random.default_rng((seed, GATE_SETS.index(gate_set))), 5, 24)
    for routing in routings(source, chip("grid:2x3", gate_set))[::3]:
        assert infidelity(source, routing) < 1e-10


@pytest.mark.parametrize("gate_set", GATE_SETS[:3])
@pytest.mark.parametrize("kind", ["commuting", "fourier"])
def test_dense_circuits_agree_on_ten_qubits_with_dead_parts(gate_set, kind):
    source = QuantumCircuit(8)
    if kind == "fourier":
        source.append(QFTGate(8), range(8))
    else:
        source = random_circuit(np.random.default_rng(1), 8, 45, ("rzz", "cp", "cz", "x", "rz"))
    device = chip("grid:2x5", gate_set).without([4], [(1, 6)])
    for routing in routings(source, device, timing=mxcore.Timing(cross_resonance=True))[:8]:
        assert infidelity(source, routing) < 1e-10


@pytest.mark.parametrize(("device", "qubits"), [("heron", 60), ("eagle", 40), ("grid:8x8", 64)])
def test_clifford_tableaux_agree_on_large_chips(device, qubits):
    source = random_circuit(np.random.default_rng(qubits), qubits, 4 * qubits, CLIFFORDS)
    source.h(range(qubits))
    device = mxcore.load_device(device)
    for routing in routings(source, device, k=8)[:4]:
        spare = [qubit for qubit in device.usable_qubits if qubit not in routing.initial_layout]
        wanted = QuantumCircuit(device.width).compose(source, routing.initial_layout)
        at = list(range(device.width))
        moves = zip(
            (*routing.initial_layout, *spare), (*routing.final_layout, *routing.spare_layout), strict=True
        )
        for start, end in moves:
            if (now := at.index(start)) != end:
                wanted.swap(now, end)
                at[now], at[end] = at[end], at[now]
        assert Clifford(as_qiskit(routing.table, snap=True)) == Clifford(wanted)


@pytest.mark.parametrize("gate_set", GATE_SETS[:3])
@settings(max_examples=tried(2, 6))
@given(seed=st.integers(0, 10**6))
def test_dynamic_circuits_give_the_same_outcomes(gate_set, seed):
    rng, source = np.random.default_rng((seed, GATE_SETS.index(gate_set))), QuantumCircuit(4, 3)
    for _ in range(3):
        source.compose(random_circuit(rng, 4, 4, ("h", "rx", "cx", "cp", "swap")), inplace=True)
        (qubit, other, third, _), bit = map(int, rng.permutation(4)), int(rng.integers(3))
        source.measure(qubit, bit)
        if rng.random() < 0.3:
            source.reset(qubit)
        with source.if_test((source.clbits[bit], True)) as otherwise:
            source.cx(other, third)
        with otherwise:
            source.h(third)
    source.measure(range(3), range(3))
    device = chip("grid:1x5", gate_set)
    wanted = outcomes(mxcore.compile_circuit(source, device, optimization_level=0).translated)
    for routing in routings(source, device)[::4]:
        difference = Counter(outcomes(routing.table))
        difference.subtract(wanted)
        assert max(map(abs, difference.values())) < 1e-9
