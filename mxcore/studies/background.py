"""A study run for the dashboard: on the shared low-priority workers, with their caps."""

import threading
import time
from collections.abc import Callable
from contextlib import closing

from mxcore.errors import InputError
from mxcore.memory_cache import MemoryCache
from mxcore.settings import is_public
from mxcore.studies.cases import plan_study
from mxcore.studies.executors import LocalExecutor
from mxcore.studies.outcomes import Outcome
from mxcore.studies.study import Study
from mxcore.studies.sweep import Sweep
from mxcore.workers import shared_pool

PUBLIC_MINUTES = 10
# Keyed by content, so visitors can share them, and a cancelled or changed study goes on from where it was.
_remembered: MemoryCache[str, Outcome] = MemoryCache(50_000)


def run_in_background(study: Study, report: Callable[[Sweep], None], stop: threading.Event) -> Sweep:
    """`report` is called before the work starts, and whenever cases have finished."""
    sweep, started = Sweep(plan_study(study), _remembered), time.monotonic()

    def save(outcomes: dict[str, Outcome]) -> None:
        _remembered.update(outcomes)
        report(sweep)
        if is_public() and time.monotonic() - started > 60 * PUBLIC_MINUTES:
            raise InputError(
                f"This server pauses a study after {PUBLIC_MINUTES} minutes. Resume it to go on."
            )

    report(sweep)
    with closing(LocalExecutor(shared_pool(background=True), capped=True)) as executor:
        sweep.run(executor, save, stop)
    return sweep
