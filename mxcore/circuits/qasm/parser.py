"""Statements, one at a time, so that a long file never stands in memory as a tree."""

import re
from collections.abc import Callable, Iterator, Mapping

from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.expression_parser import CLASSICAL_TYPES, ExpressionParser
from mxcore.circuits.qasm.includes import library_named, source_text
from mxcore.circuits.qasm.syntax import Expression, Place, Statement
from mxcore.errors import InputError, quoted

_REFUSED = {
    "while": "a while loop has no fixed length, so it cannot be scheduled.",
    "stretch": "stretch is not supported. Give each delay a fixed length.",
    **{word: f"pulse-level code ({word}) is not supported." for word in ("defcal", "defcalgrammar", "cal")},
}
_MODIFIERS = ("ctrl", "negctrl", "inv", "pow")
_ASSIGNING = re.compile(r"(\*\*|<<|>>|[-+*/%&|^])?=")
# Nearly all of a long file is statements like these, whose parts come again and again.
_PLAIN_CALL = re.compile(r"\s*(\w+)(?: ?(\([^;(){}]*\)) ?| )([\w\[\], $]+);")
_DECIMALS = re.compile(r"\((?:-?[0-9]{1,20}(?:\.[0-9]+)?(?:e-[0-9]+|e\+0?[0-9])?(?:, ?(?!\))|(?=\))))+\)")
_MOST_REMEMBERED = 100_000


