"""Declaring and assigning: a program's qubits, bits and variables."""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Sequence
from functools import partial, reduce

from mxcore.circuits.conditions import unknown
from mxcore.circuits.interpreting import CLASSICAL_NOTE, Notes, check_width, generic_angle
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.budget import Budget
from mxcore.circuits.qasm.evaluating import Evaluator, Variable, converted, root_name
from mxcore.circuits.qasm.syntax import Duration, Expression
from mxcore.circuits.qasm.values import WIDEST_NUMBER, Bits, Qubits, Value, as_bits, binary, depends_on, whole
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted


class Memory(Evaluator):
    def __init__(self) -> None:
        super().__init__(ChainMap(), Notes())
        self.budget = Budget()
        self.num_qubits = self.num_clbits = 0
        self.conditions: list[Condition] = []
        """The tests on measured bits that enclose the running statement."""
        self._is_physical: bool | None = None

    def physical_qubit(self, index: int) -> Qubits:
        self._widen(max(self.num_qubits, index + 1), is_physical=True)
        return Qubits((index,))

    def new_clbits(self, count: int) -> range:
        check_width(0, self.num_clbits + count)
        self.num_clbits += count
        return range(self.num_clbits - count, self.num_clbits)

    def bind(self, name: str, variable: Variable) -> None:
        if name in self.scope.maps[0]:
            raise InputError(f"{quoted(name)} is declared twice.")
        variable.branch_depth = len(self.conditions)
        self.scope[name] = variable

    def declare(self, declared: syntax.Type, name: str, is_input: bool = False) -> Variable:
        variable = Variable(None, declared.name, self.width(declared), is_constant=declared.name == "qubit")
        size = 1 if variable.width is None else variable.width
        if declared.name == "qubit":
            if len(self.scope.maps) > 1:
                raise InputError("qubits can be declared only at the top level.")
            self._widen(self.num_qubits + size, is_physical=False)
            variable.value = Qubits(range(self.num_qubits - size, self.num_qubits))
        elif declared.shape:
            shape = [max(0, whole(self.evaluate(side), "an array's size")) for side in declared.shape]
            if math.prod(max(1, side) for side in shape) > WIDEST_NUMBER:
                raise InputError(f"an array cannot have more than {WIDEST_NUMBER:,} entries.")
            variable.value = _filled(shape, unknown() if is_input else 0)
        elif declared.name == "bit":
            variable.clbits = self.new_clbits(size)
            variable.value = measured(variable.clbits)
        elif is_input:
            is_angle = declared.name in ("float", "angle")
            variable.value = generic_angle(name, self.notes) if is_angle else unknown()
        else:
            variable.value = Duration() if declared.name == "duration" else 0
        self.bind(name, variable)
        return variable

    def alias(self, name: str, target: Expression) -> None:
        value = self.evaluate(target)
        if type(value) is list and value and isinstance(value[0], Qubits | Bits):  # Qiskit's {a, b}
            value = reduce(partial(binary, "++"), value)
        elif isinstance(value, Condition):
            value = Bits([value])
        if isinstance(value, Bits):
            self.scope[name] = Variable(value, "bit", len(value), False, self.clbits_of(target) or ())
        else:
            self.scope[name] = Variable(value)

    def clbits_of(self, target: Expression) -> Sequence[int] | None:
        """The classical bits that `target` names, if it is a bit register or part of one."""
        if isinstance(target, str):
            variable = self.variable(target)
            return variable.clbits if isinstance(variable.value, Bits) and variable.clbits else None
        if isinstance(target, syntax.Listing):
            parts = [self.clbits_of(item) for item in target.items]
            return [clbit for part in parts if part for clbit in part] if all(parts) else None
        clbits = self.clbits_of(target.whole) if isinstance(target, syntax.Index) else None
        if clbits is None:
            return None
        chosen = self.positions(target.position, len(clbits), target)
        return [clbits[i] for i in ((chosen,) if isinstance(chosen, int) else chosen)]

    def assign(self, target: Expression, value: Value, is_measured: bool = False) -> None:
        variable = self.variable(root_name(target))
        if variable.is_constant:
            raise InputError(f"{quoted(root_name(target))} cannot be assigned to.")
        if not is_measured:
            tests = self.conditions[variable.branch_depth :]
            if tests or depends_on(value):
                self.notes.add(CLASSICAL_NOTE)
            if tests:  # whether it changes at all is known only on the hardware
                value = _blurred(
                    self.evaluate(target), unknown(*tests, *depends_on([value, self.evaluate(target)]))
                )
        self._store(target, value, variable)

    def _store(self, target: Expression, value: Value, variable: Variable) -> None:
        if isinstance(target, str):
            value = converted(value, variable.type, variable.width)
            if (type(value) is list) != (type(variable.value) is list) and variable.type:
                raise InputError(f"{quoted(target)} and its new value must both be arrays, or neither.")
            if variable.type == "bit" and isinstance(variable.value, Bits):
                variable.value[:] = value  # in place, for its aliases
            else:
                variable.value = value
            return
        container = self.evaluate(target.whole)
        if isinstance(container, Condition):
            self._store(target.whole, unknown(container, *depends_on(value)), variable)
            return
        items = container if isinstance(container, list) else self.bits_of(container, target)
        chosen = self.positions(target.position, len(items), target)
        places = [chosen] if isinstance(chosen, int) else chosen
        if isinstance(items, Bits):
            parts = as_bits(value, len(places))
        else:
            parts = converted([value] if isinstance(chosen, int) else value, variable.type, variable.width)
        if not isinstance(parts, list) or len(parts) != len(places):
            raise InputError(f"{len(places)} values are needed for this part of {quoted(root_name(target))}.")
        for place, part in zip(places, parts, strict=True):
            items[place] = part
        if items is not variable.value:
            self._store(target.whole, items, variable)

    def _widen(self, num_qubits: int, is_physical: bool) -> None:
        if self._is_physical is (not is_physical):
            raise InputError("physical qubits such as $0 and declared qubits cannot be mixed.")
        if num_qubits > self.num_qubits:
            check_width(num_qubits, 0)
        self.num_qubits, self._is_physical = num_qubits, is_physical


def measured(clbits: Sequence[int]) -> Bits:
    return Bits(Condition((clbit,), 1) for clbit in clbits)


def _filled(shape: list[int], value: Value) -> Value:
    return [_filled(shape[1:], value) for _ in range(shape[0])] if shape else value


def _blurred(old: Value, blur: Condition) -> Value:
    return type(old)(_blurred(item, blur) for item in old) if isinstance(old, list) else blur
