"""The pool under Shan's rules: a gate of size s (0, 1 or 2) holds s channels for s slots."""

from heapq import heappop, heappush

import numpy as np

from mxcore.scheduling.kernel import Nodes, Times, kernel

# Which of the waiting gates goes first, and when a gate begins to wait.
BY_LAYER, BY_ARRIVAL, BY_RANK = range(3)


# Three channels. Waiting in order of rank are the two-qubit gates A and B, then the one-qubit gate c.
#
#   slot        0 1 2 3
#   channel 0   A A B B
#   channel 1   A A B B
#   channel 2   c . . .    B does not fit beside A, so c passes it
@kernel
def fill_slots(before: Nodes, after: Nodes, size: Times, rank: Times, channels: int, rule: int) -> Times:
    """The slot in which each node starts. Lower ranks go first; a gate that does not fit is passed over."""
    count = len(size)
    sink = count - 1
    start = np.zeros(count, np.int64)
    missing = np.empty(count, np.int32)
    # Three queues that a node passes through once each: as it comes free, starts and finishes.
    freed, started, finished = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count, np.int64)
    freed_end = admitted = started_end = last_slot_begin = finished_end = released = 0
    for node in range(1, sink):
        missing[node] = (before[node, 0] != 0) + (before[node, 1] != 0)
        if missing[node] == 0 and size[node]:
            freed[freed_end] = node
            freed_end += 1
        elif missing[node] == 0:
            finished[finished_end] = node
            finished_end += 1
    missing[sink] = -1
    singles, pairs = [0][:0], [0][:0]  # heaps of rank × count + node
    slot = held = 0
    while True:
        while released < finished_end:
            for side in range(2):
                node = int(after[finished[released], side])
                missing[node] -= 1
                if missing[node] == 0 and size[node]:
                    freed[freed_end] = node
                    freed_end += 1
                elif missing[node] == 0:
                    start[node] = slot
                    finished[finished_end] = node
                    finished_end += 1
            released += 1
        if finished_end == count - 2:
            start[sink] = slot
            return start

        if rule != BY_LAYER or held + len(singles) + len(pairs) == 0:
            for arrival in range(admitted, freed_end):
                node = freed[arrival]
                key = (arrival if rule == BY_ARRIVAL else rank[node]) * count + node
                heappush(singles if size[node] == 1 else pairs, key)
            admitted = freed_end

        free, held, slot_begin = channels - held, 0, started_end
        while free:
            if free > 1 and len(pairs) and (len(singles) == 0 or pairs[0] < singles[0]):
                node = heappop(pairs) % count
                held += 2
            elif len(singles):
                node = heappop(singles) % count
            else:
                break
            start[node] = slot
            started[started_end] = node
            started_end += 1
            free -= size[node]

        slot += 1
        for position in range(last_slot_begin, started_end):
            node = started[position]
            if start[node] + size[node] == slot:
                finished[finished_end] = node
                finished_end += 1
        last_slot_begin = slot_begin
