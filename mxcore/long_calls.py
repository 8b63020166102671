"""What long calls share: they report their progress, and end when asked to."""

from collections.abc import Callable
from threading import Event

from mxcore.errors import Stopped

Progress = Callable[[float], None]
"""Takes the share of the work that is done, from 0 to 1."""


def part_of(progress: Progress | None, first: float, last: float) -> Progress:
    """A step's progress, as the stretch from `first` to `last` of the whole."""
    return lambda share: progress(first + share * (last - first)) if progress else None


def raise_if_stopped(stop: Event | None) -> None:
    if stop is not None and stop.is_set():
        raise Stopped
