"""Couplers that share a line: the free star grouping, larger groups, and what they rule out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import comb
from typing import NamedTuple

import networkx as nx
import numpy as np

from mxcore.errors import check_count
from mxcore.hardware.coupler_groups import CouplerGroups
from mxcore.hardware.device import Coupler, Device, undirected
from mxcore.hardware.numbering import shape_without_gaps

# A count of branches rather than seconds, so that a chip gets the same stars on every machine.
_MOST_SECONDS = 5
_MOST_BRANCHES = 200


class Stars(NamedTuple):
    """Groups of couplers that each meet at one qubit, so that no gate ever waits for their line."""

    centres: tuple[int, ...]
    groups: CouplerGroups
    fewest: bool
    """Whether it is proven that no fewer stars cover the chip. Always so on a bipartite chip."""


@lru_cache(maxsize=16)
def free_stars(device: Device) -> Stars:
    """The fewest stars that hold every coupler: a minimum vertex cover."""
    shape = shape_without_gaps(device)
    places, fewest = (
        (_konig_cover(shape.graph), True) if nx.is_bipartite(shape.graph) else _branched_cover(shape)
    )
    cover = {device.qubits[place] for place in places}
    stars: dict[int, list[Coupler]] = {}
    for coupler in sorted(map(undirected, device.couplers)):
        # Between two centres, the smaller star leaves more three-qubit gates possible.
        centre = min(cover.intersection(coupler), key=lambda qubit: (len(stars.get(qubit, ())), qubit))
        stars.setdefault(centre, []).append(coupler)
    centres = tuple(sorted(stars))
    return Stars(centres, tuple(tuple(stars[centre]) for centre in centres), fewest)


def _konig_cover(graph: nx.Graph) -> set[int]:
    from scipy.sparse.csgraph import maximum_bipartite_matching

    colour = nx.bipartite.color(graph)
    left, right = ([qubit for qubit in graph if colour[qubit] == side] for side in (0, 1))
    if not (left and right):
        return set()
    partners = maximum_bipartite_matching(nx.bipartite.biadjacency_matrix(graph, left, right, format="csr"))
    partner = {qubit: left[row] for qubit, row in zip(right, partners.tolist(), strict=True) if row >= 0}
    # König: follow alternating paths from the unmatched qubits on the left.
    frontier = set(left) - set(partner.values())
    reached = set(frontier)
    while frontier:
        across = {other for qubit in frontier for other in graph[qubit]} - reached
        frontier = {partner[qubit] for qubit in across}
        reached |= across | frontier
    return (set(left) - reached) | (set(right) & reached)


def _branched_cover(device: Device) -> tuple[set[int], bool]:
    """An integer program. A clique of c qubits needs c - 1 centres, which bounds it tightly on lattices."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import lil_array

    cliques = sorted({_clique_around(device.graph, coupler) for coupler in device.couplers})
    members = lil_array((len(cliques), device.num_qubits))
    for row, clique in enumerate(cliques):
        members[row, list(clique)] = 1
    solution = milp(
        np.ones(device.num_qubits),
        integrality=np.ones(device.num_qubits),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(members.tocsr(), lb=[len(clique) - 1 for clique in cliques]),
        options={"node_limit": _MOST_BRANCHES, "time_limit": _MOST_SECONDS, "mip_rel_gap": 0},
    )
    if solution.x is None:
        return set(device.graph), False
    return set(np.flatnonzero(solution.x > 0.5).tolist()), solution.status == 0


def _clique_around(graph: nx.Graph, coupler: Coupler) -> tuple[int, ...]:
    clique = list(coupler)
    common = set(graph[clique[0]]) & set(graph[clique[1]])
    while common:
        clique.append(min(common))
        common &= set(graph[clique[-1]])
    return tuple(sorted(clique))


def merged_stars(device: Device, stars_per_line: int) -> CouplerGroups:
    """Neighbouring stars joined on one line. Past one star a line, gates can have to wait."""
    size = check_count("The number of stars per line", stars_per_line, 1)
    stars = free_stars(device)
    left = dict(zip(stars.centres, stars.groups, strict=True))
    place = {qubit: position for position, qubit in enumerate(device.qubits)}
    groups = []
    while left:
        first = min(left)
        nearest = sorted(left, key=lambda centre: device.distances[place[first], place[centre]])[:size]
        groups.append(tuple(sorted(coupler for centre in nearest for coupler in left.pop(centre))))
    return tuple(groups)


def coupler_line_count(device: Device, groups: Sequence[Sequence[Coupler]]) -> int:
    """The groups, and a line for each coupler in none."""
    return len(groups) + len(device.couplers) - sum(map(len, groups))


def three_qubit_share(device: Device, groups: Iterable[Iterable[Coupler]]) -> float | None:
    """The share of pairs of adjacent couplers that are on different lines; None if the chip has no pair."""
    chains = sum(comb(degree, 2) for _, degree in device.graph.degree)
    meeting = Counter((line, qubit) for line, group in enumerate(groups) for pair in group for qubit in pair)
    return 1 - sum(comb(count, 2) for count in meeting.values()) / chains if chains else None
