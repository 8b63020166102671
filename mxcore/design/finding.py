"""The one way in to a design: check what is asked, route the circuits, and search."""

from __future__ import annotations

import os
from threading import Event

from mxcore.compiling.names import OBJECTIVES
from mxcore.design import promises
from mxcore.design.advice import Advice
from mxcore.design.grouping_search import check_effort
from mxcore.design.mix import standard_mix
from mxcore.design.requirements import Requirements, check_budget
from mxcore.design.search import DesignSearch
from mxcore.design.workload import HELD_OUT, ROUTINGS, Compiler, Entries, Workload, gather_workload
from mxcore.errors import check_choice
from mxcore.hardware.catalog import load_device
from mxcore.hardware.device import Device
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress, part_of
from mxcore.wiring.setup import Setup
from mxcore.wiring.setup_file import given_setup


def find_design(
    device: Device | str,
    circuits: Entries | None,
    budget: float,
    *,
    setup: Setup | str | os.PathLike[str] | None = None,
    k: int | None = None,
    timing: Timing | None = None,
    scheduler: str = "best",
    max_distance: int | None = None,
    routings: int = ROUTINGS,
    held_out: int = HELD_OUT,
    compiler: Compiler | None = None,
    objective: str = "time",
    seed: int = 0,
    effort: float = 1.0,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> Advice:
    """The fewest lines on which no circuit's ratio passes `budget`; with a `setup`, the fewest cables.

    Args:
        device, circuits: As for `optimize_grouping`. With None, a standard mix of circuits.
        budget: The highest ratio that any circuit may have, such as 1.01.
        setup: A `Setup`, or the path of a saved one. Its leakage, heat, tones and frequencies are limits too,
            and so is its `max_error_rise`, if it has one.
        k: The most qubits on one line. Left out, there is no limit.
        timing, scheduler, max_distance, compiler: As for `optimize_grouping`.
        objective: What the "mxcore" compiler compiles each wiring for, as in `compile_circuit`.
        routings, held_out: As for `optimize_grouping`. The "mxcore" compiler uses neither.
        seed, effort, progress, stop: As for `optimize_grouping`.

    Returns:
        The answer as `choice` and in words as `sentence`, the front as `points`, and `limited_by`.

    Raises:
        InputError: If the budget is below 1, a circuit is for another chip, or a number is out of range.
        Stopped: If `stop` is set before the routing has finished.

    Example:
        >>> import mxcore
        >>> circuit = mxcore.compile_circuit("mqt:ghz:4", "grid:2x2")
        >>> front = mxcore.find_design("grid:2x2", circuit, budget=2, scheduler="fast")
        >>> front.choice.lines, front.choice.ratio <= 2
        (1, True)
        >>> advice = mxcore.find_design("grid:2x2", circuit, 2, setup=mxcore.Setup(), scheduler="fast")
        >>> advice.choice.cables, advice.limited_by
        (4, 'leakage')
    """
    device, budget, effort = load_device(device), check_budget(budget), check_effort(effort)
    setup, objective = given_setup(setup), check_choice("objective", objective, OBJECTIVES)
    asked = Requirements(budget, setup, k, max_distance, timing, scheduler, seed, effort, objective)
    circuits = standard_mix(device) if circuits is None else circuits
    asked = asked._replace(coupler_groups=asked.setup.coupler_groups if asked.setup else ())
    workload = routed_workload(
        device, circuits, asked, compiler, routings, held_out, part_of(progress, 0, 0.1), stop
    )
    routed = workload.searched.circuits
    starts = promises.starts_for(asked, promises.recall(routed, asked))
    search = DesignSearch(workload, asked._replace(starts=starts), stop)
    search.first_answer(part_of(progress, 0.1, 0.4))
    advice = search.refine(part_of(progress, 0.4, 1))
    promises.keep(routed, asked, advice.promise)
    return advice


def routed_workload(
    device: Device,
    circuits: Entries,
    asked: Requirements,
    compiler: Compiler | None,
    routings: int,
    held_out: int = 0,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> Workload:
    return gather_workload(
        device,
        circuits,
        routings=routings,
        held_out=0 if compiler == "mxcore" else held_out,
        compiler=compiler,
        timing=asked.timing,
        objective=asked.objective,
        setup=asked.setup,
        effort=asked.effort,
        seed=asked.seed,
        progress=progress,
        stop=stop,
    )
