"""Stim circuits mean what Stim takes them to mean."""

import random

import pytest
import stim
from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Operator

import mxcore
from mxcore.circuits.table import Kind
from tests.circuits.support import compiled, equals_up_to_layout, has_note, listing, loaded, operations

GATES = get_standard_gate_name_mapping()
UNITARIES = [gate for gate in stim.gate_data().values() if gate.is_unitary and not gate.takes_pauli_targets]


def tableau(circuit):
    return stim.Tableau.from_unitary_matrix(Operator(circuit).data, endian="little")


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name} 1 0" for gate in UNITARIES for name in gate.aliases),
        *(
            f"{name} {product}"
            for name in ("SPP", "SPP_DAG")
            for product in ("X0*Y2*Z1", "!Y1 Z0", "X0*Z1*Z0*X1")
        ),
    ],
)
def test_each_unitary_gate_has_stims_tableau(text):
    assert tableau(loaded(text).circuit) == stim.Circuit(text).to_tableau()


@pytest.mark.parametrize("name", [gate.name for gate in UNITARIES if gate.is_two_qubit_gate])
def test_a_two_qubit_gate_stays_one(name):
    assert sum(len(op.qubits) == 2 for op in operations(f"{name} 0 1")) == (name != "II")


def written_back(text):
    """What we read, in H, S, CX, M and R. Classical bit i is qubit 10 + i, so that it can control gates."""
    circuit = stim.Circuit()
    for op in operations(text):
        if op.name == "measure":
            circuit.append("CX", [op.qubits[0], 10 + op.clbits[0]])
        elif op.name == "reset":
            circuit.append("R", op.qubits)
        elif op.conditions:
            (bit,), flip = op.conditions[0].clbits, "I" if op.conditions[0].value else "X"
            circuit += stim.Circuit(
                f"{flip} {10 + bit}\nC{op.name.upper()} {10 + bit} {op.qubits[0]}\n{flip} {10 + bit}"
            )
        else:
            gate = QuantumCircuit(len(op.qubits))
            gate.append(GATES[op.name].base_class(*op.params), gate.qubits)
            for part in tableau(gate).to_circuit():
                circuit.append(part.name, [op.qubits[target.value] for target in part.targets_copy()])
    return circuit


def outcomes(circuit):
    """Stabilizer outcomes are uniform over at most 64 patterns here, so these shots see them all."""
    return {tuple(shot) for shot in circuit.compile_sampler(seed=1).sample(1500).tolist()}


@pytest.mark.parametrize("seed", range(40))
def test_measurements_resets_and_feed_forward_give_stims_outcomes(seed):
    draw = random.Random(seed)
    lines, inverted = [], []
    for _ in range(3):
        a, b, c = draw.sample(range(3), 3)
        p, q, r = draw.choices("XYZ", k=3)
        inverted.append(draw.random() < 0.5)
        sign = "!" * inverted[-1]
        back = f"rec[-{draw.randint(1, len(inverted))}]"
        lines += [
            f"R{q} {b}" if len(inverted) == 1 else f"C{r} {c} {b}",
            draw.choice(
                [
                    f"M{p} {sign}{a}",
                    f"MR{p} {sign}{a}",
                    f"M{p}{p} {a} {sign}{b}",
                    f"MPP {p}{a}*{sign}{q}{b}*{r}{c}",
                ]
            ),
            draw.choice([f"C{q} {back} {a}", f"{r}CZ {b} {back}"]),
        ]
    text = "\n".join([*lines, *(f"M{draw.choice('XYZ')} {qubit}" for qubit in range(3))])
    ours = written_back(text)
    ours.append(
        "M", [stim.target_inv(10 + i) if flip else 10 + i for i, flip in enumerate(inverted + [False] * 3)]
    )
    assert outcomes(ours) == outcomes(stim.Circuit(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("REPEAT 2 {\n H 0\n repeat 2 { X 3\n }\n}", "h 0; x 3; x 3; h 0; x 3; x 3"),
        ("H 0\nTICK\nh[a # tag] 2 # a comment; /*", "h 0; barrier 0 2; h 2"),
        ("MX 0 1\nH 1", "h 0; measure 0; h 1; measure 1; h 1; h 1"),
        ("MRX 0\nS 0", "h 0; measure 0; reset 0; h 0; s 0"),
        ("MPAD 1 0\nHERALDED_ERASE(0.1) 0\nCX rec[-3] 0 rec[-2] 1 rec[-1] 2", "x 0"),
        ("MPP !X0*X0\nCY rec[-1] 1 sweep[4] 2", "y 1; y 2"),
        ("X 0\nREPEAT 1000000000000 {\nX_ERROR(0.1) 0\n}", "x 0"),
    ],
)
def test_forms(text, expected):
    assert listing(text) == expected


