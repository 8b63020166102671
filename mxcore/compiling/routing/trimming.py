"""Drop the swaps that a routing does not need, and put what follows all blocks last."""

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.coupling import GATES, CouplingGraph
from mxcore.compiling.routing.program import FENCE, SWAP, Dependencies
from mxcore.compiling.routing.state import NONE, SWAPPED, read_move
from mxcore.scheduling.kernel import Indices, kernel

_Flags = NDArray[np.bool_]


def trimmed(
    dag: Dependencies, graph: CouplingGraph, layout: Indices, moves: Indices, pinned: bool
) -> tuple[Indices, Indices, Indices]:
    """The layout and the moves, without swaps before a place's first block or after its last.

    Also where the state that ends on each place began.
    """
    places = len(graph.line)
    moves, layout, origin = moves.copy(), layout.copy(), np.arange(places, dtype=np.int32)
    order, kept = np.empty(len(moves), np.int32), np.ones(len(moves), np.bool_)
    _drop_early_swaps(moves, layout, np.full(places, pinned), kept)
    _drop_late_swaps(moves, dag.kind, graph.prices, np.zeros(places, np.bool_), kept)
    count = _reorder(moves, dag.kind, dag.tail, kept, order, origin)
    return layout, moves.take(order[:count], axis=0), origin


@kernel
def _drop_early_swaps(moves: Indices, layout: Indices, used: _Flags, kept: _Flags) -> None:
    """They are made in the layout instead."""
    for move in range(len(moves)):
        node, p, q, _ = read_move(moves, move)
        if node == NONE and not (used[p] or used[q]):
            kept[move] = False
            for wire in range(len(layout)):
                if layout[wire] == p or layout[wire] == q:
                    layout[wire] = p + q - layout[wire]
        elif p != NONE:
            used[p] = used[q] = True


@kernel
def _drop_late_swaps(
    moves: Indices, kinds: Indices, prices: NDArray[np.float64], used: _Flags, kept: _Flags
) -> None:
    """A last block keeps its swap only where it takes fewer gates with one."""
    for move in range(len(moves) - 1, -1, -1):
        node, p, q, _ = read_move(moves, move)
        kind = SWAP if node == NONE else kinds[node]
        if kept[move] and kind != FENCE:
            if not (used[p] or used[q]):
                kept[move] = kind != SWAP
                if prices[kind, 0, GATES] <= prices[kind, 1, GATES]:
                    moves[move, SWAPPED] = False
            if kept[move]:
                used[p] = used[q] = True


@kernel
def _reorder(
    moves: Indices, kinds: Indices, tail: Indices, kept: _Flags, order: Indices, origin: Indices
) -> int:
    """Lists the kept moves in `order`, final fences last, and makes their swaps in `origin`. Counts them."""
    count = 0
    for finals in (False, True):
        for move in range(len(moves)):
            node, p, q, swapped = read_move(moves, move)
            if kept[move] and finals == (node != NONE and kinds[node] == FENCE and tail[node] == 0):
                order[count] = move
                count += 1
                if swapped:
                    origin[p], origin[q] = origin[q], origin[p]
    return count
