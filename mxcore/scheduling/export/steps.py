"""The order and timing of an exported circuit, with its waits made explicit. Qiskit plays no part here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from mxcore.circuits.table import GateTable, Kind
from mxcore.errors import InputError
from mxcore.scheduling.kernel import Times
from mxcore.scheduling.paper import visiting_order
from mxcore.scheduling.registry import PAPER_VARIANTS
from mxcore.scheduling.timetable import Timetable
from mxcore.units import PS_PER_NS, to_ps


class Clock(NamedTuple):
    """What times are counted in, and the unit in which delays are written."""

    tick_ps: float
    unit: Literal["dt", "ns", "s"]

    def ticks(self, ps: Times) -> list[int]:
        return (np.rint(ps / self.tick_ps).astype(np.int64) if self.unit == "dt" else ps).tolist()

    def in_unit(self, ticks: int) -> float:
        return ticks if self.unit == "dt" else ticks / (PS_PER_NS if self.unit == "ns" else 1e12)


class Step(NamedTuple):
    what: int | Literal["delay", "sw", "sdel"]
    """An operation of the routed circuit, by its index, or one that is added."""
    qubits: tuple[int, ...]
    start: int
    length: int


class _Bits:
    """When each classical bit can be read, and when it can be written again."""

    def __init__(self, table: GateTable) -> None:
        self._measures = (table.kind == Kind.MEASURE).tolist()
        self._written, self._free = [0] * table.num_clbits, [0] * table.num_clbits

    def ready(self, index: int, clbits: Sequence[int]) -> int:
        written = clbits[: self._measures[index]]
        return max([0, *(self._written[bit] for bit in clbits), *(self._free[bit] for bit in written)])

    def hold(self, index: int, clbits: Sequence[int], end: int) -> None:
        for bit in clbits:
            self._free[bit] = max(self._free[bit], end)
        for bit in clbits[: self._measures[index]]:
            self._written[bit] = end


def clock_for(timetable: Timetable) -> Clock:
    """The chip's dt if every duration is a whole number of it, to within our rounding to a picosecond."""
    if dt_ns := timetable.circuit.device.dt_ns:
        tick_ps = dt_ns * PS_PER_NS
        lengths = np.unique(np.concatenate((timetable.duration_ps, _switch_ps(timetable)[timetable.line])))
        if tick_ps > 1 and np.all(np.abs(np.rint(lengths / tick_ps) * tick_ps - lengths) <= 0.501):
            return Clock(tick_ps, "dt")
    return Clock(1, "s")  # the only other unit that Qiskit's duration estimate takes


def steps_with_delays(timetable: Timetable, clock: Clock) -> Iterator[Step]:
    """Every qubit in use is busy or in a delay from start to end, so no later scheduler can move a gate."""
    table = timetable.circuit.table
    operations = list(table)
    planned, lengths = clock.ticks(timetable.start_ps), clock.ticks(timetable.duration_ps)
    switch, lines, waits = (
        clock.ticks(_switch_ps(timetable)),
        timetable.line.tolist(),
        timetable.wait_ps.tolist(),
    )
    qubit_free, bits = [0] * table.num_qubits, _Bits(table)
    active = set(table.active_qubits.tolist())
    last_on_line: dict[int, tuple[frozenset[int], int]] = {}
    for index in _by_time(timetable):
        qubits, clbits, line = tuple(operations[index].qubits), operations[index].clbits, lines[index]
        # Rounded picoseconds drift from whole dt over a long circuit, so the rules are applied again.
        start = max(bits.ready(index, clbits), *(qubit_free[q] for q in qubits))
        start = max(start, planned[index]) if waits[index] else start
        if line >= 0:
            port = frozenset(qubits if line >= timetable.lines else qubits[:1])
            last_port, released = last_on_line.get(line, (port, 0))
            start = max(start, released + (switch[line] if port != last_port else 0))
            last_on_line[line] = port, start + lengths[index]
        for qubit in qubits:
            if qubit in active and qubit_free[qubit] < start:
                yield Step("delay", (qubit,), qubit_free[qubit], start - qubit_free[qubit])
            qubit_free[qubit] = start + lengths[index]
        bits.hold(index, clbits, start + lengths[index])
        yield Step(index, qubits, start, lengths[index])
    end = max(qubit_free, default=0)
    for qubit in sorted(active):
        if qubit_free[qubit] < end:
            yield Step("delay", (qubit,), qubit_free[qubit], end - qubit_free[qubit])


def steps_with_switches(timetable: Timetable, clock: Clock) -> Iterator[Step]:
    """The paper's form: Sw wherever a line moves, then SDel for the switch time that is not hidden."""
    if np.any(timetable.line >= timetable.lines):
        raise InputError("Sw gates move drive lines only. With shared coupler lines, export delays instead.")
    table = timetable.circuit.table
    operations = list(table)
    variant = PAPER_VARIANTS.get(timetable.scheduler)
    order = visiting_order(table, variant.orders_by_layer).tolist() if variant else _by_time(timetable)
    hiding = variant is None or variant.hides_switching
    lengths, switch, lines = (
        clock.ticks(timetable.duration_ps),
        clock.ticks(_switch_ps(timetable)),
        timetable.line.tolist(),
    )
    qubit_free, bits = [0] * table.num_qubits, _Bits(table)
    last_on_line: dict[int, tuple[int, int]] = {}
    for index in order:
        qubits, clbits, line = tuple(operations[index].qubits), operations[index].clbits, lines[index]
        qubit = qubits[0]
        previous, released = last_on_line.get(line, (qubit, 0))
        if previous != qubit:
            met = qubit_free[previous] = max(qubit_free[previous], qubit_free[qubit])
            qubit_free[qubit] = max(met, (released if hiding else met) + switch[line])
            yield Step("sw", (previous, qubit), met, 0)
            if qubit_free[qubit] > met:
                yield Step("sdel", (qubit,), met, qubit_free[qubit] - met)
        start = max(bits.ready(index, clbits), *(qubit_free[q] for q in qubits))
        end = start + lengths[index]
        for each in qubits:
            qubit_free[each] = end
        bits.hold(index, clbits, end)
        if line >= 0:
            last_on_line[line] = qubit, end
        yield Step(index, qubits, start, lengths[index])


def _by_time(timetable: Timetable) -> list[int]:
    return np.lexsort((timetable.duration_ps, timetable.start_ps)).tolist()


def _switch_ps(timetable: Timetable) -> Times:
    """For each line, and 0 at index -1. A line that serves one qubit or coupler has no switch."""
    grouping, timing = timetable.grouping, timetable.timing
    sides = (grouping.members, timing.tsw_ns), (grouping.coupler_groups, timing.coupler_tsw_ns)
    times = [to_ps(ns or 0) if len(group) > 1 else 0 for groups, ns in sides for group in groups]
    return np.array([*times, 0], dtype=np.int64)
