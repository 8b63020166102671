"""What the variables and bits of a Qiskit circuit hold, as far as a schedule needs to know."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import CircuitInstruction, ClassicalRegister, Clbit, Store
from qiskit.circuit.classical import expr

from mxcore.circuits.conditions import from_qiskit, unknown
from mxcore.circuits.interpreting import CLASSICAL_NOTE, NEW_BIT_NOTE, Notes, check_width
from mxcore.circuits.table import Condition


class Stores:
    """Bits go by their number in `circuit`, which gains one where a measurement would overwrite a copy."""

    def __init__(self, circuit: QuantumCircuit, notes: Notes) -> None:
        self._circuit, self._notes = circuit, notes
        self._values: dict[Any, Condition] = {}
        self._copied: set[int] = set()
        self._tests: list[Condition] = []
        self.measured: list[int] = []
        """The bit that each measurement so far went into."""

    def read(self, test: Any, index_of: Mapping[Clbit, int]) -> Condition:
        return from_qiskit(test, index_of, self._values)

    def under(self, test: Condition, branch: Iterable[CircuitInstruction]) -> Iterator[CircuitInstruction]:
        self._tests.append(test)
        yield from branch
        self._tests.pop()

    def store(self, store: Store, index_of: Mapping[Clbit, int]) -> None:
        self._notes.add(CLASSICAL_NOTE)
        target = next(expr.iter_vars(store.lvalue))
        is_replaced = isinstance(store.lvalue, expr.Var) and not self._tests
        kept = () if is_replaced else (self.read(target, index_of), *self._tests)
        value = unknown(self.read(store.rvalue, index_of), *kept)
        if target.standalone:
            self._set(target, value)
            return
        for clbit in target.var if isinstance(target.var, ClassicalRegister) else [target.var]:
            self._set(index_of[clbit], value)

    def measure_into(self, bit: int) -> Clbit:
        """Where a measurement into this bit goes."""
        place = bit
        if bit in self._copied:
            self._notes.add(NEW_BIT_NOTE)
            place = self._circuit.num_clbits
            check_width(0, place + 1)
            self._circuit.add_bits([Clbit()])
        old, new = self._values.get(bit, Condition((bit,), 1)), Condition((place,), 1)
        if self._tests and old != new:
            self._set(bit, unknown(old, new, *self._tests))
        else:
            self._values[bit] = new
        self.measured.append(place)
        return self._circuit.clbits[place]

    def _set(self, holder: Any, value: Condition) -> None:
        self._values[holder] = value
        self._copied.update(value.clbits)
