"""Compile a circuit for the spin-qubit crossbar."""

from __future__ import annotations

from mxcore.circuits.sources import CircuitSource
from mxcore.crossbar.fidelity import Fidelities, OperationCounts
from mxcore.crossbar.gates import GateList
from mxcore.crossbar.lattice import Lattice
from mxcore.crossbar.loading import load_gates
from mxcore.crossbar.names import DEFAULT_STRATEGY, STRATEGIES
from mxcore.crossbar.parallel.synthesis import schedule_parallel
from mxcore.crossbar.result import CrossbarResult
from mxcore.crossbar.spinq import schedule_spinq
from mxcore.errors import check_choice, check_seed


def compile_crossbar(
    source: CircuitSource | GateList,
    strategy: str = DEFAULT_STRATEGY,
    *,
    side: int | None = None,
    fidelities: Fidelities | None = None,
    seed: int = 0,
) -> CrossbarResult:
    """Schedule a circuit on a crossbar of spin qubits with shared lines.

    Args:
        source: As for `compile_circuit`.
        strategy: "spinq", the published method, or "parallel", which never takes more cycles.
        side: The dots along each edge. Left out, the lattice is the smallest that holds the circuit.
        fidelities: For the estimate of success. The defaults are placeholders.
        seed: Draws random circuits and the spread of fidelities.

    Returns:
        The schedule and its metrics.

    Raises:
        InputError: If the circuit cannot be read or does not fit the lattice, or the strategy is unknown.

    Example:
        >>> import mxcore
        >>> result = mxcore.compile_crossbar("mqt:ghz:5")
        >>> result.side, result.lines
        (3, 9)
    """
    check_choice("strategy", strategy, STRATEGIES)
    seed = check_seed(seed)
    circuit = source if isinstance(source, GateList) else load_gates(source, side, seed)
    lattice = Lattice.holding(circuit.num_qubits, side)
    schedule, notes = schedule_spinq(circuit, lattice), circuit.notes
    if strategy == "parallel":
        ours = schedule_parallel(circuit, lattice)
        if len(ours.cycles) <= len(schedule.cycles):
            schedule = ours
        else:
            notes += ("SpinQ's schedule is the shorter one for this circuit, so it was kept.",)
    gates, sqswaps, depth = circuit.native_size
    return CrossbarResult(
        circuit=circuit.name,
        strategy=strategy,
        qubits=circuit.num_qubits,
        gates_in=gates,
        depth_in=depth,
        two_qubit_gates_in=sqswaps,
        tally=OperationCounts.of(schedule),
        fidelities=fidelities or Fidelities(),
        seed=seed,
        circuit_notes=notes,
        schedule=schedule,
    )
