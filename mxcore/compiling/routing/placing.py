"""Where the qubits start: near those that they meet first, or in a row along a path."""

import numpy as np
from numpy.typing import NDArray

from mxcore.compiling.routing.coupling import HOP, CouplingGraph
from mxcore.compiling.routing.program import Program
from mxcore.scheduling.kernel import Indices, kernel

_TURNS_PER_PLACE = 12
_MOST_PARTNERS_PER_QUBIT = 24


def annealed_layout(
    program: Program,
    graph: CouplingGraph,
    random: np.random.Generator,
    steps: int,
    start: Indices | None = None,
) -> tuple[Indices, int]:
    """From a patch around some place, or by slight changes to `start`. Returns the work too."""
    qubits = program.table.num_qubits
    nodes, pairs = program.pairs
    if not len(nodes):
        return np.arange(qubits, dtype=np.int32), 0
    head = program.backwards.tail[nodes]
    first = np.argsort(head, kind="stable")[: _MOST_PARTNERS_PER_QUBIT * qubits // 2]
    horizon = np.exp(random.uniform(np.log(3), np.log(3 * head.max() + 3)))
    ends = np.concatenate((pairs[first], pairs[first, ::-1]))
    by_wire = np.argsort(ends[:, 0], kind="stable")
    weight = np.tile(np.exp(-(head[first] - head.min()) / horizon), 2)[by_wire]
    partners = np.searchsorted(ends[by_wire, 0], np.arange(qubits + 1)), ends[by_wire, 1].copy(), weight
    temperature = float(weight.mean()) * (random.uniform(1, 6) if start is None else random.uniform(0.1, 0.7))
    if start is None:
        sample = random.integers(len(graph.line), size=3)
        centre = sample[graph.distance[sample].sum(axis=1).argmin()]
        start = random.permutation(np.argsort(graph.distance[centre], kind="stable")[:qubits]).astype(
            np.int32
        )
    apart = (np.arange(int(graph.distance.max()) + 1) / HOP) ** random.uniform(0.8, 2)
    wire_at = np.full(len(graph.line), -1, np.int32)
    wire_at[start] = np.arange(qubits)
    seed = int(random.integers(2**31))
    layout = _anneal(*partners, graph, apart, start.copy(), wire_at, temperature, steps, seed)
    return layout, steps * (40 + 4 * len(weight) // qubits)


@kernel
def _anneal(
    first_partner: np.ndarray,
    partner: Indices,
    weight: NDArray[np.float64],
    graph: CouplingGraph,
    apart: NDArray[np.float64],
    place_of: Indices,
    wire_at: Indices,
    temperature: float,
    steps: int,
    seed: int,
) -> Indices:
    first_link, neighbour, distance = graph.first_link, graph.neighbour, graph.distance
    np.random.seed(seed)
    cooling = 0.03 ** (1 / steps)
    for _ in range(steps):
        temperature *= cooling
        a = int(np.random.random() * len(place_of))
        choice = first_partner[a] + int(np.random.random() * (first_partner[a + 1] - first_partner[a] + 1))
        beside = place_of[partner[choice] if choice < first_partner[a + 1] else a]
        p = place_of[a]
        q = neighbour[
            first_link[beside] + int(np.random.random() * (first_link[beside + 1] - first_link[beside]))
        ]
        b, rise = wire_at[q], 0.0
        for wire, other, old, new in ((a, np.int64(b), p, q), (np.int64(b), a, q, p)):
            for each in range(first_partner[wire], first_partner[wire + 1] if wire >= 0 else 0):
                if partner[each] != other:
                    there = place_of[partner[each]]
                    rise += weight[each] * (apart[distance[new, there]] - apart[distance[old, there]])
        if rise <= 0 or np.random.random() < np.exp(-rise / temperature):
            place_of[a], wire_at[p], wire_at[q] = q, b, a
            if b >= 0:
                place_of[b] = p
    return place_of


def find_path(graph: CouplingGraph, length: int, random: np.random.Generator) -> Indices | None:
    """So many places in a row. It grows into corners first, and at a dead end turns back on itself (Pósa)."""
    around = [links.tolist() for links in np.split(graph.neighbour, graph.first_link[1:-1])]
    path = [int(random.integers(len(around)))]
    taken, prefers_corners = set(path), random.random() < 0.5
    for draw in random.random(_TURNS_PER_PLACE * len(around)).tolist():
        if len(path) == length:
            return np.array(path, np.int32)
        if free := [place for place in around[path[-1]] if place not in taken]:
            exits = [sum(other not in taken for other in around[place]) or 9 for place in free]
            free = [
                place
                for place, ways in zip(free, exits, strict=True)
                if ways == min(exits) or not prefers_corners
            ]
            path.append(free[int(draw * len(free))])
            taken.add(path[-1])
        elif (pivots := [place for place in around[path[-1]] if place != path[-2]]) and draw < 0.8:
            cut = path.index(pivots[int(draw / 0.8 * len(pivots))]) + 1
            path[cut:] = path[: cut - 1 : -1]
        else:
            if not pivots:
                taken.remove(path.pop())
            path.reverse()
    return None


def row_orders(program: Program) -> list[Indices]:
    """Orders of the wires that may suit a path: as numbered, as they begin, as they end, and by a walk."""
    qubits = program.table.num_qubits
    nodes, pairs = program.pairs
    begins, ends = np.zeros(qubits), np.zeros(qubits)
    for side in range(2):
        np.maximum.at(begins, pairs[:, side], program.forwards.tail[nodes])
        np.maximum.at(ends, pairs[:, side], program.backwards.tail[nodes])
    orders = (
        np.arange(qubits),
        np.argsort(-begins, kind="stable"),
        np.argsort(ends, kind="stable"),
        _walk(program),
    )
    return list({order.tobytes(): order.astype(np.int32) for order in orders}.values())


def _walk(program: Program) -> np.ndarray:
    """Depth first from a wire with few partners, each time to the partner that is met soonest."""
    partners: list[dict[int, None]] = [{} for _ in range(program.table.num_qubits)]
    for a, b in program.pairs[1].tolist():
        partners[a][b] = partners[b][a] = None
    stack = sorted(range(len(partners)), key=lambda wire: -len(partners[wire]))
    seen: dict[int, None] = {}
    while stack:
        if (wire := stack.pop()) not in seen:
            seen[wire] = None
            stack += reversed(partners[wire])
    return np.array(list(seen))
