"""IBM's further measurements and resets, such as the mid-circuit `measure_2`, each with a time of its own."""

from typing import Any

from qiskit.circuit import CircuitInstruction, Instruction, Measure, Reset

from mxcore.hardware.device import NAMED_READOUT

_LABEL = "stands for "


def stand_in(name: str) -> Instruction:
    """The transpiler knows no such instruction, so it passes as a plain one with its name in the label."""
    plain = Measure if name.startswith("measure") else Reset
    return plain(label=_LABEL + name) if "_" in name else plain()


def as_standard(operation: Any) -> Any:
    """Its `stand_in`, if it is such an instruction."""
    if not NAMED_READOUT.fullmatch(operation.name) or getattr(operation, "definition", None) is not None:
        return operation
    plain = stand_in(operation.name)
    is_alike = (plain.num_qubits, plain.num_clbits) == (operation.num_qubits, operation.num_clbits)
    return plain if is_alike else operation


def own_name(instruction: CircuitInstruction) -> str:
    """The name that it had before `as_standard`."""
    label = instruction.label or ""
    name = label.removeprefix(_LABEL)
    return name if name != label and NAMED_READOUT.fullmatch(name) else instruction.name
