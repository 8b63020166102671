"""Subroutines, and gates that are more than a list of gates: both are run at each call."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from mxcore.circuits.conditions import unknown
from mxcore.circuits.interpreting import CLASSICAL_NOTE
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.building import GateStep, gate_from_steps
from mxcore.circuits.qasm.definitions import check_call, count_turns, read_modifiers
from mxcore.circuits.qasm.evaluating import Variable, root_name
from mxcore.circuits.qasm.gates import GateType, modified_size
from mxcore.circuits.qasm.operations import Operations
from mxcore.circuits.qasm.repeats import Repeats
from mxcore.circuits.qasm.syntax import Expression, Place, Statement, all_within, words_in
from mxcore.circuits.qasm.values import Qubits, Value, converted, depends_on
from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit, limits

Callee = syntax.Subroutine | syntax.GateDefinition


class Leaving(Exception):
    """break, continue, return or end, on its way out."""

    def __init__(self, name: str, value: Value) -> None:
        self.name, self.value = name, value


class Calls(Operations, ABC):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self.subroutines: dict[str, Callee] = {}
        self.repeats = Repeats()
        self._least_statements: dict[str, int] = {}
        self._running: list[str] = []
        self._deepest = limits().nesting

    @abstractmethod
    def run_block(self, body: list[Statement], names: dict[str, Variable] | None = None) -> None: ...

    @contextmanager
    def within(self, scope: ChainMap[str, Variable]) -> Iterator[None]:
        outer, self.scope = self.scope, scope
        try:
            yield
        finally:
            self.scope = outer

    def define(self, definition: Callee) -> None:
        name = definition.name
        if len(self.scope.maps) > 1:
            raise InputError("gates and subroutines can be defined only at the top level.")
        if name in self.subroutines:
            raise InputError(f"{quoted(name)} is defined twice.")
        calls = _calls_in(definition)
        if (
            isinstance(definition, syntax.GateDefinition)
            and not any(self._must_be_run(call, definition) for call in calls)
            and self.gates.define(definition)
        ):
            return
        self.subroutines[name] = definition
        self._least_statements[name] = sum(self._least_statements.get(call.name, 1) for call in calls)

    def _must_be_run(self, call: syntax.Call, gate: syntax.GateDefinition) -> bool:
        """Whether it calls a subroutine, or reads a variable that may differ from one call to the next."""
        words = set(words_in([call.arguments, [amount for _, amount in call.modifiers]])) - set(gate.angles)
        changing = (word for word in words if word in self.scope and not self.scope[word].is_constant)
        return any(word in self.subroutines for word in (call.name, *words)) or any(changing)

    def call_statement(self, call: syntax.Call) -> None:
        callee = self.subroutines[call.name]
        takes_registers = any(
            isinstance(operand, syntax.Index) for inner in _calls_in(callee) for operand in inner.operands
        )
        if call.modifiers and (isinstance(callee, syntax.Subroutine) or takes_registers):
            raise InputError(f"{quoted(call.name)} is not a gate on single qubits, so it takes no modifier.")
        if isinstance(callee, syntax.Subroutine):
            self.call(call.name, [*call.arguments, *call.operands])
            return
        angles = [self.angle(argument) for argument in call.arguments]
        operands = [self.qubits(operand) for operand in call.operands]
        if takes_registers:
            self.notes.add(
                "Gates that index their qubits were read as taking whole registers: {}.", call.name
            )
            self._invoke(callee, [*angles, *map(Qubits, operands)])
        elif call.modifiers:
            self._call_modified(call, callee, angles, operands)
        else:
            for turn in range(count_turns(call.name, operands)):
                qubits = (Qubits([operand[turn % len(operand)]]) for operand in operands)
                self._invoke(callee, [*angles, *qubits])

    def _call_modified(
        self,
        call: syntax.Call,
        callee: syntax.GateDefinition,
        angles: list[Value],
        operands: list[Sequence[int]],
    ) -> None:
        """The body is run once, and the gates that it comes to are what the modifiers act on."""
        modifiers, width = read_modifiers(call, self), len(callee.qubits)
        turns = check_call(call, GateType(call.name, len(callee.angles), width), modifiers, operands)
        if not turns:
            return
        own = [operand[0] for operand in operands[len(modifiers.controls) :]]
        outer, self.steps = self.steps, []
        self._invoke(callee, [*angles, *(Qubits([qubit]) for qubit in own)])
        gate, self.steps = gate_from_steps(call, self.steps, own), outer
        size = turns * modified_size(gate, modifiers)
        self.record(GateStep(call.place, gate, (), operands, modifiers), max(0, size - gate.size))

    def call(self, name: str, given: list[Expression]) -> Value:
        callee = self.subroutines.get(name)
        if callee is None:
            return super().call(name, given)
        arguments = [self.evaluate(argument) for argument in given]
        if callee.body is None:
            self.notes.add(CLASSICAL_NOTE)
            self.notes.omit(f"a call of the extern {quoted(name)}")
            return unknown(*depends_on(arguments))
        result, parameters = self._invoke(callee, arguments)
        for argument, parameter in zip(given, parameters, strict=True):
            # An array is passed by reference: what the subroutine did to its copy goes back.
            original = self.scope.get(root_name(argument))
            if type(parameter.value) is list and not (
                parameter.is_constant or not original or original.is_constant
            ):
                self.assign(argument, parameter.value)
        return result

    def _invoke(self, callee: Callee, arguments: list[Value]) -> tuple[Value, list[Variable]]:
        """What it returns, and its parameters as it leaves them."""
        name = callee.name
        if name in self._running:
            raise InputError(f"{quoted(name)} calls itself, which is not supported.")
        self.budget.require(self._least_statements[name])
        if len(self._running) >= self._deepest:
            check_limit("nesting", len(self._running) + 1, "subroutines call each other too deeply")
        place, result = self.place, None
        self._running.append(name)
        self.repeats.clear()
        with self.within(ChainMap({}, self.scope.maps[-1])):
            parameters = self._pass(callee, arguments)
            try:
                self.run_block(callee.body or [])
            except Leaving as leaving:
                if leaving.name == "end":
                    raise
                if leaving.name != "return":
                    raise InputError(f"{leaving.name} cannot leave a subroutine.") from None
                result = leaving.value
            if isinstance(callee, syntax.Subroutine) and callee.returns and result is not None:
                result = converted(result, callee.returns.name, self.width(callee.returns))
        self._running.pop()
        self.place = place
        return result, parameters

    def _pass(self, callee: Callee, arguments: list[Value]) -> list[Variable]:
        if isinstance(callee, syntax.Subroutine):
            parameters = callee.parameters
        else:
            parameters = [(syntax.Type(""), name) for name in (*callee.angles, *callee.qubits)]
        if len(arguments) != len(parameters):
            raise InputError(
                f"{quoted(callee.name)} takes {len(parameters)} arguments, not {len(arguments)}."
            )
        for (declared, name), value in zip(parameters, arguments, strict=True):
            if (type(value) is list) != bool(declared.shape):
                raise InputError(f"{quoted(name)} and its argument must both be arrays, or neither.")
            width = self.width(declared)
            held = self.hold(converted(value, declared.name, width))
            if declared.name == "qubit" and len(getattr(held, "indices", ())) != (
                1 if width is None else width
            ):
                raise InputError(f"{quoted(name)} needs {width or 1} qubits of its own.")
            self.bind(
                name, Variable(held, declared.name, width, declared.is_readonly or isinstance(held, Qubits))
            )
        return list(self.scope.maps[0].values())


def _calls_in(callee: Callee) -> list[syntax.Call]:
    return [inner for inner in all_within(callee.body or []) if isinstance(inner, syntax.Call)]
