"""Drop the swaps that a routing does not need, and put what follows all blocks last."""

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.program import FENCE, SWAP, Dependencies
from mxcore.compiling.routing.router import FIRST, NODE, SECOND, SWAPPED
from mxcore.scheduling.kernel import Indices, kernel


@kernel
def trimmed(
    order: Dependencies,
    prices: NDArray[np.float64],
    layout: Indices,
    moves: Indices,
    places: int,
    pinned: bool,
) -> tuple[Indices, Indices, Indices]:
    """The layout and the moves, without swaps before a place's first block or after its last.

    Also where the state that ends on each place began.
    """
    kinds, tail = order.kind, order.tail
    moves, kept = moves.copy(), np.ones(len(moves), np.bool_)
    wire_at, used = np.full(places, -1, np.int32), np.full(places, pinned)
    wire_at[layout] = np.arange(len(layout))
    for move in range(len(moves)):
        p, q = moves[move, FIRST], moves[move, SECOND]
        if moves[move, NODE] < 0 and not (used[p] or used[q]):
            wire_at[p], wire_at[q], kept[move] = wire_at[q], wire_at[p], False
        elif p >= 0:
            used[p] = used[q] = True
    start = layout.copy()
    for place in range(places):
        if wire_at[place] >= 0:
            start[wire_at[place]] = place

    used[:] = False
    last = np.zeros(len(moves), np.bool_)
    for move in range(len(moves) - 1, -1, -1):
        node, p, q = moves[move, NODE], moves[move, FIRST], moves[move, SECOND]
        kind = SWAP if node < 0 else kinds[node]
        if kind == FENCE:
            last[move] = tail[node] == 0
        elif kept[move]:
            if not (used[p] or used[q]):
                kept[move] = kind != SWAP
                if prices[kind, 0, 0] <= prices[kind, 1, 0]:
                    moves[move, SWAPPED] = False
            if kept[move]:
                used[p] = used[q] = True
    origin = np.arange(places).astype(np.int32)
    for swap in moves[kept & (moves[:, SWAPPED] != 0)]:
        p, q = swap[FIRST], swap[SECOND]
        origin[p], origin[q] = origin[q], origin[p]
    return start, np.concatenate((moves[kept & ~last], moves[last])), origin
