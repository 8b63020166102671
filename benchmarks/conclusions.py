"""Which conclusions hold under a good scheduler and a good compiler, for docs/evidence/reproduction.md."""

import argparse
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks.common import print_table
from mxcore import Timing, compile_circuit, load_device, make_grouping, serialize
from mxcore.circuits.table import Kind
from mxcore.studies.fits import fit_law, linear, logarithmic
from mxcore.studies.presets import preset_study

TIMES = {"20 / 200 / 2": Timing(20, 200, 2), "25 / 40 / 10": Timing(25, 40, 10)}
METHODS = {"Published": ("qiskit", "paper"), "Scheduled": ("qiskit", "best"), "Compiled": ("mxcore", "best")}
SMALL = "grid:5x5"
Row = list[object]


class Case(NamedTuple):
    circuit: str
    device: str
    k: int
    timing: Timing
    method: str
    strategy: str = "trivial"


class Run(NamedTuple):
    """Medians over the seeds."""

    unshared_ns: float
    shared_ns: float
    added_ns: float
    ratio: float
    pulses: float
    gates: float


class Bench:
    """Runs each case once. A study cannot set the compiler's effort, so this calls the library itself."""

    def __init__(self, seeds: int, effort: float) -> None:
        self._seeds, self._effort = seeds, effort
        self.gaps: dict[str, list[tuple[float, Case]]] = {method: [] for method in METHODS}
        self.run = cache(self._medians)

    def _medians(self, case: Case) -> Run:
        return Run(*np.median([self._once(case, seed) for seed in range(self._seeds)], axis=0))

    def _once(self, case: Case, seed: int) -> Run:
        device, (compiler, scheduler) = load_device(case.device), METHODS[case.method]
        grouping = make_grouping(device, case.k, case.strategy, seed=seed)
        wiring = {"grouping": grouping, "timing": case.timing, "effort": self._effort}
        circuit = compile_circuit(case.circuit, device, seed, compiler=compiler, **wiring)
        result = serialize(circuit, grouping, case.timing, scheduler, seed=seed)
        if scheduler == "best":
            self.gaps[case.method].append((result.gap, case))
        pulses, pairs = (result.circuit.table.count(kind) for kind in (Kind.ONE_QUBIT, Kind.TWO_QUBIT))
        times = result.unshared_ns, result.serialized_ns, result.added_ns
        return Run(*times, result.wiring_ratio, pulses, pulses + pairs)

    def added(self, cases: Iterable[Case]) -> str:
        """The median over the cases of the added share of time."""
        return percent(median(self.run(case).ratio for case in cases))


def percent(ratio: float) -> str:
    return f"{100 * (ratio - 1):.1f} %"


def settings() -> Iterator[tuple[Row, Timing, str]]:
    """For each set of times and each method, the first cells of a table's row, and the two."""
    for (name, timing), method in product(TIMES.items(), METHODS):
        yield [name, method], timing, method


