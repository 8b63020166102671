"""Where a sweep's work is done: the interface, and worker processes on this machine."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

from mxcore.studies import measuring
from mxcore.studies.cases import Case, Compilation
from mxcore.studies.outcomes import Outcome
from mxcore.workers import WorkerPool


class Executor(Protocol):
    def capacity(self) -> int:
        """How many tasks to keep in hand just now."""

    def compile(self, compilation: Compilation) -> Future[Any]:
        """Gives whatever `measure` needs to find the compiled circuit."""

    def measure(self, compiled: Any, cases: Sequence[Case]) -> Future[list[Outcome]]:
        """Gives the outcomes of one or more of the first cases."""

    def close(self) -> None:
        """Drop whatever is still running."""


class LocalExecutor:
    """With `capped`, the limits on a worker's time and memory apply to each task."""

    def __init__(self, pool: WorkerPool, *, capped: bool = False) -> None:
        self._pool, self._capped = pool, capped
        self._threads = ThreadPoolExecutor(pool.size)
        self._closed = threading.Event()

    def capacity(self) -> int:
        return self._pool.size

    def compile(self, compilation: Compilation) -> Future[Compilation]:
        def compile_and_name() -> Compilation:
            self._run(measuring.compile_here, compilation)
            return compilation

        return self._threads.submit(compile_and_name)

    def measure(self, compiled: Compilation, cases: Sequence[Case]) -> Future[list[Outcome]]:
        return self._threads.submit(self._run, measuring.measure_here, compiled, cases)

    def _run(self, function: Callable[..., Any], *args: Any) -> Any:
        return self._pool.run(function, *args, capped=self._capped, stop=self._closed)

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)
