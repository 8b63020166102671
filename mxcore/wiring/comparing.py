"""Designs side by side, named by what differs between them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.strategies import STRATEGIES, strategy_grouping
from mxcore.scheduling.result import Result
from mxcore.scheduling.summary import format_ratio
from mxcore.units import format_ns
from mxcore.wiring.bill import Bill
from mxcore.wiring.hardware_bill import HardwareBill


class PricedDesign(NamedTuple):
    name: str
    result: Result
    bill: Bill


def grouping_kind(device: Device, grouping: Grouping, seed: int) -> str:
    """The built-in strategy that gives this grouping, or "custom"."""
    if grouping.k == 1:
        return "unshared"
    if grouping.lines == 1:
        return "all shared"
    if grouping.lines == -(-device.num_qubits // grouping.k):
        # The quick strategies first.
        for strategy in dict.fromkeys(("trivial", "checkerboard", "random", *STRATEGIES)):
            if set(strategy_grouping(device, grouping.k, strategy, seed).members) == set(grouping.members):
                return strategy
    return "custom"


def distinct_names(traits: Sequence[Mapping[str, str]], fallback: Sequence[str]) -> list[str]:
    """A letter for each design, then its traits that not all share; the `fallback` traits if none differ."""
    differing = [key for key in traits[0] if len({each[key] for each in traits}) > 1] or fallback
    described = (", ".join(filter(None, (each[key] for key in differing))) or "as built" for each in traits)
    return [f"{letter}: {text}" for letter, text in zip(ascii_uppercase, described, strict=False)]


def suited_tones(bill: HardwareBill) -> int:
    """The tones that give the fewest cables within the limits on leakage and heat; failing that, all."""
    counts = range(1, min(bill.setup.tones, bill.operating.grouping.lines) + 1)
    # Of those that need as many cables, the fewest.
    options = {-(-bill.operating.grouping.lines // tones): tones for tones in reversed(counts)}
    bills = [
        replace(bill, setup=replace(bill.setup, tones=tones)) for tones in {*options.values(), counts[-1]}
    ]
    passing = [(each.cabling.cables, each.setup.tones) for each in bills if not _broken(each)]
    return min(passing)[1] if passing else bill.setup.tones


def _broken(bill: HardwareBill) -> list[str]:
    kept = {"leaks too much": bill.leakage.within_budget, "too warm": bill.heat.fits}
    return [words for words, within in kept.items() if not within]


def side_by_side(designs: Sequence[PricedDesign]) -> dict[str, list[str]]:
    """For each row of the comparison, a cell for each design."""
    results = [design.result for design in designs]
    rows = {
        "Ratio": [format_ratio(result.wiring_ratio) for result in results],
        "Added time": [format_ns(result.added_ns) for result in results],
        "Largest drive switch": [f"{result.grouping.k:,}" for result in results],
    }
    bills = [design.bill.hardware for design in designs if design.bill.hardware]
    if len(bills) == len(designs):
        rows["Leakage and heat"] = [
            ", ".join(_broken(bill)).capitalize() or "Within limits" for bill in bills
        ]
        rows["Most tones on a cable"] = [f"{np.bincount(bill.cabling.cable_of).max():,}" for bill in bills]
    for entries in zip(*(design.bill.entries for design in designs), strict=True):
        rows[entries[0].item] = [entry.after for entry in entries]
    return rows
