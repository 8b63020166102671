"""How long each operation takes. Operations that are alike are priced once, as a class."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from mxcore.circuits.table import GateTable, Kind
from mxcore.errors import InputError
from mxcore.hardware.alignment import alignment_of
from mxcore.hardware.device import Device
from mxcore.hardware.timing import Timing
from mxcore.scheduling.kernel import NEVER, Indices, Nodes, Times
from mxcore.units import to_ps

_TIME_OF_KIND = {
    Kind.ONE_QUBIT: "t1q_ns",
    Kind.TWO_QUBIT: "t2q_ns",
    Kind.MEASURE: "measure_ns",
    Kind.RESET: "reset_ns",
}
_LONGEST_PS = NEVER // 2


class GateClasses(NamedTuple):
    """The distinct (name, qubits, delay) of a table. All fields but the first have an entry per class."""

    of_operation: Nodes
    size: Times
    name: tuple[str, ...]
    kind: NDArray[np.uint8]
    first: Indices
    second: Indices
    """The other qubit of a two-qubit gate, else -1."""
    delay_ps: Times


_CLASSES: WeakKeyDictionary[GateTable, GateClasses] = WeakKeyDictionary()


def gate_classes(table: GateTable) -> GateClasses:
    if (known := _CLASSES.get(table)) is not None:
        return known
    paired, delayed = table.kind == Kind.TWO_QUBIT, table.kind == Kind.DELAY
    second = np.where(paired, table.wires[table.offsets[:-1] + paired], -1)
    detail = second.astype(np.int64)
    if delayed.any():
        check_total(float(table.params[delayed, 0].sum()))
        detail[delayed] = np.unique(table.params[delayed, 0], return_inverse=True)[1]
    key = ((detail + 1) * table.num_qubits + table.first_qubit) * len(table.names) + table.code.astype(
        np.int64
    )
    of_operation, size = _ranks_and_counts(key)
    example = np.empty(len(size), np.int64)
    example[of_operation] = np.arange(len(table))
    classes = _CLASSES[table] = GateClasses(
        of_operation,
        size,
        tuple(map(table.names.__getitem__, table.code[example].tolist())),
        table.kind[example],
        table.first_qubit[example],
        second[example],
        np.where(delayed[example], table.params[example, 0], 0).astype(np.int64),
    )
    return classes


def durations_ps(table: GateTable, device: Device, timing: Timing | None = None) -> Times:
    """The duration of each operation, in whole steps of the chip's clock if it has an alignment.

    Pass the user's own `timing`, not one that is filled in: a time that it gives wins over `device.gate_ns`.
    """
    classes = gate_classes(table)
    return class_durations_ps(classes, device, timing or Timing())[classes.of_operation]


def class_durations_ps(classes: GateClasses, device: Device, timing: Timing) -> Times:
    filled = timing.over(device.timing)
    by_kind = np.zeros(len(Kind), dtype=np.int64)
    for kind, time in _TIME_OF_KIND.items():
        by_kind[kind] = to_ps(getattr(filled, time) or 0)
    if timing.driven_rz:
        by_kind[Kind.RZ] = by_kind[Kind.ONE_QUBIT]
    durations = by_kind[classes.kind] + classes.delay_ps
    if device.gate_ns:
        left_open = [kind for kind, time in _TIME_OF_KIND.items() if getattr(timing, time) is None]
        own = {(name, qubits): ns for name, qubits, ns in device.gate_ns}
        for index in np.flatnonzero(np.isin(classes.kind, left_open)).tolist():
            name, first, second = classes.name[index], int(classes.first[index]), int(classes.second[index])
            qubits = (first,) if second < 0 else (first, second)
            if (ns := own.get((name, qubits), own.get((name, qubits[::-1])))) is not None:
                durations[index] = to_ps(ns)
    alignment = alignment_of(device, timing)
    return alignment.rounded_up(durations) if alignment else durations


def check_total(total_ps: float) -> None:
    """Refuse operations that, run one after another, could overflow 64-bit picoseconds."""
    if not total_ps < _LONGEST_PS:
        raise InputError(
            f"The circuit's operations add up to more than {_LONGEST_PS / 86_400e12:.0f} days, "
            "which is too long to schedule. Check the gate times and the delays."
        )


def _ranks_and_counts(key: Times) -> tuple[Nodes, Times]:
    """Number the distinct keys. A long circuit has few for its length, and counting them beats sorting."""
    if key.max(initial=0) < 4 * len(key):
        counts = np.bincount(key)
        return (np.cumsum(counts > 0) - 1).astype(np.uint32)[key], counts[counts > 0]
    _, ranks, counts = np.unique(key, return_inverse=True, return_counts=True)
    return ranks.astype(np.uint32), counts
