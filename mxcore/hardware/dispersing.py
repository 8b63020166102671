"""The `dispersed` strategy: push the least distance within a line up for as long as a search can."""

import numpy as np
from numpy.typing import NDArray

from mxcore.hardware.device import Device
from mxcore.hardware.pair_costs import PairCosts

_LATTICE_STARTS = 40
_PATIENCE = 1_500


def dispersed_lines(device: Device, start: NDArray[np.int32], seed: int) -> NDArray[np.int32]:
    """Lines of the same sizes as `start`, with their qubits at least as far apart."""
    distances = device.distances
    rng = np.random.default_rng(seed)
    best = max([start, *_lattice_starts(device, start)], key=lambda lines: _spread(distances, lines))
    while (least := _spread(distances, best)[0]) < distances.max():
        too_close = ((distances <= least) & (distances > 0)).astype(np.int32)
        separated = _separate(PairCosts(too_close, best), rng)
        if separated is None:
            break
        best = separated
    return best


def _spread(distances: NDArray[np.int32], line_of: NDArray[np.int32]) -> tuple[int, int]:
    """The least distance within a line, then minus the number of pairs that are that close."""
    within = distances[line_of[:, None] == line_of]
    least = within[within > 0].min()
    return int(least), -int((within == least).sum())


def _lattice_starts(device: Device, start: NDArray[np.int32]) -> list[NDArray[np.int32]]:
    """Diagonal stripes, which are the best patterns on a large grid and hard to reach by swaps."""
    x, y = np.rint(np.array(device.coordinates)).astype(np.int64).T
    lines = int(start.max()) + 1
    starts = []
    for slope in range(1, min(lines, _LATTICE_STARTS)):
        stripe = (x + slope * y) % lines
        fullest_first = np.lexsort((stripe, -np.bincount(stripe)[stripe]))
        line_of = np.empty_like(start)
        line_of[fullest_first] = np.sort(start)
        starts.append(line_of)
    return starts


def _separate(conflicts: PairCosts, rng: np.random.Generator) -> NDArray[np.int32] | None:
    """Swap qubits until no two on a line conflict; None once that stops getting nearer."""
    fewest, stalled = np.inf, 0
    while stalled < _PATIENCE:
        own = conflicts.own()
        if not own.any():
            return conflicts.line_of
        fewest, stalled = (own.sum(), 0) if own.sum() < fewest else (fewest, stalled + 1)
        qubit = int(rng.choice(np.flatnonzero(own)))
        changes = conflicts.changes(qubit)
        # A rare step uphill leaves a dead end.
        if changes.min() <= 0 or rng.random() < 0.02:
            conflicts.swap(qubit, int(rng.choice(np.flatnonzero(changes == changes.min()))))
    return None