def few_lines(bench: Bench) -> None:
    own = Timing(measure_ns=0)
    chips = [
        *(("mqt:qft", "grid:11x11", *times) for times in TIMES.items()),
        *(("mqt:qaoa", "grid:7x7", *times) for times in TIMES.items()),
        *(
            (name, chip, "its own", own)
            for chip in ("heron", "willow")
            for name in ("mqt:qft:40", "mqt:qaoa:40")
        ),
    ]
    table = []
    for (circuit, device, times, timing), method in product(chips, METHODS):
        qubits = load_device(device).num_qubits
        two = bench.run(Case(circuit, device, (qubits + 1) // 2, timing, method, "checkerboard"))
        one = bench.run(Case(circuit, device, qubits, timing, method))
        cells = (
            f"{run.unshared_ns / 1000:.0f} → {run.shared_ns / 1000:.0f} (×{run.ratio:.2f})"
            for run in (two, one)
        )
        table.append([f"`{circuit}`", f"`{device}`", times, method, *cells])
    print_table(["Circuit", "Chip", "Times", "Method", "Two lines, µs", "One line, µs"], table)


def few_lines_over_algorithms(bench: Bench) -> None:
    circuits, table = preset_study("histograms").circuits, []
    for first, timing, method in settings():
        cells = []
        for k, strategy in ((13, "checkerboard"), (25, "trivial")):
            ratios = [bench.run(Case(name, SMALL, k, timing, method, strategy)).ratio for name in circuits]
            cells += [percent(median(ratios)), percent(max(ratios))]
        lengths = (bench.run(Case(name, SMALL, 25, timing, method)).shared_ns for name in circuits)
        published = (bench.run(Case(name, SMALL, 25, timing, "Published")).shared_ns for name in circuits)
        shorter = median(theirs / ours for ours, theirs in zip(lengths, published, strict=True))
        table.append([*first, *cells, f"{shorter:.2f}"])
    print_table(["Times", "Method", "Two lines", "Worst", "One line", "Worst", "Times shorter"], table)


def growth_in_k(bench: Bench) -> None:
    large = [
        f"mqt:{name}" for name in ("qft", "graphstate", "vqe_su2", "wstate", "dj", "vbe_ripple_carry_adder")
    ]
    chips = {
        SMALL: (preset_study("histograms").circuits, [2, 3, 5, 13, 25]),
        "grid:11x11": ([*large, "random:1000"], [2, 4, 14, 31, 121]),
    }
    table = []
    for (device, (circuits, ks)), (first, timing, method) in product(chips.items(), settings()):
        fits = []
        for name in circuits:
            curve = [bench.run(Case(name, device, k, timing, method)) for k in ks]
            log, line = (fit_law(law, ks, [run.added_ns for run in curve]) for law in (logarithmic, linear))
            drive_ns = median(run.pulses for run in curve) * timing.t1q_ns
            if not np.isnan(log.r_squared):
                fits.append((log.r_squared, line.r_squared, log.scale / drive_ns))
        wins, (of_log, of_line, p) = sum(log > line for log, line, _ in fits), np.median(fits, axis=0)
        ends = (bench.added(Case(name, device, k, timing, method) for name in circuits) for k in (2, ks[-1]))
        quality = f"{wins} of {len(fits)}", f"{of_log:.2f}", f"{of_line:.2f}", f"{p:.3f}"
        table.append([f"`{device}`", *first, *quality, *ends])
    of_fits = "ln k fits better", "R², ln k", "R², linear", "p"
    print_table(["Chip", "Times", "Method", *of_fits, "k = 2", "One line"], table)


def exponent(runs: Iterable[Run]) -> str:
    """Of the power law through the added times that are not 0."""
    points = np.log([(run.gates, run.added_ns) for run in runs if run.added_ns > 0])
    return f"{np.polyfit(*points.T, 1)[0]:.2f}" if len(points) > 1 else ""


def growth_in_gates(bench: Bench) -> None:
    circuits, ks, table = [f"random:{count}" for count in (250, 500, 1000, 2500)], (2, 5, 25), []
    for first, timing, method in settings():
        curves = ([bench.run(Case(name, SMALL, k, timing, method)) for name in circuits] for k in ks)
        table.append([*first, *map(exponent, curves)])
    print_table(["Times", "Method", *(f"Exponent, k = {k}" for k in ks)], table)


def groupings(bench: Bench) -> None:
    study, table = preset_study("strategies"), []
    for first, timing, method in settings():
        cases = {
            rule: [Case(name, SMALL, k, timing, method, rule) for name in study.circuits for k in (5, 13)]
            for rule in study.strategies
        }
        lengths = {rule: np.array([bench.run(case).shared_ns for case in cases[rule]]) for rule in cases}
        duels = (("clustered", "dispersed"), ("checkerboard", "trivial"))
        wins = (f"{(lengths[one] < lengths[other]).sum()} of {len(lengths[one])}" for one, other in duels)
        table.append([*first, *map(bench.added, cases.values()), *wins])
    duel_heads = "clustered beats dispersed", "checkerboard beats trivial"
    print_table(["Times", "Method", *study.strategies, *duel_heads], table)


def one_time(bench: Bench, time: str, values: list[int]) -> None:
    """Each set of times with one of its three varied."""
    circuits, table = ("mqt:qaoa", "mqt:graphstate", "mqt:qft"), []
    for first, timing, method in settings():
        varied = (replace(timing, **{time: value}) for value in values)
        shares = (bench.added(Case(name, SMALL, 25, times, method) for name in circuits) for times in varied)
        table.append([*first, *shares])
    print_table(["Times", "Method", *(f"{time[:-3]} = {value} ns" for value in values)], table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--effort", type=float, default=0.25, help="the compiler's, after the first table")
    options = parser.parse_args()
    thorough, bench = Bench(options.seeds, effort=1), Bench(options.seeds, options.effort)
    few_lines(thorough)
    few_lines_over_algorithms(bench)
    growth_in_k(bench)
    growth_in_gates(bench)
    groupings(bench)
    one_time(bench, "t2q_ns", [20, 40, 100, 200, 400])
    one_time(bench, "tsw_ns", [0, 10, 25, 50, 100])
    for method in METHODS:
        cases = thorough.gaps[method] + bench.gaps[method]
        if gaps := [gap for gap, _ in cases]:
            print(
                f"{method}: best above its bound in {len(gaps):,} cases: mean {np.mean(gaps):.2%}, "
                f"median {median(gaps):.2%}, most {max(gaps):.1%}, on {cases[np.argmax(gaps)][1]}."
            )


if __name__ == "__main__":
    main()
