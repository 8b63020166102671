"""A sweep's work on a Dask cluster. Dask itself runs again whatever a lost worker held."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from mxcore.errors import InputError, quoted
from mxcore.settings import is_public
from mxcore.studies import measuring
from mxcore.studies.cases import Case, Compilation
from mxcore.studies.outcomes import Outcome

if TYPE_CHECKING:
    import distributed

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2
_GONE = "The Dask scheduler has gone. Finished cases are kept: start the sweep again to resume."


@contextmanager
def _connection() -> Iterator[None]:
    try:
        yield
    except Exception:  # Dask tells of a closed connection in many ways
        raise InputError(_GONE) from None


class DaskExecutor:
    def __init__(self, address: str) -> None:
        if is_public():
            raise InputError("This server connects to no cluster.")
        try:
            from distributed import Client
        except ImportError:
            raise InputError("A sweep on a cluster needs Dask: install mxcore[dask].") from None
        if not address.strip():  # Dask would start a cluster of its own
            raise InputError("The Dask address is empty. Write it like tcp://HOST:8786.")
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            why = error if isinstance(error, ValueError) else "nothing answered"
            raise InputError(f"Cannot reach a Dask scheduler at {quoted(address)}: {why}.") from None
        self._threads, self._counted = 0, float("-inf")
        self._abandoned = False

    def capacity(self) -> int:
        """Two tasks for each thread, counted afresh as workers join and leave."""
        if self._abandoned:
            raise InputError(_GONE)
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            with _connection():
                self._threads = sum(self._client.nthreads().values())
            self._counted = time.monotonic()
        return 2 * self._threads

    def compile(self, compilation: Compilation) -> Future[distributed.Future]:
        """The circuit stays on the cluster for as long as its future is held."""
        return self._submit(lambda task: task, measuring.compiled, compilation)

    def measure(self, compiled: distributed.Future, cases: Sequence[Case]) -> Future[list[Outcome]]:
        # Ahead of new circuits, so that compiled ones do not pile up in the cluster's memory.
        return self._submit(lambda task: task.result(), measuring.measure, compiled, cases, priority=1)

    def _submit(
        self, collect: Callable[[distributed.Future], Any], *call: Any, priority: int = 0
    ) -> Future[Any]:
        future: Future[Any] = Future()

        def finish(task: distributed.Future) -> None:
            try:
                future.set_result(task.result() if task.status in ("error", "cancelled") else collect(task))
            except CancelledError:  # no fault of the case's, so it is not recorded as one
                self._abandoned = True
            except BaseException as error:  # a Rust panic is no Exception
                future.set_exception(error)

        with _connection():
            self._client.submit(*call, pure=False, priority=priority).add_done_callback(finish)
        return future

    def close(self) -> None:
        # Closing a client that has lost its scheduler logs a long traceback, which would bury our message.
        log = logging.getLogger("distributed.client")
        was_disabled, log.disabled = log.disabled, True
        try:
            self._client.close()
        finally:
            log.disabled = was_disabled
