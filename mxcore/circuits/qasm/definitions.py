"""The gates that a program can call: the built-in ones, and those that it defines."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import MutableMapping, Sequence
from functools import cache

from qiskit.quantum_info import Operator

from mxcore.circuits.interpreting import Notes, generic_angle, note_own_gate
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.building import PLAIN, Builder
from mxcore.circuits.qasm.evaluating import Evaluator, Variable
from mxcore.circuits.qasm.gates import (
    DIALECT_GATES,
    GateType,
    InnerCall,
    Modifiers,
    built_in_gates,
    set_body,
)
from mxcore.circuits.qasm.includes import LIBRARIES
from mxcore.circuits.qasm.numbers import Free
from mxcore.circuits.qasm.parser import Parser
from mxcore.circuits.qasm.values import whole
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted
from mxcore.phrases import counted
from mxcore.settings import check_limit

SPECIAL_CALLS = ("delay", "sleep", "measure_ff", "cc_prx", "mcx")
"""Written like gates, and read by rules of their own."""
_LARGEST_COMPARED = 500  # gates
_TRIAL_ANGLES = ((0.7390, 1.9123, -2.4271, 0.3517), (-4.1372, 0.2719, 5.3083, 2.8461))


class Gates:
    def __init__(
        self,
        constants: MutableMapping[str, Variable],
        notes: Notes,
        built_in: dict[str, GateType] | None = None,
    ) -> None:
        self._constants, self._notes = constants, notes
        self._built_in = built_in or _with_dialects()
        self._included = {"U", "CX", "gphase"}
        self.defined: dict[str, GateType] = {}
        self.builder = Builder(self._angles_of)

    def include(self, library: str) -> None:
        self._included.update(LIBRARIES[library])

    def named(self, name: str) -> GateType:
        if name in self.defined:
            return self.defined[name]
        gate = self._built_in.get(name) or self._built_in.get(name.lower())
        if gate is None:
            raise InputError(f"the gate {quoted(name)} is not defined.")
        if name not in self._included:
            self._included.add(name)
            meant = name if name.lower() == gate.name.lower() else f"{name} (as {gate.name})"
            self._notes.add("Gates that the file does not define were given their usual meaning: {}.", meant)
        return gate

    def define(self, definition: syntax.GateDefinition) -> bool:
        """False if its body is more than a list of gates on its own qubits, and so must be run instead."""
        _, name, angles, qubits, statements = definition
        if name in self.defined:
            raise InputError(f"the gate {quoted(name)} is defined twice.")
        if len(set(qubits)) < len(qubits) or len(set(angles)) < len(angles):
            raise InputError(f"the gate {quoted(name)} gives two of its arguments one name.")
        gate = GateType(name, len(angles), len(qubits), angle_names=angles)
        # Qiskit numbers the copies of a gate that it exports.
        usual = self._built_in.get(name) or self._built_in.get(re.sub(r"_\d+$", "", name.lower()))
        if usual and (usual.num_angles, usual.num_qubits) != (len(angles), len(qubits)):
            usual = None
        if statements is None and name in SPECIAL_CALLS:
            return True
        if statements is None:
            if usual:
                self._notes.add("Opaque gates were given their usual meaning: {}.", name)
            self.defined[name] = usual or gate
            return True
        calls = [self._inner_call(statement, definition) for statement in statements]
        if None in calls:
            return False
        set_body(gate, [call for call in calls if call])
        if usual and usual.make:
            is_usual = self._has_matrix_of(gate, usual)
            note_own_gate(name, is_usual, self._notes)
            if is_usual:
                gate.make, gate.standard, gate.size = usual.make, usual.standard, 1
        self.defined[name] = gate
        return True

    def _inner_call(self, statement: syntax.Statement, definition: syntax.GateDefinition) -> InnerCall | None:
        is_barrier = isinstance(statement, syntax.Directive) and statement.name == "barrier"
        if not isinstance(statement, syntax.Call | syntax.Directive):
            return None
        if not all(operand in definition.qubits for operand in statement.operands):
            return None
        qubits = [definition.qubits.index(operand) for operand in statement.operands]
        if isinstance(statement, syntax.Directive):
            every = list(dict.fromkeys(qubits or range(len(definition.qubits))))
            return InnerCall(statement.place, None, [], every, PLAIN) if is_barrier else None
        if (
            not any(statement.name in gates for gates in (self.defined, self._built_in))
            and statement.name.lower() not in self._built_in
        ):
            return None
        open_angles = {name: Variable(Condition((), None)) for name in definition.angles}
        evaluator = Evaluator(ChainMap(open_angles, self._constants), self._notes)
        if any(isinstance(evaluator.angle(amount), Condition) for _, amount in statement.modifiers):
            return None
        gate, modifiers = self.named(statement.name), read_modifiers(statement, evaluator)
        if not gate.num_qubits:
            qubits = qubits[: len(modifiers.controls)]
        check_call(statement, gate, modifiers, [[qubit] for qubit in qubits])
        return InnerCall(statement.place, gate, statement.arguments, qubits, modifiers)

    def _angles_of(self, gate: GateType, angles: Sequence[float], call: InnerCall) -> list[float]:
        if not call.angles:
            return []
        given = dict(zip(gate.angle_names, map(Variable, angles), strict=True))
        evaluator = Evaluator(ChainMap(given, self._constants), self._notes)
        values = [evaluator.angle(angle) for angle in call.angles]
        if any(isinstance(value, Condition) for value in values) and Free not in map(type, angles):
            raise InputError(
                f"the gate {quoted(gate.name)} reads a variable that is not one of its arguments."
            )
        name = f"an angle on line {call.place.line}"
        return [v if isinstance(v, float) else Free(generic_angle(name, self._notes, angles)) for v in values]

    def _has_matrix_of(self, gate: GateType, usual: GateType) -> bool:
        """Up to a global phase, at two sets of arbitrary angles."""
        assert usual.make
        if gate.size > _LARGEST_COMPARED or not gate.num_qubits:
            return False
        trials = {angles[: gate.num_angles] for angles in _TRIAL_ANGLES}
        try:
            return all(
                self.builder.matrix(gate, angles).equiv(Operator(usual.make(*angles))) for angles in trials
            )
        except InputError:  # an opaque gate within, or an angle that is not defined everywhere
            return False


def read_modifiers(call: syntax.Call, evaluator: Evaluator) -> Modifiers:
    controls: list[bool] = []
    powers: list[float] = []
    for name, amount in call.modifiers:
        value = evaluator.angle(amount)
        if name == "pow" and isinstance(value, float):
            powers.append(value)
            continue
        count = whole(value, f"the argument of {name}")
        if not 0 < count <= len(call.operands):
            raise InputError(
                f"{name} asks for {count:g} controls, and {len(call.operands)} qubits are given."
            )
        controls += [name == "ctrl"] * count
    return Modifiers(tuple(controls), tuple(powers))


def check_call(
    call: syntax.Call, gate: GateType, modifiers: Modifiers, operands: Sequence[Sequence[int]]
) -> int:
    """How many times the gate acts: once for each qubit of the registers among its operands."""
    if len(call.arguments) != gate.num_angles:
        raise InputError(
            f"{quoted(call.name)} takes {counted(gate.num_angles, 'angle')}, not {len(call.arguments)}."
        )
    needed = gate.num_qubits + len(modifiers.controls)
    if len(operands) != needed:
        raise InputError(f"{quoted(call.name)} acts on {counted(needed, 'qubit')}, not {len(operands)}.")
    return count_turns(call.name, operands)


def count_turns(name: str, operands: Sequence[Sequence[int]]) -> int:
    sizes = set(map(len, operands)) - {1}
    if len(sizes) > 1:
        raise InputError(
            f"{quoted(name)} is given registers of different sizes, {min(sizes)} and {max(sizes)}."
        )
    turns = sizes.pop() if sizes else 1
    for turn in range(turns if len(operands) > 1 else 0):
        if len({operand[turn % len(operand)] for operand in operands}) < len(operands):
            raise InputError(f"{quoted(name)} is given the same qubit twice.")
    return turns


def check_depth(gate: GateType) -> None:
    check_limit("nesting", gate.depth, f"the gate {quoted(gate.name)} is defined {gate.depth} levels deep")


@cache
def _with_dialects() -> dict[str, GateType]:
    gates = Gates({}, Notes(), built_in_gates())
    for statement in Parser("", DIALECT_GATES, {}).statements():
        assert isinstance(statement, syntax.GateDefinition)
        gates.define(statement)
    return built_in_gates() | gates.defined
