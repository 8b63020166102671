"""What the parser makes. In an expression, a literal is its Python value and a name is a `str`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

Expression: TypeAlias = Any


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


class Duration(NamedTuple):
    ns: float = 0
    dt: float = 0


class BitString(NamedTuple):
    digits: str


class OperatorChain(NamedTuple):
    """Binary operators, applied from left to right."""

    first: Expression
    rest: list[tuple[str, Expression]]


class Unary(NamedTuple):
    operator: str
    operand: Expression


class Index(NamedTuple):
    whole: Expression
    positions: list[Expression]
    """One for each dimension, from the outermost in."""


class Span(NamedTuple):
    """start:step:stop, with the stop included."""

    start: Expression | None
    step: Expression | None
    stop: Expression | None


class Listing(NamedTuple):
    items: list[Expression]


class FunctionCall(NamedTuple):
    name: str
    arguments: list[Expression]


class Type(NamedTuple):
    name: str
    width: Expression | None = None
    shape: tuple[Expression, ...] = ()
    """Of an array of this type."""
    is_readonly: bool = False


class Cast(NamedTuple):
    to: Type
    operand: Expression


class Measurement(NamedTuple):
    qubits: Expression
    name: str = "measure"


class Call(NamedTuple):
    """A gate or a subroutine, as a statement."""

    place: Place
    name: str
    arguments: list[Expression]
    operands: list[Expression]
    modifiers: tuple[tuple[str, Expression], ...] = ()


class Directive(NamedTuple):
    """barrier, reset, delay or nop."""

    place: Place
    name: str
    operands: list[Expression]
    length: Expression | None = None


class Declaration(NamedTuple):
    place: Place
    type: Type
    name: str
    value: Expression | None = None
    qualifier: str = ""


class Alias(NamedTuple):
    place: Place
    name: str
    value: Expression


class AssignmentStatement(NamedTuple):
    place: Place
    target: Expression | None
    value: Expression


class GateDefinition(NamedTuple):
    place: Place
    name: str
    angles: list[str]
    qubits: list[str]
    body: list[Statement] | None
    """None for an opaque gate."""


class Subroutine(NamedTuple):
    place: Place
    name: str
    parameters: list[tuple[Type, str]]
    body: list[Statement] | None
    """None for an extern function."""
    returns: Type | None = None


class If(NamedTuple):
    place: Place
    test: Expression
    then: list[Statement]
    otherwise: list[Statement]


class For(NamedTuple):
    place: Place
    type: Type
    name: str
    values: Expression
    body: list[Statement]


class Switch(NamedTuple):
    place: Place
    subject: Expression
    cases: list[tuple[list[Expression], list[Statement]]]
    """The default has no values."""


class Jump(NamedTuple):
    """break, continue, return or end."""

    place: Place
    name: str
    value: Expression | None = None


class Block(NamedTuple):
    place: Place
    body: list[Statement]


class Box(NamedTuple):
    place: Place
    body: list[Statement]
    is_timed: bool
    is_verbatim: bool = False


class Pragma(NamedTuple):
    place: Place
    text: str


class Library(NamedTuple):
    """A built-in include."""

    place: Place
    name: str


Statement: TypeAlias = (
    Call | Directive | Declaration | Alias | AssignmentStatement | GateDefinition | Subroutine
    | If | For | Switch | Jump | Block | Box | Pragma | Library
)  # fmt: skip


def all_within(body: list[Statement]) -> Iterator[Statement]:
    for statement in body:
        yield statement
        match statement:
            case If(_, _, then, otherwise):
                yield from all_within(then + otherwise)
            case For() | Block() | Box():
                yield from all_within(statement.body)
            case Switch(_, _, cases):
                yield from all_within([inner for _, case in cases for inner in case])


def words_in(node: Expression) -> Iterator[str]:
    """The names and operators of an expression."""
    if isinstance(node, str):
        yield node
    elif isinstance(node, tuple | list):
        for part in node:
            yield from words_in(part)