def test_a_surface_code_from_a_file_of_any_name_has_stims_counts(tmp_path):
    code = stim.Circuit.generated(
        "surface_code:rotated_memory_x", distance=3, rounds=3, after_clifford_depolarization=0.01
    )
    path = tmp_path / "code.txt"
    path.write_text(f'# état /* include "gone.inc"\r\n{code}', encoding="utf-16")
    circuit = compiled(path, "grid:5x5")
    names = [op.name for op in circuit.translated]
    assert (names.count("measure"), names.count("barrier")) == (code.num_measurements, code.num_ticks)
    assert (len(circuit.translated.active_qubits), names.count("cz")) == (17, 3 * 24)
    assert has_note(circuit, "noise was ignored: DEPOLARIZE1, DEPOLARIZE2")
    assert has_note(circuit, "annotations were ignored: DETECTOR")


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("T 0", "line 2: Stim cannot read"),
        ("CX 0", "line 2: Stim cannot read"),
        ("H[open 0", "line 2: a tag"),
        ("}", "closes no"),
        ("REPEAT 2 {", "never closed"),
        ("REPEAT 0 {\n}", "at least 1"),
        ("REPEAT 9 {\nCX rec[-2] 0\nM 0\n}", "line 3: rec.-2. reaches back"),
        ("CX 0 rec[-1]", "not its target"),
        ("MPP X0*Z0", "not Hermitian"),
        ("H 16000000", "MXCORE_MAX_QUBITS"),
        ("REPEAT 1000000 {\nM 0\n}", "MXCORE_MAX_QUBITS"),
        ("REPEAT 100000 {\nREPEAT 100000 {\nTICK\n}\n}", "MXCORE_MAX_GATES"),
        ("REPEAT 1 {\n" * 100_000, "MXCORE_MAX_NESTING"),
    ],
    ids=range(13),
)
def test_what_is_refused(lines, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        loaded(f"M 0\n{lines}")


@pytest.mark.parametrize("chip", ["willow", "grid:5x5", "heron", "garnet", "surface17"])
def test_a_one_qubit_clifford_is_one_pulse_or_none(chip):
    gates = [gate for gate in UNITARIES if gate.is_single_qubit_gate and gate.name != "I"]
    circuit = compiled("\nTICK\n".join(f"{gate.name} 0" for gate in gates), chip)
    layers = "".join({Kind.BARRIER: " ", Kind.ONE_QUBIT: "p"}.get(kind, "") for kind in circuit.table.kind)
    moves_z = [gate.tableau.z_output(0) != stim.PauliString("Z") for gate in gates]
    assert list(map(len, layers.split(" "))) == moves_z


@pytest.mark.parametrize("compiler", ["qiskit", "mxcore"])
@pytest.mark.parametrize("text", ["H 0\nTICK", "qubit q; h q;"])
def test_a_hadamard_takes_one_pulse_on_willow(text, compiler):
    circuit = compiled(text, "willow", compiler=compiler)
    assert mxcore.serialize(circuit, mxcore.make_grouping("willow", k=1)).routed_ns == 25
    assert equals_up_to_layout(circuit, loaded(text).circuit)
