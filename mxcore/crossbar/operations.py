"""What the crossbar can do in a cycle."""

from typing import NamedTuple, TypeAlias

DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "down": (0, -1), "up": (0, 1)}
OPPOSITE = {"left": "right", "right": "left", "down": "up", "up": "down"}
PARITIES = ("even", "odd")


class Shuttle(NamedTuple):
    qubit: int
    direction: str
    phase: float = 0.0
    """The rz angle that a sideways shuttle is timed to give."""


class SqSwap(NamedTuple):
    first: int
    second: int


class Pulse(NamedTuple):
    """Turns every qubit in the columns of one parity, about x or y."""

    axis: str
    angle: float
    parity: int
    gates: int = 1
    """How many of the circuit's rotations it serves. It counts as that many gates."""


Operation: TypeAlias = Shuttle | SqSwap | Pulse
Cycle: TypeAlias = tuple[Operation, ...]


def describe(operation: Operation) -> str:
    if isinstance(operation, SqSwap):
        return f"√SWAP on q{operation.first} and q{operation.second}"
    if isinstance(operation, Pulse):
        return f"r{operation.axis}({operation.angle:.3g}) pulse on the {PARITIES[operation.parity]} columns"
    phase = f", timed for rz({operation.phase:.3g})" if operation.phase else ""
    return f"q{operation.qubit} {operation.direction}{phase}"
