"""Short ways to read and compile a circuit's text, and to compare the outcome with a matrix."""

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import PermutationGate, get_standard_gate_name_mapping
from qiskit.quantum_info import Operator

import mxcore
from mxcore.circuits.flattening import flatten
from mxcore.circuits.sources import Upload, resolve

QASM2 = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'
QASM3 = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
GRID = mxcore.load_device("grid:2x3")
_GATES = get_standard_gate_name_mapping()


def upload(text):
    return Upload("test.qasm", text if isinstance(text, bytes) else text.encode())


def as_source(source):
    return upload(source) if isinstance(source, str | bytes) else source


def loaded(source):
    return resolve(as_source(source), GRID, 0).load()


def compiled(source, device=GRID, **options):
    return mxcore.compile_circuit(as_source(source), device, **options)


def operations(source):
    return list(flatten(loaded(source).circuit, dt_ns=0.5))


def listing(source):
    """Such as "h 0; cx 0 1"."""
    return "; ".join(" ".join(map(str, (op.name, *op.qubits))) for op in operations(source))


def has_note(circuit, words):
    return any(words in note for note in circuit.notes)


def equals_up_to_layout(circuit, expected):
    """Whether the compiled gates act as `expected` does, once each qubit is followed to where it ends."""
    kept = [qubit for qubit, start in enumerate(circuit.initial_layout) if start >= 0]
    starts, ends = (
        [layout[qubit] for qubit in kept] for layout in (circuit.initial_layout, circuit.final_layout)
    )
    used = sorted({*starts, *ends, *circuit.table.active_qubits.tolist()})
    spare = [qubit for qubit in used if qubit not in starts]
    position = {qubit: index for index, qubit in enumerate(starts + spare)}
    actual = QuantumCircuit(len(used))
    for op in circuit.table:
        if op.name != "barrier":
            actual.append(_GATES[op.name].base_class(*op.params), [position[qubit] for qubit in op.qubits])
    order = [position[qubit] for qubit in ends + [qubit for qubit in used if qubit not in ends]]
    actual.append(PermutationGate(order), range(len(used)))
    size = 2 ** len(kept)
    on_kept = Operator(actual).data[:size, :size]  # the spare qubits start and end in 0

    states = [sum((state >> i & 1) << qubit for i, qubit in enumerate(kept)) for state in range(size)]
    wanted = Operator(expected).data[np.ix_(states, states)]
    return np.isclose(abs(np.vdot(wanted, on_kept)), size, atol=1e-5)
