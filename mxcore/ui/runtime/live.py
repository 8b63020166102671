"""The results for the drawing as it stands: one pass at once, then the chosen compiler's and scheduler's."""

import threading
from dataclasses import dataclass
from functools import cached_property

from mxcore.circuits.circuit import Circuit
from mxcore.long_calls import raise_if_stopped
from mxcore.phrases import counted
from mxcore.scheduling.curves import paper_estimate
from mxcore.scheduling.explain import PathWaiting, waiting_on_path
from mxcore.scheduling.registry import Speed, no_slower_than
from mxcore.scheduling.result import Result
from mxcore.scheduling.serialize import serialize
from mxcore.settings import core_count, limits
from mxcore.ui.runtime import compiled, crowd, jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import progress, wording

_SLOT = "refine"
# Somebody who is still painting would throw the search away.
_PAUSE_BEFORE_SEARCH_SECONDS = 0.8
_MOST_OPERATIONS_BOUNDED_AT_ONCE = 2_000
# However many visitors there are, one core stays free for strokes.
_searches = threading.Semaphore(max(core_count() - 1, 1))


@dataclass(eq=False)
class Outcome:
    """All but the schedule is worked out on first use, so that the first numbers need not wait for it."""

    scenario: Scenario
    result: Result
    rerouting: bool = False
    """The routing is one that was at hand, not yet the one for this wiring."""
    rescheduling: bool = False
    """The schedule is one pass's, and the chosen scheduler is a search."""
    bound_later: bool = False
    """The lower bound would hold up the stroke."""

    @property
    def refining(self) -> bool:
        return self.rerouting or self.bound_later or (self.rescheduling and not self.result.optimal)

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


def outcome(scenario: Scenario) -> Outcome | None:
    """The best that is known now. None until the circuit has compiled. Follow it with `refine`."""
    by_qiskit = compiled.circuit(scenario)
    if by_qiskit is None:
        return None
    key = by_qiskit, scenario.grouping(), scenario.timing, scenario.scheduler, scenario.compiler
    first = remember("first outcome", key, lambda: _at_once(scenario, by_qiskit))
    job = jobs.of_visitor().by_slot.get(_SLOT)
    if not job or job.key is not first:
        return first
    if jobs.of_visitor().ask(job).error:
        progress.status(_SLOT, "")
        return remember("unrefined", first, lambda: Outcome(first.scenario, first.result))
    if job.value and job.value.result.given_circuit.alternatives:
        _latest()[:] = by_qiskit, job.value.result.given_circuit
    return job.value or first


def refine(shown: Outcome) -> None:
    """Once the visitor pauses, compile for their wiring and run their scheduler. The page then runs again."""
    scenario, first = shown.scenario, shown.result

    def work(job: Job[Outcome]) -> Outcome:
        crowd.visitors.wait_for_calm(_PAUSE_BEFORE_SEARCH_SECONDS, job.stop)
        circuit = compiled.for_wiring(scenario, job.stop) if shown.rerouting else first.given_circuit
        with _searches:
            raise_if_stopped(job.stop)
            job.cap_from_now(limits().worker_seconds)
            result = serialize(circuit, first.grouping, scenario.timing, scenario.scheduler, stop=job.stop)
            _ = result.lower_bound_ns  # worked out here, where nobody waits for it
        return Outcome(scenario, result)

    if shown.refining:
        jobs.ensure(_SLOT, shown, work, in_steps=True)


def _latest() -> list[Circuit | None]:
    """Qiskit's routing, and the last that our compiler made of the same circuit."""
    return session.kept("latest routings", lambda: [None, None])


def _at_once(scenario: Scenario, by_qiskit: Circuit) -> Outcome:
    circuit, wiring, rerouting = by_qiskit, scenario.wiring(), False
    if wiring:
        earlier = _latest()[1] if _latest()[0] is by_qiskit else None
        asked = scenario.source(), scenario.device(), scenario.circuit.seed, False, wiring
        if (known := compiled.at_hand(*asked, on_disk=earlier is None)) is not None:
            _latest()[:] = by_qiskit, known
        circuit, rerouting = (
            next(each for each in (known, earlier, by_qiskit) if each is not None),
            known is None,
        )
    one_pass = no_slower_than(Speed.ONE_PASS, scenario.scheduler)
    result = serialize(circuit, scenario.grouping(), scenario.timing, one_pass)
    bound_later = len(result.circuit) > _MOST_OPERATIONS_BOUNDED_AT_ONCE
    return Outcome(scenario, result, rerouting, one_pass != scenario.scheduler, bound_later)
