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
    omitted: str | None = None
    """Something in the source that `circuit` lacks. It can then be scheduled, but not written back."""
    coordinates: tuple[tuple[int, complex], ...] = ()
    """Where the source puts its qubits: each with its x + iy."""
    is_built_in: bool = False
    """Such a circuit keeps the one-qubit gates that Qiskit chooses, as in the paper."""
