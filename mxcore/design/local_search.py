"""Bring a wiring that just breaks its limits inside them, by moving one or two qubits at a time."""

import numpy as np

from mxcore.design.pricing import Pricer
from mxcore.design.proposals import grouping_of
from mxcore.design.rules import GroupingRules
from mxcore.design.trials import Trial
from mxcore.hardware.grouping import Grouping

_STEPS = 250
# A move that a lower bound rules out needs no schedule, and counts for this much of a step.
_CHEAP_STEP = 0.2


def least_violating(
    pricer: Pricer, rules: GroupingRules, start: Trial, cables: int, waived: str | None
) -> Grouping:
    """Hill climbing on the violation of the limits, plus one for each cable over `cables`."""

    def violation(trial: Trial) -> float:
        return trial.violation(waived) + max(trial.cables - cables, 0)

    screens = [limit for limit in pricer.limits.values() if limit.screens_moves and limit.name != waived]
    rng, current = np.random.default_rng((pricer.requirements.seed, cables)), start
    steps = _STEPS * pricer.requirements.effort
    while steps > 0 and violation(current) and not pricer.stop.is_set():
        steps -= _CHEAP_STEP
        line_of = current.grouping.line_by_place.copy()
        sizes = np.bincount(line_of)
        if sizes.max() == 1 or len(sizes) == 1:
            break
        mover, other = rng.choice(np.flatnonzero(sizes[line_of] > 1)), rng.integers(len(line_of))
        old, new = line_of[mover], line_of[other]
        line_of[mover] = new
        if sizes[new] == rules.k or rng.random() < 0.6:
            line_of[other] = old
        if old == new or not rules.near_enough(line_of):
            continue
        grouping = grouping_of(pricer.device, line_of)
        cabling = pricer.cabling(grouping, start.tones)
        room = violation(current) - max(cabling.cables - cables, 0)
        allowed = ((limit, limit.budget * np.exp(min(room, 50))) for limit in screens)
        if room < 0 or any(limit.lower_bound(pricer, cabling, most) > most for limit, most in allowed):
            continue
        steps -= 1
        # Sideways moves are taken, since the worst circuit alone sets each figure.
        if violation(moved := pricer.trial(grouping, start.tones, keep=False)) <= violation(current):
            current = moved
    return current.grouping