class Parser(ExpressionParser):
    def __init__(
        self, file: str, text: str, includes: Mapping[str, bytes], parent: "Parser | None" = None
    ) -> None:
        super().__init__(
            file, text, parent.is_version_2 if parent else _is_version_2(text), parent.depth if parent else 0
        )
        self._includes = includes
        self._including: tuple[str, ...] = (*parent._including, file) if parent else ()
        self._gate_names: set[str] = parent._gate_names if parent else set()
        if parent:
            self.subroutine_names = parent.subroutine_names
        self._called: set[str] = set()
        self._arguments: dict[str | None, list[Expression]] = {None: []}
        self._operands: dict[str, list[Expression]] = {}
        self._keywords: dict[str, Callable[[Place], Statement]] = {
            **dict.fromkeys((*CLASSICAL_TYPES, "qubit", "qreg", "creg"), self._declaration),
            **dict.fromkeys(("const", "input", "output"), self._declaration),
            **dict.fromkeys(("barrier", "reset", "delay", "nop"), self._directive),
            **dict.fromkeys(("break", "continue", "return", "end"), self._jump),
            **dict.fromkeys(("gate", "opaque"), self._gate),
            **dict.fromkeys(("def", "extern"), self._subroutine),
            **dict.fromkeys(("pragma", "#", "@"), self._pragma),
            **dict.fromkeys(("{", ";"), self._block),
            "box": self._box,
            "measure": self._measure,
            "let": self._alias,
            "if": self._if,
            "for": self._for,
            "switch": self._switch,
        }

    def statements(self) -> Iterator[Statement]:
        while self.kind != "end":
            position = self.start
            while (plain := _PLAIN_CALL.match(self.text, position)) and (call := self._recall(plain)):
                yield call
                position = plain.end()
            if position != self.start:
                self.move_to(position)
            elif self.token.upper() == "OPENQASM":
                self._version()
            elif self.token.lower() == "include":
                yield from self._include()
            else:
                statement = self._statement()
                if plain and isinstance(statement, syntax.Call) and not statement.modifiers:
                    self._remember(plain, statement)
                yield statement

    def _recall(self, plain: re.Match[str]) -> syntax.Call | None:
        name, angles, qubits = plain.groups()
        arguments, operands = self._arguments.get(angles), self._operands.get(qubits)
        if arguments is None and _DECIMALS.fullmatch(angles):
            arguments = [float(decimal) for decimal in angles[1:-1].split(",")]
        if name not in self._called or arguments is None or operands is None:
            return None
        return syntax.Call(self.place(plain.start(1)), name, arguments, operands)

    def _remember(self, plain: re.Match[str], call: syntax.Call) -> None:
        self._called.add(call.name)
        if call.operands and len(self._arguments) < _MOST_REMEMBERED:
            self._arguments.setdefault(plain[2], call.arguments)
        if call.operands and len(self._operands) < _MOST_REMEMBERED:
            self._operands.setdefault(plain[3], call.operands)

    def _version(self) -> None:
        self.take()
        if not re.fullmatch(r"[23](\.\d+)?", self.token):
            self.fail(f"OpenQASM version {quoted(self.token, 20)} cannot be read; 2 and 3 can.")
        self.take()
        self.expect(";")

    def _include(self) -> Iterator[Statement]:
        place = self.place()
        self.take()
        if self.kind != "string":
            self.unexpected("a file name in quotes")
        name = self.take()[1:-1]
        self.expect(";")
        if library := library_named(name):
            yield syntax.Library(place, library)
        elif name not in self._includes:
            raise InputError(
                f"{place}: an uploaded or pasted circuit cannot include {quoted(name)}. "
                "Put that file's text in place of the include."
            )
        elif name in self._including:
            raise InputError(f"{place}: {quoted(name)} includes itself.")
        else:
            with self.nested():
                text = source_text(name, self._includes[name])
                yield from Parser(name, text, self._includes, self).statements()

    def _statement(self) -> Statement:
        place, word, following = self.place(), self.token.lower(), self.following()
        # OpenQASM 2 reserves few words: its files may call a gate "box", or a register "output".
        if self.token in self._gate_names and not (word == "delay" and following == "["):
            return self._call(place)
        if self.kind == "name" and _ASSIGNING.fullmatch(following):
            return self._assignment(place)
        if word in _REFUSED:
            self.fail(_REFUSED[word])
        if word in self._keywords and not (word == "delay" and following == "("):
            return self._keywords[word](place)
        if self.kind != "name" or word in ("else", "include", "case"):
            self.fail(f"a statement cannot begin with {quoted(self.token, 30)} here.")
        return self._assignment(place) if following == "[" else self._call(place)

    def _body(self) -> list[Statement]:
        with self.nested():
            if not self.accept("{"):
                return [self._statement()]
            body = []
            while not self.accept("}"):
                if self.kind == "end":
                    self.unexpected("'}'")
                body.append(self._statement())
            return body

    def _operand_list(self) -> list[Expression]:
        operands = self.listed(self.operand, ";")
        self.expect(";")
        return operands

    def _last(self) -> Expression:
        value = self.expression()
        self.expect(";")
        return value

    def _call(self, place: Place) -> Statement:
        modifiers: list[tuple[str, Expression]] = []
        while True:
            name = self.name()
            arguments = self.arguments(name not in self.subroutine_names) if self.token == "(" else []
            if name not in _MODIFIERS or not self.accept("@"):
                return syntax.Call(place, name, arguments, self._operand_list(), tuple(modifiers))
            if len(arguments) > (name != "inv") or (name == "pow" and not arguments):
                self.fail(f"the modifier {name} has the wrong number of arguments.")
            modifiers.append(("pow", -1) if name == "inv" else (name, arguments[0] if arguments else 1))

    def _assignment(self, place: Place) -> Statement:
        target = self.operand()
        if not _ASSIGNING.fullmatch(self.token):
            self.unexpected("'='")
        operator, value = self.take()[:-1], self._last()
        return syntax.AssignmentStatement(
            place, target, syntax.OperatorChain(target, [(operator, value)]) if operator else value
        )

    def _measure(self, place: Place) -> Statement:
        self.take()
        measurement = syntax.Measurement(self.operand())
        target = self.operand() if self.accept("->") else None
        self.expect(";")
        return syntax.AssignmentStatement(place, target, measurement)

    def _directive(self, place: Place) -> Statement:
        name = self.take().lower()
        length = self.bracketed("[", "]") if name == "delay" else None
        return syntax.Directive(place, name, self._operand_list(), length)

    def _typed_name(self) -> tuple[syntax.Type, str]:
        is_readonly = self.token in ("readonly", "mutable") and self.take() == "readonly"
        if self.token in _REFUSED:
            self.fail(_REFUSED[self.token])
        if self.token.lower() not in (*CLASSICAL_TYPES, "qubit", "qreg", "creg"):
            self.unexpected("a type")
        declared, name = self.type(), self.name()
        if declared.width is None and self.token == "[":  # qreg q[2], and early OpenQASM 3's qubit q[2]
            declared = declared._replace(width=self.bracketed("[", "]"))
        kind = {"qreg": "qubit", "creg": "bit"}.get(declared.name, declared.name)
        return declared._replace(name=kind, is_readonly=is_readonly), name

    def _declaration(self, place: Place) -> Statement:
        qualifier = self.take() if self.token in ("const", "input", "output") else ""
        untyped = qualifier == "const" and self.following() == "="
        declared, name = (syntax.Type(""), self.name()) if untyped else self._typed_name()
        value = self.expression() if self.accept("=") else None
        self.expect(";")
        return syntax.Declaration(place, declared, name, value, qualifier)

    def _alias(self, place: Place) -> Statement:
        self.take()
        name = self.name()
        self.expect("=")
        return syntax.Alias(place, name, self._last())

    def _gate(self, place: Place) -> Statement:
        is_opaque, name = self.take().lower() == "opaque", self.name()
        angles = self.enclosed("(", self.name, ")") if self.token == "(" else []
        qubits = self.listed(self.name, ";" if is_opaque else "{")
        if self.token != (";" if is_opaque else "{"):
            self.unexpected("';'" if is_opaque else "'{'")
        body = self._body()
        self._gate_names.add(name)
        return syntax.GateDefinition(place, name, angles, qubits, None if is_opaque else body)

    def _subroutine(self, place: Place) -> Statement:
        is_extern, name = self.take().lower() == "extern", self.name()
        parameters = [] if is_extern else self.enclosed("(", self._typed_name, ")")
        self.subroutine_names.add(name)
        returns = None
        while self.token != (";" if is_extern else "{"):
            if self.kind == "end":
                self.unexpected("';'" if is_extern else "'{'")
            if self.take() == "->" and self.token in CLASSICAL_TYPES:
                returns = self.type()
        body = self._body()
        return syntax.Subroutine(place, name, parameters, None if is_extern else body, returns)

    def _if(self, place: Place) -> Statement:
        self.take()
        test, then = self.bracketed("(", ")"), self._body()
        return syntax.If(place, test, then, self._body() if self.accept("else") else [])

    def _for(self, place: Place) -> Statement:
        self.take()
        declared = syntax.Type("") if self.following() == "in" else self.type()
        name = self.name()
        self.expect("in")
        if self.accept("["):
            values = self.span()
            self.expect("]")
        else:
            values = self.expression()
        return syntax.For(place, declared, name, values, self._body())

    def _switch(self, place: Place) -> Statement:
        self.take()
        subject, cases = self.bracketed("(", ")"), []
        self.expect("{")
        while not self.accept("}"):
            if self.token not in ("case", "default"):
                self.unexpected("case or default")
            values = self.listed(self.expression, "{") if self.take() == "case" else []
            cases.append((values, self._body()))
        return syntax.Switch(place, subject, cases)

    def _jump(self, place: Place) -> Statement:
        name = self.take().lower()
        return syntax.Jump(place, name, None if self.accept(";") else self._last())

    def _block(self, place: Place) -> Statement:
        return syntax.Block(place, [] if self.accept(";") else self._body())

    def _box(self, place: Place) -> syntax.Box:
        self.take()
        is_timed = self.token == "["
        if is_timed:
            self.bracketed("[", "]")
        return syntax.Box(place, self._body(), is_timed)

    def _pragma(self, place: Place) -> Statement:
        line_end = self.text.find("\n", self.start)
        line_end = len(self.text) if line_end < 0 else line_end
        text = self.text[self.start : line_end].strip()
        if not re.match(r"#?\s*pragma\b|@\w", text):
            self.fail(f"a statement cannot begin with {quoted(self.token)}. Comments begin with //.")
        self.move_to(line_end)
        if re.fullmatch(r"#?\s*pragma\s+braket\s+verbatim\s*;?", text, re.I) and self.token.lower() == "box":
            return self._box(self.place())._replace(is_verbatim=True)
        return syntax.Pragma(place, text)


def _is_version_2(text: str) -> bool:
    if header := re.search(r"OPENQASM\s+(\d)", text[:10_000], re.IGNORECASE):
        return header[1] == "2"
    return "qreg" in text and "stdgates.inc" not in text
