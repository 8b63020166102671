"""The Design page's search, as a worker runs it. No Streamlit."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event, Timer
from typing import NamedTuple

from mxcore.circuits.sources import Upload
from mxcore.compiling.compile import compile_circuit
from mxcore.design.advice import Advice
from mxcore.design.finding import start_search
from mxcore.design.mix import standard_mix
from mxcore.design.requirements import Requirements
from mxcore.design.search import DesignSearch
from mxcore.design.workload import HELD_OUT
from mxcore.hardware.device import Device
from mxcore.long_calls import Progress, part_of, raise_if_stopped
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize
from mxcore.settings import limits

_FIRST_EFFORT = 0.04
# Of a worker's time limit, which leaves the rest for handing in the best so far.
_SHARE_OF_THE_LIMIT = 0.8


class Request(NamedTuple):
    device: Device
    mix: bool
    sources: tuple[tuple[str | Upload, bool], ...]
    """Those beside the standard mix, each with whether it is routed already."""
    compiler: str
    routings: int
    requirements: Requirements


class Found(NamedTuple):
    advice: Advice
    """Without its circuits, since it may be kept for other visitors."""
    slowest: Result | None = None
    """The schedule of the slowest circuit, once the search has ended."""


def first_answer(request: Request) -> Found:
    """From one routing of each circuit, compiled and searched with little effort."""
    hasty = request._replace(routings=1, requirements=request.requirements._replace(effort=_FIRST_EFFORT))
    return _light(_start(hasty).first_answer(lambda _: None))


def full_answer(request: Request, progress: Progress, publish: Callable[[Found], None], stop: Event) -> Found:
    """Raises `Stopped` if it is stopped before it has anything to add to the first answer."""
    timer = Timer(_SHARE_OF_THE_LIMIT * limits().worker_seconds, stop.set)
    timer.start()
    try:
        search = _start(request, HELD_OUT, part_of(progress, 0, 0.25), stop)
        first = search.first_answer(part_of(progress, 0.25, 0.3))
        raise_if_stopped(stop)
        publish(_light(first))
        advice = search.refine(part_of(progress, 0.3, 1), lambda better: publish(_light(better)))
    finally:
        timer.cancel()
    choice, asked = advice.choice, request.requirements
    slowest = serialize(
        advice.slowest_circuit, choice.grouping, asked.timing, choice.scheduler, seed=asked.seed
    )
    return _light(advice)._replace(slowest=slowest)


def _start(
    request: Request, held_out: int = 0, progress: Progress | None = None, stop: Event | None = None
) -> DesignSearch:
    device, mix, sources, compiler, routings, asked = request
    own = [compile_circuit(each, device, routed=True) if routed else each for each, routed in sources]
    circuits = [*standard_mix(device), *own] if mix else own
    return start_search(device, circuits, asked, compiler, routings, held_out, progress, stop)


def _light(advice: Advice) -> Found:
    return Found(replace(advice, circuits=(), workload=None))
