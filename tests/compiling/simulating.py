"""What a compiled circuit does, by Qiskit's simulators."""

from collections import Counter

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Statevector, random_statevector

GATES = get_standard_gate_name_mapping()


def as_qiskit(table, snap=False):
    """Its gates alone. With `snap`, angles within rounding of a quarter turn are made exact."""
    circuit = QuantumCircuit(table.num_qubits)
    for operation in table:
        if operation.name not in ("barrier", "measure", "delay"):
            angles = np.array(operation.params)
            quarters = np.round(angles / (np.pi / 2)) * np.pi / 2
            angles = np.where(snap & (abs(angles - quarters) < 1e-9), quarters, angles)
            circuit.append(GATES[operation.name].base_class(*angles.tolist()), operation.qubits)
    return circuit


def infidelity(source, compiled):
    """On a random state. The chip's spare qubits start in 0, and must end in it."""
    width = compiled.table.num_qubits
    used = [qubit for qubit, place in enumerate(compiled.initial_layout) if place >= 0]
    state = random_statevector(2 ** len(used), seed=1)
    narrow = QuantumCircuit(len(used))
    for instruction in source.data:
        if instruction.name not in ("barrier", "measure", "delay"):
            narrow.append(
                instruction.operation, [used.index(source.find_bit(q).index) for q in instruction.qubits]
            )

    def placed(vector, layout):
        index = sum(((np.arange(len(vector)) >> bit) & 1) << layout[qubit] for bit, qubit in enumerate(used))
        whole = np.zeros(2**width, complex)
        whole[index] = vector
        return Statevector(whole)

    got = placed(state.data, compiled.initial_layout).evolve(as_qiskit(compiled.table))
    return abs(1 - abs(got.inner(placed(state.evolve(narrow).data, compiled.final_layout))) ** 2)


def outcomes(table):
    """The chance of each value of the classical bits, over every branch of every measurement and reset."""
    index = np.arange(2**table.num_qubits)
    branches = [((0,) * table.num_clbits, (index == 0).astype(complex))]
    for name, qubits, clbits, params, tests in table:
        before, branches = branches, []
        for bits, state in before:
            values = (sum(bits[bit] << place for place, bit in enumerate(test.clbits)) for test in tests)
            taken = all(
                (value == test.value) == test.equal for value, test in zip(values, tests, strict=True)
            )
            if not taken or name in ("barrier", "delay"):
                branches.append((bits, state))
            elif name in ("measure", "reset"):
                for value in (0, 1):
                    part = state * ((index >> qubits[0]) & 1 == value)
                    if name == "reset":
                        branches.append((bits, part[index ^ (value << qubits[0])]))
                    else:
                        branches.append(((*bits[: clbits[0]], value, *bits[clbits[0] + 1 :]), part))
            else:
                branches.append(
                    (bits, Statevector(state).evolve(GATES[name].base_class(*params), qubits).data)
                )
        branches = [(bits, state) for bits, state in branches if np.vdot(state, state).real > 1e-20]
    chances = Counter()
    for bits, state in branches:
        chances[bits] += np.vdot(state, state).real
    return chances
