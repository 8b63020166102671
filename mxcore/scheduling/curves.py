"""The ratio of one design as k, or the routing, varies."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from threading import Event

import numpy as np
import pandas as pd

from mxcore.circuits.circuit import Circuit
from mxcore.errors import InputError
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.strategies import line_sizes, strategy_grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import raise_if_stopped
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize

_POINTS_ON_A_CURVE = 11


def paper_estimate(circuit: Circuit, grouping: Grouping, timing: Timing) -> Result | None:
    """On Qiskit's routing, as in the paper. None for hardware options that its method does not cover."""
    with suppress(InputError):
        return serialize(circuit.by_qiskit, grouping, timing, "paper")
    return None


def fast_and_paper(circuit: Circuit, grouping: Grouping, timing: Timing) -> dict[str, float]:
    """The ratio by scheduler."""
    results = serialize(circuit, grouping, timing), paper_estimate(circuit, grouping, timing)
    return {result.scheduler: result.wiring_ratio for result in results if result}


def ratio_against_k(
    circuit: Circuit, timing: Timing, strategy: str, seed: int, stop: Event, progress: Callable[[float], None]
) -> pd.DataFrame:
    """Columns k, lines, scheduler and ratio, from one qubit a line to one line for the chip."""
    qubits = circuit.device.num_qubits
    ks = sorted({line_sizes(qubits, round(k))[0] for k in np.geomspace(1, qubits, _POINTS_ON_A_CURVE)})
    rows = []
    for done, k in enumerate(ks):
        raise_if_stopped(stop)
        progress(done / len(ks))
        grouping = strategy_grouping(circuit.device, k, strategy, seed)
        rows += [(k, grouping.lines, *pair) for pair in fast_and_paper(circuit, grouping, timing).items()]
    return pd.DataFrame(rows, columns=["k", "lines", "scheduler", "ratio"])


def ratio_over_seeds(circuits: Sequence[Circuit], grouping: Grouping, timing: Timing) -> pd.DataFrame:
    """Columns seed, scheduler and ratio, for circuits compiled with seeds from 0."""
    rows = [
        (seed, *pair)
        for seed, circuit in enumerate(circuits)
        for pair in fast_and_paper(circuit, grouping, timing).items()
    ]
    return pd.DataFrame(rows, columns=["seed", "scheduler", "ratio"])
