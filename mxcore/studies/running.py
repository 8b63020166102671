"""Run a study from start to finish, for scripts and for the command line."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from mxcore.errors import InputError, check_count
from mxcore.settings import core_count
from mxcore.studies.cases import StudyPlan, plan_study
from mxcore.studies.cluster import DaskExecutor
from mxcore.studies.executors import Executor, LocalExecutor
from mxcore.studies.outcomes import Outcome
from mxcore.studies.presets import preset_path
from mxcore.studies.results import results_frame
from mxcore.studies.store import open_store
from mxcore.studies.study import make_study, parse_study
from mxcore.studies.sweep import CaseCounts, Sweep
from mxcore.text import read_file
from mxcore.workers import WorkerPool

_MOST_WORKERS = 1024


class FinishedSweep(NamedTuple):
    frame: pd.DataFrame
    tally: CaseCounts
    set_aside: int
    """Rows of earlier studies that wait in the journal."""


def run_study(
    study: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str] | None = None,
    *,
    workers: int | None = None,
    dask: str | None = None,
    progress: Callable[[float], None] | None = None,
    stop: threading.Event | None = None,
) -> pd.DataFrame:
    """Run a study file, a preset such as `preset:scaling`, or a dict with a study file's keys.

    Args:
        study: A path, a preset's name, or a dict.
        out: A .csv or .parquet file. Cases are saved as they finish, and those already there are reused.
        workers: The number of processes. Left out, there is one for each core.
        dask: The address of a Dask scheduler, which then does the work.
        progress: Called with the share of the work that is done, from 0 to 1.
        stop: Once it is set, the cases so far are returned.

    Returns:
        A row for each case. One that failed has the reason in its `error` column.

    Raises:
        InputError: If the study is not valid, none of its circuits can be read, or `out` cannot be used.

    Example:
        >>> import mxcore
        >>> table = mxcore.run_study({"circuits": "mqt:ghz", "devices": "grid:2x2", "k": [1, 4]}, workers=1)
        >>> table["lines"].tolist()
        [4, 1]
    """
    keys, folder = (study, Path()) if isinstance(study, Mapping) else read_study(study)

    def report(tally: CaseCounts, _: Mapping[str, Outcome]) -> None:
        if progress:
            progress(tally.fraction)

    plan = plan_study(make_study(keys), folder)
    return run_plan(plan, None if out is None else Path(out), workers, dask, report, stop).frame


def read_study(source: str | os.PathLike[str]) -> tuple[dict[str, Any], Path]:
    """The keys of a study file or a preset, and the folder that the paths in it start from."""
    if isinstance(source, str) and source.startswith("preset:"):
        return parse_study(preset_path(*source.split(":", 2)[1:]).read_bytes()), Path()
    return parse_study(read_file(source)), Path(source).parent


def run_plan(
    plan: StudyPlan,
    out: Path | None,
    workers: int | None,
    dask: str | None,
    report: Callable[[CaseCounts, Mapping[str, Outcome]], None],
    stop: threading.Event | None = None,
) -> FinishedSweep:
    """`report` gets each batch of new outcomes, beginning with the cases that cannot run at all."""
    with ExitStack() as stack:
        executor = stack.enter_context(_executor(workers, dask))
        store = stack.enter_context(open_store(out, plan.cases)) if out else None
        sweep = Sweep(plan, store.known if store else {})

        def save(outcomes: dict[str, Outcome]) -> None:
            if store and outcomes:
                store.save(outcomes)
            report(sweep.tally, outcomes)

        save({key: sweep.outcomes[key] for key in plan.refused})
        sweep.run(executor, save, stop)
    return FinishedSweep(
        results_frame(plan.cases, sweep.outcomes), sweep.tally, len(store.set_aside) if store else 0
    )


@contextmanager
def _executor(workers: int | None, dask: str | None) -> Iterator[Executor]:
    if dask is not None:
        if workers is not None:
            raise InputError(
                "Give either a number of workers or a Dask address: a cluster has its own workers."
            )
        with closing(DaskExecutor(dask)) as cluster:
            yield cluster
        return
    size = (
        core_count() if workers is None else check_count("The number of workers", workers, 1, _MOST_WORKERS)
    )
    with WorkerPool(size) as pool, closing(LocalExecutor(pool)) as local:
        yield local
