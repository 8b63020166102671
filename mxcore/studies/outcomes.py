"""What came of one case: its numbers by column, or why it failed."""

from typing import Any, TypeAlias

from mxcore.errors import InputError

Outcome: TypeAlias = dict[str, Any]

OUTCOME_COLUMNS = {
    "translated_ns": "float64",
    "routed_ns": "float64",
    "serialized_ns": "float64",
    "overhead_ns": "float64",
    "ratio": "float64",
    "unshared_ns": "float64",
    "wiring_ratio": "float64",
    "lower_bound_ns": "float64",
    "lines": "Int64",
    "largest_line": "Int64",
    "qubits": "Int64",
    "chip_qubits": "Int64",
    "one_qubit_gates": "Int64",
    "two_qubit_gates": "Int64",
    "depth": "Int64",
    "rho1": "float64",
    "rho2": "float64",
    "notes": "string",
    "error": "string",
}


def failure(why: str) -> Outcome:
    return {"error": why}


def failed(outcome: Outcome) -> bool:
    return bool(outcome.get("error"))


def reason(error: BaseException) -> str:
    """On one line."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())[:500]
