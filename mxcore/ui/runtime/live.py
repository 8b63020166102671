"""The results for the drawing as it stands: `fast` at once, then the chosen scheduler's when it is ready."""

import threading
from dataclasses import dataclass, replace
from functools import cached_property

from mxcore.long_calls import raise_if_stopped
from mxcore.phrases import counted
from mxcore.scheduling.curves import paper_estimate
from mxcore.scheduling.explain import PathWaiting, waiting_on_path
from mxcore.scheduling.registry import Speed, no_slower_than
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize
from mxcore.settings import core_count
from mxcore.ui.runtime import compiled, jobs
from mxcore.ui.runtime.job import Job
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import progress, wording

# Somebody who is still painting would throw the search away.
_PAUSE_BEFORE_SEARCH_SECONDS = 0.8
# However many visitors there are, one core stays free for strokes.
_searches = threading.Semaphore(max(core_count() - 1, 1))


@dataclass(eq=False)
class Outcome:
    scenario: Scenario
    result: Result
    paper: Result | None
    refining: bool

    @cached_property
    def waiting(self) -> PathWaiting:
        return waiting_on_path(self.result)

    @cached_property
    def caption(self) -> str:
        lines = counted(self.result.lines, "line")
        return f"{wording.caption(self.scenario)} · {lines} · {self.result.scheduler} scheduler"


def outcome(scenario: Scenario) -> Outcome | None:
    """None while the circuit compiles, or if it cannot."""
    circuit = compiled.circuit(scenario)
    if circuit is None:
        return None
    grouping, timing, scheduler = scenario.grouping(), scenario.timing, scenario.scheduler
    quick = no_slower_than(Speed.ONE_PASS, scheduler)
    key = circuit, grouping, timing, scheduler

    def at_once() -> Outcome:
        result = serialize(circuit, grouping, timing, quick)
        return Outcome(
            scenario,
            result,
            paper_estimate(circuit, grouping, timing),
            quick != scheduler and not result.optimal,
        )

    first = remember("first outcome", key, at_once)
    if not first.refining:
        return first

    def refine(job: Job[Outcome]) -> Outcome:
        job.stop.wait(_PAUSE_BEFORE_SEARCH_SECONDS)
        with _searches:
            raise_if_stopped(job.stop)
            result = serialize(circuit, grouping, timing, scheduler, stop=job.stop)
            _ = result.lower_bound_ns  # worked out here, where nobody waits for it
        return Outcome(scenario, result, first.paper, refining=False)

    job = jobs.ensure("refine", key, refine)
    if job.error:
        progress.status("refine", "")
        return remember("unrefined", first, lambda: replace(first, refining=False))
    return job.value or first
