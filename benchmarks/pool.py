"""The figures in docs/evidence/pool.md: speed, depth, Shan's experiment, and the pool against switches."""

from collections.abc import Callable
from functools import partial
from statistics import mean

from qiskit.converters import circuit_to_dag

import mxcore
from benchmarks.common import cpu_timed, print_table
from mxcore.circuits.sources import resolve
from mxcore.pool.names import POOL_SCHEDULERS
from mxcore.pool.shan import beside_published
from mxcore.pool.warmup import warm_up
from tests.helpers import ROUTED, reference_circuit

LARGE = "random:100000:121"
POOL_SIZES = (2, 3, 4, 5, 8, 16)
COMPARED = (("qft_5x5", 3), ("random1000_5x5", 3), ("graphstate_11x11", 8), ("qft_11x11", 8))
TIMES = {"20 / 200 / 2": mxcore.Timing(20, 200, 2), "25 / 40 / 10": mxcore.Timing(25, 40, 10)}


def cpu_seconds(call: Callable[[], object]) -> float:
    """The least of three runs."""
    return min(cpu_timed(call)[1] for _ in range(3))


def speed() -> None:
    """The baseline is Qiskit's conversion of the same circuit to a DAG, with one walk over it in Python."""
    source = resolve(LARGE, mxcore.load_device("grid:11x11"), 0).load().circuit
    baseline = cpu_seconds(lambda: [node.qargs for node in circuit_to_dag(source).topological_op_nodes()])
    circuit = mxcore.schedule_pool(LARGE, 2).circuit
    rows = []
    for scheduler in POOL_SCHEDULERS:
        seconds = max(
            cpu_seconds(partial(mxcore.schedule_pool, circuit, m, scheduler)) for m in (*POOL_SIZES, 45, 64)
        )
        rows.append((f"`{scheduler}`", f"{1000 * seconds:.0f} ms", f"{seconds / baseline:.2f}"))
    print_table(["Scheduler", "Slowest M", f"÷ baseline ({1000 * baseline:.0f} ms)"], rows)


def depth() -> None:
    circuits = [reference_circuit(path.name) for path in sorted(ROUTED.glob("*.qasm"))]
    rows = []
    for scheduler in POOL_SCHEDULERS:
        results = [mxcore.schedule_pool(circuit, m, scheduler) for circuit in circuits for m in POOL_SIZES]
        gaps = [100 * (result.depth / result.lower_bound - 1) for result in results]
        optimal = f"{gaps.count(0)} of {len(gaps)}"
        rows.append((f"`{scheduler}`", f"{mean(gaps):.1f} %", f"{max(gaps):.1f} %", optimal))
    print_table(["Scheduler", "Mean above the bound", "Worst", "At the bound"], rows)


def against_switches() -> None:
    rows = []
    for label, timing in TIMES.items():
        for name, lines in COMPARED:
            circuit = reference_circuit(f"{name}.qasm")
            k = -(-circuit.device.num_qubits // lines)
            trivial, checkerboard = (
                mxcore.compare_pool(circuit, mxcore.make_grouping(circuit.device, k, strategy), timing)
                for strategy in ("trivial", "checkerboard")
            )
            pool = min(trivial.pool_ns, checkerboard.pool_ns)
            switches = trivial.switches_ns, checkerboard.switches_ns
            ratios = [
                f"{ns / trivial.routed_ns:.3f}" for ns in (*switches, pool, trivial.pool_lower_bound_ns)
            ]
            rows.append(
                (label, name, trivial.lines, *ratios, *(f"{100 * (1 - pool / ns):.1f} %" for ns in switches))
            )
    heads = ["Trivial", "Checkerboard", "Pool", "Pool's bound", "Gain over trivial", "Over checkerboard"]
    print_table(["Times, ns", "Circuit", "Lines", *heads], rows)


def main() -> None:
    warm_up()
    speed()
    depth()
    published = beside_published(mxcore.shan_benchmarks())
    print_table(list(published), published.to_numpy().tolist())
    against_switches()


if __name__ == "__main__":
    main()
