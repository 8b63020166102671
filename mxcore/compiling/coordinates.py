"""A layout from the coordinates that a circuit gives its qubits. A point (x, y) is x + iy here."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import product

import networkx as nx

from mxcore.compiling.embedding import fits
from mxcore.hardware.device import Device

_TURNS = (1, 1j, -1, -1j)


def layout_by_coordinates(
    points: Mapping[int, complex], pairs: nx.Graph, chip: nx.Graph, device: Device
) -> dict[int, int] | None:
    """The first way to lay the points on the chip with every pair on a coupler; else the first of all."""
    if not pairs or not set(pairs) <= set(points):
        return None
    sites = {place: complex(*device.coordinates[place]) for place in chip}
    place_at = {_rounded(site): place for place, site in sites.items()}
    qubits, first = sorted(pairs), None
    for moved in _moved([points[qubit] for qubit in qubits], _scales(points, pairs, sites, chip), sites):
        layout: dict[int, int] = {}
        for qubit, point in zip(qubits, moved, strict=True):
            if (place := place_at.get(_rounded(point))) is None:
                break
            layout[qubit] = place
        if len(set(layout.values())) == len(qubits):
            if fits(layout, pairs, chip):
                return layout
            first = first or layout
    return first


def _scales(
    points: Mapping[int, complex], pairs: nx.Graph, sites: Mapping[int, complex], chip: nx.Graph
) -> list[complex]:
    """1, and what makes a coupler of the commonest pair. Stim's surface codes have theirs on diagonals."""
    steps = Counter(step for a, b in pairs.edges if (step := points[b] - points[a]))
    if not steps or not chip.edges:
        return [1]
    a, b = next(iter(chip.edges))
    return [1, (sites[b] - sites[a]) / steps.most_common(1)[0][0]]


def _moved(
    points: list[complex], scales: list[complex], sites: Mapping[int, complex]
) -> Iterator[Iterator[complex]]:
    """As they stand, as (x, y) and then as Cirq's (row, column). Then turned, mirrored and shifted."""
    yield iter(points)
    yield (1j * point.conjugate() for point in points)
    for scale, turn, is_mirrored in product(scales, _TURNS, (False, True)):
        scaled = [scale * turn * point for point in points]
        shape = [1j * point.conjugate() for point in scaled] if is_mirrored else scaled
        for site in sites.values():
            yield map((site - shape[0]).__add__, shape)


def _rounded(point: complex) -> tuple[float, float]:
    return round(point.real, 2), round(point.imag, 2)
