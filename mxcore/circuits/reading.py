"""The one reader of circuit files, whether they were uploaded, pasted or opened."""

import io
import warnings
from collections.abc import Mapping

from qiskit import QuantumCircuit, qpy

from mxcore.circuits.interpreting import refusing_failures
from mxcore.circuits.preparing import prepare
from mxcore.circuits.qasm.interpreter import read_qasm
from mxcore.circuits.sources import QPY_MARK
from mxcore.errors import InputError
from mxcore.settings import is_public
from mxcore.text import check_size, located

_OLDEST_QPY = 13  # loading an older one can run code: CVE-2025-2000


def read_circuit(
    name: str, data: bytes, includes: Mapping[str, bytes]
) -> tuple[QuantumCircuit, tuple[str, ...]]:
    """The circuit, told by its content and not by its name, and notes on what was interpreted."""
    check_size(name, data)
    with refusing_failures(f"{name} cannot be read"):
        return _read_qpy(name, data) if data.startswith(QPY_MARK) else read_qasm(name, data, includes)


def _read_qpy(name: str, data: bytes) -> tuple[QuantumCircuit, tuple[str, ...]]:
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
    with located(name):
        circuit, notes = prepare(circuits[0])
    several = (f"The file holds {len(circuits)} circuits; the first was used.",)
    return circuit, notes + (several if len(circuits) > 1 else ())
