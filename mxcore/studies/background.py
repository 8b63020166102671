"""A study run for the dashboard: on the shared low-priority workers, with their caps."""

import hashlib
import threading
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from weakref import WeakValueDictionary

from mxcore.circuits.sources import Upload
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
_MOST_REMEMBERED = 50_000
_POLL_SECONDS = 0.3
# Keyed by content, so visitors can share them, and a cancelled or changed study goes on from where it was.
_remembered: MemoryCache[str, Outcome] = MemoryCache(_MOST_REMEMBERED)


@dataclass(frozen=True, eq=False)
class StudyRequest:
    study: Study
    uploads: tuple[Upload, ...] = ()

    @cached_property
    def key(self) -> str:
        files = [(upload.name, hashlib.sha256(upload.data).digest()) for upload in self.uploads]
        return hashlib.sha256(repr((self.study.to_toml(), files)).encode()).hexdigest()


@dataclass(eq=False)
class _SharedSweep:
    """Of the visits that run one study, one does the work and the others watch, until that one stops."""

    working: threading.Lock = field(default_factory=threading.Lock)
    sweep: Sweep | None = None


_under_way: WeakValueDictionary[str, _SharedSweep] = WeakValueDictionary()
_ever_started: MemoryCache[str, bool] = MemoryCache(1_000)


def is_running(request: StudyRequest) -> bool:
    shared = _under_way.get(request.key)
    return shared is not None and shared.working.locked()


def known_cases(request: StudyRequest) -> Sweep | None:
    """The study with the outcomes that this server remembers, if there are any. Nothing is computed."""
    if request.study.case_count > _MOST_REMEMBERED:
        return None
    # A link alone must not make the server read the files that it names.
    folder = Path() if _ever_started.get(request.key) else None
    try:
        sweep = Sweep(plan_study(request.study, folder, request.uploads), _remembered)
    except InputError:
        return None  # running it says why
    return sweep if sweep.tally.reused else None


def run_in_background(request: StudyRequest, report: Callable[[Sweep], None], stop: threading.Event) -> Sweep:
    """`report` is called before the work starts, and whenever cases may have finished."""
    plan = plan_study(request.study, uploads=request.uploads)
    _ever_started.put(request.key, True)
    shared = _under_way.setdefault(request.key, _SharedSweep())
    while not shared.working.acquire(blocking=False):
        if shared.sweep:
            report(shared.sweep)
        if stop.wait(_POLL_SECONDS):
            return Sweep(plan, _remembered)
    try:
        shared.sweep = Sweep(plan, _remembered)
        return _run(shared.sweep, report, stop)
    finally:
        shared.working.release()


def _run(sweep: Sweep, report: Callable[[Sweep], None], stop: threading.Event) -> Sweep:
    started = time.monotonic()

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
