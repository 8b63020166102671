"""Circuits that come routed, and chips with dead parts."""

import pytest
from qiskit import qasm2

import mxcore
from mxcore.circuits.flattening import flatten
from tests.circuits.support import GRID, QASM2, compiled, has_note
from tests.helpers import ROUTED, reference_circuit

ECR = (
    QASM2
    + "gate rzx(t) a, b { h b; cx a, b; rz(t) b; cx a, b; h b; }\n"
    + ("gate ecr a, b { rzx(pi/4) a, b; x a; rzx(-pi/4) a, b; }\nqreg q[127];\n")
)


@pytest.mark.parametrize("file", ["random1000_5x5.qasm", "qaoa_5x5.qasm"])
def test_a_routed_file_is_read_as_qiskit_reads_it_and_not_changed(file):
    assert list(reference_circuit(file).table) == list(flatten(qasm2.load(ROUTED / file)))


def test_physical_qubits_keep_their_place():
    table = compiled("h $4; h $4; cz $4, $1;", routed=True).table
    assert [(op.name, op.qubits) for op in table] == [("h", (4,)), ("h", (4,)), ("cz", (4, 1))]


def test_idle_qubits_may_lie_beyond_the_chip():
    table = compiled("qreg q[127]; creg c[1]; barrier q; measure q[5] -> c[0];", routed=True).table
    assert table.num_qubits == 6
    assert [op[:3] for op in table] == [("barrier", (0, 1, 2, 3, 4, 5), ()), ("measure", (5,), (0,))]


def test_an_ecr_runs_only_in_its_couplers_direction():
    assert compiled(ECR + "ecr q[1], q[0];", "eagle", routed=True).table.names == ("ecr",)
    with pytest.raises(mxcore.InputError, match="only in the other direction, from 1 to 0"):
        compiled(ECR + "ecr q[0], q[1];", "eagle", routed=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("cx $0, $1;", r"cx is not one of its native gates \(rx, ry, h, rz, cz, iswap\)"),
        ("ccx $0, $1, $2;", "ccx is not one of its native gates"),
        ("pow(0.3) @ h $0;", "unitary is not one of its native gates"),
        ("cz $0, $4;", "qubits 0 and 4, which have no coupler"),
        ("h $6;", "qubit 6, and the chip has qubits 0 to 5"),
        ("h $5;", "qubit 5, which is dead"),
        ("cz $1, $0;", "whose coupler is dead"),
    ],
)
def test_what_is_not_routed(text, cause):
    with pytest.raises(mxcore.InputError, match=f"not routed for grid:2x3: .*{cause}"):
        compiled(text, GRID.without([5], [(0, 1)]), routed=True)


def test_routing_avoids_dead_qubits_and_couplers():
    device = mxcore.load_device("grid:3x3").without([4], [(0, 1)])
    table = mxcore.compile_circuit("mqt:qft", device).table
    assert table.active_qubits.tolist() == [0, 1, 2, 3, 5, 6, 7, 8]
    pairs = {tuple(sorted(op.qubits)) for op in table if op.name in device.two_qubit_gates}
    assert pairs <= set(device.couplers) - {(0, 1)}


def test_a_chip_in_pieces_runs_what_fits_on_one():
    device = mxcore.load_device("grid:1x6").without([2])
    circuit = mxcore.compile_circuit("mqt:ghz:3", device)
    assert circuit.table.active_qubits.tolist() == [3, 4, 5]
    assert has_note(circuit, "in pieces")
    with pytest.raises(mxcore.InputError, match="only 3 that work and are connected"):
        compiled("qubit[4] q; h q;", device)
