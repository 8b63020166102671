"""A user's Qiskit circuit, made as plain as one that we read from a file.

What is left is Qiskit's own gates with numbers for angles, measurements, resets, delays, barriers and `if`s.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import (
    CASE_DEFAULT,
    Barrier,
    CircuitInstruction,
    Clbit,
    ControlFlowOp,
    Delay,
    Gate,
    Parameter,
    ParameterExpression,
    Qubit,
)
from qiskit.circuit.library import UnitaryGate
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator

from mxcore.circuits.allowed import BASIC, EXPORTED, is_qiskits, not_allowed
from mxcore.circuits.conditions import both, either, if_else, negated, reads_any
from mxcore.circuits.interpreting import (
    BOX_NOTE,
    LOOPS_NOTE,
    RETESTING,
    STANDARD_GATES,
    TIMED_BOX_NOTE,
    Notes,
    approximately,
    check_width,
    generic_angle,
    nearest_unitary,
    note_condition,
    note_own_gate,
)
from mxcore.circuits.loaded import VERBATIM_LABEL, Loaded
from mxcore.circuits.named_readout import as_standard, own_name
from mxcore.circuits.stores import Stores
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit, limits

_NO_FIXED_LENGTH = {"while_loop": "a while loop", "break_loop": "break", "continue_loop": "continue"}
# Gates that are synthesised from this many numbers for each of their qubits' basis states.
_GROWTH = {
    "unitary": 4,
    "hamiltonian": 4,
    "isometry": 2,
    "initialize": 2,
    "state_preparation": 2,
    "diagonal": 2,
}


def prepare(source: QuantumCircuit) -> Loaded:
    """A new circuit: `source` is not touched."""
    check_width(source.num_qubits, source.num_clbits)
    size = _expanded_size(source, {}, 0)
    check_limit("gates", size, f"the circuit expands to {approximately(size)} gates")
    preparer = _Preparer(QuantumCircuit(source.num_qubits, source.num_clbits))
    circuit, notes = preparer.circuit, preparer.notes
    notes.omit(next(not_allowed(source, EXPORTED), None))
    for instruction in preparer.walk(source, circuit.qubits, list(circuit.clbits), {}):
        circuit._append(instruction)
    return Loaded(circuit, tuple(notes), verbatim=preparer.has_verbatim, omitted=notes.omitted)


def content_key(circuit: QuantumCircuit) -> str | None:
    """A digest of a prepared circuit. None if it has a gate that its name and angles do not define."""
    digest = hashlib.sha256(repr((circuit.num_qubits, circuit.num_clbits)).encode())
    index = {bit: position for position, bit in enumerate([*circuit.qubits, *circuit.clbits])}
    for instruction in circuit.data:
        name = instruction.name
        if not (instruction.is_standard_gate() or name in BASIC):
            return None
        wires = [index[bit] for bit in instruction.qubits + instruction.clbits]
        unit = instruction.operation.unit if name == "delay" else name == "barrier" and instruction.label
        digest.update(repr((own_name(instruction), wires, instruction.params, unit)).encode())
    return digest.hexdigest()


def _is_by_label(operation: Any) -> bool:
    """As in `initialize("01+")`, which needs no synthesis."""
    return any(isinstance(param, str) for param in getattr(operation, "params", ())[:1])


def _expanded_size(block: QuantumCircuit, known: dict[tuple, int], depth: int) -> int:
    """Without expanding: each of the user's gates is measured once."""
    check_limit("nesting", depth, "gates or blocks are nested too deeply")
    size = 0
    for instruction in block.data:
        if instruction.is_standard_gate():
            size += 1
            continue
        operation = instruction.operation
        if isinstance(operation, ControlFlowOp):
            inner = max(1, sum(_expanded_size(body, known, depth + 1) for body in operation.blocks))
            size += inner * (len(operation.params[0]) if operation.name == "for_loop" else 1)
        elif is_qiskits(operation):
            size += 1 if _is_by_label(operation) else _GROWTH.get(operation.name, 1) ** operation.num_qubits
        elif (definition := getattr(operation, "definition", None)) is not None:
            key = operation.name, operation.num_qubits, len(definition)
            if key not in known:
                known[key] = max(1, _expanded_size(definition, known, depth + 1))
            size += known[key]
    return size


