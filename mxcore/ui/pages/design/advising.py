"""The Design page's search within every limit, as a worker runs it. No Streamlit."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event, Timer
from typing import NamedTuple

from mxcore.circuits.sources import Upload
from mxcore.compiling.compile import compile_circuit
from mxcore.design.advice import Advice
from mxcore.design.advisor import Advisor, Brief
from mxcore.design.mix import standard_mix
from mxcore.design.workload import HELD_OUT, gather_workload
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
    brief: Brief


class Found(NamedTuple):
    advice: Advice
    """Without its circuits, since it may be kept for other visitors."""
    slowest: Result | None = None
    """The schedule of the slowest circuit, once the search has ended."""


def first_answer(request: Request) -> Found:
    """From one routing of each circuit, compiled and searched with little effort."""
    hasty = request._replace(routings=1, brief=request.brief._replace(effort=_FIRST_EFFORT))
    return _light(_advisor(hasty, 0, lambda _: None, Event()).sketch(lambda _: None))


def full_answer(request: Request, progress: Progress, publish: Callable[[Found], None], stop: Event) -> Found:
    """Raises `Stopped` if it is stopped before it has anything to add to the first answer."""
    timer = Timer(_SHARE_OF_THE_LIMIT * limits().worker_seconds, stop.set)
    timer.start()
    try:
        held_out = HELD_OUT * (request.compiler != "mxcore")
        advisor = _advisor(request, held_out, part_of(progress, 0, 0.25), stop)
        sketched = advisor.sketch(part_of(progress, 0.25, 0.3))
        raise_if_stopped(stop)
        publish(_light(sketched))
        advice = advisor.refine(part_of(progress, 0.3, 1), lambda better: publish(_light(better)))
    finally:
        timer.cancel()
    choice, brief = advice.choice, request.brief
    slowest = serialize(
        advice.slowest_circuit, choice.grouping, brief.timing, choice.scheduler, seed=brief.seed
    )
    return _light(advice)._replace(slowest=slowest)


def _advisor(request: Request, held_out: int, progress: Progress, stop: Event) -> Advisor:
    device, brief = request.device, request.brief
    own = [compile_circuit(each, device, routed=True) if routed else each for each, routed in request.sources]
    workload = gather_workload(
        device,
        [*(standard_mix(device) if request.mix else ()), *own],
        routings=request.routings,
        held_out=held_out,
        compiler=request.compiler,
        timing=brief.timing,
        effort=brief.effort,
        seed=brief.seed,
        progress=progress,
        stop=stop,
    )
    raise_if_stopped(stop)
    return Advisor(workload, brief, stop)


def _light(advice: Advice) -> Found:
    return Found(replace(advice, circuits=()))
