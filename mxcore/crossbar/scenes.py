"""What to draw of one cycle. The player and the exported figure both draw this, and decide nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from mxcore.crossbar.lattice import Barrier, Occupancy, Site
from mxcore.crossbar.operations import Cycle, Pulse, Shuttle, describe
from mxcore.crossbar.rules import Violation, active_pairs, demands, first_violation, open_barriers
from mxcore.crossbar.schedule import Schedule

CLASH = "≶"


@dataclass(frozen=True)
class Scene:
    operations: list[str]
    """In words."""
    shuttles: list[tuple[int, Site]]
    """Each moving qubit, and where it goes."""
    sqswaps: list[tuple[int, int]]
    pulsed: list[int]
    """The column parities that a pulse turns."""
    barriers: list[Barrier]
    relations: list[str]
    """From the top-left diagonal line on: how its voltage compares with the next. Empty where it is free."""
    levels: list[int | None]
    """The lowest ranks of voltage that fit the relations, one for each line. None where any will do."""
    violation: Violation | None


def scene(layout: Occupancy, cycle: Cycle) -> Scene:
    pairs, violation = active_pairs(layout, cycle), first_violation(layout, cycle)
    # Until the first four rules hold, it is not defined what the qubits ask of the lines.
    settled = violation is None or violation.rule > "R4"
    last_line = layout.lattice.side - 1
    relations = [""] * 2 * last_line
    for k, relation, _ in demands(layout, pairs) if settled else ():
        relations[k + last_line] = relation if relations[k + last_line] in ("", relation) else CLASH
    return Scene(
        operations=[describe(operation) for operation in cycle],
        shuttles=[(op.qubit, goal) for op, _, goal, _ in pairs if isinstance(op, Shuttle)],
        sqswaps=[(op.first, op.second) for op, *_ in pairs if not isinstance(op, Shuttle)],
        pulsed=[operation.parity for operation in cycle if isinstance(operation, Pulse)],
        barriers=open_barriers(layout, pairs),
        relations=relations,
        levels=_levels(relations),
        violation=violation,
    )


def scenes(schedule: Schedule, first: int, count: int) -> Iterator[tuple[list[Site], Scene]]:
    """From cycle `first` on, counted from 0: where the qubits are at its start, and what happens."""
    for layout, cycle in islice(schedule.replay(), first, first + count):
        yield list(layout.sites), scene(layout, cycle)


def _levels(relations: list[str]) -> list[int | None]:
    levels = [0] * (len(relations) + 1)
    for k, relation in enumerate(relations):
        if relation in ("<", "="):
            levels[k + 1] = levels[k] + (relation == "<")
    for k, relation in reversed(list(enumerate(relations))):
        if relation in (">", "="):
            levels[k] = max(levels[k], levels[k + 1] + (relation == ">"))
    return [level if any(relations[max(k - 1, 0) : k + 1]) else None for k, level in enumerate(levels)]
