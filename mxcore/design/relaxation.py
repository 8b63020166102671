"""Which limit stops a design from going further, and what would lift it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import inf
from typing import Any

from mxcore.design.cost import FREQUENCIES, TIME
from mxcore.design.front import Front
from mxcore.design.pricing import Pricer
from mxcore.design.promises import Need, Promise
from mxcore.design.trials import Trial
from mxcore.wiring.setup import FIGURES


@dataclass(frozen=True)
class Relaxation:
    """A wiring that the limits rule out, and the changes under which it would meet them all."""

    trial: Trial
    limits: tuple[str, ...]
    """Those that rule it out, the most exceeded first."""
    cables: int
    budget: float | None
    """The budget that it needs, if that is a higher one."""
    figures: dict[str, Any]
    """The figures of the setup that it needs."""
    needs_other_frequencies: bool
    """No guard is narrow enough. Its figures are then those at the chip's present frequencies."""
    needs: tuple[str, ...]
    """The changes in words."""
    promise: Promise | None
    """None unless figures that one could type would allow the wiring."""


def binding_limit(front: Front) -> str | None:
    """Of those whose waiving alone allows fewer cables, the one that saves the most."""
    most, vaguest = _to_beat(front)
    found = {name: front.fewest(name) for name in front.pricer.limits.constraints}
    cables = {name: trial.cables_without(name) for name, trial in found.items() if trial}
    helping = [name for name in cables if cables[name] < most]
    return min(helping, key=lambda name: (name == vaguest, cables[name]), default=None)


def find_relaxation(front: Front) -> Relaxation | None:
    """None if the switches and tones allow no fewer cables."""
    (most, vaguest), limit = _to_beat(front), binding_limit(front)
    smaller = [trial for trial in front.trials if trial.cables_without(FREQUENCIES) < most]
    if not smaller:
        return None

    def limits_of(trial: Trial) -> tuple[str, ...]:
        broken = tuple(sorted(trial.breaks, key=lambda each: -trial.breaks[each]))
        return (*broken, FREQUENCIES) if trial.cables >= most else broken

    if limit not in (None, TIME, vaguest):
        trial = front.fewest(limit)
        assert trial
    else:
        # Enough time or cooling allows anything, so the smallest step is the one to tell.
        alone = [trial for trial in smaller if limits_of(trial) == (limit,)]
        trial = min(alone or smaller, key=lambda each: (len(limits_of(each)), each.violation(), each.cables))
    return _relaxed(front.pricer, trial, (limit,) if limit else limits_of(trial))


def _to_beat(front: Front) -> tuple[int, str]:
    """The cables to get below, and the limit that says least, since waiving it nearly always helps."""
    if choice := front.fewest():
        return choice.cables, TIME
    return front.unshared.cables + 1, next(iter(front.unshared.breaks))


def _relaxed(pricer: Pricer, trial: Trial, limits: tuple[str, ...]) -> Relaxation:
    setup, relaxed = pricer.setup_with(trial.tones), trial
    changes: dict[str, Any] = {}
    needs: list[str] = []
    # Frequencies first, since other cables leak and heat differently.
    for name in (FREQUENCIES, *pricer.limits):
        if name in (limits if name == FREQUENCIES else relaxed.breaks):
            remedy = pricer.limits.constraints[name].remedy(pricer, trial, setup)
            changes |= remedy.changes
            needs += remedy.words
            setup = replace(setup, **_of_setup(changes))
            relaxed = pricer.repriced(trial, setup)
    stuck = FREQUENCIES in limits and "guard_mhz" not in changes
    cables = trial.cables_without(FREQUENCIES) if stuck else relaxed.cables
    promise, budget = None, changes.get("budget")
    if changes and not stuck and budget != inf:
        figures = tuple(Need.of(name, value, pricer.requirements) for name, value in changes.items())
        switches = tuple(group for group in trial.grouping.members if len(group) > 1)
        promise = Promise(switches=switches, tones=trial.tones, needs=figures)
    return Relaxation(trial, limits, cables, budget, _of_setup(changes), stuck, tuple(needs), promise)


def _of_setup(changes: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in changes.items() if name in FIGURES}
