"""The two steps of the Design page's search, as a worker runs them. No Streamlit."""

from collections.abc import Callable
from threading import Event
from typing import NamedTuple

from mxcore.design.designer import BASELINES, Designer
from mxcore.design.front import Front, FrontPoint
from mxcore.long_calls import Progress


class Sketch(NamedTuple):
    points: list[FrontPoint]
    baselines: dict[str, list[FrontPoint]]


def sketch(
    make_designer: Callable[[], Designer], progress: Progress, publish: Callable[[Sketch], None], stop: Event
) -> Sketch:
    designer = make_designer()
    baselines = {strategy: designer.baseline(strategy) for strategy in BASELINES}
    return Sketch(
        designer.sketch(progress, stop, lambda points: publish(Sketch(points, baselines))), baselines
    )


def meet(
    make_designer: Callable[[], Designer],
    points: list[FrontPoint],
    budget: float,
    progress: Progress,
    stop: Event,
) -> Front:
    return make_designer().meet(points, budget, progress, stop)
