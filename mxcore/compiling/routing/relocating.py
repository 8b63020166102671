"""Move a finished routing to where on the chip its error is least, as VF2PostLayout and mapomatic do.

That is the cheapest embedding of the couplers that it uses. A beam search places its qubits one by one, each
next to one that is placed, and keeps the cheapest partial embeddings.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.coupling import CouplingGraph
from mxcore.compiling.routing.error_model import PULSES, ErrorModel, Usage
from mxcore.scheduling.kernel import Indices

_BEAM_ENTRIES = 15_000
"""The beam's width times the number of places in use."""
_NARROWEST_BEAM, _WIDEST_BEAM = 100, 800
_WORK_PER_LEVEL, _WORK_PER_CANDIDATE = 100_000, 150


def relocation(
    model: ErrorModel, graph: CouplingGraph, usage: Usage, layout: Indices, pairs: Indices
) -> tuple[Indices | None, int]:
    """The new place of each place, or None if the search found no embedding; and its work.

    `pairs` are those of the routing's moves.
    """
    gates: dict[int, dict[int, int]] = {place: {} for place in (*layout.tolist(), *pairs.ravel().tolist())}
    counts = [0] * len(pairs) + usage.gates.tolist()
    for (a, b), count in zip((*pairs.tolist(), *usage.pairs.tolist()), counts, strict=True):
        gates[a][b] = gates[b][a] = gates[a].get(b, 0) + count
    order, places = _heaviest_first(gates), len(graph.line)
    width = min(max(_BEAM_ENTRIES // len(order), _NARROWEST_BEAM), _WIDEST_BEAM)
    alone, pulses = usage.of_place[order] @ model.of_place.T, usage.of_place[order, PULSES]
    degree, around = np.diff(graph.first_link), _neighbours(graph)
    # The extra column is taken from the start, and pads the rows of `around`.
    chosen, cost, taken = (
        np.zeros((1, len(order)), np.intp),
        np.zeros(1),
        np.arange(places + 1)[None] == places,
    )
    level_of, work = {place: level for level, place in enumerate(order)}, 0
    for level, place in enumerate(order):
        before = {level_of[other]: count for other, count in gates[place].items() if level_of[other] < level}
        if before:
            near = around[chosen[:, min(before)]]
            state, column = np.nonzero(~np.take_along_axis(taken, near, axis=1))
            onto = near[state, column]
        else:
            state, onto = np.nonzero(~taken[: max(width // 8, 1)])
        total = np.where(degree[onto] >= len(gates[place]), cost[state] + alone[level, onto], np.inf)
        for earlier, count in before.items():
            total += max(count, 1e-9) * model.of_pair[chosen[state, earlier], onto]
        if model.leaks is not None:
            others, here = chosen[state, :level], onto[:, None]
            total += pulses[level] * model.leaks[here, others].sum(axis=1)
            total += model.leaks[others, here] @ pulses[:level]
        kept = np.argsort(total, kind="stable")[: min(width, np.isfinite(total).sum())]
        work += _WORK_PER_LEVEL + (_WORK_PER_CANDIDATE + 10 * level * (model.leaks is not None)) * len(total)
        if not len(kept):
            return None, work
        chosen, cost, taken = chosen[state[kept]], total[kept], taken[state[kept]]
        chosen[:, level], taken[np.arange(len(kept)), onto[kept]] = onto[kept], True
    new = np.full(places, -1, np.int32)
    new[order] = chosen[0]
    new[new < 0] = np.flatnonzero(~taken[0])
    return new, work


def _heaviest_first(gates: dict[int, dict[int, int]]) -> list[int]:
    """Next comes the place with the most neighbours placed, and of those the one with the most gates."""
    rank = {place: (0, sum(gates[place].values())) for place in sorted(gates)}
    order = []
    while rank:
        order.append(place := max(rank, key=rank.__getitem__))
        del rank[place]
        for other in rank.keys() & gates[place]:
            rank[other] = rank[other][0] + 1, rank[other][1]
    return order


def _neighbours(graph: CouplingGraph) -> NDArray[np.intp]:
    degree = np.diff(graph.first_link)
    around = np.full((len(degree), degree.max()), len(degree))
    around[np.arange(degree.max()) < degree[:, None]] = graph.neighbour
    return around
