"""Lines on as few cables as their clashes and a number of tones allow.

This is graph colouring with at most m of a colour, which is NP-hard. A greedy pass usually meets the lower
bound. Where it does not, a bounded search closes the gap or says so. A set of lines is an integer's bits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# A count of steps rather than seconds, so that every machine finds the same cables.
_MOST_SEARCH_STEPS = 30_000
_MOST_CLIQUE_STARTS = 16


class Packing(NamedTuple):
    cable_of: list[int]
    """For each line. Cables are numbered in the order of their first lines."""
    clique: tuple[int, ...]
    """A large set of lines of which every two clash, so that each needs a cable."""
    fewest: bool
    """Whether it is proven that no fewer cables do."""


def pack_lines(clashes: NDArray[np.bool_], order: NDArray[np.intp], tones: int) -> Packing:
    """`clashes` is a symmetric matrix. In rising `order`, lines that clash should be near each other."""
    # From here on a line is its place in `order`.
    ordered = clashes[np.ix_(order, order)] & ~np.eye(len(order), dtype=bool)
    rivals = [int.from_bytes(row.tobytes(), "little") for row in np.packbits(ordered, 1, "little")]
    busiest = np.argsort(-np.tril(ordered).sum(axis=1), kind="stable")[:_MOST_CLIQUE_STARTS]
    clique = max((_clique_from(line, rivals) for line in busiest.tolist()), key=len)
    least = max(len(clique), -(-len(order) // tones))
    cables, fewest = _greedy(rivals, tones, least), True
    if max(cables) >= least:
        cables, fewest = _Backtracking(rivals, tones).improve(cables, least)
    numbers: dict[int, int] = {}
    cable_of = [numbers.setdefault(cables[place], len(numbers)) for place in np.argsort(order).tolist()]
    return Packing(cable_of, tuple(sorted(order[clique].tolist())), fewest)


def _clique_from(line: int, rivals: list[int]) -> list[int]:
    """Downwards from it, which for plain intervals gives the largest that ends with it. Then upwards."""
    clique, left = [line], rivals[line]
    while left:
        below = left & ((1 << line) - 1)
        clique.append((below or left & -left).bit_length() - 1)
        left &= rivals[clique[-1]]
    return clique


def _greedy(rivals: list[int], tones: int, opened: int) -> list[int]:
    """Each line in turn goes to the emptiest cable that can take it, or else to a new one."""
    on_cable, cables = [0] * opened, []
    by_load: list[dict[int, None]] = [dict.fromkeys(range(opened)), *({} for _ in range(tones))]
    for line, clashing in enumerate(rivals):
        takers = ((load, n) for load in range(tones) for n in by_load[load] if not on_cable[n] & clashing)
        load, cable = next(takers, (0, len(on_cable)))
        if cable == len(on_cable):
            on_cable.append(0)
        by_load[load].pop(cable, None)
        by_load[load + 1][cable] = None
        on_cable[cable] |= 1 << line
        cables.append(cable)
    return cables


_Cables = tuple[tuple[int, int], ...]
"""For each cable, its load and the lines that it cannot take."""


class _Backtracking:
    """Depth first through the lines. Cables that are alike are tried once."""

    def __init__(self, rivals: list[int], tones: int) -> None:
        self.rivals, self.tones, self.steps = rivals, tones, _MOST_SEARCH_STEPS

    def improve(self, best: list[int], least: int) -> tuple[list[int], bool]:
        while (count := len(set(best))) > least:
            if (better := self._onto(count - 1)) is None:
                return best, self.steps > 0
            best = better
        return best, True

    def _onto(self, count: int) -> list[int] | None:
        seen: set[_Cables] = set()
        stack: list[tuple[_Cables, list[int]]] = [(((0, 0),) * count, [])]
        while stack and self.steps > 0:
            cables, chosen = stack.pop()
            line, left = len(chosen), len(self.rivals) - len(chosen)
            if not left:
                return chosen
            self.steps -= count
            ahead = [(load, barred >> line) for load, barred in cables]
            room = sum(min(self.tones - load, left - barred.bit_count()) for load, barred in ahead)
            if (alike := tuple(sorted(ahead))) in seen or room < left:
                continue
            seen.add(alike)
            takers = {each: n for n, each in enumerate(ahead) if not each[1] & 1 and each[0] < self.tones}
            for (load, _), cable in sorted(takers.items(), reverse=True):
                taken = load + 1, cables[cable][1] | self.rivals[line] if load + 1 < self.tones else 0
                stack.append(((*cables[:cable], taken, *cables[cable + 1 :]), [*chosen, cable]))
        return None
