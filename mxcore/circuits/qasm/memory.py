"""Declaring and assigning: a program's qubits, bits and variables."""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Callable, Sequence
from functools import partial, reduce

from mxcore.circuits.conditions import unknown
from mxcore.circuits.interpreting import CLASSICAL_NOTE, NEW_BIT_NOTE, Notes, check_width, generic_angle
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.budget import Budget
from mxcore.circuits.qasm.evaluating import Cell, Evaluator, Variable, root_name
from mxcore.circuits.qasm.numbers import USUAL_WIDTH, WIDEST_NUMBER, Free
from mxcore.circuits.qasm.operators import binary
from mxcore.circuits.qasm.syntax import Duration, Expression
from mxcore.circuits.qasm.values import Bits, Qubits, Value, bits_of, converted, copied, depends_on, whole
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted

_REAL_TYPES = ("float", "angle")


class SymbolTable(Evaluator):
    def __init__(self) -> None:
        super().__init__(ChainMap(), Notes())
        self.budget = Budget()
        self.num_qubits = self.num_clbits = 0
        self.conditions: list[Condition] = []
        """The tests on measured bits that enclose the running statement."""
        self._is_physical: bool | None = None
        self._measured: set[int] = set()
        self._held: set[int] = set()
        self._outputs: list[tuple[str, Variable, Sequence[int]]] = []
        """The variables that the program returns, each with the classical bits that an export has for it."""

    def physical_qubit(self, index: int) -> Qubits:
        self._widen(max(self.num_qubits, index + 1), is_physical=True)
        return Qubits((index,))

    def new_clbits(self, count: int) -> range:
        check_width(0, self.num_clbits + count)
        self.num_clbits += count
        return range(self.num_clbits - count, self.num_clbits)

    def hold(self, value: Value) -> Value:
        """`value`, with the classical bits that it reads kept from later measurements: it is a copy."""
        self._held.update(clbit for part in depends_on(value) for clbit in part.clbits)
        return value

    def bind(self, name: str, variable: Variable) -> None:
        if name in self.scope.maps[0]:
            raise InputError(f"{quoted(name)} is declared twice.")
        variable.branch_depth = len(self.conditions)
        self.scope[name] = variable

    def declare(self, declared: syntax.Type, name: str, qualifier: str = "") -> Variable:
        variable = Variable(None, declared.name, self.width(declared), is_constant=declared.name == "qubit")
        size, is_input = 1 if variable.width is None else variable.width, qualifier == "input"
        if is_input and declared.name not in _REAL_TYPES:
            self.notes.omit(f"the input {quoted(name)}")
        if declared.name == "qubit":
            if len(self.scope.maps) > 1:
                raise InputError("qubits can be declared only at the top level.")
            self._widen(self.num_qubits + size, is_physical=False)
            variable.value = Qubits(range(self.num_qubits - size, self.num_qubits))
        elif declared.name == "bit" and not declared.shape:
            variable.clbits = dict(enumerate(self.new_clbits(size)))
            variable.value = measured(list(variable.clbits.values()))
        else:
            shape = [max(0, whole(self.evaluate(side), "an array's size")) for side in declared.shape]
            if (
                math.prod(max(1, side) for side in shape) * (size if declared.name == "bit" else 1)
                > WIDEST_NUMBER
            ):
                raise InputError(f"an array cannot have more than {WIDEST_NUMBER:,} entries.")
            variable.value = _filled(shape, name, partial(self._first_value, variable, is_input))
        self.bind(name, variable)
        if qualifier == "output" or (variable.clbits and qualifier != "const" and len(self.scope.maps) == 1):
            self._outputs.append((name, variable, list(variable.clbits.values())))
        return variable

    def check_outputs(self) -> None:
        """An export has only measurements to fill its bits with, so each must end as they leave it."""
        for name, variable, clbits in self._outputs:
            if not clbits or not all(map(self._holds, clbits, variable.value)):
                self.notes.omit(f"a store into {quoted(name)}, or a copy of it")

    def _holds(self, clbit: int, value: Value) -> bool:
        return value == Condition((clbit,), 1) or (value == 0 and clbit not in self._measured)

    def _first_value(self, variable: Variable, is_input: bool, name: str) -> Value:
        if not is_input:
            return Duration() if variable.type == "duration" else converted(0, variable.type, variable.width)
        return Free(generic_angle(name, self.notes)) if variable.type in _REAL_TYPES else unknown()

    def alias(self, name: str, target: Expression) -> None:
        if (cells := self.cells_of(target)) is not None:
            if len({(id(variable), position) for variable, position in cells}) < len(cells):
                raise InputError("++ joins bits to themselves.")
            self.scope[name] = Variable(None, cells=cells)
            return
        value = self.evaluate(target)
        if type(value) is list and value and isinstance(value[0], Qubits):  # Qiskit's {a, b}
            value = reduce(partial(binary, "++"), value)
        if not isinstance(value, Qubits):
            raise InputError("let can name only qubits, or bits of a register. Declare a variable instead.")
        self.scope[name] = Variable(value)

    def cells_of(self, target: Expression) -> list[Cell] | None:
        """The places in bit registers that `target` names, if it names nothing else."""
        match target:
            case str() | syntax.Index(str(), [_]) if variable := self.scope.get(root_name(target)):
                if variable.cells is None and (variable.type != "bit" or type(variable.value) is not Bits):
                    return None
                size = len(variable.value if variable.cells is None else variable.cells)
                chosen = (
                    range(size)
                    if isinstance(target, str)
                    else self._places(target.positions[0], size, target)
                )
                return [variable.cells[i] if variable.cells else (variable, i) for i in chosen]
            case syntax.Index(container, [position]) if (cells := self.cells_of(container)) is not None:
                return [cells[i] for i in self._places(position, len(cells), target)]
            case syntax.Listing(items):
                parts = [self.cells_of(item) for item in items]
            case syntax.OperatorChain(first, rest) if all(symbol == "++" for symbol, _ in rest):
                parts = [self.cells_of(item) for item in (first, *(item for _, item in rest))]
            case _:
                return None
        return None if None in parts else [cell for part in parts for cell in part or ()]

    def _places(self, position: Expression, size: int, target: Expression) -> Sequence[int]:
        chosen = self.positions(position, size, target)
        return (chosen,) if isinstance(chosen, int) else chosen

    def measure_into(self, target: Expression, cells: list[Cell]) -> list[int]:
        """The classical bits for a measurement into these places, which from now on hold its outcome."""
        clbits = []
        for variable, position in cells:
            _check_mutable(variable, target)
            clbit = variable.clbits.get(position)
            if clbit in self._held:
                self.notes.add(NEW_BIT_NOTE)
            if clbit is None or clbit in self._held:
                clbit = variable.clbits[position] = self.new_clbits(1)[0]
            old, new = variable.value[position], Condition((clbit,), 1)
            # If the measurement is skipped, the classical bit must hold what the variable did.
            tests = () if self._holds(clbit, old) else self.conditions[variable.branch_depth :]
            variable.value[position] = self.hold(_either_of(old, new, tests)) if tests else new
            self._measured.add(clbit)
            clbits.append(clbit)
        return clbits

    def assign(self, target: Expression, value: Value) -> None:
        if (cells := self.cells_of(target)) is not None:
            if type(value) is list:
                raise InputError(f"{quoted(root_name(target))} is a register, and its new value an array.")
            for (variable, position), bit in zip(cells, converted(value, "bit", len(cells)), strict=False):
                _check_mutable(variable, target)
                tests = self.conditions[variable.branch_depth :]
                variable.value[position] = self._kept(_either_of(variable.value[position], bit, tests))
            return
        variable = self.variable(root_name(target))
        _check_mutable(variable, target)
        tests = self.conditions[variable.branch_depth :]
        old = copied(self.evaluate(target)) if tests else None
        self._store(target, self._kept(copied(value)), variable)
        if tests:
            self._store(target, self._kept(_either_of(old, self.evaluate(target), tests)), variable)

    def _kept(self, value: Value) -> Value:
        if depends_on(value):
            self.notes.add(CLASSICAL_NOTE)
        return self.hold(value)

    def _store(self, target: Expression, value: Value, variable: Variable) -> None:
        if isinstance(target, str):
            variable.value = self._changed(variable.value, (), value, variable, target)
            return
        changed = self._changed(self.evaluate(target.whole), target.positions, value, variable, target)
        if changed is not variable.value:
            self._store(target.whole, changed, variable)

    def _changed(
        self, old: Value, positions: Sequence[Expression], new: Value, variable: Variable, target: Expression
    ) -> Value:
        """`old` with `new` at these positions. An array is changed in place."""
        if type(old) is list:
            chosen = self.positions(positions[0], len(old), target) if positions else range(len(old))
            places, parts = ([chosen], [new]) if isinstance(chosen, int) else (chosen, new)
            if type(parts) is not list or len(parts) != len(places):
                raise InputError(f"{len(places)} values are needed here for {quoted(root_name(target))}.")
            for place, part in zip(places, parts, strict=True):
                old[place] = self._changed(old[place], positions[1:], part, variable, target)
            return old
        if variable.type and (type(new) is list or positions[1:]):
            raise InputError(f"{quoted(root_name(target))} has too few dimensions for this.")
        if positions and isinstance(old, Condition | Free):
            return unknown(*depends_on([old, new]))
        if positions:
            bits = Bits(bits_of(old))
            places = self._places(positions[0], len(bits), target)
            for place, bit in zip(places, converted(new, "bit", len(places)), strict=False):
                bits[place] = bit
            new = converted(bits, variable.type, len(bits) or USUAL_WIDTH)
        return converted(new, variable.type, variable.width)

    def _widen(self, num_qubits: int, is_physical: bool) -> None:
        if self._is_physical is (not is_physical):
            raise InputError("physical qubits such as $0 and declared qubits cannot be mixed.")
        if num_qubits > self.num_qubits:
            check_width(num_qubits, 0)
        self.num_qubits, self._is_physical = num_qubits, is_physical


def measured(clbits: Sequence[int]) -> Bits:
    return Bits(Condition((clbit,), 1) for clbit in clbits)


def _check_mutable(variable: Variable, target: Expression) -> None:
    if variable.is_constant:
        raise InputError(f"{quoted(root_name(target))} cannot be assigned to.")


def _filled(shape: list[int], name: str, value_of: Callable[[str], Value]) -> Value:
    return (
        [_filled(shape[1:], f"{name}[{i}]", value_of) for i in range(shape[0])] if shape else value_of(name)
    )


def _either_of(old: Value, new: Value, tests: Sequence[Condition]) -> Value:
    """What a variable holds after an assignment that happens only if these tests do."""
    if not tests:
        return new
    if isinstance(old, list) and type(old) is type(new) and len(old) == len(new):
        return type(old)(_either_of(before, after, tests) for before, after in zip(old, new, strict=True))
    is_same = old == new and not (isinstance(old, Condition) and old.value is None)
    return old if is_same else unknown(*tests, *depends_on([old, new]))
