"""Move gates into the earliest gaps of their lines, so that a wait always means a busy line."""

import numpy as np

from mxcore.scheduling.kernel import NO_LINE, Nodes, Times, kernel
from mxcore.scheduling.orders import order_of
from mxcore.scheduling.problem import Problem

_NONE = -1


def shifted_left(problem: Problem, start: Times, not_before: Times | None = None) -> Times:
    """No gate starts later than in `start`, and none could start earlier without moving another.

    A search that works backwards leaves gates with time to spare at the end of their line's queue.
    `not_before` holds nodes back, at most to their old starts.
    """
    earliest = np.zeros_like(start) if not_before is None else not_before.copy()
    return _fill_gaps(problem, order_of(problem, start), int(problem.port.max(initial=0)) + 1, earliest)


# A gate takes 4 ns and the switch (~) 2. Gate b is not ready until 14, and c is ready from the start.
#
#   time     0     6       14    20
#   before   aaaa~~........bbbb~~cccc
#   after    aaaa~~cccc~~..bbbb
#
# Gates are placed in the order of their old starts, each in the first gap with room for it and its switching.
@kernel
def _fill_gaps(problem: Problem, order: Nodes, ports: int, start: Times) -> Times:
    before, _, duration, line, port, switch, _ = problem
    # Each line's gates so far, as a list linked in time order.
    first, following = np.full(len(switch), _NONE, np.int64), np.full(len(order), _NONE, np.int64)
    last_on_port = np.full(ports, _NONE, np.int64)
    for position in range(1, len(order) - 1):
        node = np.int64(order[position])
        a, b = before[node, 0], before[node, 1]
        time, own = max(start[node], start[a] + duration[a], start[b] + duration[b]), line[node]
        if own != NO_LINE:
            # Whatever lies past the port's last gate is on another port, and so costs a switch either way.
            previous = last_on_port[port[node]]
            other = first[own] if previous == _NONE else following[previous]
            while other != _NONE and time + duration[node] + switch[own] > start[other]:
                time = max(time, start[other] + duration[other] + switch[own])
                previous, other = other, following[other]
            if previous == _NONE:
                first[own] = node
            else:
                following[previous] = node
            following[node], last_on_port[port[node]] = other, node
        start[node] = time
        start[-1] = max(start[-1], time + duration[node])
    return start
