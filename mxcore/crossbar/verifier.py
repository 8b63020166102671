"""An independent check of a crossbar schedule.

The compilers ask `rules.py` what is legal. This file imports none of that, nor their geometry: it keeps its
own map of the dots, and states each rule in another way, so that one mistake cannot pass both.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from mxcore.crossbar.operations import Cycle, Pulse, Shuttle, SqSwap
from mxcore.errors import IllegalSchedule

Dot = tuple[int, int]
_STEPS = {"left": (-1, 0), "right": (1, 0), "down": (0, -1), "up": (0, 1)}
_SAME_ANGLE = 1e-9


class _Broken(Exception):
    """Its arguments are the rule and the reason."""


class _Use(NamedTuple):
    """An operation on two neighbouring dots."""

    operation: Shuttle | SqSwap
    here: Dot
    there: Dot

    @property
    def opening(self) -> tuple[int, float]:
        """The barrier between the dots, as the axis that it cuts and where: (0, 1.5) is at x = 1.5."""
        axis = int(self.here[0] == self.there[0])
        return axis, (self.here[axis] + self.there[axis]) / 2


def verify_crossbar(side: int, starts: Sequence[Dot], cycles: Iterable[Cycle]) -> None:
    """Raise `IllegalSchedule` unless every cycle is legal and the qubits start and end on home sites."""
    dots = dict(enumerate(starts))
    if len(set(starts)) < len(starts) or not all(_is_home(side, dot) for dot in starts):
        raise IllegalSchedule("The qubits do not start on separate home sites.")
    for number, cycle in enumerate(cycles, start=1):
        if broken := broken_rule(side, dots, cycle):
            raise IllegalSchedule("Cycle {:,} breaks {}: {}".format(number, *broken))
        dots |= {move.qubit: _target(dots, move) for move in cycle if isinstance(move, Shuttle)}
    if not all(_is_home(side, dot) for dot in dots.values()):
        raise IllegalSchedule("A qubit ends away from the home sites.")


def broken_rule(side: int, dots: dict[int, Dot], cycle: Cycle) -> tuple[str, str] | None:
    """The first rule that `cycle` breaks, and why, with each qubit on its dot in `dots`."""
    two_dot = [operation for operation in cycle if not isinstance(operation, Pulse)]
    if len(two_dot) < len(cycle):
        return ("R1", "A pulse shares its cycle.") if len(cycle) > 1 else None
    filled = set(dots.values())
    try:
        uses = [_use(side, dots, filled, operation) for operation in two_dot]
        _check_room(uses)
        _check_voltages(uses, _exposed(side, filled, uses))
        _check_angles(uses)
    except _Broken as broken:
        return broken.args[0], broken.args[1]
    return None


def _is_inside(side: int, dot: Dot) -> bool:
    return min(dot) >= 0 and max(dot) < side


def _is_home(side: int, dot: Dot) -> bool:
    return _is_inside(side, dot) and dot[0] % 2 == dot[1] % 2


def _target(dots: dict[int, Dot], move: Shuttle) -> Dot:
    (x, y), (dx, dy) = dots[move.qubit], _STEPS[move.direction]
    return x + dx, y + dy


def _use(side: int, dots: dict[int, Dot], filled: set[Dot], operation: Shuttle | SqSwap) -> _Use:
    if isinstance(operation, SqSwap):
        if not all(qubit in dots for qubit in operation):
            raise _Broken("R2", f"{operation} names a qubit that is not there.")
        (x, y), there = dots[operation.first], dots[operation.second]
        if there not in ((x, y - 1), (x, y + 1)):
            raise _Broken("R2", f"The √SWAP at {x, y} has no partner above or below it.")
        return _Use(operation, (x, y), there)
    if operation.qubit not in dots or operation.direction not in _STEPS:
        raise _Broken("R2", f"{operation} names a qubit or a direction that is not there.")
    there = _target(dots, operation)
    if there in filled or not _is_inside(side, there):
        raise _Broken("R2", f"q{operation.qubit} has no empty dot at {there}.")
    return _Use(operation, dots[operation.qubit], there)


def _check_room(uses: list[_Use]) -> None:
    taken = Counter(dot for use in uses for dot in (use.here, use.there))
    for dot, count in taken.items():
        if count > 1:
            raise _Broken("R2", f"The dot at {dot} serves {count} operations.")
    openings = {use.opening for use in uses}
    for dot in taken:
        if sum(abs(dot[axis] - place) < 1 for axis, place in openings) > 1:
            raise _Broken("R3", f"The dot at {dot} has more than one open barrier beside it.")


def _exposed(side: int, filled: set[Dot], uses: list[_Use]) -> list[tuple[Dot, Dot]]:
    """Each qubit that takes no part but stands at an open barrier: its dot, and the empty one across."""
    working = {dot for use in uses for dot in (use.here, use.there)}
    exposed = []
    for axis, place in {use.opening for use in uses}:
        for along in range(side):
            a, b = ((along, at) if axis else (at, along) for at in (int(place), int(place) + 1))
            if a in working:
                continue
            if a in filled and b in filled:
                raise _Broken("R4", f"The qubits at {a} and {b} meet across an open barrier.")
            exposed += [(own, across) for own, across in ((a, b), (b, a)) if own in filled]
    return exposed


def _check_voltages(uses: list[_Use], exposed: list[tuple[Dot, Dot]]) -> None:
    """Voltages exist if "is higher than" has no loop, once the lines that a √SWAP levels count as one."""
    swaps = [use for use in uses if isinstance(use.operation, SqSwap)]
    level_with_next = {min(x - y for x, y in (use.here, use.there)) for use in swaps}

    def line(dot: Dot) -> int:
        diagonal = dot[0] - dot[1]
        while diagonal in level_with_next:
            diagonal += 1
        return diagonal

    order: TopologicalSorter[int] = TopologicalSorter()
    moving = [(use.there, use.here) for use in uses if isinstance(use.operation, Shuttle)]
    for high, low in (*moving, *exposed):
        order.add(line(high), line(low))
    try:
        order.prepare()
    except CycleError as loop:
        raise _Broken("R5", f"QL {loop.args[1][0]} would have to be higher than itself.") from None


def _check_angles(uses: list[_Use]) -> None:
    angles: dict[tuple[int, float], float] = {}
    for use in uses:
        if isinstance(move := use.operation, Shuttle):
            if move.direction in ("up", "down") and move.phase:
                raise _Broken("R6", f"q{move.qubit} is given an angle, but stays in its column.")
            if not abs(angles.setdefault(use.opening, move.phase) - move.phase) <= _SAME_ANGLE:
                raise _Broken("R6", f"q{move.qubit} cannot have an angle of its own at a shared barrier.")
