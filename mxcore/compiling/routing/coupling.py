"""A wired chip as the router sees it. Its *places* are the usable qubits, numbered from 0."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from mxcore.circuits.table import GateTable, Kind
from mxcore.compiling.routing.block_circuits import gate_count
from mxcore.compiling.routing.natives import ENTANGLER, EXCHANGER, Natives
from mxcore.compiling.routing.program import GENERAL, PHASE, SWAP
from mxcore.hardware.device import Device
from mxcore.hardware.timing import Timing
from mxcore.scheduling.durations import durations_ps
from mxcore.scheduling.kernel import Indices
from mxcore.units import to_ps

HOP = 4
"""The distance across a coupler of typical speed."""
GATES, PULSE_TIME, LINE_LOAD = range(3)
"""Of a price: two-qubit gates, the time of the pulses between them, and each qubit's load on its line."""
NO_PATH = np.iinfo(np.uint16).max


class CouplingGraph(NamedTuple):
    """Times are in typical two-qubit gates."""

    first_link: Indices
    """Place p has the links from `first_link[p]` to before `first_link[p + 1]`."""
    neighbour: Indices
    link_back: Indices
    gate_time: NDArray[np.float64]
    distance: NDArray[np.uint16]
    runs_forwards: NDArray[np.bool_]
    colour: Indices
    line: Indices
    prices: NDArray[np.float64]
    """By the kind of a move, and by whether it swaps."""

    def along(self, path: Sequence[int]) -> CouplingGraph:
        """With the couplers of this path alone."""
        position = np.full(len(self.colour), -2)
        position[list(path)] = range(len(path))
        here = np.repeat(np.arange(len(self.colour)), np.diff(self.first_link))
        kept = np.abs(position[here] - position[self.neighbour]) == 1
        return CouplingGraph(
            *_links(here[kept], self.neighbour[kept], self.gate_time[kept], len(position)), *self[5:]
        )


def coupling_graph(device: Device, natives: Natives, timing: Timing) -> CouplingGraph:
    """With a line for each qubit."""
    place = {qubit: index for index, qubit in enumerate(device.usable_qubits)}
    pairs = [pair for pair in device.gate_pairs() if pair[0] in place]
    gate = natives.names[ENTANGLER] or natives.names[EXCHANGER]
    probe = GateTable.build(device.width, 0, [(gate, pair) for pair in pairs])
    times = np.maximum(durations_ps(probe, device, timing), 1).astype(float)
    unit = float(np.median(times))
    runs_forwards = np.zeros((len(place), len(place)), bool)
    time_of: dict[tuple[int, int], float] = {}
    for (a, b), time in zip(pairs, times / unit, strict=True):
        runs_forwards[place[a], place[b]] = True
        time_of[place[a], place[b]] = time_of[place[b], place[a]] = time
    here, there = np.array(sorted(time_of)).T
    links = _links(here, there, np.array([time_of[pair] for pair in sorted(time_of)]), len(place))
    hops = shortest_path(csr_array((np.ones(len(here)), (here, there))), unweighted=True, indices=0)
    prices = _prices(natives, timing.over(device.timing), unit)
    return CouplingGraph(
        *links, runs_forwards, hops.astype(np.int32) % 2, np.arange(len(place), dtype=np.int32), prices
    )


def copied_times(table: GateTable, device: Device, timing: Timing) -> NDArray[np.float64]:
    """About how long each operation takes, in typical two-qubit gates."""
    filled = timing.over(device.timing)
    times = durations_ps(table, device, filled) / max(to_ps(filled.t2q_ns or 0), 1)
    return np.where(table.kind == Kind.TWO_QUBIT, 1.0, times)


def _links(
    here: np.ndarray, there: np.ndarray, time: np.ndarray, places: int
) -> tuple[Indices, Indices, Indices, NDArray[np.float64], NDArray[np.uint16]]:
    """From both directions of each coupler, sorted."""
    lengths = np.clip(np.rint(HOP * time), 1, 4 * HOP)
    distance = shortest_path(csr_array((lengths, (here, there)), shape=(places, places)), method="D")
    return (
        np.searchsorted(here, np.arange(places + 1)).astype(np.int32),
        there.astype(np.int32),
        np.lexsort((here, there)).astype(np.int32),
        time,
        np.minimum(distance, NO_PATH).astype(np.uint16),
    )


def _prices(natives: Natives, timing: Timing, unit_ps: float) -> NDArray[np.float64]:
    pulse, switch = (to_ps(ns or 0) / unit_ps for ns in (timing.t1q_ns, timing.tsw_ns))
    gates, prices = natives.gates, np.zeros((SWAP + 1, 2, 3))
    for kind, swapped in np.ndindex(SWAP + 1, 2):
        count = gate_count(kind, bool(swapped), gates.has_entangler, gates.has_exchanger)
        layers = 0 if (kind, count) == (SWAP, 2) else count - 1
        if not gates.free_angle and (kind == GENERAL or (kind, count) == (PHASE, 2)):
            layers *= 2
        each = layers / 2 if (kind, count) == (PHASE, 2) else layers
        held = count / 2 if timing.cross_resonance else 0
        prices[kind, swapped] = count, layers * pulse, each * (pulse + switch) + held
    return prices
