"""Which lines share a drive cable, and at which frequencies."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping
from mxcore.wiring.frequency_plan import planned_frequencies
from mxcore.wiring.packing import pack_bands
from mxcore.wiring.setup import MHZ_PER_GHZ, Setup


class Frequencies(Enum):
    STATED = auto()
    PLANNED = auto()
    UNKNOWN = auto()
    """The worst case stands in: line-mates are resonant, and a cable's lines are just a guard apart."""


class Clash(NamedTuple):
    """Lines of which no two can share a cable, since all come within half a guard of one frequency."""

    lines: tuple[int, ...]
    at_ghz: float


@dataclass(frozen=True, eq=False)
class Cabling:
    """A line is its position in the grouping."""

    grouping: Grouping
    cable_of: NDArray[np.intp]
    """For each line."""
    frequencies_ghz: NDArray[np.float64]
    """By qubit number. If they are unknown, only their differences mean anything."""
    origin: Frequencies
    clash: Clash | None = None
    """The largest one, if the frequencies call for more cables than the number of tones alone would."""
    fewest: bool = True
    """Whether it is proven that no fewer cables do."""

    @cached_property
    def cables(self) -> int:
        return int(self.cable_of.max()) + 1

    @cached_property
    def filtered(self) -> NDArray[np.bool_]:
        """For each line, whether it shares its cable, and so lies behind a filter."""
        return np.bincount(self.cable_of)[self.cable_of] > 1

    @cached_property
    def bands_ghz(self) -> NDArray[np.float64]:
        """The lowest frequency of each line, and the highest."""
        return _bands(self.grouping, self.frequencies_ghz)


def lay_cables(device: Device, grouping: Grouping, setup: Setup) -> Cabling:
    """Put the lines, in the order of their numbers, on as few cables as the guard and the tones allow."""
    order = sorted(range(grouping.lines), key=grouping.numbers.__getitem__)
    if order == list(range(grouping.lines)):
        return _lay_in_order(device, grouping, setup)
    members = tuple(grouping.members[line] for line in order)
    laid = _lay_in_order(device, Grouping(members, ("",) * len(members)), setup)
    clash = laid.clash and laid.clash._replace(lines=tuple(order[line] for line in laid.clash.lines))
    return replace(laid, grouping=grouping, cable_of=laid.cable_of[np.argsort(order)], clash=clash)


def _lay_in_order(device: Device, grouping: Grouping, setup: Setup) -> Cabling:
    guard, lines = setup.guard_mhz / MHZ_PER_GHZ, grouping.lines
    enough = -(-lines // setup.tones)
    if not device.frequencies_ghz:
        cable_of, band_of = np.divmod(np.arange(lines), -(-lines // enough))
        if setup.plan_from_ghz is None or setup.plan_to_ghz is None:
            return Cabling(grouping, cable_of, guard * band_of[grouping.line_of], Frequencies.UNKNOWN)
        span = setup.plan_from_ghz, setup.plan_to_ghz
        planned = planned_frequencies(device, grouping, band_of, span, guard)
        return Cabling(grouping, cable_of, planned, Frequencies.PLANNED)

    stated = np.array(device.frequencies_ghz)
    if setup.tones == 1:
        return Cabling(grouping, np.arange(lines), stated, Frequencies.STATED)
    lows, highs = _bands(grouping, stated).tolist()
    cable_of_line, clique, fewest = pack_bands(lows, highs, guard, setup.tones)
    middle = (max(lows[line] for line in clique) + min(highs[line] for line in clique)) / 2
    clash = Clash(clique, middle) if max(cable_of_line) >= enough else None
    return Cabling(grouping, np.array(cable_of_line), stated, Frequencies.STATED, clash, fewest)


def _bands(grouping: Grouping, frequencies: NDArray[np.float64]) -> NDArray[np.float64]:
    bands = np.full((2, grouping.lines), [[np.inf], [-np.inf]])
    present = frequencies[list(grouping.qubits)]
    np.minimum.at(bands[0], grouping.line_by_place, present)
    np.maximum.at(bands[1], grouping.line_by_place, present)
    return bands
