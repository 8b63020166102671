"""What a circuit's operations and its qubits' waiting add to the error of a run, which is −ln P.

Here P is the chance that nothing goes wrong. `wiring/run_error.py` makes the sum, with leakage.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import GateTable, Kind
from mxcore.hardware.calibration import BROKEN, Site, calibration_of
from mxcore.hardware.device import Device
from mxcore.hardware.qubit_labels import listed_sites
from mxcore.hardware.timing import Timing
from mxcore.hardware.willow import PAULI_PER_AVERAGE
from mxcore.phrases import counted, listed
from mxcore.scheduling.durations import GateClasses, class_durations_ps, gate_classes
from mxcore.scheduling.graph import dependency_graph
from mxcore.scheduling.kernel import Nodes, Times
from mxcore.units import PS_PER_NS

_MOST_CHANCE = 0.75
_ERROR_OF_KIND = {
    Kind.RZ: "error_1q",
    Kind.ONE_QUBIT: "error_1q",
    Kind.TWO_QUBIT: "error_2q",
    Kind.MEASURE: "error_measure",
    Kind.RESET: "error_reset",
}
_CHANCE_PER_ERROR = {"error_1q": PAULI_PER_AVERAGE[1], "error_2q": PAULI_PER_AVERAGE[2]}


class RunTerms(NamedTuple):
    gates: float
    readout: float
    """Of measurements and resets."""
    idle_ns: NDArray[np.float64]
    """By qubit number, between its first operation and its last."""


@dataclass(frozen=True, eq=False)
class CircuitTerms:
    """All that no schedule changes. The arrays have an entry for each of `qubits`, which are those in use."""

    gates: float
    readout: float
    width: int
    qubits: NDArray[np.intp]
    first_node: Nodes
    last_node: Nodes
    busy_before_last_ps: Times

    def of_run(self, node_start: Times) -> RunTerms:
        idle_ns = np.zeros(self.width)
        span = node_start[self.last_node] - node_start[self.first_node]
        idle_ns[self.qubits] = (span - self.busy_before_last_ps) / PS_PER_NS
        return RunTerms(self.gates, self.readout, idle_ns)


def operation_term(kind: str, error: NDArray[np.float64] | float) -> NDArray[np.float64]:
    """−ln(1 − p) for stated errors of one of the calibration's `ERRORS`. For a gate, p is its Pauli error."""
    return -np.log1p(-np.minimum(_CHANCE_PER_ERROR.get(kind, 1) * error, _MOST_CHANCE))


_LATEST: WeakKeyDictionary[GateTable, tuple[Device, Timing, CircuitTerms]] = WeakKeyDictionary()


def circuit_terms(circuit: Circuit, timing: Timing) -> CircuitTerms:
    """Pass the user's own `timing`, as for `durations_ps`."""
    known = _LATEST.get(circuit.table)
    if known is None or known[:2] != (circuit.device, timing):
        known = _LATEST[circuit.table] = (
            circuit.device,
            timing,
            _summed(circuit.table, circuit.device, timing),
        )
    return known[2]


def _summed(table: GateTable, device: Device, timing: Timing) -> CircuitTerms:
    classes = gate_classes(table)
    errors, sums = _class_errors(classes, device), dict.fromkeys(_ERROR_OF_KIND, 0.0)
    for kind, error in _ERROR_OF_KIND.items():
        if (kind != Kind.RZ or timing.driven_rz) and (alike := classes.kind == kind).any():
            sums[kind] = float(operation_term(error, errors[alike]) @ classes.size[alike])
    gates = sums[Kind.RZ] + sums[Kind.ONE_QUBIT] + sums[Kind.TWO_QUBIT]

    played = (classes.kind <= Kind.RESET) & ((classes.kind != Kind.RZ) | timing.driven_rz)
    operations = np.flatnonzero(played[classes.of_operation])
    first, last = np.full(len(played), len(table)), np.zeros(len(played), np.intp)
    np.minimum.at(first, classes.of_operation[operations], operations)
    np.maximum.at(last, classes.of_operation[operations], operations)
    # From here on a class of two-qubit gates is listed once for each qubit.
    each = np.concatenate((np.flatnonzero(played), np.flatnonzero(classes.second >= 0)))
    on = np.concatenate((classes.first[played], classes.second[classes.second >= 0]))
    qubits, place = np.unique(on, return_inverse=True)
    begins, ends, busy = np.full(len(qubits), len(table)), *np.zeros((2, len(qubits)), np.int64)
    duration = class_durations_ps(classes, device, timing)
    np.minimum.at(begins, place, first[each])
    np.maximum.at(ends, place, last[each])
    np.add.at(busy, place, (duration * classes.size)[each])
    node_of = dependency_graph(table, with_rz=timing.driven_rz).node_of
    spans = node_of[begins], node_of[ends], busy - duration[classes.of_operation[ends]]
    return CircuitTerms(
        gates, sums[Kind.MEASURE] + sums[Kind.RESET], device.width, qubits.astype(np.intp), *spans
    )


def _class_errors(classes: GateClasses, device: Device) -> NDArray[np.float64]:
    calibration, by_kind = calibration_of(device), np.zeros(len(Kind))
    by_kind[list(_ERROR_OF_KIND)] = [calibration.typical[error] for error in _ERROR_OF_KIND.values()]
    errors = by_kind[classes.kind]
    if device.gate_errors:
        for index, site in _sites(classes).items():
            # A driven rz is a pulse like the qubit's others.
            name = "" if classes.kind[index] == Kind.RZ else classes.name[index]
            errors[index] = calibration.error(name, site)
    return errors


def _sites(classes: GateClasses) -> dict[int, Site]:
    ends = enumerate(zip(classes.kind.tolist(), classes.first.tolist(), classes.second.tolist(), strict=True))
    return {index: (a,) if b < 0 else (a, b) for index, (kind, a, b) in ends if kind <= Kind.RESET}


_BROKEN_PLAYED: WeakKeyDictionary[GateTable, tuple[Device, dict[Site, int]]] = WeakKeyDictionary()


def broken_played(circuit: Circuit) -> dict[Site, int]:
    """How many broken gates and measurements it plays on each qubit and coupler."""
    if not (circuit.device.gate_errors and calibration_of(circuit.device).broken):
        return {}
    known = _BROKEN_PLAYED.get(circuit.table)
    if known is None or known[0] != circuit.device:
        classes, known = gate_classes(circuit.table), (circuit.device, {})
        is_broken = (_class_errors(classes, circuit.device) >= BROKEN) & (classes.kind != Kind.RZ)
        for index, site in _sites(classes).items() if is_broken.any() else ():
            if is_broken[index]:
                known[1][site] = known[1].get(site, 0) + int(classes.size[index])
        _BROKEN_PLAYED[circuit.table] = known
    return known[1]


def broken_count(circuit: Circuit) -> int:
    return sum(broken_played(circuit).values())


def broken_warning(circuit: Circuit, is_ours: bool) -> str:
    """Empty if it plays none. `is_ours` says that the mxcore compiler chose the routing."""
    if not (played := broken_played(circuit)):
        return ""
    qubits, couplers = ([site for site in played if len(site) == width] for width in (1, 2))
    places = [listed_sites(qubits)] if qubits else []
    places += (
        [f"the coupler{'s' if len(set(map(frozenset, couplers))) > 1 else ''} {listed_sites(couplers)}"]
        if couplers
        else []
    )
    advice = "The circuit fits nowhere else." if is_ours else "The mxcore compiler avoids them where it can."
    return f"This run plays {counted(broken_count(circuit), 'broken gate')}, on {listed(places)}. {advice}"
