"""Chips whose qubit numbers have gaps: which numbers are qubits, and the same chip counted from 0."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

from mxcore.errors import InputError
from mxcore.hardware.device import Device
from mxcore.settings import check_limit

_Entry = TypeVar("_Entry")


def qubit_numbers(named: set[int], count: int | None, skipped: Collection[int] = ()) -> list[int]:
    """The qubits of a file that names these numbers, and may say how many there are and which it skips."""
    if not named and not count:
        raise InputError("It lists no couplers.")
    if both := named.intersection(skipped):
        raise InputError(f"Qubit {min(both)} is listed as skipped, but is also used.")
    size, highest = count or len(named), max(named, default=0)
    check_limit("qubits", size, f"The chip has {size:,} qubits")
    check_limit("qubits", highest + 1, f"The chip numbers its qubits up to {highest:,}")
    if size == len(named):
        return sorted(named)
    first = int(highest == size and 0 not in named and not skipped)
    qubits = sorted(set(range(first, first + size + len(skipped))) - set(skipped))[:size]
    if highest > qubits[-1]:
        raise InputError(
            f"Qubit {highest} is not on a chip of {size} qubits, counted from 0. "
            "If the numbers have gaps, list the chip's qubits or leave out their count."
        )
    return qubits


def in_turn(entries: Mapping[int, _Entry] | list[_Entry], qubits: list[int]) -> dict[int, _Entry]:
    """A list goes by qubit number, unless it has just one entry for each of these qubits."""
    by_qubit = dict(enumerate(entries)) if isinstance(entries, list) else dict(entries)
    is_such_a_list = list(by_qubit) == list(range(len(qubits)))
    return dict(zip(qubits, by_qubit.values(), strict=True)) if is_such_a_list else by_qubit


def by_number(entries: Mapping[int, _Entry], filler: _Entry) -> tuple[_Entry, ...]:
    """An entry for each number up to the highest, with `filler` in the gaps."""
    return tuple(entries.get(number, filler) for number in range(max(entries, default=-1) + 1))


def renumbered(couplers: Sequence[tuple[int, int]], qubits: Sequence[int]) -> tuple[tuple[int, int], ...]:
    """With each qubit given by its place in `qubits`."""
    place = {qubit: position for position, qubit in enumerate(qubits)}
    return tuple((place[a], place[b]) for a, b in couplers)


@lru_cache(maxsize=16)
def shape_without_gaps(device: Device) -> Device:
    """The couplers and coordinates of the chip with qubit `device.qubits[n]` called n, for a search."""
    if not device.skipped_qubits:
        return device
    coordinates = tuple(device.coordinates[qubit] for qubit in device.qubits)
    return Device(device.name, device.num_qubits, renumbered(device.couplers, device.qubits), coordinates)
