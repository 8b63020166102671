"""How full a circuit is: the gate densities of Richter et al."""

from typing import NamedTuple

import numpy as np

from mxcore.circuits.table import GateTable, Kind

_ONE_QUBIT = (Kind.RZ, Kind.ONE_QUBIT)


class Densities(NamedTuple):
    qubits: int
    """Those that the circuit acts on."""
    depth: int
    """Layers of gates. Measurements, resets, delays and barriers order them, but add no layer."""
    one_qubit_gates: int
    """rz included."""
    two_qubit_gates: int

    @property
    def rho1(self) -> float:
        return self._share(self.one_qubit_gates)

    @property
    def rho2(self) -> float:
        return self._share(2 * self.two_qubit_gates)

    def _share(self, places: int) -> float:
        return places / (self.qubits * self.depth) if self.depth else 0.0


def gate_densities(table: GateTable) -> Densities:
    from mxcore.scheduling.graph import operation_times  # loads Numba, which a sweep needs only in workers

    is_gate = np.isin(table.kind, (*_ONE_QUBIT, Kind.TWO_QUBIT)).astype(np.int64)
    layer, _ = operation_times(table, is_gate, np.zeros_like(is_gate))
    depth = int((layer + is_gate).max(initial=0))
    return Densities(len(table.active_qubits), depth, table.count(*_ONE_QUBIT), table.count(Kind.TWO_QUBIT))
