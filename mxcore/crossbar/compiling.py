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
    """Schedule a circuit name, a file or a Qiskit circuit, by `spinq` or `parallel`.

    Without `side`, the lattice is the smallest that holds the circuit. The seed draws random circuits
    and the spread of fidelities.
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
