"""One way in to every kind of grouping."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mxcore.errors import InputError, check_choice, check_count, quoted
from mxcore.hardware.catalog import load_device
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping, drawn_grouping
from mxcore.hardware.strategies import STRATEGIES, frequency_grouping, strategy_grouping
from mxcore.hardware.timing import Timing

if TYPE_CHECKING:
    from mxcore.design.workload import Entries

Groups = Iterable[Iterable[int]] | str | os.PathLike[str]


def make_grouping(
    device: Device | str,
    k: int | None = None,
    strategy: str = "trivial",
    *,
    groups: Groups | None = None,
    circuits: Entries | None = None,
    timing: Timing | None = None,
    seed: int = 0,
    **search: Any,
) -> Grouping:
    """Put at most k qubits on each line by a strategy, or as `groups` says: lists of qubits, or a file.

    Only `optimized` looks at `circuits` and `timing`. It also takes the options of `optimize_grouping`.

    Args:
        device: The chip, or what `load_device` takes.
        k: The most qubits on one line. It may be left out with `groups`.
        strategy: "trivial", "clustered", "dispersed", "random", "checkerboard", "frequency" or "optimized".
        groups: The qubits of each line, or the path of a grouping file. Other qubits keep a line each.
        circuits, timing: What "optimized" searches for.
        seed: For the strategies that draw at random.
        **search: Further arguments of `optimize_grouping`.

    Returns:
        A grouping with every qubit on one line.

    Raises:
        InputError: If the strategy is unknown, k is missing or below 1, or the groups do not fit the chip.

    Example:
        >>> import mxcore
        >>> mxcore.make_grouping("grid:2x2", k=2).groups
        [[0, 1], [2, 3]]
    """
    device = load_device(device)
    check_choice("strategy", strategy, (*STRATEGIES, "frequency", "optimized"))
    if search and strategy != "optimized":
        raise InputError(f"Only the optimized strategy takes further options, such as {quoted(min(search))}.")
    if groups is not None:
        if strategy != "trivial":
            raise InputError(f"Give either groups or the {strategy} strategy, not both.")
        return _drawn(device, groups, k)
    if k is None:
        raise InputError("Give k, the most qubits on one line, or the groups themselves.")
    if strategy == "frequency":
        return frequency_grouping(device, k)
    if strategy != "optimized":
        return strategy_grouping(device, k, strategy, seed)

    # The search brings in Numba, which the other strategies do without.
    from mxcore.design.optimize import optimize_grouping

    search["compare"] = False
    found = optimize_grouping(device, circuits, k, timing=timing, seed=seed, **search)
    return replace(found.grouping, notes=found.notes)


def _drawn(device: Device, groups: Groups, k: int | None) -> Grouping:
    if isinstance(groups, str | os.PathLike):
        from mxcore.hardware.grouping_file import read_grouping
        from mxcore.text import read_file

        grouping = read_grouping(Path(groups).name, read_file(groups), device)
    else:
        grouping = drawn_grouping(device, groups)
    if k is not None and grouping.k > check_count("k, the number of qubits per line,", k, 1):
        fullest = max(range(grouping.lines), key=lambda line: len(grouping.members[line]))
        raise InputError(f"Line {quoted(grouping.label(fullest))} has {grouping.k} qubits, but k is {k}.")
    return grouping
