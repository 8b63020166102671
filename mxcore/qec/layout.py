"""The rotated surface code as a chip."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from mxcore.errors import InputError, check_count
from mxcore.hardware.catalog import named_device
from mxcore.hardware.device import Device
from mxcore.settings import check_limit

Site = tuple[int, int]
BASES = ("X", "Z")
DATA = "data"
ROLES = {DATA: "Data", "X": "X checks", "Z": "Z checks"}
# A fault halfway through a check spreads to its last two data qubits. In these orders that pair lies
# across the logical operator that it could shorten, so the code keeps its distance.
_VISITS = {
    "X": ((1, 1), (-1, 1), (1, -1), (-1, -1)),
    "Z": ((1, 1), (1, -1), (-1, 1), (-1, -1)),
}


@dataclass(frozen=True, eq=False)
class CodeLayout:
    """Qubits are numbered in reading order. Data sit at odd (x, y) and checks at even, as in Stim."""

    distance: int
    device: Device
    sites: tuple[Site, ...]
    roles: tuple[str, ...]
    layers: tuple[tuple[tuple[int, int], ...], ...]
    """The (check, data) pairs of each of a round's four layers of CZ gates."""

    def qubits(self, *roles: str) -> list[int]:
        return [qubit for qubit, role in enumerate(self.roles) if role in roles]

    def resting_basis(self, data: int) -> str:
        """The Pauli of the code that a plain Z measurement of this data qubit gives between rounds.

        It is the type of the qubit's first and last check, so the Hadamards between rounds cancel.
        """
        x, y = self.sites[data]
        return _check_type(x - 1, y - 1)

    def logical(self, basis: str) -> list[int]:
        """The data qubits of a logical operator: the first column for X, the first row for Z."""
        return [qubit for qubit in self.qubits(DATA) if self.sites[qubit][BASES.index(basis)] == 1]


def qubit_count(distance: int) -> int:
    return 2 * distance**2 - 1


def check_distance(distance: object) -> int:
    checked = check_count("The distance", distance, 3)
    if checked % 2 == 0:
        raise InputError(f"The distance must be odd, not {checked}.")
    qubits = qubit_count(checked)
    check_limit("qubits", qubits, f"A code of distance {checked} has {qubits:,} qubits")
    return checked


def code_layout(distance: int) -> CodeLayout:
    return _layout(check_distance(distance))


def _check_type(x: int, y: int) -> str:
    return "X" if (x + y) % 4 else "Z"


def _role(x: int, y: int, side: int) -> str | None:
    if x % 2 != y % 2:
        return None
    if x % 2:
        return DATA
    role = _check_type(x, y)
    # X checks close the top and bottom edges, Z checks the left and right.
    return role if 0 < (x if role == "X" else y) < side else None


@lru_cache(maxsize=32)
def _layout(distance: int) -> CodeLayout:
    side = 2 * distance
    roles = {(x, y): role for y in range(side + 1) for x in range(side + 1) if (role := _role(x, y, side))}
    index = {site: qubit for qubit, site in enumerate(roles)}
    layers: list[list[tuple[int, int]]] = [[], [], [], []]
    for (x, y), role in roles.items():
        for layer, (dx, dy) in zip(layers, _VISITS.get(role, ()), strict=False):
            if (x + dx, y + dy) in index:
                layer.append((index[x, y], index[x + dx, y + dy]))
    device = replace(
        named_device("willow"),
        name=f"the distance-{distance} surface code",
        num_qubits=len(index),
        couplers=tuple(sorted((min(pair), max(pair)) for layer in layers for pair in layer)),
        coordinates=tuple((x / math.sqrt(2), y / math.sqrt(2)) for x, y in index),
        one_qubit_gates=("h", "x"),
    )
    return CodeLayout(distance, device, tuple(index), tuple(roles.values()), tuple(map(tuple, layers)))
