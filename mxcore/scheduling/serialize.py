"""Schedule a circuit on shared lines: the one call behind the dashboard, the commands and the sweeps."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Real
from threading import Event

from mxcore.circuits.circuit import Circuit
from mxcore.errors import InputError, check_seed, quoted
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.notes import scheduling_notes
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.registry import DEFAULT_TIME_LIMIT_S, scheduler_named
from mxcore.scheduling.result import Result
from mxcore.scheduling.task import Task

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

    Args:
        circuit: From `compile_circuit`.
        grouping: Which qubits share a line, for the same chip.
        timing: Times and hardware options. A time that is left out is the chip's own.
        scheduler: "fast", "best", "exact", or the published method: "paper" and its variants.
        effort: Scales the work of "best", which "exact" starts from.
        time_limit_s: How long the solver of "exact" may run.
        seed: For the searches of "best" and "exact".
        stop: Once it is set, a search returns the shortest schedule found so far.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The schedule, with its durations and a lower bound.

    Raises:
        InputError: If the scheduler is unknown or has no rule for a hardware option, if the grouping is for
            another chip, or if a number is out of range.

    Example:
        >>> import mxcore
        >>> circuit = mxcore.compile_circuit("mqt:ghz:4", "grid:2x2")
        >>> result = mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=4))
        >>> result.lines, result.routed_ns <= result.lower_bound_ns <= result.serialized_ns
        (1, True)
    """
    row = scheduler_named(scheduler)
    _check_amount("The effort", effort, _MOST_EFFORT)
    _check_amount("The time limit in seconds", time_limit_s, _MOST_SECONDS)
    seed = check_seed(seed)
    _check_fit(circuit, grouping, timing)
    prepared = Prepared(circuit, timing, grouping.coupler_groups)
    problem = prepared.problem(grouping.line_of)
    notes = tuple(scheduling_notes(prepared, grouping))
    answer = row.run(Task(scheduler, prepared, problem, effort, time_limit_s, seed, stop, progress))
    if progress:
        progress(1.0)
    return Result(prepared, grouping, scheduler, answer.start, notes + answer.notes, answer.bound_ps)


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
