"""What a scheduler is given, and what it hands back."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event
from typing import NamedTuple

from mxcore.scheduling.kernel import Times
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.problem import Problem


class Task(NamedTuple):
    scheduler: str
    """The name that was asked for, since one file can serve several rows."""
    prepared: Prepared
    problem: Problem
    effort: float = 1.0
    time_limit_s: float = 0.0
    seed: int = 0
    stop: Event | None = None
    progress: Callable[[float], None] | None = None


class SchedulerOutput(NamedTuple):
    start: Times
    """Of each node of the problem. The last is the length of the schedule."""
    bound_ps: int | None = None
    """A lower bound, if the scheduler has worked one out on the way."""
    notes: tuple[str, ...] = ()
