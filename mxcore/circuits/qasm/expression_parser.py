"""Tokens, types and expressions."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn, TypeVar

from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.syntax import Expression, Place
from mxcore.errors import InputError, quoted
from mxcore.hardware.device import NAMED_READOUT
from mxcore.settings import check_limit, limits
from mxcore.units import NS_PER_UNIT

T = TypeVar("T")
CLASSICAL_TYPES = {"bit", "bool", "int", "uint", "float", "angle", "complex", "duration", "array"}
_TOKEN = re.compile(
    r"""\s*(?:
    (?P<name>[^\W\d]\w*|\$[0-9]{1,12})
    |(?P<number>(?P<digits>0[xXbBoO][0-9a-fA-F_]+|(?:[0-9][0-9_]*\.?[0-9_]*|\.[0-9][0-9_]*)(?:[eE][-+]?[0-9]+)?)
        (?:[ \t]*(?P<unit>dt|[pnuµμm]?s|im)\b)?)
    |(?P<string>"[^"\n]*"|'[^'\n]*'|“[^”\n]*”)
    |(?P<symbol>->|\+\+|&&|\|\||(?:\*\*|<<|>>|[-+*/%&|^~<>=!])=?|\S)
    |(?P<end>\Z))""",
    re.VERBOSE,
)
_LEVELS = ("++", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "", "**")
_BINDING = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators.split()}
_UNARY_BINDING = _LEVELS.index("")


class ExpressionParser:
    """Stands on one token of a text that has no comments."""

    def __init__(self, file: str, text: str, is_version_2: bool, depth: int = 0) -> None:
        self.file, self.text, self.is_version_2, self.depth = file, text, is_version_2, depth
        self._deepest = limits().nesting
        self.subroutine_names: set[str] = set()
        self._in_angle, self._names_read = False, 0
        self._line, self._counted_to = 1, 0
        self.move_to(0)

    def move_to(self, position: int) -> None:
        match = _TOKEN.match(self.text, position)
        assert match and match.lastgroup  # the pattern takes any character, and the end
        self._match, self._previous_end, self.kind = match, position, match.lastgroup
        self.token: str = match[self.kind]
        self.start, self.end = match.span(self.kind)

    def take(self) -> str:
        token = self.token
        self.move_to(self.end)
        return token

    def accept(self, token: str) -> bool:
        found = self.token == token
        if found:
            self.move_to(self.end)
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            self.unexpected(f"'{token}'")

    def following(self) -> str:
        """The token after this one."""
        match = _TOKEN.match(self.text, self.end)
        return match[0].strip() if match else ""

    def place(self, position: int | None = None) -> Place:
        position = max(self.start if position is None else position, self._counted_to)
        self._line += self.text.count("\n", self._counted_to, position)
        self._counted_to = position
        return Place(self.file, self._line)

    def fail(self, problem: str) -> NoReturn:
        raise InputError(f"{self.place()}: {problem}")

    def unexpected(self, wanted: str) -> NoReturn:
        found = "the file ends" if self.kind == "end" else f"found {quoted(self.token, 30)}"
        # What is missing belongs after the previous token, which may be lines back.
        raise InputError(f"{self.place(self._previous_end)}: expected {wanted}, but {found}.")

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > self._deepest:
            check_limit("nesting", self.depth, f"{self.place()}: this is nested too deeply")
        yield
        self.depth -= 1

    def name(self) -> str:
        if self.kind != "name":
            self.unexpected("a name")
        return self.take()

    def listed(self, item: Callable[[], T], closing: str) -> list[T]:
        """Items with commas between, up to but not including `closing`."""
        items = []
        while self.token != closing:
            items.append(item())
            if not self.accept(","):
                break
        return items

    def enclosed(self, opening: str, item: Callable[[], T], closing: str) -> list[T]:
        self.expect(opening)
        with self.nested():
            items = self.listed(item, closing)
        self.expect(closing)
        return items

    def bracketed(self, opening: str, closing: str) -> Expression:
        self.expect(opening)
        with self.nested():
            inner = self.expression()
        self.expect(closing)
        return inner

    def arguments(self, are_angles: bool) -> list[Expression]:
        """In angles 1/2 is a half. In those of OpenQASM 2, all numbers are real and ^ is a power."""
        with self._reading_angles(are_angles):
            return self.enclosed("(", self.expression, ")")

    @contextmanager
    def _reading_angles(self, in_angle: bool) -> Iterator[None]:
        outer, self._in_angle = self._in_angle, in_angle
        yield
        self._in_angle = outer

    def type(self) -> syntax.Type:
        name = self.name().lower()
        if name not in ("array", "complex") or not self.accept("["):
            return syntax.Type(name, self.bracketed("[", "]") if self.token == "[" else None)
        with self.nested():
            element = self.type()
        shape = self.listed(self._dimension, "]") if self.accept(",") else []
        self.expect("]")
        return element._replace(shape=tuple(shape)) if name == "array" else syntax.Type(name)

    def _dimension(self) -> Expression:
        if self.accept("#"):
            self.expect("dim")
            self.expect("=")
        return self.expression()

    def expression(self, weakest: int = 0) -> Expression:
        names_before = self._names_read
        first, rest = self._unary(), []
        while _BINDING.get(operator := self._operator(), -1) >= weakest:
            self.take()
            if operator == "**":
                with self.nested():
                    rest.append((operator, self.expression(_UNARY_BINDING)))
            else:
                operand = self.expression(_BINDING[operator] + 1)
                is_fraction = operator == "/" and self._in_angle and self._names_read == names_before
                rest.append(("÷" if is_fraction else operator, operand))
        return syntax.OperatorChain(first, rest) if rest else first

    def _operator(self) -> str:
        return "**" if self.token == "^" and self._in_angle and self.is_version_2 else self.token

    def _unary(self) -> Expression:
        if self.token not in ("-", "+", "!", "~", "−"):
            return self._indexed(self._atom())
        operator = self.take().replace("−", "-")
        with self.nested():
            return syntax.Unary(operator, self.expression(_UNARY_BINDING))

    def operand(self) -> Expression:
        if self.kind != "name":
            self.unexpected("a qubit")
        return self._indexed(self.take())

    def _indexed(self, whole: Expression) -> Expression:
        in_angle, self._in_angle = self._in_angle, False
        while self.token == "[":
            if self.following() == "]":
                self.fail("an index is missing between [ and ].")
            whole = syntax.Index(whole, self.enclosed("[", self.span, "]"))
        self._in_angle = in_angle
        return whole

    def span(self) -> Expression:
        """An expression, or a range of two or three."""
        parts = [None if self.token == ":" else self.expression()]
        while len(parts) < 3 and self.accept(":"):
            parts.append(None if self.token in (":", "]", ",") else self.expression())
        if len(parts) == 1:
            return parts[0]
        return syntax.Span(parts[0], parts[1] if len(parts) == 3 else None, parts[-1])

    def _atom(self) -> Expression:
        if self.kind == "number":
            return self._number()
        if self.kind == "string" and re.fullmatch(r".[01][01_]*.", self.token):
            return syntax.BitString(self.take()[1:-1].replace("_", ""))
        if self.token == "(":
            return self.bracketed("(", ")")
        if self.token == "{":
            return syntax.Listing(self.enclosed("{", self.expression, "}"))
        if self.kind != "name":
            self.unexpected("a value")
        self._names_read += 1
        if self.token == "durationof":
            self.fail(
                "durationof is not supported: a compiled circuit holds no gate times. Give the time in ns."
            )
        if self.token == "measure" or (self.token.startswith("measure_") and self._is_named_measurement()):
            name = self.take()
            return syntax.Measurement(self.operand(), name)
        if self.token in CLASSICAL_TYPES and not self.is_version_2 and self.following() in ("(", "["):
            with self._reading_angles(False):
                return syntax.Cast(self.type(), self.bracketed("(", ")"))
        name = self.take()
        if self.token != "(":
            return name
        return syntax.FunctionCall(name, self.arguments(self._in_angle and name not in self.subroutine_names))

    def _is_named_measurement(self) -> bool:
        """IBM's `c[0] = measure_2 $0;`. A variable of that name would not be followed by a qubit."""
        first = self.following()[:1]
        return bool(NAMED_READOUT.fullmatch(self.token)) and (first == "$" or first.isidentifier())

    def _number(self) -> Expression:
        digits, unit = self._match["digits"], self._match["unit"]
        try:
            base = 0 if digits[1:2].lower() in ("x", "b", "o") else 10
            value = float(digits) if base and re.search("[.eE]", digits) else int(digits, base)
            if unit == "dt":
                literal: Expression = syntax.Duration(dt=float(value))
            elif unit:
                literal = (
                    value * 1j
                    if unit == "im"
                    else syntax.Duration(value * NS_PER_UNIT[unit.replace("μ", "µ")])
                )
            else:
                literal = float(value) if self._in_angle and self.is_version_2 else value
        except (ValueError, OverflowError):
            self.fail(f"{quoted(digits, 30)} is not a number that can be read.")
        if value == float("inf"):
            self.fail(f"{quoted(digits, 30)} is too large to be a finite number.")
        self.take()
        return literal
