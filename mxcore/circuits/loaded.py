"""A circuit as the readers hand it to the compiler."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

VERBATIM_LABEL = "verbatim box"


class Loaded(NamedTuple):
    """A box stands in the circuit as a barrier on its qubits at each of its ends."""

    circuit: QuantumCircuit
    notes: tuple[str, ...] = ()
    starts_at_zero: bool = False
    """Whether Qiskit may borrow qubits that are not yet used. A user's circuit must keep its matrix."""
    verbatim: bool = False
    """Whether it has a verbatim box. The two barriers of such a box are labelled `VERBATIM_LABEL`."""
