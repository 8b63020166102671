"""Small circuits for the pool's tests, made without Qiskit."""

from hypothesis import strategies as st

import mxcore
from mxcore.circuits.table import GateTable


def circuit_of(qubits, operations):
    table = GateTable.build(qubits, 2, operations)
    return mxcore.Circuit("test", mxcore.load_device(f"grid:1x{qubits}"), table, table)


def written(qubits, text):
    """From words such as `h0 cz01 barrier012`."""
    words = [(word.rstrip("0123456789"), word) for word in text.split()]
    return circuit_of(qubits, [(name, tuple(map(int, word[len(name) :]))) for name, word in words])


@st.composite
def circuits(draw, most_qubits, most_operations):
    qubits = draw(st.integers(2, most_qubits))
    names = st.sampled_from(["h"] * 5 + ["cz"] * 3 + ["rz", "measure", "barrier", "if h", "if cz"])
    operations = []
    for name in draw(st.lists(names, min_size=most_operations // 2, max_size=most_operations)):
        width = draw(st.integers(1, qubits)) if name == "barrier" else 1 + name.endswith("cz")
        on = draw(st.permutations(range(qubits)))[:width]
        bits = [draw(st.integers(0, 1))] if name == "measure" or name.startswith("if") else []
        operations.append((name.removeprefix("if "), on, bits))
    return circuit_of(qubits, operations)


def predecessors(circuit):
    """For each operation, all earlier ones that share a qubit with it, or a bit that either writes."""
    uses = [{*op.qubits, *(~bit for bit in op.clbits)} for op in circuit.table]
    changes = [
        own if op.name == "measure" else {*op.qubits} for op, own in zip(circuit.table, uses, strict=True)
    ]
    return [{a for a in range(b) if changes[a] & uses[b] or changes[b] & uses[a]} for b in range(len(uses))]
