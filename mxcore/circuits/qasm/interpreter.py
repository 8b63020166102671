"""Runs a program's statements: loops are unrolled, subroutines inlined, and fixed conditions decided."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial

from qiskit import QuantumCircuit

from mxcore.circuits.conditions import both, either, negated, unknown
from mxcore.circuits.interpreting import BOX_NOTE, CLASSICAL_NOTE, LOOPS_NOTE
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.definitions import count_turns
from mxcore.circuits.qasm.evaluating import Variable, converted, inclusive
from mxcore.circuits.qasm.includes import source_text
from mxcore.circuits.qasm.operations import Operations
from mxcore.circuits.qasm.parser import Parser
from mxcore.circuits.qasm.repeats import Repeats
from mxcore.circuits.qasm.syntax import Place, Statement
from mxcore.circuits.qasm.values import Qubits, Value, binary, depends_on, truth, whole
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit, limits

_OPENING = re.compile(r"\b(?:OPENQASM|qreg|qubit|include|gate)\b|\$\d", re.IGNORECASE)


def read_qasm(
    name: str, data: bytes, includes: Mapping[str, bytes]
) -> tuple[QuantumCircuit, tuple[str, ...]]:
    """The circuit, in standard gates and conditionals, and notes. Nothing but `includes` can be included."""
    text = source_text(name, data)
    if text.isspace():
        raise InputError(f"{name} is empty but for comments.")
    if not _OPENING.search(text):
        raise InputError(f"{name} is not a circuit: it is neither OpenQASM nor QPY.")
    declarations = sum(map(text.count, ("reg ", "bit", "include", "OPENQASM")))
    statements = text.count(";") - declarations
    check_limit("gates", statements, f"{name} has {statements:,} statements")
    interpreter = Interpreter(Place(name, 1))
    try:
        interpreter.run_file(Parser(name, text, includes).statements())
        return interpreter.circuit(), tuple(interpreter.notes)
    except RecursionError:
        raise InputError(f"{interpreter.place}: this is nested too deeply to be read.") from None


class _Leaving(Exception):
    """break, continue, return or end, on its way out."""

    def __init__(self, name: str, value: Value) -> None:
        self.name, self.value = name, value


class Interpreter(Operations):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self._subroutines: dict[str, syntax.Subroutine | syntax.GateDefinition] = {}
        self._least_statements: dict[str, int] = {}
        self._running: list[str] = []
        self._repeats = Repeats()
        self._deepest = limits().nesting

    def run_file(self, statements: Iterator[Statement]) -> None:
        repeats = self._repeats
        for statement in statements:
            self.place = statement.place
            try:
                if not isinstance(statement, syntax.Call) or statement.name in self._subroutines:
                    if not isinstance(statement, syntax.Directive):
                        repeats.clear()
                    self._run(statement)
                elif recalled := repeats.recall(statement):
                    self.record(*recalled)
                elif applied := self.apply(statement):
                    repeats.keep(statement, *applied)
            except _Leaving as leaving:
                if leaving.name == "end":
                    return
                raise InputError(f"{self.place}: {leaving.name} has nothing to leave here.") from None
            except InputError as error:
                raise InputError(f"{self.place}: {error}") from None

    def circuit(self) -> QuantumCircuit:
        circuit, builder = QuantumCircuit(self.num_qubits, self.num_clbits), self.gates.builder
        try:
            for instruction in builder.instructions(self.steps, circuit):
                circuit._append(instruction)
        except InputError as error:
            raise InputError(f"{builder.place}: {error}") from None
        return circuit

    def _run(self, statement: Statement) -> None:
        self.place = statement.place
        match statement:
            case syntax.Call() if statement.name in self._subroutines:
                self._call_statement(statement)
            case syntax.Call():
                self.apply(statement)
            case syntax.Assignment(_, target, value):
                self.store(target, value)
            case syntax.Directive():
                self.direct(statement)
            case syntax.Declaration(_, declared, name, value, qualifier):
                variable = self.declare(declared, name, is_input=qualifier == "input")
                if value is not None:
                    self.store(name, value)
                variable.is_constant |= qualifier == "const"
            case syntax.Alias(_, name, value):
                self.alias(name, value)
            case syntax.If(_, test, then, otherwise):
                self._choose(truth(self.evaluate(test)), then, otherwise)
            case syntax.For():
                self._loop(statement)
            case syntax.Switch():
                self._switch(statement)
            case syntax.Jump(_, name, value):
                raise _Leaving(name, None if value is None else self.evaluate(value))
            case syntax.Block(_, body, is_timed):
                if is_timed:
                    self.notes.add(BOX_NOTE)
                self._block(body)
            case syntax.GateDefinition() | syntax.Subroutine():
                self._define(statement)
            case syntax.Library(_, name):
                self.gates.include(name)
            case syntax.Pragma(place, text):
                self._pragma(place, text)

    @contextmanager
    def _within(self, scope: ChainMap[str, Variable]) -> Iterator[None]:
        outer, self.scope = self.scope, scope
        try:
            yield
        finally:
            self.scope = outer

    def _block(self, body: list[Statement], names: dict[str, Variable] | None = None) -> None:
        with self._within(self.scope.new_child(names)):
            for statement in body:
                self.budget.run_statement()
                self._run(statement)

    def _choose(self, test: bool | Condition, then: list[Statement], otherwise: list[Statement]) -> None:
        if not isinstance(test, Condition):
            self.notes.add("Conditions that do not depend on a measurement were decided beforehand.")
            self._block(then if test else otherwise)
            return
        try:
            self.branch(test, partial(self._block, then), partial(self._block, otherwise))
        except _Leaving as leaving:
            raise InputError(
                f"a {leaving.name} that depends on a measurement leaves the circuit with no fixed length."
            ) from None

    def _switch(self, switch: syntax.Switch) -> None:
        subject = self.evaluate(switch.subject)
        earlier: list[Condition] = []
        for values, body in sorted(switch.cases, key=lambda case: not case[0]):
            tests = [binary("==", subject, whole(self.evaluate(value), "a case")) for value in values]
            if depends_on(subject):
                self._choose(either(*tests) if tests else both(*map(negated, earlier)), body, [])
                earlier += tests
            elif any(tests) or not tests:
                self._block(body)
                return

    def _loop(self, loop: syntax.For) -> None:
        self.notes.add(LOOPS_NOTE)
        values: Sequence[Value]
        if isinstance(span := loop.values, syntax.Span):
            if span.start is None or span.stop is None:
                raise InputError("a for loop's range needs both its ends.")
            first, last = (whole(self.evaluate(end), "a for loop's bound") for end in (span.start, span.stop))
            values = inclusive(first, last, self.step(span))
            count = max(0, (last - first) // values.step + 1)
        elif isinstance(listed := self.evaluate(span), list):
            values, count = list(listed), len(listed)
        else:
            raise InputError("a for loop runs over a range such as [0:3], a set such as {0, 2}, or an array.")
        may_end_early = any(
            isinstance(inner, syntax.Jump) and inner.name != "continue" for inner in _all_within(loop.body)
        )
        with closing(self.budget.turns(values, count, may_end_early)) as turns:
            for value in turns:
                self.place = loop.place
                try:
                    self._block(
                        loop.body or [syntax.Block(loop.place, [])],
                        {loop.name: Variable(value, is_constant=False, branch_depth=len(self.conditions))},
                    )
                except _Leaving as leaving:
                    if leaving.name == "break":
                        break
                    if leaving.name != "continue":
                        raise

    def _define(self, definition: syntax.GateDefinition | syntax.Subroutine) -> None:
        name = definition.name
        if len(self.scope.maps) > 1:
            raise InputError("gates and subroutines can be defined only at the top level.")
        if name in self._subroutines:
            raise InputError(f"{quoted(name)} is defined twice.")
        calls = [inner for inner in _all_within(definition.body or []) if isinstance(inner, syntax.Call)]
        if (
            isinstance(definition, syntax.GateDefinition)
            and not any(call.name in self._subroutines for call in calls)
            and self.gates.define(definition)
        ):
            return
        self._subroutines[name] = definition
        self._least_statements[name] = sum(self._least_statements.get(call.name, 1) for call in calls)

    def _call_statement(self, call: syntax.Call) -> None:
        callee = self._subroutines[call.name]
        if call.modifiers:
            raise InputError(f"{quoted(call.name)} is more than a list of gates, so it takes no modifier.")
        if isinstance(callee, syntax.Subroutine):
            self.call(call.name, [self.evaluate(given) for given in (*call.arguments, *call.operands)])
            return
        angles = [self.angle(argument) for argument in call.arguments]
        operands = [self.qubits(operand) for operand in call.operands]
        inner_calls = (inner for inner in _all_within(callee.body or []) if isinstance(inner, syntax.Call))
        if any(isinstance(operand, syntax.Index) for inner in inner_calls for operand in inner.operands):
            self.notes.add(
                "Gates that index their qubits were read as taking whole registers: {}.", call.name
            )
            self.call(call.name, [*angles, *map(Qubits, operands)])
            return
        for turn in range(count_turns(call.name, operands)):
            self.call(call.name, [*angles, *(Qubits([operand[turn % len(operand)]]) for operand in operands)])

    def call(self, name: str, arguments: list[Value]) -> Value:
        callee = self._subroutines.get(name)
        if callee is None:
            return super().call(name, arguments)
        if callee.body is None:
            self.notes.add(CLASSICAL_NOTE)
            return unknown(*depends_on(arguments))
        if name in self._running:
            raise InputError(f"{quoted(name)} calls itself, which is not supported.")
        self.budget.require(self._least_statements[name])
        if len(self._running) >= self._deepest:
            check_limit("nesting", len(self._running) + 1, "subroutines call each other too deeply")
        place, result = self.place, None
        self._running.append(name)
        self._repeats.clear()
        with self._within(ChainMap({}, self.scope.maps[-1])):
            self._pass(callee, arguments)
            try:
                self._block(callee.body)
            except _Leaving as leaving:
                if leaving.name != "return":
                    raise InputError(f"{leaving.name} cannot leave a subroutine.") from None
                result = leaving.value
        self._running.pop()
        self.place = place
        return result

    def _pass(self, callee: syntax.Subroutine | syntax.GateDefinition, arguments: list[Value]) -> None:
        if isinstance(callee, syntax.Subroutine):
            parameters = callee.parameters
        else:
            parameters = [(syntax.Type(""), name) for name in (*callee.angles, *callee.qubits)]
        if len(arguments) != len(parameters):
            raise InputError(
                f"{quoted(callee.name)} takes {len(parameters)} arguments, not {len(arguments)}."
            )
        for (declared, name), value in zip(parameters, arguments, strict=True):
            width = self.width(declared)
            held = value if declared.shape else converted(value, declared.name, width)
            if declared.name == "qubit" and len(held.indices) != (1 if width is None else width):
                raise InputError(f"{quoted(name)} needs {width or 1} qubits, not {len(held.indices)}.")
            self.bind(name, Variable(held, declared.name, width, is_constant=isinstance(held, Qubits)))

    def _pragma(self, place: Place, text: str) -> None:
        unitary = re.fullmatch(r"#?\s*pragma\s+braket\s+unitary\s*\((.*)\)(.*)", text)
        if not unitary:
            self.notes.add("Pragmas and annotations were ignored.")
            return
        parser = Parser("the unitary's qubits", unitary[2], {})
        self.apply_matrix(place, unitary[1], parser.listed(parser.operand, ""))


def _all_within(body: list[Statement]) -> Iterator[Statement]:
    for statement in body:
        yield statement
        match statement:
            case syntax.If(_, _, then, otherwise):
                yield from _all_within(then + otherwise)
            case syntax.For() | syntax.Block():
                yield from _all_within(statement.body)
            case syntax.Switch(_, _, cases):
                yield from _all_within([inner for _, case in cases for inner in case])
