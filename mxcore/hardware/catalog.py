"""The built-in chips, by name."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mxcore.errors import InputError, quoted
from mxcore.hardware.device import GRID_TIMING, Device
from mxcore.hardware.timing import Timing
from mxcore.hardware.willow import WILLOW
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
    "garnet": "IQM Garnet",
    "surface17": "QuTech Surface-17",
}
_WILLOW_COLUMNS_BY_ROW = (
    (6, 8), (5, 8), (4, 10), (3, 10), (2, 12), (1, 12), (0, 14),
    (2, 13), (2, 12), (4, 11), (4, 10), (6, 9), (6, 8),
)  # fmt: skip
_GARNET_COLUMNS_BY_ROW = ((1, 2), (0, 4), (0, 4), (0, 4), (1, 3))
# In OpenQL's numbering, turned by 45° so that the couplers run along the axes.
_SURFACE17_SITES = (
    (4, 1), (2, 0), (3, 1), (4, 2), (1, 0), (2, 1), (3, 2), (1, 1), (2, 2),
    (3, 3), (1, 2), (2, 3), (3, 4), (0, 2), (1, 3), (2, 4), (0, 3),
)  # fmt: skip


def load_device(
    source: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | Device | Target | BackendV2,
) -> Device:
    """A chip by name (`grid:5x5`, `eagle`, `heron`, `heavyhex:5`, `willow`), from a file, or from Qiskit.

    Args:
        source: A chip's name, the path of its file, a Qiskit backend or target, or a `Device`.
            IBM's conf and props files go together as a list of two paths.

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
    if isinstance(source, list | tuple):
        return _from_files(source)
    if not isinstance(source, str | os.PathLike):
        from mxcore.hardware.qiskit_target import device_from_target

        return device_from_target(source)
    if isinstance(source, str) and not _is_path(source):
        return named_device(source)
    return _from_files(joined_files(source) or [source])


def joined_files(source: str | os.PathLike[str], folder: Path = Path()) -> list[Path]:
    """The two files of "conf.json+props.json". Empty unless both exist, and no file has that whole name."""
    text = os.fspath(source)
    ways = [[text], *([text[: plus.start()], text[plus.end() :]] for plus in re.finditer(r"\+", text[:4096]))]
    for names in ways:
        paths = [folder / os.path.expanduser(name) for name in names]  # noqa: PTH111, which never raises
        if all(map(os.path.isfile, paths)):
            return paths if len(paths) == 2 else []
    return []


def _from_files(paths: Sequence[str | os.PathLike[str]]) -> Device:
    from mxcore.hardware.device_file import read_device_files

    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("A list for a device holds the paths of its files: IBM's conf and props.")
    return read_device_files([(Path(path).name, read_file(path)) for path in paths])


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
    fixed = {"eagle": _eagle, "heron": _heron, "willow": _willow, "garnet": _garnet, "surface17": _surface17}
    if build := fixed.get(spelled.replace("surface-", "surface")):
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
    stated: dict[str, Any] = {name: figure for name, figure in WILLOW.items() if name != "error_reset"}
    return replace(
        _lattice("willow", sites),
        one_qubit_gates=("rx", "ry", "rz"),
        two_qubit_gates=("cz",),
        timing=_timing(25, 42, 600, 160),
        **stated,
    )


@lru_cache(maxsize=1)
def _garnet() -> Device:
    """Numbered from 1, row by row."""
    sites = [(x, y) for y, (first, last) in enumerate(_GARNET_COLUMNS_BY_ROW) for x in range(first, last + 1)]
    lattice = _lattice("garnet", sites)
    return replace(
        lattice,
        couplers=tuple((a + 1, b + 1) for a, b in lattice.couplers),
        coordinates=(sites[0], *sites),
        skipped_qubits=(0,),
        one_qubit_gates=("r", "rx", "rz"),
        two_qubit_gates=("cz",),
        timing=_timing(20, 40, 0, 0),
        t1_us=44,
        t2_us=8.7,
        error_1q=0.00104,
        error_2q=0.0086,
        error_measure=0.0271,
        notes=(
            "Garnet's sources give no time for measurement or reset, so they take none unless you set one.",
        ),
    )


@lru_cache(maxsize=1)
def _surface17() -> Device:
    return replace(
        _lattice("surface17", _SURFACE17_SITES),
        one_qubit_gates=("sx", "sxdg", "x", "y", "rz"),
        two_qubit_gates=("cz",),
        timing=_timing(20, 40, 300, 620),
        dt_ns=20,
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
    chip = _ibm_chip("eagle")
    return replace(
        chip,
        two_qubit_gates=("ecr",),
        directed=True,
        timing=_timing(60, 660, 1300, 1860),
        dt_ns=0.5,
        t1_us=232,
        t2_us=150,
        error_1q=0.000243,
        error_2q=0.00768,
        error_measure=0.02,
        anharmonicity_mhz=(-308.0,) * chip.width,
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
        error_1q=0.000229,
        error_2q=0.00382,
        error_measure=0.00757,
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
    eagle = _eagle()
    return replace(
        layout,
        one_qubit_gates=eagle.one_qubit_gates,
        two_qubit_gates=eagle.two_qubit_gates,
        timing=eagle.timing,
        dt_ns=eagle.dt_ns,
    )
