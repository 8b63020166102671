"""The paper's two explanations of growth like log k: a toy model of layers, and the longest of k waits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from threading import Event
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import digamma

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import GateTable, Operation
from mxcore.errors import InputError
from mxcore.hardware.device import Device
from mxcore.hardware.strategies import line_sizes, strategy_grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import raise_if_stopped
from mxcore.scheduling.batch import serialize_many
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.registry import SCHEDULERS
from mxcore.studies.fits import Floats

ROUNDS = 25
# These cap the work: 1,000 samples and a circuit of 1,000 rounds on 25 qubits, and fewer on larger chips.
_QUBIT_SAMPLES, _MOST_SAMPLES = 25_000, 1000
_QUBIT_ROUNDS = 25_000
_MOST_SIZES = 14


class Layers(NamedTuple):
    """Sampled gates. A layer's number tells it from those of other samples too, and qubits count from 0."""

    single_layer: NDArray[np.int64]
    single_qubit: NDArray[np.int64]
    pair_layer: NDArray[np.int64]
    pair_qubits: NDArray[np.int64]


@dataclass(frozen=True)
class ToyModel:
    """Each round has a one-qubit gate on each qubit with probability p1, then a two-qubit gate on each
    coupler with probability p2. One-qubit gates take time 1, two-qubit gates t2, and switching nothing.
    """

    device: Device
    p1: float
    p2: float
    t2: float

    def __post_init__(self) -> None:
        if not (0 <= self.p1 <= 1 and 0 <= self.p2 <= 1 and self.t2 >= 1):
            raise InputError("The toy model needs probabilities from 0 to 1, and a t2 of at least 1.")

    @property
    def timing(self) -> Timing:
        return Timing(t1q_ns=1, t2q_ns=self.t2, tsw_ns=0)

    @property
    def samples(self) -> int:
        return min(max(_QUBIT_SAMPLES // self.device.num_qubits, 1), _MOST_SAMPLES)

    @property
    def circuit_rounds(self) -> int:
        return max(20, _QUBIT_ROUNDS // self.device.num_qubits)

    def layers(self, seed: int = 0, stop: Event | None = None) -> Layers:
        """Each sample's gates, each in the first layer after the last gate on its qubits."""
        rng, samples, qubits = np.random.default_rng(seed), self.samples, self.device.num_qubits
        couplers = np.searchsorted(self.device.qubits, self.device.couplers).reshape(-1, 2)
        depth = np.zeros((qubits, samples), dtype=np.int64)
        singles, pairs = [], [np.empty((3, 0), dtype=np.int64)]
        for _ in range(ROUNDS):
            raise_if_stopped(stop)
            qubit, sample = np.nonzero(rng.random(depth.shape) < self.p1)
            singles.append((depth[qubit, sample] * samples + sample, qubit))
            depth[qubit, sample] += 1
            chosen = rng.random((len(couplers), samples)) < self.p2
            for coupler in np.flatnonzero(chosen.any(axis=1)):
                (a, b), sample = couplers[coupler], np.flatnonzero(chosen[coupler])
                layer = np.maximum(depth[a, sample], depth[b, sample])
                depth[a, sample] = depth[b, sample] = layer + 1
                pairs.append(np.stack(np.broadcast_arrays(layer * samples + sample, a, b)))
        single, pair = np.concatenate(singles, axis=1), np.concatenate(pairs, axis=1)
        return Layers(single[0], single[1], pair[0], pair[1:])

    def ratios(self, ks: Sequence[int], seed: int = 0, stop: Event | None = None) -> Floats:
        layers = self.layers(seed, stop)
        return np.array([self._ratio(layers, k) for k in ks])

    def _ratio(self, layers: Layers, k: int) -> float:
        """The mean over the samples of serialized ÷ ideal time, each summed over all lines and layers.

        A line has k consecutive qubits, and those left over have none. Only gates wholly on a line count.
        In a layer it ideally takes t2 if it has a two-qubit gate, else 1 if it has any gate. Serialized, it
        takes the larger of that and its number of one-qubit gates.
        """
        lines = self.device.num_qubits // k
        line, (first, second) = layers.single_qubit // k, layers.pair_qubits // k
        driven = (layers.single_layer * lines + line)[line < lines]
        coupled = (layers.pair_layer * lines + first)[(first == second) & (first < lines)]
        cells, cell_of = np.unique(np.concatenate([driven, coupled]), return_inverse=True)
        ideal = np.ones(len(cells))
        ideal[cell_of[len(driven) :]] = self.t2
        serialized = np.maximum(ideal, np.bincount(cell_of[: len(driven)], minlength=len(cells)))
        sample = cells // lines % self.samples
        longer, shorter = np.bincount(sample, serialized), np.bincount(sample, ideal)
        return float(np.mean(longer[shorter > 0] / shorter[shorter > 0])) if len(cells) else 1.0

    def circuit(self, seed: int = 0) -> Circuit:
        """Such rounds as a real circuit, in which a gate waits only for its own qubits and line."""
        rng, device = np.random.default_rng(seed), self.device
        operations: list[Operation] = []
        for _ in range(self.circuit_rounds):
            driven = np.compress(rng.random(device.num_qubits) < self.p1, device.qubits)
            coupled = np.flatnonzero(rng.random(len(device.couplers)) < self.p2)
            operations += [Operation("x", (qubit,)) for qubit in driven.tolist()]
            operations += [Operation("cz", device.couplers[coupler]) for coupler in coupled]
        table = GateTable.build(device.width, 0, operations)
        return Circuit("toy model", device, table, table)


def toy_curves(model: ToyModel, stop: Event | None = None) -> pd.DataFrame:
    """The ratio with a row for each k, and a column for p2 = 0 and for the model's own."""
    ks = line_size_steps(model.device.num_qubits)
    curves = {p2: replace(model, p2=p2).ratios(ks, stop=stop) for p2 in sorted({0.0, model.p2})}
    return pd.DataFrame(curves, index=pd.Index(ks, name="k"))


def line_size_steps(num_qubits: int) -> list[int]:
    """Sizes that the largest of evenly filled lines can have, from 1 to the whole chip."""
    wanted = np.geomspace(1, num_qubits, _MOST_SIZES).round().astype(int).tolist()
    return sorted({line_sizes(num_qubits, k)[0] for k in wanted})


def measured_curves(circuit: Circuit, timing: Timing, stop: Event | None = None) -> pd.DataFrame:
    """Ratio and overhead against k with the trivial grouping, by the paper's method and by `fast`."""
    ks = line_size_steps(circuit.device.num_qubits)
    groupings = [strategy_grouping(circuit.device, k) for k in ks]
    options = Prepared(circuit, timing).options
    rows = [
        (scheduler, k, result.ratio, result.overhead_ns)
        for scheduler in ("paper", "fast")
        if not SCHEDULERS[scheduler].lacks(options)
        for k, result in zip(
            ks, serialize_many(circuit, groupings, timing, scheduler, stop=stop), strict=True
        )
    ]
    return pd.DataFrame(rows, columns=["scheduler", "k", "ratio", "overhead_ns"])


def harmonic(k: Floats) -> Floats:
    """H_k = 1 + 1/2 + … + 1/k: the mean of the longest of k exponential waits, in units of one's mean."""
    return digamma(k + 1) + np.euler_gamma


def extra_wait(k: Floats) -> Floats:
    """What the longest of k waits adds to a single one: the queueing argument's law for the overhead."""
    return harmonic(k) - harmonic(np.ones_like(k))


def sampled_longest_waits(ks: Sequence[int], mean_wait: float, samples: int, seed: int = 0) -> Floats:
    """For each k, `samples` draws of the longest of k exponential waits."""
    waits = np.random.default_rng(seed).exponential(mean_wait, (max(ks), samples))
    return np.maximum.accumulate(waits)[np.asarray(ks) - 1]
