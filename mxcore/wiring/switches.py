"""A switch of any size, built as a tree of equal parts."""

from functools import lru_cache
from typing import NamedTuple


class SwitchTree(NamedTuple):
    parts: int
    ports: int
    levels: int
    """The parts that a pulse passes, each of which adds its loss."""


@lru_cache(maxsize=4096)
def switch_tree(outputs: int, ways: int) -> SwitchTree:
    """A line that serves one qubit has no switch."""
    if outputs == 1:
        return SwitchTree(0, 0, 0)
    parts = -(-(outputs - 1) // (ways - 1))
    levels = 1
    while ways**levels < outputs:
        levels += 1
    return SwitchTree(parts, outputs + parts - 1, levels)


def select_signals(ways: int) -> int:
    """ceil(log2 ways): a line that serves one qubit has no switch."""
    return (ways - 1).bit_length()
