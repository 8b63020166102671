"""Many groupings or times on one circuit, on all cores."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from mxcore.circuits.circuit import Circuit
from mxcore.errors import InputError
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import raise_if_stopped
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize
from mxcore.settings import core_count


def serialize_many(
    circuit: Circuit,
    groupings: Grouping | Iterable[Grouping],
    timings: Timing | Iterable[Timing | None] | None = None,
    scheduler: str = "fast",
    *,
    effort: float = 1.0,
    seed: int = 0,
    bounds: bool = False,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> list[Result]:
    """`serialize` one circuit for each grouping with its timing, on all cores.

    Args:
        circuit: From `compile_circuit`.
        groupings: One for each timing, or a single one for all.
        timings: One for each grouping, or a single one for all.
        scheduler, effort, seed: As for `serialize`.
        bounds: Work out the lower bounds on all cores too, rather than each on first use.
        stop: Ends the work once it is set.
        progress: Called with the share of the results that are ready.

    Returns:
        The results, in the order given.

    Raises:
        InputError: As `serialize` does, or if the numbers of groupings and timings differ.
        Stopped: Once `stop` is set.

    Example:
        >>> import mxcore
        >>> circuit = mxcore.compile_circuit("mqt:ghz:4", "grid:2x2")
        >>> groupings = [mxcore.make_grouping(circuit.device, k=k) for k in (1, 2, 4)]
        >>> [result.lines for result in mxcore.serialize_many(circuit, groupings)]
        [4, 2, 1]
    """
    cases = _pair_up(groupings, timings)

    def run(case: tuple[Grouping, Timing | None]) -> Result:
        raise_if_stopped(stop)
        result = serialize(circuit, *case, scheduler, effort=effort, seed=seed, stop=stop)
        if bounds:
            _ = result.lower_bound_ns
        return result

    results = []
    with ThreadPoolExecutor(core_count()) as threads:
        for result in threads.map(run, cases):
            results.append(result)
            if progress:
                progress(len(results) / len(cases))
    raise_if_stopped(stop)
    return results


def _pair_up(
    groupings: Grouping | Iterable[Grouping], timings: Timing | Iterable[Timing | None] | None
) -> list[tuple[Grouping, Timing | None]]:
    each_grouping = list(groupings) if isinstance(groupings, Iterable) else [groupings]
    each_timing = list(timings) if isinstance(timings, Iterable) else [timings]
    if len(each_grouping) == 1:
        each_grouping *= len(each_timing)
    elif len(each_timing) == 1:
        each_timing *= len(each_grouping)
    if len(each_grouping) != len(each_timing):
        raise InputError(f"There are {len(each_grouping)} groupings but {len(each_timing)} timings.")
    return list(zip(each_grouping, each_timing, strict=True))
