"""A progress bar for a long call that Ctrl-C ends early, with the result so far."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer

from mxcore.errors import Stopped

INTERRUPTED = 130
# Steps may lie minutes apart, so the time left is judged from the whole run.
_DAY_S = 86_400


@contextmanager
def stoppable(description: str) -> Iterator[tuple[Callable[[float], None], threading.Event]]:
    """The call's `progress` and `stop`. The bar shows only on a terminal; a second Ctrl-C aborts."""
    from rich.console import Console
    from rich.progress import Progress

    stop, console = threading.Event(), Console(stderr=True)

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        hidden = not console.is_terminal
        with Progress(console=console, transient=True, disable=hidden, speed_estimate_period=_DAY_S) as bar:
            task = bar.add_task(description, total=1)
            yield (lambda share: bar.update(task, completed=share)), stop
    except Stopped:
        console.print("Interrupted before there was a result.")
        raise typer.Exit(INTERRUPTED) from None
    finally:
        signal.signal(signal.SIGINT, before)
