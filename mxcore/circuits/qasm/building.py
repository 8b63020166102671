"""From the steps that a program was counted to have, to Qiskit's instructions."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from qiskit import QuantumCircuit
from qiskit.circuit import Barrier, CircuitInstruction, Gate, Instruction, Qubit
from qiskit.circuit.library import PhaseGate, UnitaryGate, XGate
from qiskit.quantum_info import Operator

from mxcore.circuits.conditions import if_else
from mxcore.circuits.qasm.gates import GateType, InnerCall, Modifiers, set_body
from mxcore.circuits.qasm.syntax import Call, Place
from mxcore.circuits.table import Condition
from mxcore.errors import InputError, quoted

_WIDEST_MATRIX = 5  # qubits
PLAIN = Modifiers()


class GateStep(NamedTuple):
    place: Place
    gate: GateType
    angles: Sequence[float]
    operands: Sequence[Sequence[int]]
    """The gate acts once for each position in the longest."""
    modifiers: Modifiers = PLAIN


class EachStep(NamedTuple):
    """A measurement, reset or delay on each of these qubits; on all there are, if None."""

    operation: Instruction
    qubits: Sequence[int] | None
    clbits: Sequence[int] = ()


class BarrierStep(NamedTuple):
    qubits: Sequence[int] | None
    label: str | None = None


class BranchStep(NamedTuple):
    condition: Condition
    then: list[Step]
    otherwise: list[Step]


Step: TypeAlias = GateStep | EachStep | BarrierStep | BranchStep
AnglesOf: TypeAlias = Callable[[GateType, Sequence[float], InnerCall], list[float]]


def gate_from_steps(call: Call, steps: list[Step], qubits: list[int]) -> GateType:
    """The gate whose body is these steps on these qubits."""
    index, body = {qubit: position for position, qubit in enumerate(qubits)}, []
    for step in steps:
        if isinstance(step, BarrierStep) and all(qubit in index for qubit in step.qubits or ()):
            body.append(InnerCall(call.place, None, [], [index[q] for q in step.qubits or qubits], PLAIN))
        elif isinstance(step, GateStep) and all(len(on) == 1 and on[0] in index for on in step.operands):
            targets = [index[operand[0]] for operand in step.operands]
            body.append(InnerCall(step.place, step.gate, list(step.angles), targets, step.modifiers))
        else:
            raise InputError(
                f"{quoted(call.name)} is more than gates on its qubits, so it takes no modifier."
            )
    gate = GateType(call.name, 0, len(qubits))
    set_body(gate, body)
    return gate


class Builder:
    """`angles_of(gate, its angles, a call in its body)` gives the angles of that call."""

    def __init__(self, angles_of: AnglesOf) -> None:
        self._angles_of = angles_of
        self.place: Place | None = None
        """Of the call that is being expanded."""

    def instructions(self, steps: list[Step], circuit: QuantumCircuit) -> Iterator[CircuitInstruction]:
        qubits, clbits = list(circuit.qubits), list(circuit.clbits)

        def walk(steps: list[Step]) -> Iterator[CircuitInstruction]:
            for step in steps:
                if isinstance(step, GateStep):
                    self.place = step.place
                    turns = max(map(len, step.operands), default=1)
                    if (
                        turns == 1
                        and step.modifiers is PLAIN
                        and (standard := step.gate.standard) is not None
                    ):
                        targets = [qubits[operand[0]] for operand in step.operands]
                        yield CircuitInstruction.from_standard(standard, targets, step.angles)
                        continue
                    for turn in range(turns):
                        targets = [qubits[operand[turn % len(operand)]] for operand in step.operands]
                        yield from self._modified(step.gate, step.angles, targets, step.modifiers, [])
                elif isinstance(step, BranchStep):
                    yield from if_else(step.condition, walk(step.then), walk(step.otherwise), circuit)
                else:
                    targets = qubits if step.qubits is None else [qubits[qubit] for qubit in step.qubits]
                    if isinstance(step, BarrierStep):
                        yield CircuitInstruction(Barrier(len(targets), step.label), targets)
                        continue
                    for turn, target in enumerate(targets):
                        written = [clbits[step.clbits[turn]]] if step.clbits else []
                        yield CircuitInstruction(step.operation, [target], written)

        return walk(steps)

    def matrix(self, gate: GateType, angles: Sequence[float]) -> Operator:
        """Of the gate's body if it has one."""
        circuit = QuantumCircuit(gate.num_qubits)
        for instruction in self._expanded(gate, angles, circuit.qubits, 1, []):
            circuit._append(instruction)
        return Operator(circuit)

    def _modified(
        self,
        gate: GateType,
        angles: Sequence[float],
        qubits: list[Qubit],
        modifiers: Modifiers,
        outer: list[Qubit],
    ) -> Iterator[CircuitInstruction]:
        """`qubits` begins with those that `modifiers` controls on; `outer` are further controls."""
        if modifiers == PLAIN and not outer:
            if gate.standard is None:
                yield from self._plain(gate, angles, qubits)
            else:
                yield CircuitInstruction.from_standard(gate.standard, qubits, angles)
            return
        controls, targets = qubits[: len(modifiers.controls)], qubits[len(modifiers.controls) :]
        states = zip(controls, modifiers.controls, strict=True)
        flips = [CircuitInstruction(XGate(), [qubit]) for qubit, state in states if not state]
        yield from flips
        if all(power == int(power) for power in modifiers.powers):
            power = math.prod(map(int, modifiers.powers))
            yield from self._expanded(gate, angles, targets, power, outer + controls)
        else:
            yield from _controlled(self._root(gate, angles, modifiers.powers), targets, outer + controls)
        yield from flips

    def _plain(
        self, gate: GateType, angles: Sequence[float], qubits: list[Qubit]
    ) -> Iterator[CircuitInstruction]:
        if gate.make:
            yield CircuitInstruction(gate.make(*angles), qubits)
        else:
            yield from self._expanded(gate, angles, qubits, 1, [])

    def _expanded(
        self,
        gate: GateType,
        angles: Sequence[float],
        qubits: Sequence[Qubit],
        power: int,
        controls: list[Qubit],
    ) -> Iterator[CircuitInstruction]:
        """A body comes before `make`, since under a control its global phase counts."""
        if gate.body is None:
            if gate.make is None:
                raise InputError(
                    f"the opaque gate {quoted(gate.name)} has no definition, so it cannot be compiled."
                )
            made = gate.make(*angles)
            if power != 1:
                made = made.inverse() if power == -1 else _raised(made, power)
            yield from _controlled(made, qubits, controls)
            return
        for call in (call for _ in range(abs(power)) for call in gate.body[:: 1 if power > 0 else -1]):
            targets = [qubits[qubit] for qubit in call.qubits]
            if call.gate is None:
                yield CircuitInstruction(Barrier(len(targets)), targets)
                continue
            modifiers = (
                call.modifiers if power > 0 else call.modifiers._replace(powers=(-1, *call.modifiers.powers))
            )
            yield from self._modified(
                call.gate, self._angles_of(gate, angles, call), targets, modifiers, controls
            )

    def _root(self, gate: GateType, angles: Sequence[float], powers: Sequence[float]) -> Gate:
        if gate.num_qubits > _WIDEST_MATRIX:
            raise InputError(f"pow with a fraction is supported on gates of up to {_WIDEST_MATRIX} qubits.")
        made = (
            gate.make(*angles) if gate.body is None and gate.make else UnitaryGate(self.matrix(gate, angles))
        )
        for power in reversed(powers):
            made = _raised(made, power)
        return made


def _raised(gate: Gate, power: float) -> Gate:
    return gate.power(power) if gate.num_qubits else gate.base_class(gate.params[0] * power)


def _controlled(gate: Gate, targets: Sequence[Qubit], controls: list[Qubit]) -> Iterator[CircuitInstruction]:
    if controls and not gate.num_qubits:  # a global phase becomes a phase on the last control
        gate, targets, controls = PhaseGate(gate.params[0]), controls[-1:], controls[:-1]
    if controls:
        gate = gate.control(len(controls), annotated=len(controls) > 2 and gate.name != "x")
    yield CircuitInstruction(gate, [*controls, *targets])
