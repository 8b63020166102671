"""Ctrl-C ends a command at once, or ends a long call under a progress bar with its result so far."""

import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

import typer

from mxcore.cli.output import print_message
from mxcore.errors import Stopped
from mxcore.writing import UNFINISHED_FILE

INTERRUPTED = 130
# Steps may lie minutes apart, so the time left is judged from the whole run.
_DAY_S = 86_400
_stoppable_calls: list[tuple[threading.Event, Callable[[], None]]] = []
"""The `stop` of the call that is running, and what takes its bar off the terminal."""


@contextmanager
def watching_for_ctrl_c() -> Iterator[None]:
    """A thread answers it. A KeyboardInterrupt would wait for compiled code to return and for other threads
    to end, and Numba's compiler and some imports swallow it or turn it into a traceback.
    """
    signals, wakeup = socket.socketpair()
    wakeup.setblocking(False)

    def watch() -> None:
        with signals:
            while number := signals.recv(1):
                if number[0] == signal.SIGINT:
                    _interrupt()

    threading.Thread(target=watch, daemon=True).start()
    former_wakeup = signal.set_wakeup_fd(wakeup.fileno())
    former_handler = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, former_handler)
        signal.set_wakeup_fd(former_wakeup)
        wakeup.close()


def _interrupt() -> None:
    for stop, remove_bar in _stoppable_calls:
        if not stop.is_set():
            stop.set()
            return
        remove_bar()
    with UNFINISHED_FILE:
        try:
            print_message("Interrupted.")
        finally:
            os._exit(INTERRUPTED)  # workers end as their pipes close


@contextmanager
def stoppable(description: str) -> Iterator[tuple[Callable[[float], None], threading.Event]]:
    """The call's `progress` and `stop`. The bar shows only on a terminal; a second Ctrl-C aborts."""
    from rich.console import Console
    from rich.progress import Progress

    stop, console = threading.Event(), Console(stderr=True)
    bar = Progress(console=console, transient=True, speed_estimate_period=_DAY_S)
    _stoppable_calls.append((stop, bar.live.stop))
    try:
        with bar if console.is_terminal else nullcontext():
            task = bar.add_task(description, total=1)
            yield (lambda share: bar.update(task, completed=share)), stop
    except Stopped:
        print_message("Interrupted before there was a result.")
        raise typer.Exit(INTERRUPTED) from None
    finally:
        _stoppable_calls.pop()
