"""Finished work that depends on no upload serves every visitor who asks the same."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from mxcore.ui.runtime import jobs
from mxcore.ui.runtime.job import Job

T = TypeVar("T")
_MOST_KEPT = 100
_finished: OrderedDict[Hashable, Any] = OrderedDict()
_lock = threading.Lock()


def ensure(slot: str, key: Hashable, work: Callable[[Job[T]], T], *, wait: float = 0.05) -> Job[T]:
    """Like `jobs.ensure`, for work that is done in workers."""

    def run(job: Job[T]) -> T:
        with _lock:
            if (slot, key) in _finished:
                _finished.move_to_end((slot, key))
                return _finished[slot, key]
        value = work(job)
        if not job.stop.is_set():
            with _lock:
                _finished[slot, key] = value
                while len(_finished) > _MOST_KEPT:
                    _finished.popitem(last=False)
        return value

    return jobs.ensure(slot, key, run, wait=1 if (slot, key) in _finished else wait, in_steps=True)
