"""The statements that act on qubits, recorded as steps and counted, but not yet expanded."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from qiskit.circuit import Delay, Reset
from qiskit.circuit.library import UnitaryGate

from mxcore.circuits.conditions import unknown
from mxcore.circuits.interpreting import WIRES_PER_GATE, generic_angle, nearest_unitary, note_condition
from mxcore.circuits.loaded import VERBATIM_LABEL
from mxcore.circuits.named_readout import stand_in
from mxcore.circuits.qasm import syntax
from mxcore.circuits.qasm.building import PLAIN, BarrierStep, BranchStep, EachStep, GateStep, Step
from mxcore.circuits.qasm.definitions import SPECIAL_CALLS, Gates, check_call, check_depth, read_modifiers
from mxcore.circuits.qasm.gates import GateType, modified_size
from mxcore.circuits.qasm.memory import SymbolTable, measured
from mxcore.circuits.qasm.numbers import Free
from mxcore.circuits.qasm.operators import binary
from mxcore.circuits.qasm.syntax import Duration, Expression
from mxcore.circuits.qasm.values import Bits, Qubits, Value, is_open, number, whole
from mxcore.circuits.table import Condition
from mxcore.errors import InputError
from mxcore.phrases import counted


class Operations(SymbolTable):
    def __init__(self) -> None:
        super().__init__()
        self.gates = Gates(self.scope.maps[0], self.notes)
        self.steps: list[Step] = []
        self.measurements: list[int] = []
        """The classical bit that each so far went into."""
        self._feedback: dict[int, int] = {}
        self._open_angles = 0
        self._boxes: list[set[int]] = []
        """The qubits that each enclosing box has used so far."""
        self._in_verbatim = self.has_verbatim = False

    def record(self, step: Step, gates: int) -> None:
        if self.conditions:
            gates *= 1 + sum(len(test.clbits) for test in self.conditions) // WIRES_PER_GATE
        self.budget.spend(gates)
        self.steps.append(step)
        if self._boxes and not isinstance(step, BranchStep):
            every = range(self.num_qubits)
            for qubits in step.operands if isinstance(step, GateStep) else (step.qubits,):
                self._boxes[-1].update(every if qubits is None else qubits)

    @contextmanager
    def boxed(self, is_verbatim: bool) -> Iterator[None]:
        """What is recorded within stands between two barriers on its qubits."""
        steps, start = self.steps, len(self.steps)
        label = VERBATIM_LABEL if is_verbatim and not self._in_verbatim else None
        outer, self._in_verbatim = self._in_verbatim, self._in_verbatim or is_verbatim
        self._boxes.append(set())
        try:
            yield
        finally:  # break and return leave a box too
            self._in_verbatim = outer
            if qubits := sorted(self._boxes.pop()):
                self.has_verbatim |= is_verbatim
                self.record(BarrierStep(qubits, label), 2 + 2 * len(qubits) // WIRES_PER_GATE)
                steps.insert(start, BarrierStep(qubits, label))

    def only_if(self, test: Condition, run: Callable[[], Value]) -> Value:
        outcome: list[Value] = []
        self.branch(test, lambda: outcome.append(run()))
        return outcome[0]

    def branch(
        self, test: Condition, then: Callable[[], object], otherwise: Callable[[], object] = lambda: None
    ) -> None:
        outer, step = self.steps, BranchStep(test, [], [])
        self.conditions.append(test)
        for self.steps, run in ((step.then, then), (step.otherwise, otherwise)):
            run()
        self.conditions.pop()
        self.steps = outer
        if step.then or step.otherwise:
            outer.append(step)
        note_condition(test, self.notes)

    def apply(self, call: syntax.Call) -> tuple[GateStep, int] | None:
        """Returns the step and its size, if the call is no more than that."""
        if call.name not in self.gates.defined and call.name in SPECIAL_CALLS:
            self._apply_special(call)
            return None
        if call.name == "ms" and len(call.arguments) == 2 and "ms" not in self.gates.defined:
            call = call._replace(arguments=[*call.arguments, np.pi / 2])  # Braket's default
        gate = self.gates.named(call.name)
        modifiers = read_modifiers(call, self) if call.modifiers else PLAIN
        operands = [self.qubits(operand) for operand in call.operands]
        if not gate.num_qubits:  # PennyLane gives gphase a qubit, which means nothing
            operands = operands[: len(modifiers.controls)]
        turns = check_call(call, gate, modifiers, operands)
        if gate.depth:
            check_depth(gate)
        angles, open_angles = [], []
        for argument in call.arguments:
            angle = self.angle(argument)
            if isinstance(angle, Condition):
                open_angles.append(angle)
                self._open_angles += 1
                angle = Free(
                    generic_angle(f"an angle on line {call.place.line}", self.notes, self._open_angles)
                )
            angles.append(angle)
        step = GateStep(call.place, gate, angles, operands, modifiers)
        size = turns * modified_size(gate, modifiers)
        if open_angles and (test := unknown(*open_angles)).clbits:
            self.branch(test, lambda: self.record(step, size))
        elif turns:
            self.record(step, size)
        return (step, size) if turns and not open_angles else None

    def _apply_special(self, call: syntax.Call) -> None:
        """Qiskit's delay and mcx, Quantinuum's sleep, and Braket's operations with a feedback key."""
        if call.name == "mcx":
            self.apply(call._replace(name="x", modifiers=(*call.modifiers, ("ctrl", len(call.operands) - 1))))
            return
        if not call.arguments or not call.operands or call.modifiers:
            raise InputError(f"{call.name} needs an argument in brackets and a qubit, and takes no modifier.")
        *angles, last = call.arguments
        if call.name == "sleep":
            self.notes.add("sleep was read as a delay in seconds.")
            self._delay(binary("*", Duration(1e9), self.angle(last)), self.qubits(call.operands[0]))
            return
        if call.name == "delay":
            self.notes.add("A delay with no unit was read in dt, as Qiskit writes it.")
            for operand in call.operands:
                self._delay(Duration(dt=whole(self.evaluate(last), "a delay in dt")), self.qubits(operand))
            return
        key = whole(self.evaluate(last), "a feedback key")
        self.notes.add("measure_ff was read as a measurement, and cc_prx as a rotation that depends on it.")
        if key not in self._feedback:
            self._feedback[key] = self.new_clbits(1)[0]
        if call.name == "measure_ff":
            self.measure(self.qubits(call.operands[0]), [self._feedback[key]])
        else:
            rotation = call._replace(name="prx", arguments=angles)
            self.branch(Condition((self._feedback[key],), 1), lambda: self.apply(rotation))

    def measure(
        self, qubits: Sequence[int], clbits: Sequence[int] | None = None, name: str = "measure"
    ) -> Bits:
        clbits = self.new_clbits(len(qubits)) if clbits is None else clbits
        if len(clbits) != len(qubits):
            raise InputError(
                f"a measurement needs a bit for each qubit, not {len(clbits)} for {len(qubits)}."
            )
        self.record(EachStep(stand_in(name), qubits, clbits), len(qubits))
        self.measurements += clbits
        return measured(clbits)

    def store(self, target: Expression | None, value: Expression) -> None:
        if target is None:
            self.evaluate(value)
        elif isinstance(value, syntax.Measurement):
            qubits, cells = self.qubits(value.qubits), self.cells_of(target)
            if cells is None:
                self.assign(target, self.measure(qubits, name=value.name))
            else:
                self.measure(qubits, self.measure_into(target, cells), value.name)
        else:
            self.assign(target, self.evaluate(value))

    def direct(self, directive: syntax.Directive) -> None:
        operands = directive.operands
        if directive.name == "barrier":  # pytket lists classical bits too
            operands = [operand for operand in operands if isinstance(self.evaluate(operand), Qubits)]
        named = [qubit for operand in operands for qubit in self.qubits(operand)]
        qubits = list(dict.fromkeys(named)) if directive.operands else None
        if directive.name == "barrier":
            self._barrier(qubits)
        elif directive.name == "delay":
            self._delay(self.evaluate(directive.length), qubits)
        elif directive.name == "nop":
            for box in self._boxes[-1:]:
                box.update(named)
        elif qubits is None:
            raise InputError("reset needs a qubit.")
        else:
            self.record(EachStep(Reset(), qubits), len(qubits))

    def _barrier(self, qubits: Sequence[int] | None) -> None:
        if qubits is None or qubits:
            self.record(BarrierStep(qubits), 1 + self._count(qubits) // WIRES_PER_GATE)

    def _delay(self, length: Value, qubits: Sequence[int] | None) -> None:
        if not isinstance(length, Duration) and is_open(length):
            raise InputError("a delay needs a fixed length, not one from an input or a measurement.")
        if not isinstance(length, Duration) and (length := number(length)):
            raise InputError("a delay needs a fixed length with a unit, such as delay[100ns].")
        length = length or Duration()
        if min(length) < 0:
            raise InputError("a delay cannot be negative.")
        if qubits is None or len(qubits) > 1:
            self.notes.add("A delay on several qubits starts on all of them together, as OpenQASM 3 defines.")
            self._barrier(qubits)
        if length.dt:
            self.record(EachStep(Delay(round(length.dt), "dt"), qubits), self._count(qubits))
        if length.ns or not length.dt:
            self.record(EachStep(Delay(length.ns, "ns"), qubits), self._count(qubits))

    def _count(self, qubits: Sequence[int] | None) -> int:
        return self.num_qubits if qubits is None else len(qubits)

    def apply_matrix(self, place: syntax.Place, matrix: str, operands: list[Expression]) -> None:
        """Braket's `#pragma braket unitary([[0, -1im], [1im, 0]]) q[0]`, whose first qubit is the highest."""
        qubits = [[qubit] for operand in reversed(operands) for qubit in self.qubits(operand)]
        try:
            rows = re.findall(r"\[([^\[\]]+)\]", "".join(matrix.replace("im", "j").split()))
            entries = np.array([[complex(entry) for entry in row.split(",")] for row in rows])
        except (ValueError, OverflowError):
            raise InputError("the matrix of this unitary cannot be read.") from None
        if not qubits or entries.shape != (2 ** len(qubits),) * 2:
            raise InputError(f"a unitary on {counted(len(qubits), 'qubit')} needs a matrix of another size.")
        unitary = UnitaryGate(nearest_unitary(entries, self.notes))
        gate = GateType("unitary", 0, unitary.num_qubits, lambda: unitary)
        check_call(syntax.Call(place, "unitary", [], []), gate, PLAIN, qubits)
        self.record(GateStep(place, gate, [], qubits), 4**gate.num_qubits)
