"""The results for the drawing as it stands: one pass at once, then the chosen compiler's and scheduler's."""

import threading
from dataclasses import dataclass, replace
from functools import cached_property, partial

from mxcore.circuits.circuit import Circuit
from mxcore.long_calls import raise_if_stopped
from mxcore.memory_cache import MemoryCache
from mxcore.phrases import counted
from mxcore.scheduling.curves import paper_estimate
from mxcore.scheduling.explain import PathWaiting, waiting_on_path
from mxcore.scheduling.registry import Speed, no_slower_than
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize
from mxcore.settings import core_count, limits
from mxcore.ui import wording
from mxcore.ui.runtime import compiled, jobs, session, stroke_queue
from mxcore.ui.runtime.job import Job
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import Scenario

SLOT = "refine"
# Somebody who is still painting would throw the search away.
_PAUSE_BEFORE_SEARCH_SECONDS = 0.4
_MOST_OPERATIONS_BOUNDED_AT_ONCE = 2_000
# However many visitors there are, one core stays free for strokes.
_searches = threading.Semaphore(max(core_count() - 1, 1))


@dataclass(eq=False)
class LiveResult:
    """All but the schedule is worked out on first use, so that the first numbers need not wait for it."""

    scenario: Scenario
    result: Result
    rerouting: bool = False
    """The routing is one that was at hand, not yet the one for this wiring."""
    rescheduling: bool = False
    """The schedule is one pass's, and the chosen scheduler is a search."""
    bound_later: bool = False
    """The lower bound would hold up a stroke, and for a long circuit a run too."""

    @property
    def refining(self) -> bool:
        return self.rerouting or self.bound_later or (self.rescheduling and not self.result.optimal)

    @property
    def provisional(self) -> bool:
        """Whether the run time may yet change."""
        return self.refining and (self.rerouting or self.rescheduling)

    @cached_property
    def paper(self) -> Result | None:
        return paper_estimate(self.result.given_circuit, self.result.grouping, self.scenario.timing)

    @cached_property
    def waiting(self) -> PathWaiting:
        return waiting_on_path(self.result)

    @cached_property
    def caption(self) -> str:
        result = self.result
        by = f"{result.given_circuit.compiler} compiler, " * (not self.scenario.circuit.routed)
        parts = (
            wording.caption(self.scenario),
            counted(result.lines, "line"),
            f"{by}{result.scheduler} scheduler",
        )
        return " · ".join(parts)


def best_known(scenario: Scenario, by_qiskit: Circuit) -> LiveResult:
    """For a run or a stroke. `by_qiskit` is the scenario's circuit, as Qiskit routes it."""
    key = _key(scenario, by_qiskit)
    job = jobs.of_visitor().by_slot.get(SLOT)
    if job and job.key == key and job.value:
        return job.value
    # The drawing under the brush, and the one that a run has.
    recent: MemoryCache[tuple, LiveResult] = session.kept("first results", lambda: MemoryCache(2))
    first = recent.get(key) or recent.put(key, _at_once(scenario, by_qiskit))
    if has_failed(scenario, by_qiskit):
        return remember("unrefined", first, lambda: LiveResult(first.scenario, first.result))
    return first


def refined(scenario: Scenario, by_qiskit: Circuit) -> LiveResult:
    """For a run: `best_known`, while a job compiles for the wiring and runs the chosen scheduler."""
    key, latest = _key(scenario, by_qiskit), _latest()
    if (earlier := jobs.of_visitor().by_slot.get(SLOT)) and earlier.key == key:
        jobs.of_visitor().ask(earlier)  # before its value is read, or its end might never be news
    shown = best_known(scenario, by_qiskit)
    first = shown.result
    if shown.bound_later and len(first.circuit) <= _MOST_OPERATIONS_BOUNDED_AT_ONCE:
        shown = remember("bounded", shown, partial(replace, shown, bound_later=False))

    def work(job: Job[LiveResult]) -> LiveResult:
        stroke_queue.shared.wait_for_calm(_PAUSE_BEFORE_SEARCH_SECONDS, job.stop)
        circuit = first.given_circuit
        if shown.rerouting:
            circuit = compiled.for_wiring(scenario, job.stop)
            latest[:] = by_qiskit, circuit
        with _searches:
            raise_if_stopped(job.stop)
            job.cap_from_now(limits().worker_seconds)
            result = serialize(circuit, first.grouping, scenario.timing, scenario.scheduler, stop=job.stop)
            _ = result.lower_bound_ns  # worked out here, where nobody waits for it
        return LiveResult(scenario, result)

    if shown.refining:
        jobs.ensure(SLOT, key, work, in_steps=True)
    return shown


def has_failed(scenario: Scenario, by_qiskit: Circuit) -> bool:
    """Whether the job for this very drawing has."""
    job = jobs.of_visitor().by_slot.get(SLOT)
    return bool(job and job.error and job.key == _key(scenario, by_qiskit))


def stop_refining_other_than(scenario: Scenario, by_qiskit: Circuit) -> None:
    """A stroke need not wait for the next run to free the core."""
    job = jobs.of_visitor().by_slot.get(SLOT)
    if job and not job.done and job.key != _key(scenario, by_qiskit):
        jobs.of_visitor().forget(SLOT)


def _key(scenario: Scenario, by_qiskit: Circuit) -> tuple:
    return by_qiskit, scenario.grouping(), scenario.timing, scenario.scheduler, scenario.compiler


def _latest() -> list[Circuit | None]:
    """Qiskit's routing, and the last that our compiler made of the same circuit."""
    return session.kept("latest routings", lambda: [None, None])


def _at_once(scenario: Scenario, by_qiskit: Circuit) -> LiveResult:
    circuit, wiring, rerouting = by_qiskit, scenario.wiring(), False
    if wiring:
        source, routing = _latest()
        earlier = routing if source is by_qiskit else None
        asked = scenario.source(), scenario.device(), scenario.circuit.seed, False, wiring
        if (known := compiled.at_hand(*asked, on_disk=earlier is None)) is not None:
            _latest()[:] = by_qiskit, known
        circuit, rerouting = (
            next(each for each in (known, earlier, by_qiskit) if each is not None),
            known is None,
        )
    one_pass = no_slower_than(Speed.ONE_PASS, scenario.scheduler)
    result = serialize(circuit, scenario.grouping(), scenario.timing, one_pass)
    return LiveResult(scenario, result, rerouting, one_pass != scenario.scheduler, bound_later=True)
