"""Schedule a circuit on a pool of channels: the calls behind the page and the command."""

from __future__ import annotations

import math
from bisect import bisect_left
from numbers import Real
from threading import Event
from typing import Any

import numpy as np

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.sources import CircuitSource
from mxcore.errors import InputError, check_choice, check_count, quoted
from mxcore.long_calls import Progress, raise_if_stopped
from mxcore.pool.names import POOL_SCHEDULERS
from mxcore.pool.result import PoolResult
from mxcore.pool.slotted import SlottedCircuit
from mxcore.pool.unrouted import unrouted_circuit
from mxcore.settings import limits

FEWEST_CHANNELS = 2
_EVERY_SIZE_UP_TO, _LARGER_SIZES = 8, 8


def schedule_pool(
    circuit: Circuit | CircuitSource, channels: int, scheduler: str = "best", *, stop: Event | None = None
) -> PoolResult:
    """Schedule on channels that can each reach any qubit.

    Args:
        circuit: A compiled circuit. Any other source is translated to the grid's gates and not routed.
        channels: The size of the pool, at least 2.
        scheduler: "best", or Shan's "static" or "dynamic".
        stop: Once it is set, "best" returns the shallowest schedule found so far.

    Returns:
        The schedule in slots, with its depth and utilisation.

    Raises:
        InputError: If the circuit cannot be read, the scheduler is unknown, or there are too few channels.

    Example:
        >>> import mxcore
        >>> result = mxcore.schedule_pool("mqt:ghz:4", channels=2)
        >>> result.channels, result.depth >= result.baseline_depth
        (2, True)
    """
    check_choice("pool scheduler", scheduler, POOL_SCHEDULERS)
    channels = check_count("The number of channels", channels, FEWEST_CHANNELS, limits().qubits)
    return _schedule(_workload(circuit), channels, scheduler, stop)


def smallest_pool(
    circuit: Circuit | CircuitSource, budget: float, *, stop: Event | None = None
) -> PoolResult:
    """The schedule on the fewest channels with which `best` keeps the depth expansion within `budget`.

    Args:
        circuit: As for `schedule_pool`.
        budget: The highest depth over the depth with a channel for each qubit, such as 1.1.
        stop: Ends the search once it is set.

    Returns:
        That schedule. Its `channels` is the answer.

    Raises:
        InputError: If the circuit cannot be read, or the budget is not a factor of at least 1.
        Stopped: If `stop` is set.

    Example:
        >>> import mxcore
        >>> mxcore.smallest_pool("mqt:ghz:4", budget=3).channels
        2
    """
    if isinstance(budget, bool) or not isinstance(budget, Real) or not 1 <= float(budget) < math.inf:
        raise InputError(f"The depth budget must be a factor of at least 1, not {quoted(budget)}.")
    workload = _workload(circuit)
    # A budget of 1.15 on a depth of 20 allows 23, though the product in floating point falls just short.
    deepest = float(budget) * workload.baseline_depth + 1e-6
    sizes = range(FEWEST_CHANNELS, max(workload.qubits, FEWEST_CHANNELS) + 1)
    # Where the bound rules a pool out, it rules out every smaller one.
    ruled_out = bisect_left(sizes, True, key=lambda channels: workload.lower_bound(channels) <= deepest)
    results = (_schedule(workload, channels, "best", _running(stop)) for channels in sizes[ruled_out:])
    return next(result for result in results if result.depth <= deepest)


def pool_curve(
    circuit: Circuit, *, progress: Progress | None = None, stop: Event | None = None
) -> list[dict[str, Any]]:
    """Every scheduler's numbers, from two channels to one for each qubit."""
    workload = SlottedCircuit(circuit)
    most = max(workload.qubits, FEWEST_CHANNELS)
    larger = np.geomspace(min(_EVERY_SIZE_UP_TO, most), most, _LARGER_SIZES + 1).round().astype(int).tolist()
    sizes = sorted({*range(FEWEST_CHANNELS, larger[0]), *larger})
    rows = []
    for done, channels in enumerate(sizes, 1):
        rows += [_schedule(workload, channels, name, _running(stop)).to_dict() for name in POOL_SCHEDULERS]
        if progress:
            progress(done / len(sizes))
    return rows


def _workload(circuit: Circuit | CircuitSource) -> SlottedCircuit:
    return SlottedCircuit(circuit if isinstance(circuit, Circuit) else unrouted_circuit(circuit))


def _schedule(workload: SlottedCircuit, channels: int, scheduler: str, stop: Event | None) -> PoolResult:
    return PoolResult(workload, channels, scheduler, workload.start_slots(channels, scheduler, stop))


def _running(stop: Event | None) -> Event | None:
    raise_if_stopped(stop)
    return stop
