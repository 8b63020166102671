"""Can a small problem meet a deadline? Branch on which of two clashing gates goes first, and propagate.

Time is treated alike in both directions: `least[node, FORWARDS]` is the least time before a node starts, and
`least[node, BACKWARDS]` the least after it ends. With its duration they must fit within the deadline.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.scheduling.kernel import NO_LINE, Indices, Times, inlined, kernel
from mxcore.scheduling.problem import Problem

FORWARDS, BACKWARDS = 0, 1
MET, IMPOSSIBLE, UNDECIDED = range(3)
_OPEN = -1
_FIRST_RESTART = 24


class Rivals(NamedTuple):
    """The pairs of gates that could clash on a line. Node n is in `pairs_of[first[n] : first[n + 1]]`."""

    pairs: Indices
    first: Indices
    pairs_of: Indices


def find_rivals(problem: Problem, least: Times, deadline: int, most: int) -> Rivals | None:
    """None if there are more than `most` pairs."""
    pairs = _clashing_pairs(problem, least, deadline, np.argsort(least[:, FORWARDS], kind="stable"), most + 1)
    if len(pairs) > most:
        return None
    by_node = np.argsort(pairs.ravel(), kind="stable")
    first = np.searchsorted(pairs.ravel()[by_node], np.arange(len(least) + 1))
    return Rivals(pairs, first.astype(np.int32), (by_node // 2).astype(np.int32))


@kernel
def _clashing_pairs(problem: Problem, least: Times, deadline: int, by_head: Times, room: int) -> Indices:
    _, _, _, line, port, switch, _ = problem
    pairs, count = np.empty((room, 2), np.int32), 0
    for position in range(len(by_head)):
        a = by_head[position]
        if line[a] == NO_LINE:
            continue
        surely_clear = deadline - least[a, BACKWARDS] + switch[line[a]]
        for b in by_head[position + 1 :]:
            if least[b, FORWARDS] >= surely_clear:
                break
            if line[a] == line[b] and port[a] != port[b]:
                pairs[count, 0], pairs[count, 1] = a, b
                count += 1
                if count == room:
                    return pairs
    return pairs[:count]


@kernel
def meet_deadline(
    problem: Problem, rivals: Rivals, least: Times, deadline: int, failures: Times, steps: int
) -> tuple[int, int]:
    """Returns MET, IMPOSSIBLE or UNDECIDED, and the steps left. If MET, `least[:, FORWARDS]` is a schedule.

    `failures` counts how often each node did not fit. The search turns to such nodes first, and restarts now
    and then to make use of what it has learnt.
    """
    before, after, duration, line, _, switch, _ = problem
    pairs, first, pairs_of = rivals
    cells = 2 * len(duration)
    # One array holds all that backtracking restores: `least`, then the gate of each pair that goes first.
    state = np.full(cells + len(pairs), _OPEN, np.int64)
    queue, queued = np.empty(cells, np.int64), np.zeros(cells, np.bool_)
    for cell in range(cells):
        state[cell], queue[cell], queued[cell] = least[cell >> 1, cell & 1], cell, True
    trail = np.empty((16 * len(state), 2), np.int64)
    choices = np.empty((len(pairs) + 1, 3), np.int64)
    front, waiting, changes, depth, patience, restart = 0, cells, 0, 0, _FIRST_RESTART, _FIRST_RESTART

    while steps > 0 and changes < len(trail) - 2 * len(state):
        if waiting:
            cell = queue[front]
            front, waiting, queued[cell] = front + 1 if front + 1 < cells else 0, waiting - 1, False
            node, way = cell >> 1, cell & 1
            through = state[cell] + duration[node]
            if through + state[cell ^ 1] <= deadline:
                steps -= 4 + first[node + 1] - first[node]
                for at in range(first[node] - 2, first[node + 1]):
                    if at < first[node]:
                        side = at - first[node] + 2
                        other, reach = np.int64(before[node, side] if way else after[node, side]), through
                    else:
                        pair = pairs_of[at]
                        other, reach = pairs[pair, 0] + pairs[pair, 1] - node, through + switch[line[node]]
                        leader = state[cells + pair]
                        if (
                            leader == _OPEN
                            and reach + duration[other] + state[2 * other + 1 - way] > deadline
                        ):
                            changes = _set(state, trail, changes, cells + pair, node if way else other)
                            waiting = _enqueue(queue, queued, front, waiting, 2 * other + way)
                            waiting = _enqueue(queue, queued, front, waiting, cell ^ 1)
                        if leader != (other if way else node):
                            continue
                    if reach > state[2 * other + way]:
                        changes = _set(state, trail, changes, 2 * other + way, reach)
                        waiting = _enqueue(queue, queued, front, waiting, 2 * other + way)
                if depth == 0:
                    changes = 0
                continue
            if depth == 0:
                return IMPOSSIBLE, steps
            queued[:] = False
            waiting, depth, patience = 0, depth - 1, patience - 1
            mark, pair, leader = choices[depth, 0], choices[depth, 1], choices[depth, 2]
            failures[pairs[pair, 0]] += 1
            failures[pairs[pair, 1]] += 1
            failures[node] += 1
            if patience <= 0 and depth:
                restart += restart // 4
                mark, depth, pair, patience = choices[0, 0], 0, -1, restart
            while changes > mark:
                changes -= 1
                state[trail[changes, 0]] = trail[changes, 1]
            if pair < 0:
                continue
            leader = pairs[pair, 0] + pairs[pair, 1] - leader
        else:
            pair, leader = _tightest_clash(problem, pairs, state, deadline, failures)
            steps -= len(pairs) // 2
            if pair < 0:
                for node in range(len(duration)):
                    least[node, FORWARDS] = state[2 * node]
                return MET, steps
            choices[depth, 0], choices[depth, 1], choices[depth, 2] = changes, pair, leader
            depth += 1
        changes = _set(state, trail, changes, cells + pair, leader)
        waiting = _enqueue(queue, queued, front, waiting, 2 * leader)
        waiting = _enqueue(queue, queued, front, waiting, 2 * (pairs[pair, 0] + pairs[pair, 1] - leader) + 1)
    return UNDECIDED, steps


@inlined
def _tightest_clash(
    problem: Problem, pairs: Indices, state: Times, deadline: int, failures: Times
) -> tuple[int, int]:
    """Of the pairs that clash when gates start at their heads: the one to decide, and its better leader."""
    _, _, duration, line, _, switch, _ = problem
    cells = 2 * len(duration)
    chosen, leader, lowest = -1, -1, np.inf
    for pair in range(len(pairs)):
        if state[cells + pair] != _OPEN:
            continue
        a, b = pairs[pair, 0], pairs[pair, 1]
        a_clear = state[2 * a] + duration[a] + switch[line[a]]
        b_clear = state[2 * b] + duration[b] + switch[line[a]]
        if a_clear <= state[2 * b] or b_clear <= state[2 * a]:
            continue
        a_first = deadline - a_clear - duration[b] - state[2 * b + 1]
        b_first = deadline - b_clear - duration[a] - state[2 * a + 1]
        room = (max(a_first, b_first) + a_clear - state[2 * a]) / (2 + failures[a] + failures[b])
        if room < lowest:
            chosen, leader, lowest = pair, a if a_first >= b_first else b, room
    return chosen, leader


@inlined
def _set(state: Times, trail: Times, changes: int, cell: int, value: int) -> int:
    trail[changes, 0], trail[changes, 1] = cell, state[cell]
    state[cell] = value
    return changes + 1


@inlined
def _enqueue(queue: Times, queued: NDArray[np.bool_], front: int, waiting: int, cell: int) -> int:
    if queued[cell]:
        return waiting
    back = front + waiting
    queue[back if back < len(queue) else back - len(queue)], queued[cell] = cell, True
    return waiting + 1
