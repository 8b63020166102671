"""Moving qubits between lines, guided by a cost for each two qubits that share one."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.design.conflicts import PairCost
from mxcore.scheduling.kernel import Indices, inlined, kernel

FORBIDDEN = 1e6
"""The cost of a pair that may not share a line. All other costs are at most 1."""
_NOBODY = -1
_DRAWS_PER_TRY = 20


class AllowedMoves(NamedTuple):
    """What a move may do."""

    capacity: Indices
    """The most qubits on each line."""
    movers: Indices
    """A move takes one of these to another line."""
    partners: Indices
    """A swap sends one of these back."""


class PricedAssignment(NamedTuple):
    """An assignment, with the sums that price a move in constant time. Moves change it in place."""

    cost: PairCost
    line_of: Indices
    size: Indices
    with_line: NDArray[np.float64]
    """[line, qubit]: the qubit's cost with all who are on that line."""


def priced_assignment(cost: PairCost, line_of: Indices, lines: int) -> PricedAssignment:
    size = np.bincount(line_of, minlength=lines).astype(np.int32)
    assignment = PricedAssignment(cost, line_of.copy(), size, np.zeros((lines, len(line_of))))
    _sum_lines(assignment)
    return assignment


def mean_cost(assignment: PricedAssignment) -> float:
    """Of a qubit with the rest of its line."""
    return float(assignment.with_line[assignment.line_of, np.arange(len(assignment.line_of))].mean())


@kernel
def _sum_lines(assignment: PricedAssignment) -> None:
    for qubit, line in enumerate(assignment.line_of):
        for other in range(len(assignment.line_of)):
            assignment.with_line[line, other] += assignment.cost[qubit, other]


@kernel
def move_qubit(assignment: PricedAssignment, qubit: int, line: int) -> None:
    old = assignment.line_of[qubit]
    assignment.line_of[qubit] = line
    assignment.size[old] -= 1
    assignment.size[line] += 1
    cost, leaving, joining = assignment.cost[qubit], assignment.with_line[old], assignment.with_line[line]
    for other in range(len(cost)):
        leaving[other] -= cost[other]
        joining[other] += cost[other]


@inlined
def _pick(count: int) -> int:
    return int(np.random.random() * count)


# Swapping a and c between the lines {a, b} and {c, d}, where ab is the cost of that pair:
#
#   a joins   with_line[1, a] - with_line[0, a] = ac + ad - ab
#   c joins   with_line[0, c] - with_line[1, c] = ac + bc - cd
#   but a and c never meet, so 2 ac comes off:    ad + bc - ab - cd
@inlined
def _draw(assignment: PricedAssignment, allowed: AllowedMoves) -> tuple[int, int, int, float]:
    """A random move: the qubit, its new line, who takes its place, and the change in cost."""
    qubit = int(allowed.movers[_pick(len(allowed.movers))])
    old, line, partner = assignment.line_of[qubit], _pick(len(assignment.size)), _NOBODY
    change = 0.0
    if assignment.size[line] >= allowed.capacity[line] or _pick(2):
        partner = int(allowed.partners[_pick(len(allowed.partners))])
        line = int(assignment.line_of[partner])
        change = assignment.with_line[old, partner] - assignment.with_line[line, partner]
        change -= 2.0 * assignment.cost[qubit, partner]
    change += assignment.with_line[line, qubit] - assignment.with_line[old, qubit]
    return qubit, line, partner, np.inf if line == old else change


@kernel
def anneal(
    assignment: PricedAssignment, allowed: AllowedMoves, steps: int, hot: float, cold: float, seed: int
) -> None:
    """Lower the summed cost."""
    np.random.seed(seed)
    temperature, cooling = hot, (cold / hot) ** (1 / steps)
    for _ in range(steps):
        temperature *= cooling
        qubit, line, partner, change = _draw(assignment, allowed)
        if change <= 0 or (change < 12 * temperature and np.random.random() < np.exp(-change / temperature)):
            if partner != _NOBODY:
                move_qubit(assignment, partner, int(assignment.line_of[qubit]))
            move_qubit(assignment, qubit, line)


@kernel
def propose(assignment: PricedAssignment, allowed: AllowedMoves, tries: int, seed: int) -> Indices:
    """The assignment after the cheapest of `tries` random moves; unchanged if none is found."""
    np.random.seed(seed)
    cheapest, chosen, found = np.inf, (0, int(assignment.line_of[0]), _NOBODY), 0
    for _ in range(_DRAWS_PER_TRY * tries):
        qubit, line, partner, change = _draw(assignment, allowed)
        if change < FORBIDDEN / 2:
            if change < cheapest:
                cheapest, chosen = change, (qubit, line, partner)
            found += 1
            if found == tries:
                break
    line_of = assignment.line_of.copy()
    qubit, line, partner = chosen
    if partner != _NOBODY:
        line_of[partner] = line_of[qubit]
    line_of[qubit] = line
    return line_of
