"""Worker processes that stay alive between calls, and can be capped, ended and replaced one by one.

They are plain subprocesses: `fork` hangs once Qiskit has transpiled, and `multiprocessing`'s `spawn` would
run the caller's script, or a dashboard page, again in every worker.
"""

import atexit
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, partial
from typing import IO, Any, TypeVar

import psutil

from mxcore.errors import InputError, Stopped
from mxcore.settings import core_count, limit_variable, limits

T = TypeVar("T")
Listeners = Mapping[str, Callable[[Any], object]]
_POLL_SECONDS = 0.05
# A new worker costs seconds of imports, so a call that is nearly done may finish after a stop.
_GRACE_SECONDS = 1.0
# A search that is told to stop needs longer, to hand in its best.
_SEARCH_GRACE_SECONDS = 10.0
_STOP = b"stop"
# A worker keeps memory that it once needed; past this it is cheaper to start afresh.
_IDLE_BYTES = 900_000_000


class WorkerFailed(InputError):
    """A worker passed its time or memory cap, or died."""


def time_limit_message() -> str:
    cap = f"{limits().worker_seconds} s ({limit_variable('worker_seconds')})"
    return f"The work was ended at the time limit of {cap}."


def _own_process_group() -> dict[str, Any]:
    """Ctrl-C is for the parent, which then ends its workers."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"process_group": 0}


class _Worker:
    def __init__(self, niceness: int) -> None:
        paths = os.pathsep.join(path or "." for path in sys.path)
        self.process = psutil.Popen(
            [sys.executable, "-P", "-c", "from mxcore.workers import _serve; _serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
            **_own_process_group(),
        )
        if niceness and os.name == "posix":
            with suppress(psutil.Error):
                self.process.nice(self.process.nice() + niceness)
        self._replies: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=_forward, args=(self.process.stdout, self._replies.put), daemon=True).start()

    def call(
        self, task: bytes, capped: bool, stop: threading.Event | None, listeners: Listeners | None
    ) -> tuple[bool, Any]:
        most, started, stopped_at = limits(), time.monotonic(), None
        self._tell(task)
        while True:
            with suppress(queue.Empty):
                reply = self._replies.get(timeout=_POLL_SECONDS)
                if reply is None:
                    raise WorkerFailed("The worker process died before it finished. Try again.")
                kind, value = pickle.loads(reply)
                if isinstance(kind, bool):
                    return kind, value
                (listeners or {})[kind](value)
            if stopped_at is None and stop and stop.is_set():
                stopped_at = time.monotonic()
                self._tell(_STOP)
            grace = _GRACE_SECONDS if listeners is None else _SEARCH_GRACE_SECONDS
            if stopped_at is not None and time.monotonic() - stopped_at > grace:
                raise Stopped
            if capped and time.monotonic() - started > most.worker_seconds:
                raise WorkerFailed(time_limit_message())
            if capped and self.memory() > most.worker_mb * 1_000_000:
                cap = f"{most.worker_mb:,} MB ({limit_variable('worker_mb')})"
                raise WorkerFailed(f"The work was ended at the memory limit of {cap}.")

    def _tell(self, message: bytes) -> None:
        with suppress(OSError):  # a dead worker shows as a closed pipe of replies
            _send(self.process.stdin, message)

    def memory(self) -> int:
        try:
            return self.process.memory_info().rss
        except psutil.Error:
            return 0

    def end(self) -> None:
        with suppress(psutil.Error):
            self.process.kill()
        with suppress(OSError):
            self.process.stdin.close()
        self.process.wait()


class WorkerPool:
    """Runs at most `size` calls at once. `run` blocks, so call it from threads to use several workers."""

    def __init__(self, size: int, niceness: int = 0) -> None:
        self.size = size
        self._niceness = niceness
        self._slots = threading.Semaphore(size)
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        self._all: set[_Worker] = set()

    def run(
        self,
        function: Callable[..., T],
        *args: Any,
        capped: bool = False,
        stop: threading.Event | None = None,
        listeners: Listeners | None = None,
    ) -> T:
        """`function(*args)` in a worker. With `capped`, the limits on time and memory apply.

        With `listeners`, the function is a search. It gets each of them as a keyword argument, whose calls
        come back here, and a `stop` of its own that follows ours.

        Raises what the function raises, `WorkerFailed`, or `Stopped` once `stop` is set.
        """
        task = pickle.dumps((function, args, None if listeners is None else list(listeners)))
        while not self._slots.acquire(timeout=_POLL_SECONDS):
            if stop and stop.is_set():
                raise Stopped
        try:
            if stop and stop.is_set():
                raise Stopped
            succeeded, value = self._call(task, capped, stop, listeners)
        finally:
            self._slots.release()
        if not succeeded:
            raise value
        return value

    def _call(
        self, task: bytes, capped: bool, stop: threading.Event | None, listeners: Listeners | None
    ) -> tuple[bool, Any]:
        worker, reusable = self._take(), False
        try:
            reply = worker.call(task, capped, stop, listeners)
            reusable = worker.memory() < _IDLE_BYTES
            return reply
        finally:
            if reusable:
                self._idle.put(worker)
            else:
                self._end(worker)

    def _take(self) -> _Worker:
        with suppress(queue.Empty):
            while (worker := self._idle.get_nowait()).process.poll() is not None:
                self._end(worker)
            return worker
        worker = _Worker(self._niceness)
        self._all.add(worker)
        return worker

    def _end(self, worker: _Worker) -> None:
        self._all.discard(worker)
        worker.end()

    def close(self) -> None:
        for worker in list(self._all):
            self._end(worker)

    def __enter__(self) -> "WorkerPool":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


@cache
def shared_pool(*, background: bool) -> WorkerPool:
    """One pool for what somebody is waiting for, and one at low priority for long work."""
    pool = WorkerPool(min(core_count(), 8), niceness=19 if background else 0)
    atexit.register(pool.close)
    return pool


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def _forward(pipe: IO[bytes], deliver: Callable[[bytes | None], None]) -> None:
    """Deliver each whole message, then None when the other side has gone."""
    with pipe:
        while (size := int.from_bytes(pipe.read(8))) and len(message := pipe.read(size)) == size:
            deliver(message)
    deliver(None)


def _serve() -> None:
    """A worker's life: answer calls until the parent goes away, even in the middle of one."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must stay out of the replies
    # On Windows, NumPy and SciPy inspect standard input as they load, and hang while a thread reads it.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    stop, replying = threading.Event(), threading.Lock()

    def accept(message: bytes | None) -> None:
        if message is None:
            os._exit(0)
        elif message == _STOP:
            stop.set()
        else:
            stop.clear()
            tasks.put(message)

    def relay(listener: str, value: object) -> None:
        with replying:  # a search may report from several threads
            _send(replies, pickle.dumps((listener, value)))

    threading.Thread(target=_forward, args=(requests, accept), daemon=True).start()
    while True:
        task = tasks.get()
        try:
            function, args, listeners = pickle.loads(task)
            if listeners is not None:
                function = partial(function, stop=stop, **{name: partial(relay, name) for name in listeners})
            reply = pickle.dumps((True, function(*args)))
        except InputError as error:
            reply = pickle.dumps((False, InputError(str(error))))
        except Stopped:
            reply = pickle.dumps((False, Stopped()))
        except BaseException as error:  # a Rust panic is no Exception
            failure = RuntimeError(f"{type(error).__name__}: {error}")
            failure.add_note(traceback.format_exc())
            reply = pickle.dumps((False, failure))
        _send(replies, reply)
