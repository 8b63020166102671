"""Schedule a circuit on shared lines: the one call behind the dashboard, the commands and the sweeps."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Real
from threading import Event

from mxcore.circuits.circuit import Circuit
from mxcore.errors import InputError, check_choice, check_seed, quoted
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.best import best_schedule
from mxcore.scheduling.bounds import LowerBound
from mxcore.scheduling.fast import fast_schedule
from mxcore.scheduling.kernel import Times
from mxcore.scheduling.names import DEFAULT_TIME_LIMIT_S, PAPER_VARIANTS, SCHEDULERS
from mxcore.scheduling.paper import paper_obstacle, paper_schedule
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.problem import Problem, settle
from mxcore.scheduling.result import Result
from mxcore.scheduling.shifting import shifted_left

_MOST_EFFORT = 1000
_MOST_SECONDS = 1_000_000


def serialize(
    circuit: Circuit,
    grouping: Grouping,
    timing: Timing | None = None,
    scheduler: str = "fast",
    *,
    effort: float = 1.0,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    seed: int = 0,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> Result:
    """Give every operation a start time, such that each line drives one qubit at a time.

    `effort` scales the work of `best`, and `time_limit_s` bounds the solver of `exact`. Once `stop` is set,
    both return the shortest schedule found so far.
    """
    check_choice("scheduler", scheduler, SCHEDULERS)
    _check_amount("The effort", effort, _MOST_EFFORT)
    _check_amount("The time limit in seconds", time_limit_s, _MOST_SECONDS)
    seed = check_seed(seed)
    _check_fit(circuit, grouping, timing)
    prepared = Prepared(circuit, timing, grouping.coupler_groups)
    problem = prepared.problem(grouping.line_of)
    notes: tuple[str, ...] = ()
    if grouping.coupler_groups and prepared.timing.cross_resonance:
        notes = (
            "Cross-resonance gates hold a drive line and pulse no coupler, so coupler lines cost nothing.",
        )
    if scheduler in PAPER_VARIANTS:
        return Result(prepared, grouping, scheduler, paper_schedule(prepared, problem, scheduler), notes)
    start = fast_schedule(problem, prepared.remaining)
    if scheduler == "fast":
        return Result(prepared, grouping, scheduler, start, notes)

    bound = LowerBound(problem, int(start[-1]))
    if start[-1] > bound.ps:
        start = _or_the_papers(prepared, problem, start)
        start = best_schedule(bound, start, effort, seed, stop, progress if scheduler == "best" else None)
    if scheduler == "exact" and start[-1] > bound.ps:
        # OR-Tools is slow to import.
        from mxcore.scheduling.exact import exact_schedule, within_reach

        if within_reach(problem, int(start[-1])):
            start = exact_schedule(bound, start, time_limit_s, seed, stop, progress)
        else:
            notes += ("The circuit is too large for the exact solver, so this is the schedule of best.",)
    start = shifted_left(problem, start)
    if scheduler == "exact":
        outcome = "proved" if start[-1] == bound.ps else "did not prove"
        notes += (f"The exact scheduler {outcome} this schedule the shortest.",)
    if progress:
        progress(1.0)
    return Result(prepared, grouping, scheduler, start, notes, bound.ps)


def _or_the_papers(prepared: Prepared, problem: Problem, start: Times) -> Times:
    """The shortest of this schedule and the published method's, where that applies."""
    for variant in () if paper_obstacle(prepared) else PAPER_VARIANTS:
        published = paper_schedule(prepared, problem, variant)
        if published[-1] < start[-1]:
            start = settle(problem.before, problem.duration, published)
    return start


def _check_amount(what: str, value: object, most: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most:
        raise InputError(f"{what} must be a number from 0 to {most:,}, not {quoted(value)}.")


def _check_fit(circuit: object, grouping: object, timing: object) -> None:
    if not isinstance(circuit, Circuit):
        raise InputError(f"The circuit must come from compile_circuit, not be a {type(circuit).__name__}.")
    if not isinstance(grouping, Grouping):
        raise InputError(f"The grouping must come from make_grouping, not be a {type(grouping).__name__}.")
    if not isinstance(timing, Timing | None):
        raise InputError(f"The timing must be a Timing, not {quoted(timing)}.")
    device = circuit.device
    if grouping.num_qubits != device.num_qubits:
        raise InputError(
            f"The grouping is for {grouping.num_qubits} qubits, "
            f"but the circuit is compiled for {device.name}, which has {device.num_qubits}."
        )
    if grouping.qubits != device.qubits:
        raise InputError(f"The grouping is for a chip that numbers its qubits otherwise than {device.name}.")
    for a, b in (coupler for group in grouping.coupler_groups for coupler in group):
        if not device.graph.has_edge(a, b):
            raise InputError(
                f"The grouping has a coupler between qubits {a} and {b}; {device.name} has none."
            )
