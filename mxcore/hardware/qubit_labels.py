"""Qubits as people write them in files: 12, Q12, q[12], $12, a spreadsheet's 12.0 or NumPy's 1.2e+01."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from mxcore.errors import InputError, quoted

_LABEL = re.compile(
    r"(?:qubit|qb|q|\$)?[ _\[]?(-?\d{1,9}(?:[.,]\d{1,30})?(?:e[-+]?\d{1,2})?)\]?", re.IGNORECASE
)
_MOST_RANGES, _MOST_COUPLERS = 6, 4


def _number(label: object) -> int | None:
    match = _LABEL.fullmatch(str(label).strip())
    number = float(match[1].replace(",", ".")) if match else 0.5
    return int(number) if number.is_integer() else None


def is_qubit(cell: str) -> bool:
    return _number(cell) is not None


def qubit_number(label: object) -> int:
    number = _number(label)
    if number is None:
        raise InputError(f"{quoted(label)} is not a qubit. Write it like 12 or Q12.")
    if number < 0:
        raise InputError(f"Qubit {number} is not on the chip: no qubit has a negative number.")
    return number


def split_qubits(cell: str) -> list[str]:
    """The labels in a cell such as "Q1, Q2" or "[1 2]"."""
    bare = cell[1:-1] if cell[:1] in "[({" and cell[-1:] in "])}" else cell
    return re.findall(r"(?:qubit |q )?[^\s,;]+", bare, re.IGNORECASE)


def number_ranges(qubits: Iterable[int]) -> str:
    """For messages: "0 to 3, 7, 10 to 13"."""
    runs = [[q for _, q in run] for _, run in groupby(enumerate(sorted(qubits)), lambda at: at[1] - at[0])]
    words = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(words if len(words) <= _MOST_RANGES else [*words[: _MOST_RANGES - 2], "…", words[-1]])


def listed_couplers(pairs: Iterable[Sequence[int]]) -> str:
    couplers = [f"{a}–{b}" for a, b in sorted({tuple(sorted(pair)) for pair in pairs})]
    more = len(couplers) - _MOST_COUPLERS
    return ", ".join(couplers[:_MOST_COUPLERS]) + (f" and {more:,} more" if more > 0 else "")


def listed_sites(sites: Sequence[Sequence[int]]) -> str:
    """All are qubits, or all couplers."""
    if len(sites[0]) == 2:
        return listed_couplers(sites)
    qubits = {site[0] for site in sites}
    return f"qubit{'s' if len(qubits) > 1 else ''} {number_ranges(qubits)}"
