"""A layout that needs no swap: the subgraph isomorphism problem, from a circuit's pairs to a chip's couplers.

Qiskit's VF2 gives up on circuits that fill a chip tightly. This search backtracks too, but keeps each qubit's
remaining places: no farther from those placed than it is in the circuit. It takes the qubit with the fewest
first, packs it against what is taken (Warnsdorff's rule), and restarts with more weight on the qubits that it
failed on. Work is counted, not timed, so the answer is the same on any machine.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import count
from typing import NamedTuple

import networkx as nx
import numpy as np

from mxcore.circuits.circuit import IDLE, Circuit
from mxcore.circuits.table import Kind
from mxcore.hardware.device import Device

_MOST_WORK = 3_000_000  # sets of places looked at, each about 0.3 µs
_WORK_PER_STEP = 30
_FARTHEST = 16  # beyond so many couplers, distance rules out little


def chip_graph(device: Device) -> nx.Graph:
    """The piece on which circuits are placed."""
    chip = nx.empty_graph(device.usable_qubits)
    chip.add_edges_from(coupler for coupler in device.live_couplers if coupler[0] in chip)
    return chip


def pairs_of(circuit: Circuit) -> nx.Graph:
    """Which of the source's qubits share a gate once it is translated."""
    table = circuit.translated
    used = [qubit for qubit, start in enumerate(circuit.initial_layout) if start != IDLE]
    at = table.offsets[:-1][table.kind == Kind.TWO_QUBIT]
    codes = np.unique(table.wires[at].astype(np.int64) * len(used) + table.wires[at + 1])
    pairs = nx.empty_graph(used)
    pairs.add_edges_from((used[code // len(used)], used[code % len(used)]) for code in codes.tolist())
    return pairs


def is_swap_free(circuit: Circuit) -> bool:
    """Whether its initial layout has every pair on a coupler. One that came placed does."""
    layout = dict(enumerate(circuit.initial_layout))
    return not layout or fits(layout, pairs_of(circuit), chip_graph(circuit.device))


def fits(layout: Mapping[int, int], pairs: nx.Graph, chip: nx.Graph) -> bool:
    return all(chip.has_edge(layout[a], layout[b]) for a, b in pairs.edges)


def swap_free_layout(pairs: nx.Graph, chip: nx.Graph) -> dict[int, int] | None:
    """A place for each qubit, with each pair on a coupler. None if there is none, or none was found."""
    if not _may_fit(pairs, chip):
        return None
    search = _EmbeddingSearch(pairs, chip)
    for restart in count():
        layout = search.run(restart)
        if layout is not None:
            free = sorted(set(chip) - set(layout.values()))
            return layout | dict(zip(sorted(set(pairs) - set(layout)), free, strict=False))
        if search.is_over:
            break
    return None


def _may_fit(pairs: nx.Graph, chip: nx.Graph) -> bool:
    needed, offered = (
        sorted((degree for _, degree in graph.degree), reverse=True) for graph in (pairs, chip)
    )
    if len(needed) > len(offered) or any(a > b for a, b in zip(needed, offered, strict=False)):
        return False
    if not nx.is_bipartite(chip):
        return True
    return nx.is_bipartite(pairs) and _smaller_sides(pairs) <= _smaller_sides(chip)


def _smaller_sides(graph: nx.Graph) -> int:
    colour = nx.bipartite.color(graph)
    sizes = ((sum(colour[node] for node in piece), len(piece)) for piece in nx.connected_components(graph))
    return sum(min(side, size - side) for side, size in sizes)


def _members(places: int) -> Iterator[int]:
    while places:
        yield (places & -places).bit_length() - 1
        places &= places - 1


def _too_few(domains: dict[int, int], free: int) -> bool:
    """Whether some qubits have fewer places between them than they need (Hall's condition)."""
    shared = 0
    for needed, places in enumerate(sorted((left & free for left in domains.values()), key=int.bit_count), 1):
        shared |= places
        if shared.bit_count() < needed:
            return True
    return False


class _Decision(NamedTuple):
    """Sets of places are the bits of an integer."""

    qubit: int
    untried: list[int]
    free: int
    domains: dict[int, int]
    """The places left to each other qubit that is near a placed one."""


class _EmbeddingSearch:
    def __init__(self, pairs: nx.Graph, chip: nx.Graph) -> None:
        self._pairs, self._chip, self._work = pairs, chip, 0
        self.is_over = False
        """Whether every way was tried, or the work is spent."""
        self._period = 2 if nx.is_bipartite(chip) else 1
        self._around = {place: sum(1 << other for other in chip[place]) for place in chip}
        with_degree = {
            least: sum(1 << place for place, degree in chip.degree if degree >= least)
            for least in {degree for _, degree in pairs.degree}
        }
        self._suited = {qubit: with_degree[degree] for qubit, degree in pairs.degree if degree}
        self._pieces = sorted((sorted(p) for p in nx.connected_components(pairs) if len(p) > 1), key=len)[
            ::-1
        ]
        self._failures = dict.fromkeys(self._suited, 1)
        self._near, self._reach = cache(self._distances), cache(self._within)

    def run(self, restart: int) -> dict[int, int] | None:
        """One try, of a few steps for each qubit."""
        draw, layout = random.Random(restart), dict[int, int]()
        stack: list[_Decision] = []
        free, domains = sum(1 << place for place in self._chip), dict[int, int]()
        for _ in range(len(self._suited) * (3 + restart // 16) + 1):
            if len(layout) == len(self._suited):
                return layout
            self._work += _WORK_PER_STEP + 3 * len(domains)
            stack.append(self._choose(layout, free, domains, draw, restart))
            while stack and not stack[-1].untried:
                layout.pop(stack.pop().qubit, None)
            self.is_over = not stack or self._work >= _MOST_WORK
            if self.is_over:
                break
            qubit, untried, free, domains = stack[-1]
            place = layout[qubit] = untried.pop()
            free, domains, reach = free & ~(1 << place), dict(domains), self._reach(place)
            for other, distance in self._near(qubit):
                if other not in layout:
                    domains[other] = domains.get(other, self._suited[other]) & reach[distance]
        return None

    def _choose(
        self, layout: dict[int, int], free: int, domains: dict[int, int], draw: random.Random, restart: int
    ) -> _Decision:
        """The next qubit, with its best place last. It has none if the qubits so far cannot be completed."""
        if domains:
            qubit = min(domains, key=lambda each: (domains[each] & free).bit_count() / self._failures[each])
        else:
            piece = next(piece for piece in self._pieces if piece[0] not in layout)
            qubit = draw.choice(piece) if restart % 4 == 3 else min(piece, key=self._pairs.degree)
        places = domains.get(qubit, self._suited[qubit]) & free
        if not places or _too_few(domains, free):
            self._failures[qubit] += 1
            places = 0
        # Ties go in the chip's order at first, which tiles it, and later by chance.
        noise = (0, 0.9, 0.9, 3)[restart % 4] if restart else 0
        untried = sorted(
            _members(places), key=lambda p: (self._around[p] & free).bit_count() + noise * draw.random()
        )
        self._work += 3 * len(untried)
        return _Decision(qubit, untried[::-1], free, {q: left for q, left in domains.items() if q != qubit})

    def _distances(self, qubit: int) -> list[tuple[int, int]]:
        return list(nx.single_source_shortest_path_length(self._pairs, qubit, _FARTHEST).items())

    def _within(self, place: int) -> list[int]:
        """For each distance in the circuit, where a qubit so far from the one on `place` can be."""
        reach = [0] * (_FARTHEST + 1)
        for other, distance in nx.single_source_shortest_path_length(self._chip, place, _FARTHEST).items():
            reach[distance] |= 1 << other
        for distance in range(self._period, len(reach)):
            reach[distance] |= reach[distance - self._period]
        return reach
