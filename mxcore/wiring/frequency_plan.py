"""Frequencies for a chip that states none: a band for each line, and its qubits spread over that band."""

from functools import lru_cache

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping


def planned_frequencies(
    device: Device, grouping: Grouping, band_of: NDArray[np.intp], span: tuple[float, float], guard: float
) -> NDArray[np.float64]:
    """By qubit number, given each line's band. The bands are equally wide, and fill `span`.

    Coupled qubits differ in colour. A line's qubits take evenly spaced places in the order of their colours,
    and each colour is shifted by its own fraction of that spacing. So line-mates are at least one spacing
    apart, and coupled qubits mostly lie in different halves of a band.
    """
    bands = int(band_of.max()) + 1
    width = max(span[1] - span[0] - (bands - 1) * guard, 0) / bands
    line, shift = grouping.line_by_place, _shifts(device)
    sizes = np.bincount(line)
    place = np.empty(len(line))
    place[np.lexsort((shift, line))] = np.arange(len(line)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    last = sizes[line] - 1 + shift.max()
    share = np.divide(place + shift, last, out=np.full(len(line), 0.5), where=last > 0)
    frequencies = np.zeros(device.width)
    frequencies[list(device.qubits)] = span[0] + band_of[line] * (width + guard) + share * width
    return frequencies


@lru_cache(maxsize=16)
def _shifts(device: Device) -> NDArray[np.float64]:
    """For each of the chip's qubits, its colour over the number of colours: 0 or ½ on a bipartite chip."""
    colour = nx.greedy_color(device.graph, "connected_sequential_bfs")
    return np.array([colour[qubit] for qubit in device.qubits]) / (max(colour.values()) + 1)
