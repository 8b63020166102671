"""The square lattice of dots, its shared lines, and where the qubits stand on it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import isqrt
from typing import TypeAlias

from mxcore.crossbar.operations import DIRECTIONS, Cycle, Shuttle
from mxcore.errors import InputError, check_count
from mxcore.settings import limits

Site: TypeAlias = tuple[int, int]
"""(column from the left, row from the bottom)."""
Barrier: TypeAlias = tuple[str, int]
"""("CL", c) lies between columns c and c + 1, ("RL", r) between rows r and r + 1."""


@dataclass(frozen=True)
class Lattice:
    side: int

    @classmethod
    def holding(cls, qubits: int, side: int | None = None) -> Lattice:
        """The lattice of this side, or the smallest with room for the qubits."""
        if side is None:
            return cls(_least_side(qubits))
        lattice = cls(check_count("The side", side, 2, _least_side(limits().qubits)))
        if qubits > lattice.capacity:
            raise InputError(
                f"The circuit has {qubits:,} qubits, but a crossbar of side {side} holds "
                f"{lattice.capacity}. It needs a side of at least {_least_side(qubits)}."
            )
        return lattice

    @property
    def capacity(self) -> int:
        return (self.side**2 + 1) // 2

    @property
    def lines(self) -> int:
        """2(N - 1) barriers and 2N - 1 diagonal lines."""
        return 4 * self.side - 3

    @cached_property
    def homes(self) -> tuple[Site, ...]:
        """The sites where qubits rest, row by row."""
        return tuple((x, y) for y in range(self.side) for x in range(y % 2, self.side, 2))

    @cached_property
    def facing(self) -> dict[Barrier, tuple[tuple[int, Site, Site], ...]]:
        """For each barrier, the pairs that it separates, as (k, the site on QL k, the site on QL k + 1)."""
        along, between = range(self.side), range(self.side - 1)
        columns = {("CL", c): tuple((c - y, (c, y), (c + 1, y)) for y in along) for c in between}
        return columns | {("RL", r): tuple((x - r - 1, (x, r + 1), (x, r)) for x in along) for r in between}

    def __contains__(self, site: Site) -> bool:
        return 0 <= site[0] < self.side and 0 <= site[1] < self.side


def _least_side(qubits: int) -> int:
    return max(2, isqrt(max(0, 2 * qubits - 2)) + 1)


def diagonal_distance(a: Site, b: Site) -> int:
    """The diagonal steps between two home sites."""
    dx, dy = abs(a[0] - b[0]), abs(a[1] - b[1])
    return dx if dx > dy else dy  # `max` would double the cost of the router's hottest call


def neighbour(site: Site, direction: str) -> Site:
    dx, dy = DIRECTIONS[direction]
    return site[0] + dx, site[1] + dy


class Occupancy:
    """Where each qubit stands now."""

    def __init__(self, lattice: Lattice, sites: Iterable[Site]) -> None:
        self.lattice = lattice
        self.sites = list(sites)
        self.occupant = {site: qubit for qubit, site in enumerate(self.sites)}

    @property
    def idle(self) -> bool:
        return all((x + y) % 2 == 0 for x, y in self.sites)

    def parity(self, qubit: int) -> int:
        return self.sites[qubit][0] % 2

    def play(self, cycle: Cycle, sense: int = 1) -> None:
        """Make the moves of a legal cycle; with a sense of -1, take them back."""
        for operation in cycle:
            if isinstance(operation, Shuttle):
                qubit = operation.qubit
                (x, y), (dx, dy) = self.sites[qubit], DIRECTIONS[operation.direction]
                del self.occupant[x, y]
                site = self.sites[qubit] = x + sense * dx, y + sense * dy
                self.occupant[site] = qubit

    def step(self, qubit: int, target: Site) -> None:
        """Put the qubit on `target`, and whoever stood there in its place."""
        origin, other = self.sites[qubit], self.occupant.get(target)
        self.sites[qubit], self.occupant[target] = target, qubit
        if other is None:
            del self.occupant[origin]
        else:
            self.sites[other], self.occupant[origin] = origin, other
