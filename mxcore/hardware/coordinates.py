"""Where to draw the qubits of a chip: neighbours about 1 apart, and no qubit on top of another."""

import math
from collections.abc import Sequence
from itertools import count

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mxcore.hardware.device import Coupler

Coordinates = tuple[tuple[float, float], ...]
_Points = NDArray[np.float64]
_PIVOTS = 40
_MOST_RELAXED = 1_500  # qubits; relaxing takes time and memory that grow with their square
_RELAXING_STEPS = 80
_CLOSEST = 0.7
_LONGEST_ROW = 12
_GAP_BETWEEN_PIECES = 1.5


def normalised(places: Sequence[tuple[float, float]]) -> Coordinates:
    """Places in any unit, scaled so that neighbours are about 1 apart. Those that already are stay put."""
    from scipy.spatial import KDTree

    points = np.array(places, dtype=float)
    if len(points) < 2:
        return tuple(places)
    spacing = np.median(KDTree(points).query(points, k=2)[0][:, 1])
    if _CLOSEST - 0.01 <= spacing <= 1.5:
        return tuple(places)
    return _rounded((points - points.min(axis=0)) / max(spacing, 1e-12))


def coordinates_from_couplers(num_qubits: int, couplers: Sequence[Coupler]) -> Coordinates:
    """Each piece of the chip drawn by itself, the pieces in rows. A square lattice comes out square."""
    graph = nx.empty_graph(num_qubits)
    graph.add_edges_from(couplers)
    pieces = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    drawings = [_draw(nx.relabel_nodes(graph.subgraph(piece), dict(zip(piece, count())))) for piece in pieces]
    sizes = [drawing.max(axis=0) + _GAP_BETWEEN_PIECES for drawing in drawings]
    row_width = max(sizes[0][0], 1.3 * math.sqrt(sum(width * height for width, height in sizes)))
    points = np.zeros((num_qubits, 2))
    x = y = row_height = 0.0
    for piece, drawing, (width, height) in zip(pieces, drawings, sizes, strict=True):
        if x and x + width > row_width:
            x, y, row_height = 0.0, y + row_height, 0.0
        points[piece] = drawing + np.array([x, y])
        x, row_height = x + width, max(row_height, height)
    return _rounded(points)


def _rounded(points: _Points) -> Coordinates:
    return tuple((x, y) for x, y in points.round(3).tolist())


def _draw(piece: nx.Graph) -> _Points:
    """A connected piece with its qubits numbered from 0."""
    if piece.number_of_edges() < len(piece) and max(degree for _, degree in piece.degree) <= 2:
        return _snake(piece)
    edges = np.array(piece.edges)
    points = _squared_up(_by_distances(piece), edges)
    lattice = _on_lattice(piece, points)
    points = _spread(points) if lattice is None else lattice
    # As a page is read: the low numbers at the top, rising to the right.
    trend = (np.arange(len(points)) - (len(points) - 1) / 2) @ points
    points = points * np.where(trend < 0, -1, 1)
    if abs(trend[0]) > abs(trend[1]):
        points = points[:, ::-1]
    return points - points.min(axis=0)


def _snake(chain: nx.Graph) -> _Points:
    """A chain, folded back and forth if it is long."""
    width = max(_LONGEST_ROW, math.ceil(1.3 * math.sqrt(len(chain))))
    end = min(qubit for qubit, degree in chain.degree if degree < 2)
    points = np.zeros((len(chain), 2))
    for step, qubit in enumerate(nx.dfs_preorder_nodes(chain, end)):
        row, along = divmod(step, width)
        points[qubit] = width - 1 - along if row % 2 else along, row
    return points


def _by_distances(piece: nx.Graph) -> _Points:
    """Distances on the page follow those on the chip: pivot scaling, then stress majorisation."""
    from scipy.sparse.csgraph import shortest_path

    size = len(piece)
    links = nx.to_scipy_sparse_array(piece, nodelist=range(size))
    pivots = [shortest_path(links, unweighted=True, indices=0)]
    while len(pivots) < min(size, _PIVOTS):
        pivots.append(shortest_path(links, unweighted=True, indices=int(np.min(pivots, axis=0).argmax())))
    squares = np.square(pivots).T
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes, strengths, _ = np.linalg.svd(centred, full_matrices=False)
    points = axes[:, :2] * np.sqrt(strengths[:2])
    if size > _MOST_RELAXED:
        return points

    hops = shortest_path(links, unweighted=True).astype(np.float32)
    points *= hops.max() / np.ptp(points)
    points += np.random.default_rng(0).normal(0, 0.05, points.shape)  # parts the qubits that coincide
    np.fill_diagonal(hops, np.inf)
    weights = hops**-2
    balance = np.linalg.inv(np.diag(weights.sum(axis=1, dtype=float)) - weights + 1 / size)
    for _ in range(_RELAXING_STEPS):
        spots = (points[:, 0] + 1j * points[:, 1]).astype(np.complex64)
        pulls = 1 / (hops * np.maximum(abs(spots[:, None] - spots), 1e-6))
        points = balance @ (pulls.sum(axis=1, keepdims=True) * points - pulls @ points.astype(np.float32))
    return points


def _squared_up(points: _Points, edges: NDArray[np.int64]) -> _Points:
    """Turned so that the couplers run along the axes as far as they can, and scaled to length 1."""
    spots = points[:, 0] + 1j * points[:, 1]
    steps = spots[edges[:, 1]] - spots[edges[:, 0]]
    fourfold, sixfold = (np.exp(1j * fold * np.angle(steps)).mean() for fold in (4, 6))
    turn = np.angle(fourfold) / 4 if abs(fourfold) >= abs(sixfold) else np.angle(sixfold) / 6
    spots = spots * np.exp(-1j * turn) / max(np.median(abs(steps)), 1e-9)
    return np.column_stack([spots.real, spots.imag])


def _on_lattice(piece: nx.Graph, points: _Points) -> _Points | None:
    """Each coupler as one step along the axis that it is nearest to, if the steps agree."""
    sites = np.zeros_like(points)
    for a, b in nx.bfs_edges(piece, 0):
        step = points[b] - points[a]
        axis = abs(step).argmax()
        sites[b] = sites[a]
        sites[b, axis] += np.sign(step[axis])
    edges = np.array(piece.edges)
    all_one_step = (abs(sites[edges[:, 0]] - sites[edges[:, 1]]).sum(axis=1) == 1).all()
    return sites if all_one_step and len(np.unique(sites, axis=0)) == len(sites) else None


def _spread(points: _Points) -> _Points:
    """Enlarged if that parts the closest qubits; else each takes the nearest free site of a grid."""
    from scipy.spatial import KDTree

    closest = KDTree(points).query(points, k=2)[0][:, 1].min()
    if closest > _CLOSEST / 2:
        return points * max(1, _CLOSEST / closest)
    side = 2 * math.ceil(math.sqrt(len(points))) + 1
    points = (points - points.min(axis=0)) * (side - 1) / np.ptp(points, axis=0).max()
    sites = np.indices((side, side)).reshape(2, -1).T.astype(float)
    for point in points:
        nearest = np.square(sites - point).sum(axis=1).argmin()
        point[:], sites[nearest] = sites[nearest], np.inf
    return points
