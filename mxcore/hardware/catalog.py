"""The built-in chips, by name."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from mxcore.errors import InputError, quoted
from mxcore.hardware.device import GRID_TIMING, Device
from mxcore.hardware.timing import Timing
from mxcore.paths import ASSETS
from mxcore.settings import check_limit
from mxcore.text import read_file

if TYPE_CHECKING:
    from qiskit.providers import BackendV2
    from qiskit.transpiler import Target

DEVICES = {
    "grid:RxC": "Square grid",
    "eagle": "IBM Eagle (Brisbane)",
    "heron": "IBM Heron (Fez)",
    "heavyhex:D": "Heavy-hex lattice",
    "willow": "Google Willow",
}
_WILLOW_COLUMNS_BY_ROW = (
    (6, 8), (5, 8), (4, 10), (3, 10), (2, 12), (1, 12), (0, 14),
    (2, 13), (2, 12), (4, 11), (4, 10), (6, 9), (6, 8),
)  # fmt: skip


def load_device(source: str | os.PathLike[str] | Device | Target | BackendV2) -> Device:
    """A chip by name (`grid:5x5`, `eagle`, `heron`, `heavyhex:5`, `willow`), from a file, or from Qiskit.

    Args:
        source: A chip's name, the path of its file, a Qiskit backend or target, or a `Device`.

    Returns:
        The chip. Its `notes` say what was interpreted in reading it.

    Raises:
        InputError: If the name is unknown, or the file cannot be read or describes no chip.

    Example:
        >>> import mxcore
        >>> mxcore.load_device("eagle").num_qubits
        127
    """
    if isinstance(source, Device):
        return source
    if not isinstance(source, str | os.PathLike):
        from mxcore.hardware.qiskit_target import device_from_target

        return device_from_target(source)
    if isinstance(source, str) and not _is_path(source):
        return named_device(source)
    from mxcore.hardware.device_file import read_device

    return read_device(Path(source).name, read_file(source))


def _is_path(text: str) -> bool:
    """A built-in chip's name wins over a file of that name."""
    if text.strip().lower().partition(":")[0] in {name.partition(":")[0] for name in DEVICES}:
        return False
    return re.search(r"[./\\]", text) is not None or os.path.isfile(text)  # noqa: PTH113, which never raises


def named_device(name: str) -> Device:
    """A built-in chip. Never reads a file that `name` points to."""
    spelled = "".join(name.lower().split()).replace("×", "x")
    if size := re.fullmatch(r"grid:(\d{1,9})x(\d{1,9})", spelled):
        rows, columns = int(size[1]), int(size[2])
        if not rows * columns:
            raise InputError(f"{spelled} has no qubits: a grid needs at least one row and one column.")
        check_limit("qubits", rows * columns, f"{spelled} has {rows * columns:,} qubits")
        return _grid(rows, columns)
    if size := re.fullmatch(r"heavyhex:(\d{1,9})", spelled):
        distance = int(size[1])
        if distance % 2 == 0 or distance < 3:
            raise InputError(f"A heavy-hex chip needs an odd distance of at least 3, not {distance}.")
        qubits = (5 * distance**2 - 2 * distance - 1) // 2
        check_limit("qubits", qubits, f"{spelled} has {qubits:,} qubits")
        return _heavy_hex(distance)
    if build := {"eagle": _eagle, "heron": _heron, "willow": _willow}.get(spelled):
        return build()
    raise InputError(f"Unknown device {quoted(name)}. Choose from {', '.join(DEVICES)}, or give a file.")


def _timing(t1q: float, t2q: float, measure: float, reset: float) -> Timing:
    return Timing(t1q_ns=t1q, t2q_ns=t2q, measure_ns=measure, reset_ns=reset).over(GRID_TIMING)


def _lattice(name: str, sites: Sequence[tuple[int, int]]) -> Device:
    """Qubits on these (x, y) sites, each coupled to its nearest neighbours."""
    index = {site: qubit for qubit, site in enumerate(sites)}
    couplers = tuple(
        (qubit, index[neighbour])
        for (x, y), qubit in index.items()
        for neighbour in ((x + 1, y), (x, y + 1))
        if neighbour in index
    )
    return Device(name, len(sites), couplers, tuple(sites))


@lru_cache(maxsize=8)
def _grid(rows: int, columns: int) -> Device:
    return _lattice(f"grid:{rows}x{columns}", [(x, y) for y in range(rows) for x in range(columns)])


@lru_cache(maxsize=1)
def _willow() -> Device:
    sites = [(x, y) for y, (first, last) in enumerate(_WILLOW_COLUMNS_BY_ROW) for x in range(first, last + 1)]
    return replace(
        _lattice("willow", sites),
        one_qubit_gates=("rx", "ry", "rz"),
        two_qubit_gates=("cz",),
        timing=_timing(25, 42, 600, 160),
        t1_us=68,
        t2_us=89,
    )


def _ibm_chip(name: str) -> Device:
    snapshot = json.loads((ASSETS / "devices" / f"{name}.json").read_text(encoding="utf-8"))
    coordinates = tuple((x, y) for x, y in snapshot["coordinates"])
    couplers = tuple((a, b) for a, b in snapshot["couplers"])
    frequencies = tuple(snapshot.get("frequencies_ghz", ()))
    return Device(
        name, len(coordinates), couplers, coordinates, ("sx", "x", "rz"), frequencies_ghz=frequencies
    )


@lru_cache(maxsize=1)
def _eagle() -> Device:
    return replace(
        _ibm_chip("eagle"),
        two_qubit_gates=("ecr",),
        directed=True,
        timing=_timing(60, 660, 1300, 1860),
        dt_ns=0.5,
        t1_us=232,
        t2_us=150,
    )


@lru_cache(maxsize=1)
def _heron() -> Device:
    return replace(
        _ibm_chip("heron"),
        two_qubit_gates=("cz",),
        timing=_timing(24, 84, 1560, 1584),
        dt_ns=4,
        t1_us=145,
        t2_us=88,
    )


@lru_cache(maxsize=8)
def _heavy_hex(distance: int) -> Device:
    """Numbered as Qiskit's `CouplingMap.from_heavy_hex`: data qubits, then bridges, then flags."""
    width = 2 * distance - 1
    data = [(x, 2 * row) for row in range(distance) for x in range(0, width, 2)]
    flags = [(x, 2 * row) for row in range(distance) for x in range(1, width, 2)]
    bridges = [
        (x, 2 * gap + 1)
        for gap in range(distance - 1)
        for x in ([*range(1, width - 1, 4), width - 1] if gap % 2 else [0, *range(3, width, 4)])
    ]
    layout = _lattice(f"heavyhex:{distance}", data + bridges + flags)
    return replace(
        _eagle(),
        name=layout.name,
        num_qubits=layout.num_qubits,
        couplers=layout.couplers,
        coordinates=layout.coordinates,
        directed=False,
        t1_us=None,
        t2_us=None,
        frequencies_ghz=(),
    )
