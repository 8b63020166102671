"""Telling a circuit file's format by its content."""

import re

from mxcore.errors import InputError
from mxcore.optional import import_for

QPY_MARK = b"QISKIT"
_HEAD = 100_000  # characters
_FIRST_LINE = re.compile(r"^[ \t]*[^#\s].*", re.MULTILINE)
_STIM_LINE = re.compile(
    r"\s*(\w+)(?:\[[^\]]*\])?(?:\([^)]*\))?(?:\s+(?:!?[XYZ]?\d|rec\[|sweep\[)[^;#]*)?\s*(?:#.*)?",
    re.IGNORECASE,
)
_JSON = r"\A\s*[\[{](?s:.*?)"
_OTHER_FORMATS = (
    (_JSON + '"cirq_type"', "Cirq's JSON", "In Cirq, write cirq.qasm(circuit) to a file."),
    (_JSON + '"nbformat"', "a notebook", "Run it, and save its circuit."),
    (
        _JSON + "braketSchemaHeader",
        "Amazon Braket's JSON",
        "In Braket, write circuit.to_ir('OPENQASM').source to a file.",
    ),
    (_JSON + '"commands"', "pytket's JSON", "In pytket, use pytket.qasm.circuit_to_qasm."),
    (
        r'\A\s*(?:\{\s*["}]|\[\s*[\[\]{"\d])',
        "JSON",
        "If it holds a circuit, export that from the tool that wrote it.",
    ),
    (
        r"\A(?:\s|#[^\n]*\n|//[^\n]*\n|/\*(?s:.*?)\*/)*+version[ \t]+\d",
        "cQASM",
        "Export OpenQASM from the toolkit that built the circuit, as with qiskit.qasm3.dump.",
    ),
    (
        r"^(?:DECLARE \w+ (?:BIT|REAL|INTEGER|OCTET)|MEASURE \d|DEFGATE |PRAGMA [A-Z]|R[XYZ]\([^)\n]+\) \d)",
        "Quil",
        "Cirq reads Quil, and cirq.qasm(circuit) writes OpenQASM.",
    ),
    (r"^(?:declare|define) .*@__quantum__", "QIR", "Export the circuit from the tool that wrote it."),
    (
        r"^(?:from [\w.]+ import |import (?:qiskit|cirq|stim|numpy|pennylane))",
        "a Python program",
        "Run it, and save its circuit.",
    ),
)


def is_stim(text: str) -> bool:
    """Whether its first instruction is one of Stim's. Never, where Stim is not installed."""
    if not (instruction := _stim_shaped_start(text)):
        return False
    try:
        import stim

        stim.gate_data(instruction)
    except (ImportError, IndexError):
        return False
    return True


def _stim_shaped_start(text: str) -> str | None:
    line = _FIRST_LINE.search(text)
    shaped = line and _STIM_LINE.fullmatch(line[0][:_HEAD])
    return shaped[1] if shaped else None


def refuse_other_format(name: str, text: str) -> None:
    """Say what the file is, if it is in a format that we know but do not read."""
    for mark, kind, advice in _OTHER_FORMATS:
        if re.search(mark, text[:_HEAD], re.MULTILINE):
            raise InputError(f"{name} is {kind}, and mxcore reads OpenQASM, QPY and Stim. {advice}")
    if _stim_shaped_start(text) and "OPENQASM" not in text[:_HEAD]:
        import_for(f"{name} looks like a Stim file, and reading that", "stim")
