"""The logical error of one code against the switches' isolation, for several k."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from mxcore.errors import Stopped
from mxcore.long_calls import Progress
from mxcore.qec.groupings import code_grouping
from mxcore.qec.layout import code_layout
from mxcore.qec.sampling import Sampler, SamplingEffort
from mxcore.qec.setup import MemorySetup
from mxcore.qec.statistics import Estimate
from mxcore.wiring.setup import Setup

SCAN_DISTANCE = 5
SCAN_EFFORT = SamplingEffort(failures=300, outcomes=10_000_000)
_KS = (1, 4, 9, 17, 25)
_ISOLATIONS_DB = (25.0, 30.0, 35.0, 40.0, 50.0, math.inf)


class ScanPoint(NamedTuple):
    k: int
    isolation_db: float
    error: Estimate


def scan_isolation(
    setup: MemorySetup,
    hardware: Setup,
    strategy: str,
    sampler: Sampler,
    progress: Progress | None = None,
    publish: Callable[[tuple[ScanPoint, ...]], None] | None = None,
) -> tuple[ScanPoint, ...]:
    """Each k is scheduled once. When stopped, returns the points so far, or raises `Stopped`.

    The unshared point comes first. It is never handed in alone, since there is nothing to draw it against.
    """
    layout = code_layout(SCAN_DISTANCE)
    points: tuple[ScanPoint, ...] = ()
    try:
        for done, k in enumerate(_KS, 1):
            cycle = setup.cycle(layout, code_grouping(layout, k, strategy, setup, sampler.seed, sampler.stop))
            for isolation in _ISOLATIONS_DB if k > 1 else (math.inf,):
                tally = sampler.sample(cycle, replace(setup, hardware=hardware.but(isolation_db=isolation)))
                points += (ScanPoint(cycle.grouping.k, isolation, tally.error),)
            if publish and k > 1:
                publish(points)
            if progress:
                progress(done / len(_KS))
    except Stopped:
        if len(points) < 2:
            raise
    return points
