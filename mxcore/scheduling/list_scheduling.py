"""Event-driven list scheduling: the pass that `fast` makes once, and `best` many times."""

import numpy as np

from mxcore.scheduling.heap import pop, push
from mxcore.scheduling.kernel import NEVER, NO_LINE, Nodes, Times, inlined, kernel, unsigned
from mxcore.scheduling.problem import Problem

NEVER_IDLE = 0
# Columns of the table of lines: the first slot, the gates in each store, and the state of the switch.
_BASE, _COMING, _QUEUED, _SETTLED, _SELECTED = range(5)


# Qubits a, b and c share a line. A mark is 1 ns; a gate takes 4, the switch (~) 2, and = needs no line.
#
#   time   0   4 6   10    16
#   a      aaaa============          remaining path 16
#   b      =====.bbbb======          ready at 5, remaining path 10
#   c      ............cccc          ready at 0, remaining path 4
#   line   aaaa~~bbbb~~cccc
#
# The line chooses at 6, when a switch would have settled, and so sees b. Choosing at 4 would serve c first,
# and end at 22 rather than 16.
@kernel
def list_schedule(problem: Problem, priority: Times, port_bonus: int, idle_cost: int) -> tuple[Times, Nodes]:
    """Whenever a line comes free, serve the gate of highest priority that is ready once it could switch.

    A gate on the selected port gains `port_bonus` times the switching that it saves. Unless `idle_cost` is
    NEVER_IDLE, the line may wait for a gate that is not yet ready, which loses that many times the wait.
    Returns the starts, and the nodes in an order that agrees with every wire and line.
    """
    before, after, duration, line, port, switch, first_slot = problem
    sink = len(duration) - 1
    start, missing = np.zeros(sink + 1, np.int64), np.empty(sink + 1, np.uint8)
    order, unblocked = np.empty(sink + 1, np.uint32), np.empty(sink + 1, np.uint32)
    order[0], order[sink] = 0, sink
    placed, depth = 1, 0
    for index in range(1, sink):
        missing[index] = (before[index, 0] != 0) + (before[index, 1] != 0)
        unblocked[unsigned(depth)] = index
        depth += missing[index] == 0

    # A gate waits in `coming` until its line has passed it over once, and then in the heap `queued`.
    coming, queued = np.empty(first_slot[-1], np.uint32), np.empty((first_slot[-1], 2), np.int64)
    lines = np.zeros((len(switch), 5), np.int64)
    for index in range(len(switch)):
        lines[index, _BASE], lines[index, _SELECTED] = first_slot[index], -1
    # A tournament tree of (time, line): when each line next chooses a gate. Row 1 holds the soonest.
    agenda = np.full((2 * _power_of_two_from(len(switch)), 2), NEVER, np.int64)

    # Each turn places one node, or hands a gate to its line. Split into functions, it takes a quarter longer.
    while True:
        if depth:
            depth -= 1
            node = unblocked[unsigned(depth)]
            if line[node] != NO_LINE:
                own = unsigned(line[node])
                coming[unsigned(lines[own, _BASE] + lines[own, _COMING])] = node
                lines[own, _COMING] += 1
                _bring_forward(agenda, line[node], max(start[node], lines[own, _SETTLED]))
                continue
        else:
            now, own = agenda[1, 0], unsigned(agenda[1, 1])
            if now == NEVER:
                return start, order
            base, size, selected = lines[own, _BASE], lines[own, _QUEUED], lines[own, _SELECTED]
            stop, free = base + lines[own, _COMING], lines[own, _SETTLED] - switch[own]

            # Choose. A gate on the selected port is new since the last choice, so it is not in the heap.
            node, highest = np.uint32(0), -NEVER
            if size:
                node, highest = np.uint32(queued[unsigned(base), 1]), -queued[unsigned(base), 0]
            from_queue = node
            for slot in range(base, stop):
                gate = coming[unsigned(slot)]
                saved = now - max(start[gate], free) if port[gate] == selected else 0
                score = priority[gate] + port_bonus * saved if start[gate] <= now else -NEVER
                if score > highest:
                    node, highest = gate, score
            if idle_cost != NEVER_IDLE:
                in_the_way = duration[node] + switch[own]
                for slot in range(base, stop):
                    gate = coming[unsigned(slot)]
                    idle = start[gate] - now
                    if 0 < idle < in_the_way and priority[gate] - idle_cost * idle > highest:
                        node, highest = gate, priority[gate] - idle_cost * idle
            if node == from_queue:
                pop(queued, base, size)
                size -= 1

            # Queue the ready gates that lost, and book the line.
            kept, soonest = base, NEVER
            for slot in range(base, stop):
                gate = coming[unsigned(slot)]
                if start[gate] <= now and gate != node:
                    push(queued, base, size, -priority[gate], gate)
                    size += 1
                elif gate != node:
                    coming[unsigned(kept)] = gate
                    kept, soonest = kept + 1, min(soonest, start[gate])
            start[node] = max(start[node], free if port[node] == selected else free + switch[own])
            settled = start[node] + duration[node] + switch[own]
            lines[own, _COMING], lines[own, _QUEUED] = kept - base, size
            lines[own, _SETTLED], lines[own, _SELECTED] = settled, port[node]
            _postpone(agenda, line[node], settled if size else max(settled, soonest))

        order[unsigned(placed)] = node
        placed += 1
        end = start[node] + duration[node]
        missing[sink] = 3  # never unblocked, and no branch needed to say so
        for side in range(2):
            follower = after[node, side]
            start[follower] = max(start[follower], end)
            missing[follower] -= 1
            unblocked[unsigned(depth)] = follower
            depth += missing[follower] == 0


@inlined
def _power_of_two_from(least: int) -> int:
    power = 1
    while power < least:
        power *= 2
    return power


@inlined
def _bring_forward(agenda: Times, line: int, time: int) -> None:
    row = len(agenda) // 2 + line
    while row and time < agenda[unsigned(row), 0]:
        agenda[unsigned(row), 0], agenda[unsigned(row), 1] = time, line
        row >>= 1


@inlined
def _postpone(agenda: Times, line: int, time: int) -> None:
    row, winner = len(agenda) // 2 + line, np.int64(line)
    while row > 1:
        agenda[unsigned(row), 0], agenda[unsigned(row), 1] = time, winner
        sibling_time, sibling = agenda[unsigned(row ^ 1), 0], agenda[unsigned(row ^ 1), 1]
        winner = sibling if sibling_time < time else winner
        time, row = min(time, sibling_time), row >> 1
    agenda[1, 0], agenda[1, 1] = time, winner
