"""Runs a program's statements: loops are unrolled, subroutines inlined, and fixed conditions decided."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial

from qiskit import QuantumCircuit

from mxcore.circuits.conditions import both, either, negated, reads_any
from mxcore.circuits.interpreting import BOX_NOTE, LOOPS_NOTE, RETESTING, TIMED_BOX_NOTE
from mxcore.circuits.loaded import Loaded
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.calling import Calls, Leaving
from mxcore.circuits.qasm.evaluating import Variable, inclusive
from mxcore.circuits.qasm.includes import source_text
from mxcore.circuits.qasm.operators import binary
from mxcore.circuits.qasm.parser import Parser
from mxcore.circuits.qasm.syntax import Place, Statement, all_within
from mxcore.circuits.qasm.values import Bits, Value, converted, copied, depends_on, is_open, truth, whole
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit

_OPENING = re.compile(r"\b(?:OPENQASM|qreg|qubit|include|gate)\b|\$\d", re.IGNORECASE)


def read_qasm(name: str, data: bytes, includes: Mapping[str, bytes]) -> Loaded:
    """The circuit, in standard gates and conditionals. Nothing but `includes` can be included."""
    text = source_text(name, data)
    if text.isspace():
        raise InputError(f"{name} is empty but for comments.")
    if not _OPENING.search(text):
        raise InputError(f"{name} is not a circuit: it is not OpenQASM, QPY or Stim.")
    declarations = sum(map(text.count, ("reg ", "bit", "include", "OPENQASM")))
    statements = text.count(";") - declarations
    check_limit("gates", statements, f"{name} has {statements:,} statements")
    interpreter = Interpreter(Place(name, 1))
    try:
        interpreter.run_file(Parser(name, text, includes).statements())
        interpreter.check_outputs()
        circuit, notes = interpreter.circuit(), interpreter.notes
        return Loaded(circuit, tuple(notes), verbatim=interpreter.has_verbatim, omitted=notes.omitted)
    except RecursionError:
        raise InputError(f"{interpreter.place}: this is nested too deeply to be read.") from None


class Interpreter(Calls):
    def run_file(self, statements: Iterator[Statement]) -> None:
        repeats = self.repeats
        for statement in statements:
            self.place = statement.place
            try:
                if not isinstance(statement, syntax.Call) or statement.name in self.subroutines:
                    if not isinstance(statement, syntax.Directive):
                        repeats.clear()
                    self._run(statement)
                elif recalled := repeats.recall(statement):
                    self.record(*recalled)
                elif applied := self.apply(statement):
                    repeats.keep(statement, *applied)
            except Leaving as leaving:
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
            case syntax.Call() if statement.name in self.subroutines:
                self.call_statement(statement)
            case syntax.Call():
                self.apply(statement)
            case syntax.AssignmentStatement(_, target, value):
                self.store(target, value)
            case syntax.Directive():
                self.direct(statement)
            case syntax.Declaration(_, declared, name, value, qualifier):
                variable = self.declare(declared, name, qualifier)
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
                raise Leaving(name, None if value is None else self.evaluate(value))
            case syntax.Block(_, body):
                self.run_block(body)
            case syntax.Box(_, body, is_timed, is_verbatim):
                self.notes.add(BOX_NOTE)
                if is_timed:
                    self.notes.add(TIMED_BOX_NOTE)
                    self.notes.omit("a box of stated length")
                with self.boxed(is_verbatim):
                    self.run_block(body)
            case syntax.GateDefinition() | syntax.Subroutine():
                self.define(statement)
            case syntax.Library(_, name):
                self.gates.include(name)
            case syntax.Pragma(place, text):
                self._pragma(place, text)

    def run_block(self, body: list[Statement], names: dict[str, Variable] | None = None) -> None:
        with self.within(self.scope.new_child(names)):
            for statement in body:
                self.budget.run_statement()
                self._run(statement)

    def _choose(self, test: bool | Condition, then: list[Statement], otherwise: list[Statement]) -> None:
        if not isinstance(test, Condition):
            self.notes.add("Conditions that do not depend on a measurement were decided beforehand.")
            self.run_block(then if test else otherwise)
            return
        try:
            self.branch(test, partial(self.run_block, then), partial(self.run_block, otherwise))
        except Leaving as leaving:
            source = "a measurement" if test.clbits else "an input"
            raise InputError(
                f"a {leaving.name} that depends on {source} leaves the circuit with no fixed length."
            ) from None

    def _switch(self, switch: syntax.Switch) -> None:
        subject = copied(self.evaluate(switch.subject))
        earlier: list[Condition] = []
        start = len(self.measurements)
        for values, body in sorted(switch.cases, key=lambda case: not case[0]):
            tests = [binary("==", subject, whole(self.evaluate(value), "a case")) for value in values]
            if is_open(subject):
                if reads_any(depends_on(subject), self.measurements[start:]):
                    self.notes.omit(RETESTING)
                self._choose(either(*tests) if tests else both(*map(negated, earlier)), body, [])
                earlier += tests
            elif any(tests) or not tests:
                self.run_block(body)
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
            values = [Bits([bit]) for bit in listed] if isinstance(listed, Bits) else copied(listed)
            count = len(self.hold(values))
        else:
            raise InputError("a for loop runs over a range such as [0:3], a set such as {0, 2}, or an array.")
        may_end_early = any(
            isinstance(inner, syntax.Jump) and inner.name != "continue" for inner in all_within(loop.body)
        )
        kind, width, depth = loop.type.name, self.width(loop.type), len(self.conditions)
        with closing(self.budget.turns(values, count, may_end_early)) as turns:
            for value in turns:
                self.place = loop.place
                variable = Variable(converted(value, kind, width), kind, width, False, branch_depth=depth)
                try:
                    self.run_block(loop.body or [syntax.Block(loop.place, [])], {loop.name: variable})
                except Leaving as leaving:
                    if leaving.name == "break":
                        break
                    if leaving.name != "continue":
                        raise

    def _pragma(self, place: Place, text: str) -> None:
        unitary = re.fullmatch(r"#?\s*pragma\s+braket\s+unitary\s*\((.*)\)(.*)", text)
        if not unitary:
            self.notes.add("Pragmas and annotations were ignored.")
            if text.startswith("@"):  # it may change what its statement does
                self.notes.omit(f"the annotation {quoted(text.split()[0])}")
            return
        parser = Parser("the unitary's qubits", unitary[2], {})
        self.apply_matrix(place, unitary[1], parser.listed(parser.operand, ""))
