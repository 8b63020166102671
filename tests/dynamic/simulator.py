"""The exact chance of each outcome of a dynamic Qiskit circuit. It shares no code with mxcore."""

import operator
from collections import Counter
from typing import NamedTuple

import numpy as np
from qiskit.circuit import CASE_DEFAULT, Clbit, Parameter
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import Operator

_OPERATORS = {
    "BIT_AND": operator.and_, "BIT_OR": operator.or_, "BIT_XOR": operator.xor, "LOGIC_AND": min,
    "LOGIC_OR": max, "EQUAL": operator.eq, "NOT_EQUAL": operator.ne, "LESS": operator.lt,
    "LESS_EQUAL": operator.le, "GREATER": operator.gt, "GREATER_EQUAL": operator.ge,
    "SHIFT_LEFT": operator.lshift, "SHIFT_RIGHT": operator.rshift, "ADD": operator.add, "SUB": operator.sub,
    "MUL": operator.mul, "DIV": operator.truediv, "LOGIC_NOT": operator.not_, "NEGATE": operator.neg,
}  # fmt: skip


class Shot(NamedTuple):
    """All shots with the same results so far. The state's squared norm is their share."""

    state: np.ndarray
    memory: dict
    """Bits by their number, variables and parameters by name."""
    jump: str = ""

    def storing(self, values):
        return self._replace(memory=self.memory | values)


def outcomes(circuit, inputs):
    """`inputs` has the values of its input variables and free parameters, by name."""
    state = np.zeros((2,) * circuit.num_qubits, complex)
    state.flat[0] = 1
    bits = range(circuit.num_clbits)
    chances = Counter()
    for shot in _run(
        circuit, range(circuit.num_qubits), bits, [Shot(state, dict.fromkeys(bits, 0) | inputs)]
    ):
        chances[tuple(shot.memory[bit] for bit in bits)] += np.vdot(shot.state, shot.state).real
    return chances


def distance(first, second):
    return sum(abs(first[outcome] - second[outcome]) for outcome in {*first, *second})


def _run(block, qubits, clbits, shots):
    number = dict(zip([*block.qubits, *block.clbits], [*qubits, *clbits], strict=True))
    left = []
    for instruction in block.data:
        operation, on = instruction.operation, [number[qubit] for qubit in instruction.qubits]
        into = [number[clbit] for clbit in instruction.clbits]
        if hasattr(operation, "__array__") and not operation.is_parameterized() and operation.name != "delay":
            matrix = operation.to_matrix()
            shots = [shot._replace(state=_evolved(shot.state, matrix, on)) for shot in shots]
        elif operation.name not in ("barrier", "delay", "sw", "sdel"):
            after = [new for shot in shots for new in _step(operation, on, into, number, shot)]
            left += [shot for shot in after if shot.jump]
            shots = [shot for shot in after if not shot.jump]
    return shots + left


def _step(operation, on, into, number, shot):
    def value(node):
        return _value(node, number, shot.memory)

    match operation.name:
        case "measure" | "reset":
            for result in (0, 1):
                kept = np.zeros((2, 2))
                kept[result if into else 0, result] = 1
                if np.abs(state := _evolved(shot.state, kept, on)).max() > 1e-9:
                    yield Shot(state, shot.memory | dict.fromkeys(into, result))
        case "store":
            yield shot.storing(_assigned(operation.lvalue, value(operation.rvalue), number, shot.memory))
        case "break_loop" | "continue_loop":
            yield shot._replace(jump=operation.name)
        case "box":
            yield from _run(operation.body, on, into, [shot])
        case "if_else":
            taken = operation.blocks[:1] if value(operation.condition) else operation.blocks[1:]
            yield from _run(taken[0], on, into, [shot]) if taken else [shot]
        case "switch_case":
            cases = operation.cases()
            body = cases.get(value(operation.target), cases.get(CASE_DEFAULT))
            yield from [shot] if body is None else _run(body, on, into, [shot])
        case "for_loop" | "while_loop":
            yield from _loop(operation, on, into, number, shot, 0)
        case _ if operation.is_parameterized():
            angles = [_angle(angle, shot.memory) for angle in operation.params]
            yield shot._replace(state=_evolved(shot.state, Operator(operation.base_class(*angles)).data, on))
        case _:
            yield from _run(operation.definition, on, into, [shot])


def _loop(loop, on, into, number, shot, turn):
    if loop.name == "while_loop":
        goes_on = _value(loop.condition, number, shot.memory)
    else:
        values, variable, _ = loop.params
        if (goes_on := turn < len(values)) and variable is not None:
            shot = shot.storing({variable.name: values[turn]})
    for after in _run(loop.blocks[0], on, into, [shot]) if goes_on else [shot]:
        if goes_on and after.jump != "break_loop":
            yield from _loop(loop, on, into, number, after._replace(jump=""), turn + 1)
        else:
            yield after._replace(jump="")


def _evolved(state, matrix, on):
    width, axes = len(on), on[::-1]
    moved = np.tensordot(matrix.reshape((2,) * 2 * width), state, (range(width, 2 * width), axes))
    return np.moveaxis(moved, range(width), axes)


def _angle(angle, memory):
    free: set[Parameter] = getattr(angle, "parameters", set())
    return float(angle.bind({each: memory[each.name] for each in free})) if free else angle


def _value(node, number, memory):
    def of(part):
        return _value(part, number, memory)

    match node:
        case (target, wanted):
            return of(target) == wanted
        case Clbit():
            return memory[number[node]]
        case expr.Var():
            return memory[node.name] if node.standalone else of(node.var)
        case expr.Value():
            result = node.value
        case expr.Cast():
            result = of(node.operand)
        case expr.Index():
            result = of(node.target) >> of(node.index) & 1
        case expr.Unary() if node.op.name == "BIT_NOT":
            result = not of(node.operand) if node.type.kind is types.Bool else ~of(node.operand)
        case expr.Unary():
            result = _OPERATORS[node.op.name](of(node.operand))
        case expr.Binary():
            result = _OPERATORS[node.op.name](of(node.left), of(node.right))
        case _:
            return sum(of(bit) << place for place, bit in enumerate(node))
    if node.type.kind is types.Uint:
        return int(result) % 2**node.type.width
    return int(bool(result)) if node.type.kind is types.Bool else float(result)


def _assigned(target, value, number, memory):
    if isinstance(target, expr.Index):
        old, place = (_value(part, number, memory) for part in (target.target, target.index))
        return _assigned(target.target, old & ~(1 << place) | value << place, number, memory)
    if target.standalone:
        return {target.name: value}
    bits = [target.var] if isinstance(target.var, Clbit) else target.var
    return {number[bit]: value >> place & 1 for place, bit in enumerate(bits)}
