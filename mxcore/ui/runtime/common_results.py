"""Finished work that depends on no upload serves every visitor who asks the same."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from mxcore.memory_cache import MemoryCache
from mxcore.ui.runtime import jobs
from mxcore.ui.runtime.job import Job

T = TypeVar("T")
_finished: MemoryCache[Hashable, Any] = MemoryCache(100)


def ensure(
    slot: str, key: Hashable, work: Callable[[Job[T]], T], *, wait: float = 0.05, keep: bool = False
) -> Job[T]:
    """Like `jobs.ensure`, for work that is done in workers."""

    known = _finished.get((slot, key))

    def run(job: Job[T]) -> T:
        if known is not None:
            return known
        value = work(job)
        return value if job.stop.is_set() else _finished.put((slot, key), value)

    return jobs.ensure(slot, key, run, keep=keep, wait=wait if known is None else 1, in_steps=True)
