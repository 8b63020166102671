"""Schedules held as orders: list the nodes so that every wire and line agrees, and start each at once."""

import numpy as np

from mxcore.scheduling.kernel import NO_LINE, Nodes, Times, inlined, kernel
from mxcore.scheduling.problem import Problem

_SETTLED, _SELECTED = range(2)


def order_of(problem: Problem, start: Times) -> Nodes:
    """The order of a legal schedule in which every node, empty ones too, has its start."""
    return np.lexsort((problem.duration, start)).astype(np.uint32)


def mirror_order(order: Nodes) -> Nodes:
    """The same order for the mirrored problem."""
    return np.uint32(len(order) - 1) - order[::-1]


def compact(problem: Problem, start: Times) -> Times:
    """The schedule with every wait removed that the order on the lines does not force."""
    order = order_of(problem, start)
    return splice(problem, order, order, len(order), 0)[0]


# One line serves four gates of 2 ns, with no switch time. The | is a barrier and the end of a stretch, and
# = is work that follows a gate and needs no line.
#
#   order      aabb====|ccdd         12 ns; 4 ns follow b, and 2 ns follow c
#   donor      bbaa==|ddcc==         12 ns: it gains 2 ns in the first stretch and loses them in the second
#   spliced    bbaa==|ccdd           10 ns
@kernel
def splice(problem: Problem, order: Nodes, donor: Nodes, width: int, shift: int) -> tuple[Times, Nodes]:
    """Cut `order` into stretches, and arrange each as in `donor` unless that makes a path through it longer.

    A pass over a long circuit gains in some places and loses in others; this keeps just the gains. The result
    is never longer than `order`. Returns its starts and its order.
    """
    _, after, duration, line, port, switch, _ = problem
    sink = len(order) - 1
    remaining, next_on_line = np.zeros(sink + 1, np.int64), np.empty(sink + 1, np.uint32)
    upcoming, stretch_of = np.full(len(switch), sink, np.uint32), np.empty(sink + 1, np.uint32)
    for position in range(sink - 1, 0, -1):
        node = order[position]
        stretch_of[node] = (position + shift) // width
        tail = max(remaining[after[node, 0]], remaining[after[node, 1]])
        own = line[node]
        if own != NO_LINE:
            follower = next_on_line[node] = upcoming[own]
            upcoming[own] = node
            if follower != sink:
                tail = max(tail, remaining[follower] + (switch[own] if port[follower] != port[node] else 0))
        remaining[node] = duration[node] + tail

    spliced, filled = order.copy(), np.empty((sink + shift) // width + 1, np.int64)
    for stretch in range(len(filled)):
        filled[stretch] = max(1, stretch * width - shift)
    for position in range(1, sink):
        node = donor[position]
        spliced[filled[stretch_of[node]]] = node
        filled[stretch_of[node]] += 1

    end = np.zeros(sink + 1, np.int64)
    switches, saved = np.full((len(switch), 2), -1, np.int64), np.empty((len(switch), 2), np.int64)
    low = 1
    for stretch in range(len(filled)):
        high = int(filled[stretch])
        for position in range(low, high):
            node = order[position]
            remaining[node] = 0
            if line[node] != NO_LINE:
                upcoming[line[node]] = next_on_line[node]
                saved[line[node], _SETTLED] = switches[line[node], _SETTLED]
                saved[line[node], _SELECTED] = switches[line[node], _SELECTED]
        # The donor's arrangement is usually kept, so it is placed last and seldom has to be undone.
        own_length = _place(problem, order[low:high], end, switches, saved, remaining, upcoming)
        if _place(problem, spliced[low:high], end, switches, saved, remaining, upcoming) > own_length:
            for position in range(low, high):
                spliced[position] = order[position]
            _place(problem, spliced[low:high], end, switches, saved, remaining, upcoming)
        low = high
    for node in range(1, sink):
        end[sink] = max(end[sink], end[node])
        end[node] -= duration[node]
    return end, spliced


@inlined
def _place(
    problem: Problem,
    nodes: Nodes,
    end: Times,
    switches: Times,
    saved: Times,
    remaining: Times,
    upcoming: Nodes,
) -> int:
    """Start a stretch's nodes in turn, from the `saved` switches. Returns the longest path through them."""
    before, after, duration, line, port, switch, _ = problem
    for node in nodes:
        if line[node] != NO_LINE:
            switches[line[node], _SETTLED] = saved[line[node], _SETTLED]
            switches[line[node], _SELECTED] = saved[line[node], _SELECTED]
    longest, sink = 0, len(end) - 1
    for node in nodes:
        begin = max(end[before[node, 0]], end[before[node, 1]])
        own = line[node]
        if own != NO_LINE:
            begin = max(begin, _available(switches, own, port[node], switch[own]))
            switches[own, _SETTLED], switches[own, _SELECTED] = (
                begin + duration[node] + switch[own],
                port[node],
            )
            follower = upcoming[own]
            if follower != sink:
                longest = max(
                    longest, _available(switches, own, port[follower], switch[own]) + remaining[follower]
                )
        end[node] = begin + duration[node]
        longest = max(longest, end[node] + max(remaining[after[node, 0]], remaining[after[node, 1]]))
    return longest


@inlined
def _available(switches: Times, line: int, port: int, switch: int) -> int:
    return switches[line, _SETTLED] - (switch if switches[line, _SELECTED] == port else 0)
