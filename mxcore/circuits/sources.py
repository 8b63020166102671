"""From whatever names a circuit to a Qiskit circuit, and to a key for its content."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from mxcore.circuits.benchmarks import benchmark_size, build_benchmark
from mxcore.errors import InputError, quoted
from mxcore.hardware.device import Device
from mxcore.settings import check_limit

if TYPE_CHECKING:
    from qiskit import QuantumCircuit


@dataclass(frozen=True)
class Upload:
    """A file's content with no place on this machine: it can never make us read another file."""

    name: str
    data: bytes


CircuitSource: TypeAlias = "str | os.PathLike[str] | Upload | QuantumCircuit"


class Loaded(NamedTuple):
    circuit: QuantumCircuit
    notes: tuple[str, ...] = ()


class Resolved(NamedTuple):
    name: str
    key: str | None
    """Equal keys give equal circuits. None if that cannot be told."""
    load: Callable[[], Loaded]


def is_circuit_name(source: object) -> bool:
    """Whether this names a built-in circuit rather than a file."""
    return isinstance(source, str) and source.strip().lower().startswith(("mqt:", "random:", "layered:"))


def resolve(source: CircuitSource, device: Device, seed: int) -> Resolved:
    """Identify a circuit without building it. Built-in ones are sized for `device`."""
    if is_circuit_name(source):
        return _resolve_name(str(source).strip().lower(), device, seed)
    if isinstance(source, str | os.PathLike):
        try:
            source = Upload(Path(source).name, Path(source).read_bytes())
        except OSError as error:
            raise InputError(f"Cannot read {quoted(source)}: {error.strerror}.") from None
    if isinstance(source, Upload):
        return Resolved(source.name, hashlib.sha256(source.data).hexdigest(), lambda: _read(source))
    return Resolved(source.name, None, lambda: Loaded(source))


def _read(upload: Upload) -> Loaded:
    from qiskit import qasm2

    text = upload.data.decode()
    return Loaded(qasm2.loads(text, include_path=(), custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS))


def _resolve_name(name: str, device: Device, seed: int) -> Resolved:
    room = len(device.usable_qubits)
    size = r"(?::(?P<qubits>\d{1,9}))?"
    match = (
        re.fullmatch(rf"mqt:(?P<algorithm>\w+){size}", name)
        or re.fullmatch(rf"random:(?P<gates>\d{{1,12}}){size}", name)
        or re.fullmatch(rf"layered:(?P<depth>\d{{1,12}}):(?P<rho1>\d*\.?\d+):(?P<rho2>\d*\.?\d+){size}", name)
    )
    if not match:
        raise InputError(
            f"{quoted(name)} is not a circuit name. Write mqt:NAME, random:GATES or "
            "layered:DEPTH:RHO1:RHO2, with :QUBITS at the end for a size."
        )
    asked = int(match["qubits"]) if match["qubits"] else None
    if asked is not None:
        check_fits(name, asked, device)
    if name.startswith("mqt:"):
        qubits = benchmark_size(match["algorithm"], asked, room)
        sized = f"mqt:{match['algorithm']}:{qubits}"
        return Resolved(sized, sized, lambda: Loaded(build_benchmark(match["algorithm"], qubits)))

    qubits = room if asked is None else asked
    if not qubits:
        raise InputError(f"{name} needs at least one qubit.")
    gates = int(match["gates"]) if name.startswith("random:") else int(match["depth"]) * qubits
    check_limit("gates", gates, f"{name} has up to {gates:,} gates")

    def draw() -> Loaded:
        from mxcore.circuits.random_circuits import layered_circuit, random_circuit

        if name.startswith("random:"):
            return Loaded(random_circuit(device, qubits, gates, seed))
        densities = float(match["rho1"]), float(match["rho2"])
        return Loaded(layered_circuit(device, qubits, int(match["depth"]), *densities, seed))

    return Resolved(name, repr((name, qubits, seed, device.one_qubit_gates, device.two_qubit_gates)), draw)


def check_fits(name: str, qubits: int, device: Device) -> None:
    room = len(device.usable_qubits)
    if qubits > room:
        whole = room == device.num_qubits
        has = f"has {room}" if whole else f"has only {room} that work and are connected to each other"
        raise InputError(f"{name} needs {qubits:,} qubits, but {device.name} {has}.")
