"""One Stim instruction, as standard gates, measurements and resets."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import stim
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator
from qiskit.synthesis import OneQubitEulerDecomposer

from mxcore.circuits.conditions import unknown
from mxcore.circuits.interpreting import Notes, check_width, note_condition
from mxcore.errors import InputError


class StimStep(NamedTuple):
    """A standard gate, "measure", "reset", "barrier" on all qubits, or "pad", a result that is fixed."""

    name: str
    qubits: tuple[int, ...] = ()
    angles: tuple[float, ...] = ()
    is_inverted: bool = False
    """Whether a measurement records the opposite of its outcome, or a pad records 1."""
    lookback: int = 0
    """For a gate that a result controls, how many results ago that was."""
    is_swept: bool = False
    """Whether a sweep bit controls it."""
    turns_back: bool = False
    """Whether it only returns a measured qubit to the basis that it was measured in."""


_QUARTER = math.pi / 2
_SAME = {
    "I": "id", "X": "x", "Y": "y", "Z": "z", "H": "h", "S": "s", "S_DAG": "sdg", "SQRT_X": "sx",
    "SQRT_X_DAG": "sxdg", "CX": "cx", "CY": "cy", "CZ": "cz", "SWAP": "swap", "ISWAP": "iswap",
}  # fmt: skip
_ROOTS = {"SQRT_Y": "ry", "SQRT_XX": "rxx", "SQRT_YY": "ryy", "SQRT_ZZ": "rzz"}
# With one two-qubit gate each, where Stim's own decomposition may have two. The digits are its qubits.
_SPELLED = {
    "II": "id:0 id:1", "XCZ": "cx:10", "YCZ": "cy:10", "ISWAP_DAG": "z:0 iswap:01 z:0",
    "CZSWAP": "sdg:0 sdg:1 iswap:01", "CXSWAP": "h:1 sdg:0 sdg:1 iswap:01 h:0",
    "SWAPCX": "h:0 sdg:0 sdg:1 iswap:01 h:1",
}  # fmt: skip
_TO_Z = {"X": "h", "Y": "sx"}
_FROM_Z = {"X": "h", "Y": "sxdg"}
_PAULIS_OF = {"CX": "ZX", "CY": "ZY", "CZ": "ZZ", "XCZ": "XZ", "YCZ": "YZ"}
_ANNOTATIONS = ("DETECTOR", "OBSERVABLE_INCLUDE")
_NOISE_NOTE = "Stim's noise was ignored: {}."


def steps_of(instruction: stim.CircuitInstruction, notes: Notes) -> Iterator[StimStep]:
    name, about = instruction.name, stim.gate_data(instruction.name)
    if name in _ANNOTATIONS:
        notes.add("Stim's annotations were ignored: {}.", name)
    elif name == "TICK":
        notes.add("Each TICK was read as a barrier on all qubits.")
        yield StimStep("barrier")
    elif name == "MPAD" or name.startswith("HERALDED"):
        if name != "MPAD":
            notes.add(_NOISE_NOTE, name)
        for target in instruction.targets_copy():
            yield StimStep("pad", is_inverted=name == "MPAD" and target.value == 1)
    elif about.is_unitary or about.is_reset or about.produces_measurements:
        if any(instruction.gate_args_copy()):
            notes.add(_NOISE_NOTE, f"the errors of {name}")
        check_width(max((t.qubit_value or 0 for t in instruction.targets_copy()), default=0) + 1, 0)
        for targets in instruction.target_groups():
            yield from _applied(about, targets, notes)
    elif about.is_noisy_gate:
        notes.add(_NOISE_NOTE, name)
    else:
        raise InputError(f"Stim's {name} is not supported.")


def _applied(gate: stim.GateData, targets: list[stim.GateTarget], notes: Notes) -> Iterator[StimStep]:
    name, qubits = gate.name, tuple(target.value for target in targets)
    if gate.takes_pauli_targets or name in ("MXX", "MYY", "MZZ"):
        notes.add("Products of Paulis were gathered on one of their qubits with CX gates: {}.", name)
        yield from _on_product(name, targets)
    elif not gate.is_unitary:
        basis = name[-1]
        if gate.produces_measurements:
            yield from _turned(_TO_Z, {qubits[0]: basis})
            yield StimStep("measure", qubits, is_inverted=targets[0].is_inverted_result_target)
        if gate.is_reset:
            yield StimStep("reset", qubits)
        for step in _turned(_FROM_Z, {qubits[0]: basis}):
            yield step._replace(turns_back=gate.produces_measurements)
    elif all(target.is_qubit_target for target in targets):
        for step in _unitary(name):
            yield step._replace(qubits=tuple(qubits[qubit] for qubit in step.qubits))
    else:
        yield from _fed_forward(name, targets, notes)


def _turned(turns: dict[str, str], bases: dict[int, str]) -> list[StimStep]:
    return [StimStep(turns[basis], (qubit,)) for qubit, basis in bases.items() if basis in turns]


def _on_product(name: str, targets: Sequence[stim.GateTarget]) -> Iterator[StimStep]:
    place = {qubit: index for index, qubit in enumerate(dict.fromkeys(t.value for t in targets))}
    product = stim.PauliString(len(place))
    for target in targets:
        factor = stim.PauliString(len(place))
        factor[place[target.value]] = name[-1] if target.is_qubit_target else target.pauli_type
        product *= -factor if target.is_inverted_result_target else factor
    if product.sign.imag:
        raise InputError(f"this product of Paulis is not Hermitian, so {name} cannot take it.")
    bases = {qubit: "IXYZ"[product[index]] for qubit, index in place.items() if product[index]}
    is_negative, measures = product.sign.real < 0, name.startswith("M")
    if not bases:
        yield from [StimStep("pad", is_inverted=is_negative)] * measures
        return
    first, *others = bases
    gathering = [StimStep("cx", (qubit, first)) for qubit in others]
    yield from _turned(_TO_Z, bases) + gathering
    if measures:
        yield StimStep("measure", (first,), is_inverted=is_negative)
    else:
        yield StimStep("s" if is_negative == (name == "SPP_DAG") else "sdg", (first,))
    for step in gathering[::-1] + _turned(_FROM_Z, bases):
        yield step._replace(turns_back=measures)


def _fed_forward(name: str, targets: list[stim.GateTarget], notes: Notes) -> Iterator[StimStep]:
    sides = list(zip(targets, _PAULIS_OF[name], strict=True))
    if any(pauli != "Z" and not target.is_qubit_target for target, pauli in sides):
        raise InputError(f"a result or a sweep bit can be the control of {name}, but not its target.")
    for (target, pauli), control in zip(sides, targets[::-1], strict=True):
        if target.is_qubit_target:
            if control.is_sweep_bit_target:
                notes.omit("a gate that a sweep bit controls")
                note_condition(unknown(), notes)
            elif not control.value:
                raise InputError("rec[-0] is no result. The latest is rec[-1].")
            lookback = 0 if control.is_sweep_bit_target else -control.value
            yield StimStep(pauli.lower(), (target.value,), lookback=lookback, is_swept=not lookback)


@cache
def _unitary(name: str) -> list[StimStep]:
    """On the qubits 0 and 1."""
    gate = stim.gate_data(name)
    qubits = (0, 1) if gate.is_two_qubit_gate else (0,)
    if name in _SAME:
        return [StimStep(_SAME[name], qubits)]
    if root := _ROOTS.get(name.removesuffix("_DAG")):
        return [StimStep(root, qubits, (-_QUARTER if name.endswith("_DAG") else _QUARTER,))]
    if name in _SPELLED:
        words = (word.split(":") for word in _SPELLED[name].split())
        return [StimStep(part, tuple(map(int, digits))) for part, digits in words]
    steps = [
        StimStep(_SAME[part.name], tuple(target.value for target in targets))
        for part in stim.Circuit(f"{name} {' '.join(map(str, qubits))}").decomposed()
        for targets in part.target_groups()
    ]
    if gate.is_two_qubit_gate:
        return steps
    circuit = QuantumCircuit(1)
    for step in steps:
        getattr(circuit, step.name)(0)
    angles = OneQubitEulerDecomposer("U").angles(Operator(circuit).data)
    return [StimStep("u", qubits, tuple(angles))]
