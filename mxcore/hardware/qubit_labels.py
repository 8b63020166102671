"""Qubits as people write them in files: 12, Q12, q[12], $12, or a spreadsheet's 12.0."""

import re

from mxcore.errors import InputError, quoted

_LABEL = r"(?:qubit|qb|q|\$)?[ _\[]?(-?\d{1,9})(?:[.,]0+)?\]?"


def is_qubit(cell: str) -> bool:
    return re.fullmatch(_LABEL, cell.strip(), re.IGNORECASE) is not None


def qubit_number(label: object) -> int:
    match = re.fullmatch(_LABEL, str(label).strip(), re.IGNORECASE)
    if not match:
        raise InputError(f"{quoted(label)} is not a qubit. Write it like 12 or Q12.")
    if int(match[1]) < 0:
        raise InputError(f"Qubit {match[1]} is not on the chip: qubits are counted from 0.")
    return int(match[1])


def split_qubits(cell: str) -> list[str]:
    """The labels in a cell such as "Q1, Q2" or "[1 2]"."""
    bare = cell[1:-1] if cell[:1] in "[({" and cell[-1:] in "])}" else cell
    return re.findall(r"(?:qubit |q )?[^\s,;]+", bare, re.IGNORECASE)
