"""The `clustered` strategy: grow compact groups, then swap qubits to connect them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mxcore.hardware.device import Device
from mxcore.hardware.grouping import UNPAINTED
from mxcore.hardware.pair_costs import PairCosts

_PASSES = 12
_SWAPS_TRIED = 8


def clustered_lines(device: Device, sizes: Sequence[int]) -> NDArray[np.int32]:
    neighbours = [list(device.graph[qubit]) for qubit in range(device.num_qubits)]
    costs = PairCosts(device.distances, _grow(device.distances, neighbours, sizes))
    groups = [set(np.flatnonzero(costs.line_of == line).tolist()) for line in range(len(sizes))]
    pieces = [_count_pieces(group, neighbours) for group in groups]

    def improve(qubit: int) -> bool:
        """Make a swap that leaves fewer pieces, or as many and more compact."""
        line, changes = costs.line_of[qubit], costs.changes(qubit)
        for other in np.argsort(changes, kind="stable")[:_SWAPS_TRIED].tolist():
            other_line = costs.line_of[other]
            if other_line == line or (changes[other] >= 0 and pieces[line] == 1):
                break
            swapped = groups[line] ^ {qubit, other}, groups[other_line] ^ {qubit, other}
            counts = [_count_pieces(group, neighbours) for group in swapped]
            if (sum(counts) - pieces[line] - pieces[other_line], changes[other]) < (0, 0):
                groups[line], groups[other_line] = swapped
                pieces[line], pieces[other_line] = counts
                costs.swap(qubit, other)
                return True
        return False

    for _ in range(_PASSES):
        if not sum(improve(qubit) for qubit in range(device.num_qubits)):
            break
    return costs.line_of


def _grow(
    distances: NDArray[np.int32], neighbours: list[list[int]], sizes: Sequence[int]
) -> NDArray[np.int32]:
    """Fill one line after another from the chip's edge, so that few qubits are left stranded."""
    line_of = np.full(len(neighbours), UNPAINTED, dtype=np.int32)
    free_neighbours = np.array([len(around) for around in neighbours])
    from_edge = distances[int(distances.sum(1).argmax())]
    for line, size in enumerate(sizes):
        total = np.zeros(len(neighbours), dtype=np.int64)
        touches = np.zeros(len(neighbours), dtype=bool)
        for _ in range(size):
            stranded = touches & (free_neighbours == 0)
            order = (free_neighbours, from_edge, total, ~stranded, ~touches, line_of != UNPAINTED)
            qubit = int(np.lexsort(order)[0])
            line_of[qubit] = line
            total += distances[qubit]
            touches[neighbours[qubit]] = True
            free_neighbours[neighbours[qubit]] -= 1
    return line_of


def _count_pieces(group: set[int], neighbours: list[list[int]]) -> int:
    unseen, pieces = set(group), 0
    while unseen:
        pieces += 1
        frontier = [unseen.pop()]
        while frontier:
            reached = unseen.intersection(neighbours[frontier.pop()])
            unseen -= reached
            frontier.extend(reached)
    return pieces
