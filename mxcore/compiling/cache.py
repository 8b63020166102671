"""Compiled circuits on disk, by content and library versions. A failure here only costs time."""

import hashlib
import json
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import Condition, GateTable
from mxcore.fingerprint import source_digest
from mxcore.hardware.device import Device
from mxcore.settings import cache_folder, limits
from mxcore.version import VERSION

_ARRAYS = ("code", "kind", "offsets", "wires", "params")
# Every store looks at every entry, so their number is bounded as well as their size.
_MOST_ENTRIES = 5_000
_ABOUT = ("notes", "initial_layout", "final_layout", "translated_layout", "spare_layout")
_PLAIN = ("sets_unshared_time", "omitted", "keeps_layout", "objective")
_STAGES = ("table", "translated")


@cache
def library_versions() -> dict[str, str]:
    """The libraries that decide what a circuit compiles to."""
    libraries = ("qiskit", "mqt.bench", "numpy", "networkx")
    return {"mxcore": VERSION} | {library: version(library) for library in libraries}


def cache_key(*parts: object) -> str:
    code = source_digest("circuits", "compiling")
    return hashlib.sha256(repr((parts, library_versions(), code)).encode()).hexdigest()


def _path(key: str) -> Path:
    return cache_folder() / "circuits" / f"{key}.npz"


def fetch(key: str, name: str, device: Device) -> Circuit | None:
    try:
        with _path(key).open("rb") as file, np.load(file) as stored:
            about = json.loads(stored["about"].tobytes())
            tables = [_table(about[stage], stored, stage) for stage in _STAGES if stage in about]
        extras: dict[str, Any] = {field: tuple(about[field]) for field in _ABOUT}
        extras |= {field: about[field] for field in _PLAIN}
        circuit = Circuit(name, device, tables[0], tables[-1], **extras)
        others = [fetch(f"{key}-{index}", name, device) for index in range(about["alternatives"])]
    except Exception:  # missing, or damaged in any way: the archive's checksums catch changed bytes
        return None
    with suppress(OSError):
        _path(key).touch()
    found = tuple(other for other in others if other is not None)
    return replace(circuit, alternatives=found) if len(found) == len(others) else None


def store(key: str, circuit: Circuit) -> None:
    about: dict[str, Any] = {field: getattr(circuit, field) for field in _ABOUT + _PLAIN}
    about["alternatives"] = len(circuit.alternatives)
    for index, other in enumerate(circuit.alternatives):
        store(f"{key}-{index}", other)
    arrays: dict[str, Any] = {}
    # A placed circuit has one table for both stages, and results tell it by that.
    for stage in _STAGES[:1] if circuit.translated is circuit.table else _STAGES:
        table = getattr(circuit, stage)
        about[stage] = table.num_qubits, table.num_clbits, table.names, table.param_counts, table.conditions
        arrays |= {f"{stage}.{array}": getattr(table, array) for array in _ARRAYS}
    arrays["about"] = np.frombuffer(json.dumps(about).encode(), dtype=np.uint8)
    _write(_path(key), lambda file: np.savez(file, **arrays))


def fetch_text(key: str) -> str:
    """Empty if there is none."""
    with suppress(OSError, ValueError):
        return _path(key).with_suffix(".txt").read_text(encoding="utf-8")
    return ""


def store_text(key: str, text: str) -> None:
    _write(_path(key).with_suffix(".txt"), lambda file: file.write(text.encode()))


def _write(path: Path, fill: Callable[[BinaryIO], object]) -> None:
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, partial = tempfile.mkstemp(dir=path.parent, suffix=".partial")
        with os.fdopen(handle, "wb") as file:
            fill(file)
        Path(partial).replace(path)
    with suppress(OSError):
        _trim(path.parent)


def _table(about: list[Any], stored: Any, stage: str) -> GateTable:
    qubits, clbits, names, param_counts, conditions = about
    return GateTable(
        qubits,
        clbits,
        tuple(names),
        tuple(param_counts),
        **{array: stored[f"{stage}.{array}"] for array in _ARRAYS},
        conditions={
            int(index): tuple(Condition(tuple(bits), value, equal) for bits, value, equal in tests)
            for index, tests in conditions.items()
        },
    )


def _trim(folder: Path) -> None:
    """Past the limit, drop what was used longest ago."""
    entries = sorted(
        (entry.stat().st_mtime, entry.stat().st_size, entry.path) for entry in os.scandir(folder)
    )
    excess = sum(size for _, size, _ in entries) - limits().cache_mb * 1_000_000
    for dropped, (_, size, path) in enumerate(entries):
        if excess <= 0 and len(entries) - dropped <= _MOST_ENTRIES:
            break
        Path(path).unlink(missing_ok=True)
        excess -= size