class _Preparer:
    def __init__(self, circuit: QuantumCircuit) -> None:
        self.circuit, self.notes = circuit, Notes()
        self._index_of = {clbit: index for index, clbit in enumerate(circuit.clbits)}
        self._stores = Stores(circuit, self.notes)
        self._in_verbatim = self.has_verbatim = False
        self._count, self._most = 0, limits().gates

    def walk(
        self,
        block: QuantumCircuit,
        qubits: Sequence[Qubit],
        clbits: Sequence[Clbit],
        values: Mapping[Any, int],
    ) -> Iterator[CircuitInstruction]:
        """`block` on these bits, with `values` for the variables of the loops around it."""
        if block.num_stretches:
            raise InputError("stretch is not supported. Give each delay a fixed length.")
        outer = dict(zip([*block.qubits, *block.clbits], [*qubits, *clbits], strict=True))
        index_of = {clbit: self._index_of[outer[clbit]] for clbit in block.clbits}
        for instruction in block.data:
            on = [outer[qubit] for qubit in instruction.qubits]
            into = [outer[clbit] for clbit in instruction.clbits]
            name = instruction.name
            if instruction.is_standard_gate():
                angles = [self._number(angle, values) for angle in instruction.params]
                yield CircuitInstruction.from_standard(STANDARD_GATES[name]._standard_gate, on, angles)
            elif name in _NO_FIXED_LENGTH:
                raise InputError(
                    f"{_NO_FIXED_LENGTH[name]} leaves the circuit with no fixed length to schedule."
                )
            elif instruction.is_control_flow() or name == "store":
                yield from self._control(instruction.operation, on, into, values, index_of)
                continue
            elif is_qiskits(operation := as_standard(instruction.operation)):
                written = [self._stores.measure_into(index_of[clbit]) for clbit in instruction.clbits]
                yield CircuitInstruction(self._bound(operation, values), on, written)
            else:
                yield from self._own_gate(operation, on, into, values)
                continue
            self._count += 1
            if self._count > self._most:
                check_limit("gates", self._count, "the circuit expands to too many gates")

    def _control(
        self,
        operation: Any,
        on: list[Qubit],
        into: list[Clbit],
        values: Mapping[Any, int],
        index_of: dict[Clbit, int],
    ) -> Iterator[CircuitInstruction]:
        bodies = [self.walk(body, on, into, values) for body in getattr(operation, "blocks", ())]
        if operation.name == "if_else":
            yield from self._branch(self._stores.read(operation.condition, index_of), *bodies)
        elif operation.name == "switch_case":
            earlier: list[Condition] = []
            start = len(self._stores.measured)
            for (cases, _), body in zip(operation.cases_specifier(), bodies, strict=True):
                if reads_any(earlier[:1], self._stores.measured[start:]):
                    self.notes.omit(RETESTING)
                listed = (case for case in cases if case is not CASE_DEFAULT)
                tests = [self._stores.read((operation.target, case), index_of) for case in listed]
                test = both(*map(negated, earlier)) if CASE_DEFAULT in cases else either(*tests)
                earlier += tests
                yield from self._branch(test, body)
        elif operation.name == "for_loop":
            self.notes.add(LOOPS_NOTE)
            turns, variable, body = operation.params
            for value in turns:
                yield from self.walk(body, on, into, {**values, variable: value})
        elif operation.name == "store":
            self._stores.store(operation, index_of)
        elif operation.name == "box":
            yield from self._box(operation, on, bodies[0])
        else:
            raise InputError(f"the instruction {quoted(operation.name)} is not supported.")

    def _branch(
        self,
        test: Condition,
        then: Iterable[CircuitInstruction],
        otherwise: Iterable[CircuitInstruction] = (),
    ) -> Iterator[CircuitInstruction]:
        note_condition(test, self.notes)
        under = partial(self._stores.under, test)
        return if_else(test, under(then), under(otherwise), self.circuit)

    def _box(
        self, box: Any, on: list[Qubit], body: Iterator[CircuitInstruction]
    ) -> Iterator[CircuitInstruction]:
        self.notes.add(BOX_NOTE)
        if box.duration is not None:
            self.notes.add(TIMED_BOX_NOTE)
        opens = box.label == "verbatim" and not self._in_verbatim  # as Braket's Qiskit provider marks one
        edge = [CircuitInstruction(Barrier(len(on), VERBATIM_LABEL if opens else None), on)] if on else []
        self.has_verbatim |= opens
        self._in_verbatim ^= opens
        yield from (*edge, *body, *edge)
        self._in_verbatim ^= opens

    def _own_gate(
        self, operation: Any, on: list[Qubit], into: list[Clbit], values: Mapping[Any, int]
    ) -> Iterator[CircuitInstruction]:
        name, definition = operation.name, getattr(operation, "definition", None)
        usual = STANDARD_GATES.get(name)
        if usual and (usual.num_qubits, len(usual.params), 0) == (len(on), len(operation.params), len(into)):
            standard = usual.base_class(*(self._number(angle, values) for angle in operation.params))
            if definition is None and not hasattr(operation, "__array__"):
                self.notes.add("Opaque gates were given their usual meaning: {}.", name)
                yield CircuitInstruction(standard, on)
                return
            is_usual = self._has_matrix(self._bound(operation, values), standard)
            note_own_gate(name, is_usual, self.notes)
            if is_usual:
                yield CircuitInstruction(standard, on)
                return
        if definition is not None and name != "sqswap":
            yield from self.walk(definition, on, into, values)
        elif definition is not None:  # spin qubits have it natively
            yield CircuitInstruction(self._bound(operation, values), on, into)
        elif hasattr(operation, "__array__"):
            yield CircuitInstruction(Operator(self._bound(operation, values)).to_instruction(), on)
        else:
            raise InputError(f"the opaque gate {quoted(name)} has no definition, so it cannot be compiled.")

    @staticmethod
    def _has_matrix(operation: Any, standard: Gate) -> bool:
        try:
            return Operator(operation).equiv(Operator(standard))
        except QiskitError:  # it has no matrix
            return False

    def _value(self, parameter: Parameter, values: Mapping[Any, int]) -> float:
        return values[parameter] if parameter in values else generic_angle(parameter.name, self.notes)

    def _number(self, angle: Any, values: Mapping[Any, int]) -> float:
        if isinstance(angle, ParameterExpression):
            names = sorted(angle.parameters, key=str)
            angle = angle.bind({parameter: self._value(parameter, values) for parameter in names}).numeric()
        if isinstance(angle, complex) or not math.isfinite(angle):
            raise InputError(f"an angle must be a finite real number, not {angle}.")
        return float(angle)

    def _bound(self, operation: Any, values: Mapping[Any, int]) -> Any:
        params: Any = getattr(operation, "params", ())
        free = {p for param in params if isinstance(param, ParameterExpression) for p in param.parameters}
        if operation.name == "delay":
            if operation.unit == "expr" or free - set(values):
                raise InputError("a delay needs a fixed length, not a parameter or an expression.")
            length = self._number(operation.duration, values)
            return Delay(round(length) if operation.unit == "dt" else length, operation.unit)
        if isinstance(operation, UnitaryGate):
            matrix = nearest_unitary(params[0], self.notes)
            return operation if matrix is params[0] else UnitaryGate(matrix)
        if not free:
            return operation
        holder = QuantumCircuit(operation.num_qubits, operation.num_clbits)
        holder.append(operation, holder.qubits, holder.clbits)
        return (
            holder.assign_parameters({p: self._value(p, values) for p in holder.parameters}).data[0].operation
        )
