"""The figures in docs/evidence/crossbar.md: cycles on MQT Bench, random circuits and compile times."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean, mean

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import random_statevector

from benchmarks.common import cpu_timed, print_table
from benchmarks.support.optimised_gates import OptimisedGates
from mxcore.circuits.benchmarks import BENCHMARKS, build_benchmark
from mxcore.crossbar.compiling import compile_crossbar
from mxcore.crossbar.gates import random_native
from mxcore.crossbar.loading import load_gates
from mxcore.crossbar.result import CrossbarResult

MOST_QUBITS_SIMULATED = 16


def sizes_of(name: str) -> list[int]:
    """The smallest size from 8, and the largest up to 16 and up to 25."""
    benchmark = BENCHMARKS[name]
    sizes = [size for size in benchmark.sizes_within(min(25, benchmark.default_cap)) if size >= 8]
    return sorted({sizes[0], *[size for size in sizes if size <= 16][-1:], sizes[-1]})


def check_states(circuit: QuantumCircuit, results: Iterable[CrossbarResult]) -> None:
    start = random_statevector(2**circuit.num_qubits, seed=0)
    # Qiskit would otherwise build the whole matrix of each many-qubit gate.
    small_gates = transpile(
        circuit, basis_gates=["u", "cx", "cp", "ccx"], optimization_level=0, qubits_initially_zero=False
    )
    wanted = start.evolve(small_gates.remove_final_measurements(inplace=False)).data
    for result in results:
        assert abs(np.vdot(result.simulate(start.data), wanted)) > 1 - 1e-9, result


def algorithms() -> None:
    rows, simulated = [], 0
    for name in BENCHMARKS:
        for qubits in sizes_of(name):
            source = build_benchmark(name, qubits)
            if {"if_else", "reset"} & set(source.count_ops()):
                continue  # without its measurements too little is left, which would flatter us
            circuit = load_gates(source)
            spinq, ours = compile_crossbar(circuit, "spinq"), compile_crossbar(circuit, "parallel")
            optimised = compile_crossbar(OptimisedGates(circuit).circuit, "spinq")
            ours.verify()
            if qubits <= MOST_QUBITS_SIMULATED:
                check_states(source, (ours, optimised) if qubits == 8 else (ours,))
                simulated += 1
            shares = [getattr(ours, m) / getattr(spinq, m) for m in ("cycles", "duration_ns", "gates_out")]
            rows.append(
                (f"{name}:{qubits}", optimised.cycles / spinq.cycles, *shares, 3 * ours.sqswaps / ours.cycles)
            )
    names, *columns = zip(*rows, strict=True)
    print(
        f"{len(rows)} circuits of {len({name.split(':')[0] for name in names})} algorithms, all verified;",
        end=" ",
    )
    print(f"{simulated} simulated.\n")
    titles = (
        "Cycles, `spinq` on our optimised gates ÷ `spinq`",
        "Cycles, `parallel` ÷ `spinq`",
        "Run time, `parallel` ÷ `spinq`",
        "Gates out, `parallel` ÷ `spinq`",
        "Share of `parallel`'s cycles that are a √SWAP or its two shuttles",
    )
    ends = [[f"{value:.2f} ({name})" for value, name in sorted(zip(c, names, strict=True))] for c in columns]
    means = [f"{geometric_mean(column):.3f}" for column in columns]
    lines = [(title, middle, end[0], end[-1]) for title, middle, end in zip(titles, means, ends, strict=True)]
    print_table(("", "Geometric mean", "Least", "Most"), lines)


def random_circuits() -> None:
    def overhead(sizes: range, shares: Sequence[float]) -> float:
        circuits = (random_native(n, 300, share, seed=n) for n in sizes for share in shares)
        return mean(compile_crossbar(circuit).gate_overhead_percent for circuit in circuits)

    steps, rows = (0, 0.25, 0.5, 0.75, 1), []
    for meaning, shares in (("all gates", steps), ("the one-qubit gates", [p / (1 + p) for p in steps])):
        small, large = overhead(range(3, 26), shares), overhead(range(25, 100), shares)
        rows.append((meaning, f"{small:,.0f} %", f"{large:,.0f} %", f"{100 * (large / small - 1):.0f} %"))
    print_table(("Two-qubit gates: 0 to 100 % of", "3 to 25 qubits", "25 to 99 qubits", "Higher by"), rows)


def compile_times() -> None:
    rows = []
    first: dict[str, float] = {}
    for gates in (5_000, 10_000, 20_000):
        circuit, row = random_native(99, gates, 0.5), [f"{gates:,}"]
        for strategy in ("spinq", "parallel"):
            result, seconds = cpu_timed(compile_crossbar, circuit, strategy)
            row += [
                f"{seconds:.1f} s ({seconds / first.setdefault(strategy, seconds):.1f}×)",
                f"{result.cycles:,}",
            ]
        rows.append(row)
    print_table(("Gates", "`spinq` time", "`spinq` cycles", "`parallel` time", "`parallel` cycles"), rows)


if __name__ == "__main__":
    compile_times()
    random_circuits()
    algorithms()
