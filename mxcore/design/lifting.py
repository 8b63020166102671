"""Which limit stops a design from going further, and what would lift it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, isfinite, log10
from typing import Any

import numpy as np

from mxcore.design.cable_search import CableSearch
from mxcore.design.examiner import Examiner
from mxcore.design.trials import FREQUENCIES, HEAT, LEAKAGE, LIMITS, TIME, Trial, strain_of
from mxcore.wiring.setup import Setup

_DECIBELS = range(1, 301)
# Two digits each, from the highest down to 1 pW.
_PORT_POWERS_W = [float(f"{digits}e{power}") for power in range(0, -14, -1) for digits in range(99, 9, -1)]


@dataclass(frozen=True)
class Lift:
    """A wiring that the limits rule out, and the changes under which it would meet them all."""

    trial: Trial
    limits: tuple[str, ...]
    """Those that rule it out, the most exceeded first."""
    cables: int
    budget: float | None
    """The budget that it needs, if that is a higher one."""
    figures: dict[str, Any]
    """The figures of the setup that it needs."""
    needs_other_frequencies: bool = False
    """No guard is narrow enough. Its figures are then those at the chip's present frequencies."""


def binding_limit(search: CableSearch) -> str | None:
    """Of those whose waiving alone allows fewer cables, the one that saves the most."""
    choice = search.fewest()
    most = choice.cables if choice else search.unshared.cables + 1
    cables = {limit: found.cables_without(limit) for limit in LIMITS if (found := search.fewest(limit))}
    # Waiving time nearly always helps, as waiving heat does where nothing fits, so it says least.
    vaguest = TIME if choice else HEAT
    helping = [limit for limit in cables if cables[limit] < most]
    return min(helping, key=lambda limit: (limit == vaguest, cables[limit]), default=None)


def find_lift(search: CableSearch) -> Lift | None:
    """None if the switches and tones allow no fewer cables."""
    choice, limit = search.fewest(), binding_limit(search)
    most = choice.cables if choice else search.unshared.cables + 1
    smaller = [trial for trial in search.trials if trial.cables_without(FREQUENCIES) < most]
    if not smaller:
        return None

    def limits_of(trial: Trial) -> tuple[str, ...]:
        broken = sorted(trial.breaks, key=lambda each: -trial.breaks[each])
        return (*broken, *[FREQUENCIES] * (trial.cables >= most))

    if limit and limit != TIME and (choice or limit != HEAT):
        trial = search.fewest(limit)
        assert trial
    else:
        # Enough time or cooling allows anything, so the smallest step is the one to tell.
        alone = [trial for trial in smaller if limits_of(trial) == (limit,)]
        trial = min(
            alone or smaller, key=lambda each: (len(limits_of(each)), strain_of(each.breaks), each.cables)
        )
    return _lift(search.examiner, trial, (limit,) if limit else limits_of(trial))


def _lift(examiner: Examiner, trial: Trial, limits: tuple[str, ...]) -> Lift:
    budget = None
    if TIME in limits:
        budget = (
            1 + _rounded_up(trial.wiring_ratio - 1) if isfinite(trial.wiring_ratio) else trial.wiring_ratio
        )
    if examiner.setup is None:
        return Lift(trial, limits, trial.cables, budget, {})
    setup = replace(examiner.setup, tones=trial.tones)
    figures: dict[str, Any] = {}
    if FREQUENCIES in limits:
        figures |= _guard(examiner, trial, setup)
    for limit, remedy in ((LEAKAGE, _suppression), (HEAT, _cooling)):
        if limit in examiner.repriced(trial, replace(setup, **figures)).breaks:
            figures |= remedy(examiner, trial, replace(setup, **figures))
    stuck = FREQUENCIES in limits and "guard_mhz" not in figures
    lifted = examiner.repriced(trial, replace(setup, **figures))
    return Lift(
        trial, limits, trial.cables_without(FREQUENCIES) if stuck else lifted.cables, budget, figures, stuck
    )


def _first(options: Sequence[dict[str, Any]], works: Callable[[dict[str, Any]], bool]) -> dict[str, Any]:
    """Of options that ask ever more, the first that works; or nothing."""
    found = bisect_left(options, True, key=works)
    return options[found] if found < len(options) else {}


def _guard(examiner: Examiner, trial: Trial, setup: Setup) -> dict[str, Any]:
    def cables(figures: dict[str, Any]) -> int:
        return examiner.repriced(trial, replace(setup, **figures)).cables

    guards = sorted({floor(setup.guard_mhz * share / 100) for share in range(100)} - {0}, reverse=True)
    options = [{"guard_mhz": float(guard)} for guard in guards]
    if not options or (fewest := cables(options[-1])) > trial.cables_without(FREQUENCIES):
        return {}
    return _first(options, lambda figures: cables(figures) <= fewest)


def _suppression(examiner: Examiner, trial: Trial, setup: Setup) -> dict[str, Any]:
    """Of the switch alone, of the filter alone, or of both: whichever needs the fewest decibels."""

    def least(*names: str) -> dict[str, Any]:
        options = [{name: float(db) for name in names if db > getattr(setup, name)} for db in _DECIBELS]
        return _first(
            options, lambda each: LEAKAGE not in examiner.repriced(trial, replace(setup, **each)).breaks
        )

    remedies = filter(
        None, (least("isolation_db"), least("rejection_db"), least("isolation_db", "rejection_db"))
    )
    return min(remedies, key=lambda figures: max(figures.values()), default={"max_leakage": 1.0})


def _cooling(examiner: Examiner, trial: Trial, setup: Setup) -> dict[str, Any]:
    """Switches that draw less, if that is enough; or else more cooling at each stage that is too full."""
    options = [{"port_power_w": watts} for watts in _PORT_POWERS_W if watts < setup.port_power_w]
    if found := _first(
        options, lambda each: HEAT not in examiner.repriced(trial, replace(setup, **each)).breaks
    ):
        return found
    needed = np.max([loads.total_w for loads in examiner.loads(trial, setup)], axis=0) / setup.margin
    stages = zip(setup.figure("cooling_w"), needed.tolist(), strict=True)
    return {"cooling_w": tuple(has if has >= needs else _rounded_up(needs) for has, needs in stages)}


def _rounded_up(value: float) -> float:
    """To two digits."""
    power = floor(log10(value)) - 1
    return float(f"{ceil(value / 10**power * (1 - 1e-12))}e{power}")
