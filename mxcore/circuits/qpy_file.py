"""Qiskit's own file format."""

import io
import warnings

from qiskit import QuantumCircuit, qpy
from qiskit.circuit import CircuitInstruction, Clbit, IfElseOp, Qubit
from qiskit.circuit.exceptions import CircuitError

from mxcore.circuits.blocks import every_instruction
from mxcore.circuits.formats import QPY_MARK
from mxcore.circuits.interpreting import refusing_failures
from mxcore.circuits.loaded import Loaded
from mxcore.circuits.preparing import prepare
from mxcore.errors import InputError
from mxcore.settings import is_public
from mxcore.text import located

_OLDEST_QPY = 13  # loading an older one can run code: CVE-2025-2000
_DELAY_NOTE = (
    "QPY does not keep a delay's unit, so each delay was read in dt. If it was in another unit, "
    "save the circuit as OpenQASM 3."
)


def read_qpy(name: str, data: bytes) -> Loaded:
    if is_public():
        raise InputError(
            f"{name} is a QPY file, which this public server does not open. Export it as OpenQASM."
        )
    version = int.from_bytes(data[len(QPY_MARK) :][:1])
    if version < _OLDEST_QPY:
        raise InputError(
            f"{name} is in QPY format {version}, which is not safe to open. "
            f"Save it in format {_OLDEST_QPY} or later, or as OpenQASM."
        )
    if version > qpy.QPY_VERSION:
        raise InputError(f"{name} is in QPY format {version}; this Qiskit reads up to {qpy.QPY_VERSION}.")
    with refusing_failures(f"{name} is a damaged QPY file"), warnings.catch_warnings(action="ignore"):
        circuits = qpy.load(io.BytesIO(data))
    if not circuits:
        raise InputError(f"{name} holds no circuit.")
    is_from_qiskit_1 = data[len(QPY_MARK) + 1] < 2
    with located(name):
        try:
            loaded = prepare(_with_c_if_mended(circuits[0]) if is_from_qiskit_1 else circuits[0])
        except CircuitError as error:
            if "'dt' unit" not in str(error):  # a fraction of another unit
                raise
            raise InputError("QPY did not keep a delay's unit. Save the circuit as OpenQASM 3.") from None
    notes = [f"The file holds {len(circuits)} circuits; the first was used."] if circuits[1:] else []
    if any(i.name == "delay" and i.operation.unit == "dt" for i in every_instruction(loaded.circuit)):
        notes.append(_DELAY_NOTE)
    return loaded._replace(notes=(*loaded.notes, *notes))


def _with_c_if_mended(circuit: QuantumCircuit) -> QuantumCircuit:
    """Qiskit 2.6 reads a c_if as an unnamed block that numbers its bits as the circuit around it does.

    Looking into such a block panics, unless it is first given that many bits.
    """
    mended = circuit.copy_empty_like()
    for instruction in circuit.data:
        blocks = list(instruction.operation.blocks) if instruction.is_control_flow() else []
        if instruction.name == "if_else" and [(b.name, len(b)) for b in blocks] == [("unnamed", 1)]:
            wide, body = blocks[0].copy(), QuantumCircuit(list(instruction.qubits), list(instruction.clbits))
            for kind, bits in ((Qubit, body.qubits), (Clbit, body.clbits)):
                highest = max((circuit.find_bit(bit).index for bit in bits), default=0)
                wide.add_bits([kind() for _ in range(highest)])
            body._append(CircuitInstruction(wide.data[0].operation, body.qubits, body.clbits))
            instruction = instruction.replace(operation=IfElseOp(instruction.operation.condition, body))
        elif blocks:
            inner = instruction.operation.replace_blocks([_with_c_if_mended(block) for block in blocks])
            instruction = instruction.replace(operation=inner)
        mended._append(instruction)
    return mended
