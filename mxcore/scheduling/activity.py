"""What the lines of a schedule spend their time on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.scheduling.result import Result
from mxcore.units import PS_PER_NS, to_ps


class Switches(NamedTuple):
    """Each time that a line moves on to another qubit or coupler."""

    before: NDArray[np.intp]
    """The operation that it moves to. It is drawn as settling just before that starts."""
    duration_ps: NDArray[np.int64]


class LineLoads(NamedTuple):
    """By drive line, in ns."""

    driving: NDArray[np.floating]
    switching: NDArray[np.floating]


def switches(result: Result) -> Switches:
    table, line, holders = result.circuit.table, result.line, result.line_holders
    on_coupler = line[holders] >= result.lines
    first = table.wires[table.offsets[holders]].astype(np.int64)
    second = table.wires[table.offsets[holders] + on_coupler]
    served = np.minimum(first, second) * table.num_qubits + np.maximum(first, second)
    moves = 1 + np.flatnonzero((np.diff(line[holders]) == 0) & (np.diff(served) != 0))
    drive, coupler = (to_ps(ns or 0) for ns in (result.timing.tsw_ns, result.timing.coupler_tsw_ns))
    return Switches(holders[moves], np.where(on_coupler[moves], coupler, drive))


def line_loads(result: Result) -> LineLoads:
    def by_line(operations: NDArray[np.intp], ps: NDArray[np.int64]) -> NDArray[np.floating]:
        return np.bincount(result.line[operations], ps, result.lines)[: result.lines] / PS_PER_NS

    holders = np.flatnonzero(result.line >= 0)
    return LineLoads(by_line(holders, result.duration_ps[holders]), by_line(*switches(result)))


def waits_ns(result: Result) -> NDArray[np.floating]:
    """For each gate that needs a line, how long it started after its qubits were free."""
    return result.line_wait_ps[result.line >= 0] / PS_PER_NS
