"""A circuit's drive pulses, summed by qubit and length. They depend on neither grouping nor schedule."""

from __future__ import annotations

from functools import lru_cache
from math import factorial, pi
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from mxcore.circuits.table import GateTable, Kind
from mxcore.hardware.device import Device
from mxcore.hardware.native_gates import SUPERPOSING_GATES
from mxcore.hardware.timing import Timing
from mxcore.scheduling.durations import class_durations_ps, durations_ps, gate_classes
from mxcore.units import PS_PER_NS

Floats = NDArray[np.float64]
# Enough for the series of cos θ to be exact to 1e-9 at θ = √2 π, the most that 1→2 can be turned.
_TERMS = 12
_FACTORS = np.array([(-1) ** term / (3 * factorial(2 * term + 2)) for term in range(_TERMS)])
QUARTER_TURN_SERIES = _FACTORS * (pi / 2) ** np.arange(2, 2 * _TERMS + 1, 2)
_FIXED_ANGLES = {
    **dict.fromkeys(("x", "y", "z"), pi),
    **dict.fromkeys(("h", "sx", "sxdg", "s", "sdg", "u2"), pi / 2),
    **dict.fromkeys(("t", "tdg"), pi / 4),
    "id": 0.0,
}


class Pulses(NamedTuple):
    """The first three fields have a row for each qubit and length of pulse."""

    qubit: NDArray[np.int64]
    length_ns: Floats
    series: Floats
    """If a share u of each pulse's angle strays, the row's errors add up to Σ series[n] · u^(2n + 2)."""
    number: int
    """Of one-qubit pulses."""
    driven_ns: Floats
    """By qubit number, how long its drive is on. Cross-resonance gates count."""
    used: NDArray[np.int32]
    """The qubits that the circuit uses."""
    usual_ns: Floats
    """By qubit number, the length of a π/2 pulse, whether or not the circuit has one."""


_SERIES: WeakKeyDictionary[GateTable, Floats] = WeakKeyDictionary()
_LATEST: WeakKeyDictionary[GateTable, tuple[Device, Timing, Pulses]] = WeakKeyDictionary()


def pulses_of(table: GateTable, device: Device, timing: Timing) -> Pulses:
    """Pass the user's own `timing`, as for `durations_ps`."""
    known = _LATEST.get(table)
    if known is None or known[:2] != (device, timing):
        known = _LATEST[table] = device, timing, _summed(table, device, timing)
    return known[2]


def _summed(table: GateTable, device: Device, timing: Timing) -> Pulses:
    classes = gate_classes(table)
    length_ps = class_durations_ps(classes, device, timing)
    pulsed = (classes.kind == Kind.ONE_QUBIT) | ((classes.kind == Kind.RZ) & timing.driven_rz)
    driven = pulsed | ((classes.kind == Kind.TWO_QUBIT) & timing.cross_resonance)
    driven_ps = np.bincount(classes.first[driven], (length_ps * classes.size)[driven], device.width)
    rows, row_of = np.unique(
        np.stack([classes.first[pulsed], length_ps[pulsed]]), axis=1, return_inverse=True
    )
    series = np.zeros((rows.shape[1], _TERMS))
    np.add.at(series, row_of.ravel(), _class_series(table)[pulsed])
    number = int(classes.size[pulsed].sum())
    by_qubit = driven_ps / PS_PER_NS, table.active_qubits, pulse_lengths_ns(device, timing)
    return Pulses(rows[0].copy(), rows[1] / PS_PER_NS, series, number, *by_qubit)


@lru_cache(maxsize=16)
def pulse_lengths_ns(device: Device, timing: Timing) -> Floats:
    """By qubit number, that of its quickest gate that can turn it by π/2."""
    names = sorted(SUPERPOSING_GATES.intersection(device.one_qubit_gates)) or ["sx"]
    probe = GateTable.build(device.width, 0, [(name, (q,)) for name in names for q in range(device.width)])
    return durations_ps(probe, device, timing).reshape(len(names), -1).min(axis=0) / PS_PER_NS


def _class_series(table: GateTable) -> Floats:
    """(2/3) sin²(uθ/2) = (1 − cos uθ)/3 as a series in u, whose terms add up over any number of angles."""
    if (known := _SERIES.get(table)) is None:
        classes = gate_classes(table)
        squares = pulse_angles(table) ** 2
        of_operation, power = classes.of_operation.astype(np.intp), np.ones(len(table))
        known = np.empty((len(classes.size), _TERMS))
        for term in range(_TERMS):
            power *= squares
            known[:, term] = _FACTORS[term] * np.bincount(of_operation, power, len(classes.size))
        _SERIES[table] = known
    return known


def pulse_angles(table: GateTable) -> Floats:
    """For each rotation, its angle folded into 0 to π. Of several parameters, that is the first."""
    fixed = np.array([_FIXED_ANGLES.get(name, np.nan) for name in table.names])[table.code]
    angles = np.where(np.isnan(fixed), table.params[:, 0], fixed)
    return np.abs(angles - 2 * pi * np.rint(angles / (2 * pi))).clip(max=pi)
