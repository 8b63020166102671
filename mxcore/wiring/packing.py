"""Bands on as few cables as a guard between them and a number of tones allow.

This is the colouring of an interval graph with at most m of a colour, which is NP-hard in general. A greedy
pass nearly always meets the lower bound. Where it does not, a bounded search closes the gap or says so.
"""

from bisect import bisect_left
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

# A count of steps rather than seconds, so that every machine finds the same cables.
_MOST_SEARCH_STEPS = 30_000
# A gap of exactly the guard must pass, whatever binary fractions make of it.
_ROUNDING = 1e-9


class Packing(NamedTuple):
    cable_of: list[int]
    """For each band. Cables are numbered in the order of their first bands."""
    clique: tuple[int, ...]
    """A largest set of bands of which every two clash, so that each needs a cable."""
    fewest: bool
    """Whether it is proven that no fewer cables do."""


def pack_bands(lows: Sequence[float], highs: Sequence[float], guard: float, tones: int) -> Packing:
    order = sorted(range(len(lows)), key=lambda band: (lows[band], highs[band]))
    rising = [lows[band] for band in order]
    # From here on a band is its place in `order`. It clashes with the later ones before its `clear`.
    clear = [
        bisect_left(rising, highs[band] + guard - _ROUNDING, place + 1) for place, band in enumerate(order)
    ]
    clique = _largest_clique(clear)
    least = max(len(clique), -(-len(order) // tones))
    cables, fewest = _greedy(clear, tones, least), True
    if max(cables) >= least:
        cables, fewest = _Backtracking(clear, tones).improve(cables, least)
    numbers: dict[int, int] = {}
    cable_of = [
        numbers.setdefault(cable, len(numbers)) for _, cable in sorted(zip(order, cables, strict=True))
    ]
    return Packing(cable_of, tuple(sorted(order[place] for place in clique)), fewest)


def _largest_clique(clear: list[int]) -> list[int]:
    blocking: list[int] = []
    most, last = 0, 0
    for band, free_from in enumerate(clear):
        while blocking and blocking[0] <= band:
            heappop(blocking)
        heappush(blocking, free_from)
        if len(blocking) > most:
            most, last = len(blocking), band
    return [band for band in range(last + 1) if clear[band] > last]


def _greedy(clear: list[int], tones: int, opened: int) -> list[int]:
    """Each band in turn goes to the emptiest cable that can take it, or else to a new one."""
    free = [(0, cable) for cable in range(opened)]
    busy: list[tuple[int, int, int]] = []
    cables = []
    for band, free_from in enumerate(clear):
        while busy and busy[0][0] <= band:
            heappush(free, heappop(busy)[1:])
        load, cable = heappop(free) if free else (0, opened)
        opened = max(opened, cable + 1)
        cables.append(cable)
        if load + 1 < tones:
            heappush(busy, (free_from, load + 1, cable))
    return cables


_Cables = tuple[tuple[int, int], ...]
"""For each cable, its load and the first band that it could take."""


class _Backtracking:
    """Depth first through the bands. Cables that are alike are tried once."""

    def __init__(self, clear: list[int], tones: int) -> None:
        self.clear, self.tones, self.steps = clear, tones, _MOST_SEARCH_STEPS
        # The most bands, from each one on, that could share a cable.
        self.chain = [0] * (len(clear) + 1)
        for band in reversed(range(len(clear))):
            self.chain[band] = max(self.chain[band + 1], 1 + self.chain[clear[band]])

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
            band = len(chosen)
            if band == len(self.clear):
                return chosen
            self.steps -= count
            alike = tuple(sorted((load, max(first, band)) for load, first in cables))
            room = sum(min(self.tones - load, self.chain[first]) for load, first in alike)
            if alike in seen or room < len(self.clear) - band:
                continue
            seen.add(alike)
            takers = {
                load: n for n, (load, first) in enumerate(cables) if first <= band and load < self.tones
            }
            for load, cable in sorted(takers.items(), reverse=True):
                taken = (load + 1, self.clear[band] if load + 1 < self.tones else 0)
                stack.append(((*cables[:cable], taken, *cables[cable + 1 :]), [*chosen, cable]))
        return None
