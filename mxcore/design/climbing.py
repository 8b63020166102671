"""Bring a wiring that just breaks its limits inside them, by moving one or two qubits at a time."""

import numpy as np

from mxcore.design.examiner import Examiner
from mxcore.design.proposals import grouping_of
from mxcore.design.rules import GroupingRules
from mxcore.design.trials import LEAKAGE, Trial, strain_of
from mxcore.hardware.grouping import Grouping

# A move that leakage alone rules out needs no schedule, and counts for this much of a step.
_CHEAP_STEP = 0.2


def climb(
    examiner: Examiner, rules: GroupingRules, start: Trial, cables: int, steps: float, waived: str | None
) -> Grouping:
    """The grouping of least strain that it meets, where each cable over `cables` counts as strain too."""

    def strain(trial: Trial) -> float:
        return strain_of(trial.breaks, waived) + max(trial.cables - cables, 0)

    rng, current = np.random.default_rng((examiner.seed, cables)), start
    while steps > 0 and strain(current) and not examiner.stop.is_set():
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
        grouping = grouping_of(examiner.device, line_of)
        cabling = examiner.cabling(grouping, start.tones)
        room = strain(current) - max(cabling.cables - cables, 0)
        most = examiner.limits.max_leakage * np.exp(min(room, 50))
        if room < 0 or (waived != LEAKAGE and examiner.least_leakage(cabling, most) > most):
            continue
        steps -= 1
        # Sideways moves are taken, since the worst circuit alone sets each figure.
        if strain(moved := examiner.trial(grouping, start.tones, keep=False)) <= strain(current):
            current = moved
    return current.grouping
