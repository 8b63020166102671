"""The paper's two explanations of growth like log k: a toy model of layers, and the longest of k waits."""

from collections.abc import Sequence
from dataclasses import dataclass
from threading import Event

import numpy as np
import pandas as pd
from scipy.special import bdtr, digamma

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import GateTable, Operation
from mxcore.errors import InputError
from mxcore.hardware.device import Device
from mxcore.hardware.strategies import line_sizes, strategy_grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.batch import serialize_many
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.registry import SCHEDULERS
from mxcore.studies.fits import Floats

_QUBIT_LAYERS = 25_000
_MOST_SIZES = 14


@dataclass(frozen=True)
class ToyModel:
    """Each layer has a one-qubit gate on each qubit with probability p1, and a two-qubit gate on each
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
    def layers(self) -> int:
        """Of `circuit`: 1,000 on 25 qubits, and fewer on larger chips."""
        return max(20, _QUBIT_LAYERS // self.device.num_qubits)

    def ratio(self, k: int) -> float:
        """Serialized over ideal time of many layers, summed exactly rather than sampled.

        A layer ideally takes t2 if it has a two-qubit gate, else 1. Serialized, it takes the larger of that
        and the most gates on one line.
        """
        sizes, repeats = np.unique(line_sizes(self.device.num_qubits, k), return_counts=True)
        most = np.arange(sizes.max() + 1)
        at_most = bdtr(np.minimum(most[:, None], sizes), sizes, self.p1) ** repeats
        chance = np.diff(at_most.prod(axis=1), prepend=0)
        short = (1 - self.p2) ** len(self.device.couplers)
        serialized = short * chance @ np.maximum(most, 1) + (1 - short) * chance @ np.maximum(most, self.t2)
        return float(serialized / (short + (1 - short) * self.t2))

    def circuit(self, seed: int = 0) -> Circuit:
        """Such layers as a real circuit, in which a gate waits only for its own qubits and line."""
        rng, device = np.random.default_rng(seed), self.device
        operations: list[Operation] = []
        for _ in range(self.layers):
            driven = np.compress(rng.random(device.num_qubits) < self.p1, device.qubits)
            coupled = np.flatnonzero(rng.random(len(device.couplers)) < self.p2)
            operations += [Operation("x", (qubit,)) for qubit in driven.tolist()]
            operations += [Operation("cz", device.couplers[coupler]) for coupler in coupled]
        table = GateTable.build(device.width, 0, operations)
        return Circuit("toy model", device, table, table)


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
