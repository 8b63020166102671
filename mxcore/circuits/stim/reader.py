"""A Stim file: parsed and counted first, and unrolled last."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import stim
from qiskit import QuantumCircuit
from qiskit.circuit import Barrier, CircuitInstruction, Measure, Reset

from mxcore.circuits.conditions import if_else, unknown
from mxcore.circuits.interpreting import (
    LOOPS_NOTE,
    STANDARD_GATES,
    WIRES_PER_GATE,
    Notes,
    approximately,
    check_width,
)
from mxcore.circuits.loaded import Loaded
from mxcore.circuits.stim.instructions import StimStep, steps_of
from mxcore.circuits.table import Condition
from mxcore.errors import InputError
from mxcore.settings import check_limit, limits
from mxcore.text import located

_TAG = re.compile(r"^([\s}]*\w+)\[[^\]]*\]")
_REPEAT = re.compile(r"REPEAT\s+([0-9]{1,19})\s*\{", re.IGNORECASE)
_FARTHEST = 10**9
_TURNS_BACK_NOTE = "A qubit that is not used again, or is reset, was not turned back after its measurement."


@dataclass
class _RepeatBlock:
    turns: int = 1
    body: list[StimStep | _RepeatBlock] = field(default_factory=list)
    gates: int = 0
    ticks: int = 0
    results: int = 0
    """These three count one turn."""

    def add(self, part: StimStep | _RepeatBlock) -> None:
        self.body.append(part)
        if isinstance(part, StimStep):
            self.gates += 1
            self.ticks += part.name == "barrier"
            self.results += part.name in ("measure", "pad")
        else:
            self.gates += part.turns * part.gates
            self.ticks += part.turns * part.ticks
            self.results += part.turns * part.results

    def unrolled(self) -> Iterator[StimStep]:
        for _ in range(self.turns if self.gates else 0):
            for part in self.body:
                yield from (part,) if isinstance(part, StimStep) else part.unrolled()


def read_stim(name: str, text: str) -> Loaded:
    parser = _StimParser()
    for number, line in enumerate(text.split("\n"), 1):
        with located(f"{name}, line {number}"):
            parser.read(line)
    if parser.blocks[1:]:
        raise InputError(f"{name}: a REPEAT block is never closed with }}.")
    program, notes, qubits = parser.blocks[0], parser.notes, sorted(parser.qubits)
    size = program.gates + program.ticks * (len(qubits) // WIRES_PER_GATE)
    check_limit("gates", size, f"{name} expands to {approximately(size)} gates")
    with located(name):
        check_width(0, program.results)
    circuit = QuantumCircuit(max(qubits, default=-1) + 1, program.results)
    for instruction in _instructions(_needed(list(program.unrolled()), notes), circuit, qubits):
        circuit._append(instruction)
    return Loaded(circuit, tuple(notes), omitted=notes.omitted, coordinates=tuple(parser.coordinates()))


class _StimParser:
    def __init__(self) -> None:
        self.notes, self.blocks = Notes(), [_RepeatBlock()]
        self.qubits: set[int] = set()
        self._count, self._most = 0, limits().gates
        self._coordinate_lines: list[str] = []
        """With the blocks around them, for Stim to add up the shifts."""

    def coordinates(self) -> Iterator[tuple[int, complex]]:
        """The first two of each qubit's."""
        stated = stim.Circuit("\n".join(self._coordinate_lines)).get_final_qubit_coordinates()
        for qubit, values in sorted(stated.items()):
            if values and all(abs(value) < _FARTHEST for value in values[:2]):
                yield qubit, complex(*(round(value, 6) for value in values[:2]))

    def read(self, line: str) -> None:
        if _TAG.match(line):
            self.notes.add("Stim's annotations were ignored: {}.", "tags")
        for piece in re.finditer(r"[^{}]*\{|\}|[^{}]+", _TAG.sub(r"\1", line).partition("#")[0]):
            code = piece[0].strip()
            if code == "}":
                if not self.blocks[1:]:
                    raise InputError("this } closes no REPEAT block.")
                closed = self.blocks.pop()
                self._coordinate_lines.append(code)
                if closed.gates:
                    self.blocks[-1].add(closed)
            elif code.endswith("{") or code.upper().startswith("REPEAT"):
                if not (repeat := _REPEAT.fullmatch(code)) or not int(repeat[1]):
                    raise InputError("a block opens with a count of at least 1, as in REPEAT 10 {.")
                check_limit("nesting", len(self.blocks), "REPEAT blocks are nested too deeply")
                self.notes.add(LOOPS_NOTE)
                self.blocks.append(_RepeatBlock(int(repeat[1])))
                self._coordinate_lines.append(f"REPEAT {min(int(repeat[1]), _FARTHEST)} {{")
            elif code:
                self._instruction(code)

    def _instruction(self, code: str) -> None:
        if re.match(r"\w+\[", code):
            raise InputError("a tag opens with [ and is not closed, or does not begin its line.")
        if not code.isascii():
            raise InputError("Stim's instructions have no characters beyond ASCII.")
        try:
            (instruction,) = stim.Circuit(code + "\n")
        except (ValueError, IndexError) as error:
            raise InputError(f"Stim cannot read this: {' '.join(str(error).split())[:200]}") from None
        if instruction.name in ("QUBIT_COORDS", "SHIFT_COORDS"):
            self._coordinate_lines.append(code)
            return
        for step in steps_of(instruction, self.notes):
            if step.lookback and step.lookback > sum(block.results for block in self.blocks):
                raise InputError(f"rec[-{step.lookback}] reaches back past the first measurement.")
            if step.is_inverted:
                self.notes.omit("a result that is inverted or fixed at 1")
            self.blocks[-1].add(step)
            self.qubits.update(step.qubits)
            self._count += 1
            if self._count > self._most:
                check_limit("gates", self._count, "the circuit has too many gates")


def _needed(steps: list[StimStep], notes: Notes) -> list[StimStep]:
    """Without the gates that turn a measured qubit back for nothing: no experiment would play them."""
    kept: list[StimStep] = []
    used_later: set[int] = set()
    for step in reversed(steps):
        if step.turns_back and used_later.isdisjoint(step.qubits):
            notes.add(_TURNS_BACK_NOTE)
            continue
        kept.append(step)
        if step.name == "reset":
            used_later.difference_update(step.qubits)
        else:
            used_later.update(step.qubits)
    return kept[::-1]


def _instructions(
    steps: list[StimStep], circuit: QuantumCircuit, used: list[int]
) -> Iterator[CircuitInstruction]:
    """Result i of Stim's record is classical bit i."""
    qubits, clbits = list(circuit.qubits), list(circuit.clbits)
    tick = [CircuitInstruction(Barrier(len(used)), [qubits[qubit] for qubit in used])] if used else []
    record: list[Condition | bool] = []
    for step in steps:
        on = [qubits[qubit] for qubit in step.qubits]
        if step.name == "barrier":
            yield from tick
        elif step.name == "reset":
            yield CircuitInstruction(Reset(), on)
        elif step.name == "pad":
            record.append(step.is_inverted)
        elif step.name == "measure":
            yield CircuitInstruction(Measure(), on, [clbits[len(record)]])
            record.append(Condition((len(record),), int(not step.is_inverted)))
        else:
            gate = CircuitInstruction.from_standard(STANDARD_GATES[step.name]._standard_gate, on, step.angles)
            test = record[-step.lookback] if step.lookback else unknown() if step.is_swept else True
            if isinstance(test, Condition):
                yield from if_else(test, [gate], (), circuit)
            elif test:
                yield gate
