"""What files and Qiskit circuits have in common when they are read: notes, generic angles and the limits."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from qiskit.circuit import Gate
from qiskit.circuit.library import get_standard_gate_name_mapping

from mxcore.circuits.table import Condition
from mxcore.errors import InputError
from mxcore.settings import check_limit

STANDARD_GATES = {
    name: gate for name, gate in get_standard_gate_name_mapping().items() if isinstance(gate, Gate)
}
LOOPS_NOTE = "Loops were unrolled."
CLASSICAL_NOTE = "Classical computation was taken to need no time."
_OPEN_CONDITION_NOTE = "Where a condition depends on an input or a variable, all its branches were scheduled."
BOX_NOTE = "Each box starts and ends on all its qubits together, and nothing was optimised into or out of it."
TIMED_BOX_NOTE = "The stated length of a box was ignored."
NEW_BIT_NOTE = (
    "Where a bit is copied and then measured again, the new outcome got a classical bit of its own."
)
OPEN_CONDITION = "a condition on an input or a variable"
WIDE_CONDITION = "a condition that does more than compare bits with a number"
RETESTING = "a block that measures into a bit that it tests and then goes on"
# The table holds a wire for each qubit of a barrier and each tested bit; so many count as one more gate.
WIRES_PER_GATE = 16
_MOST_NAMED = 8
# The largest entry of U†U − 1.
_EXACT, _ROUNDED = 1e-12, 3e-3
_CLBITS_PER_QUBIT = 100


class Notes:
    """Each note once. One with a {} lists the names that it was added with."""

    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = {}
        self.omitted: str | None = None
        """The first thing met that the gate table does not hold, and that an export would therefore lack."""

    def omit(self, what: str | None) -> None:
        self.omitted = self.omitted or what

    def add(self, note: str, name: str = "") -> None:
        self._names.setdefault(note, {})[name[:40]] = None

    def __iter__(self) -> Iterator[str]:
        for note, names in self._names.items():
            more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
            yield note.format(", ".join(list(names)[:_MOST_NAMED]) + more)


def generic_angle(name: str, notes: Notes, occasion: object = "") -> float:
    """Always the same for one name and occasion, and far from the angles at which a rotation simplifies."""
    notes.add("Unbound parameters were given generic values, so their gates stay: {}.", name)
    notes.omit(f"free parameters ({name[:40]})")
    return random.Random(f"{name}{occasion}").uniform(0.15, 0.7)


def note_condition(test: Condition, notes: Notes) -> None:
    if not test.clbits:
        notes.add(_OPEN_CONDITION_NOTE)
        notes.omit(OPEN_CONDITION)
    elif test.value is None:
        notes.omit(WIDE_CONDITION)


def nearest_unitary(matrix: np.ndarray, notes: Notes) -> np.ndarray:
    """Of a matrix that was printed with few digits, by polar decomposition."""
    with np.errstate(all="ignore"):
        error = np.abs(matrix.conj().T @ matrix - np.eye(len(matrix))).max()
    if error < _EXACT:
        return matrix
    if not error < _ROUNDED:
        raise InputError("this matrix is not unitary, by more than rounding to three digits explains.")
    notes.add("A matrix that is unitary only to within rounding was replaced by the nearest unitary.")
    left, _, right = np.linalg.svd(matrix)
    return left @ right


def note_own_gate(name: str, is_usual: bool, notes: Notes) -> None:
    if is_usual:
        notes.add(
            "Gates defined with the matrix of the standard gate of that name were kept whole: {}.", name
        )
    else:
        notes.add("Gates that differ from the standard gate of that name were expanded as defined: {}.", name)


def check_width(qubits: int, clbits: int) -> None:
    check_limit("qubits", qubits, f"the circuit has {approximately(qubits)} qubits")
    check_limit(
        "qubits",
        -(-clbits // _CLBITS_PER_QUBIT),
        f"the circuit has {approximately(clbits)} classical bits, and {_CLBITS_PER_QUBIT} count as a qubit",
    )


def approximately(count: int) -> str:
    return f"{count:,}" if count < 10**15 else "more than 10¹⁵"


@contextmanager
def refusing_failures(what: str) -> Iterator[None]:
    """Whatever Qiskit raises on a user's circuit becomes an `InputError`. A Rust panic is no `Exception`."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except MemoryError:
        raise InputError(f"{what}: there is not enough memory.") from None
    except BaseException as error:
        cause = " ".join(str(getattr(error, "message", error)).split()) or type(error).__name__
        raise InputError(f"{what}: {cause[:300]}") from error
