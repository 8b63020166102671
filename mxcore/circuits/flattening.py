"""From a Qiskit circuit in native gates to the flat gate table."""

from collections.abc import Iterator, Sequence

from qiskit import QuantumCircuit

from mxcore.circuits.conditions import BRANCH_EDGE, from_qiskit, unknown
from mxcore.circuits.named_readout import own_name
from mxcore.circuits.table import Condition, GateTable, Kind, Operation
from mxcore.errors import InputError
from mxcore.units import NS_PER_UNIT, to_ps

# Well inside what 64-bit picoseconds hold, and what a float holds exactly.
_LONGEST_DELAYS_NS = 3600e9


def flatten(
    circuit: QuantumCircuit,
    *,
    dt_ns: float | None = None,
    onto: Sequence[int] | None = None,
    width: int = 0,
    branch_edges: bool = False,
) -> GateTable:
    """The table of `circuit`, at least `width` qubits wide, with its qubit i on `onto[i]`.

    Both branches of a conditional are taken, and each of their operations reads the bits tested.
    `branch_edges` keeps the barriers around a branch that reads no bit, for a table still to be optimised.
    """
    qubits = range(circuit.num_qubits) if onto is None else onto
    operations = _walk(circuit, qubits, range(circuit.num_clbits), (), dt_ns, branch_edges)
    table = GateTable.build(max(width, circuit.num_qubits), circuit.num_clbits, operations)
    if table.params[table.kind == Kind.DELAY, 0].sum() > to_ps(_LONGEST_DELAYS_NS):
        raise InputError("The circuit's delays add up to more than an hour.")
    return table


def _walk(
    block: QuantumCircuit,
    outer_qubits: Sequence[int],
    outer_clbits: Sequence[int],
    conditions: tuple[Condition, ...],
    dt_ns: float | None,
    branch_edges: bool,
) -> Iterator[tuple]:
    qubit_of = dict(zip(block.qubits, outer_qubits, strict=False))
    clbit_of = dict(zip(block.clbits, outer_clbits, strict=True))
    tested = [clbit for condition in conditions for clbit in condition.clbits]
    for instruction in block.data:
        name = instruction.name
        qubits = [qubit_of[qubit] for qubit in instruction.qubits]
        clbits = [clbit_of[clbit] for clbit in instruction.clbits]
        if name == "if_else":
            test = from_qiskit(instruction.operation.condition, clbit_of)
            tests, is_overwritten = (test, test._replace(equal=not test.equal)), False
            for branch, holding in zip(instruction.operation.blocks, tests, strict=False):
                for inner in _walk(branch, qubits, clbits, (*conditions, holding), dt_ns, branch_edges):
                    step = Operation(*inner)
                    # Once a tested bit is measured again, comparing it no longer tells which branch runs.
                    yield step._replace(conditions=(unknown(*step.conditions),)) if is_overwritten else step
                    is_overwritten |= step.name.startswith("measure") and step.clbits[0] in test.clbits
        elif qubits and (branch_edges or name != "barrier" or instruction.label != BRANCH_EDGE):
            # Only a gate that no chip has can hold a matrix or a label; its name will refuse it.
            params = instruction.params if instruction.is_standard_gate() else ()
            if params and instruction.is_parameterized():
                params = [0.0] * len(params)  # no duration depends on an angle
            elif name in ("measure", "reset"):
                name = own_name(instruction)
            elif name == "delay":
                params = [_delay_ps(instruction.params[0], instruction.operation.unit, dt_ns)]
            yield name, qubits, list(dict.fromkeys(clbits + tested)) if tested else clbits, params, conditions


def _delay_ps(length: float, unit: str, dt_ns: float | None) -> int:
    unit_ns = dt_ns if unit == "dt" else NS_PER_UNIT.get(unit)
    if unit_ns is None:
        raise InputError(
            f"A delay is given in {unit}, whose length this chip does not state. "
            "Give it in ns, and not in a QPY file, which keeps no unit."
        )
    if not 0 <= length * unit_ns <= _LONGEST_DELAYS_NS:
        raise InputError(f"A delay must last from 0 to an hour, not {length:g} {unit}.")
    return to_ps(length * unit_ns)
