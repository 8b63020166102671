"""What the grouping search gains: on the reference cases, and on routings that it has not seen.

By default, the cases with fast gates and 2 < k < qubits. `--all` checks every reference case.
"""

import sys
from collections.abc import Iterator
from statistics import mean

import mxcore
from benchmarks.common import cpu_timed, print_table
from tests.helpers import CASES, case_timing, reference_circuit

FAST_GATES = mxcore.Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10)
WORKLOADS = (("mqt:qft", "grid:5x5", 5), ("mqt:graphstate", "grid:7x7", 7), ("random:600", "grid:6x6", 6))


def is_contested(case: dict[str, str]) -> bool:
    return case["t2q_ns"] == "40" and 2 < int(case["k"]) < reference_circuit(case["file"]).device.num_qubits


def reference_rows(cases: list[dict[str, str]]) -> Iterator[tuple[object, ...]]:
    removed, by_grouping, longer = [], [], 0
    for case in cases:
        circuit, timing, k = reference_circuit(case["file"]), case_timing(case), int(case["k"])
        grouping, seconds = cpu_timed(
            mxcore.make_grouping, circuit.device, k, "optimized", circuits=[circuit], timing=timing
        )
        result = mxcore.serialize(circuit, grouping, timing, "best")
        result.verify()
        left = min(float(case["best_known_ns"]), float(case["checkerboard_ns"])) - result.routed_ns
        if result.overhead_ns > left:
            longer += 1
            print(f"Longer than the reference: {case}", file=sys.stderr)
        if not is_contested(case):
            continue
        # The reference had a weaker scheduler: this keeps its share apart from the grouping's.
        built_in = min(
            mxcore.serialize(
                circuit, mxcore.make_grouping(circuit.device, k, strategy), timing, "best"
            ).overhead_ns
            for strategy in ("trivial", "checkerboard")
        )
        removed.append(100 * (1 - result.overhead_ns / left) if left else 0)
        by_grouping.append(100 * (1 - result.overhead_ns / built_in) if built_in else 0)
        times = (f"{ns:,.0f}" for ns in (left, result.overhead_ns))
        name = f"{circuit.name.removesuffix('.qasm')}, {len(circuit):,}"
        yield name, k, *times, f"{removed[-1]:.0f} %", f"{by_grouping[-1]:.0f} %", f"{seconds:.1f}"
    yield (
        f"Mean ({longer} of {len(cases)} longer)",
        "",
        "",
        "",
        f"{mean(removed):.0f} %",
        f"{mean(by_grouping):.0f} %",
        "",
    )


def unseen_rows() -> Iterator[tuple[object, ...]]:
    for source, chip, k in WORKLOADS:
        for routings in (1, 3, 10):
            # The seeds end at 9, so that each search is tested on the same ten routings.
            found = mxcore.optimize_grouping(
                chip,
                [source],
                k,
                timing=FAST_GATES,
                scheduler="fast",
                routings=routings,
                held_out=10,
                seed=10 - routings,
            )
            scores = {score.strategy: score for score in found.comparison}
            ratios = [scores["optimized"].searched_ratio]
            ratios += [scores[name].held_out_ratio or 1 for name in ("optimized", "checkerboard", "trivial")]
            yield f"`{source}`, `{chip}`, k = {k}", routings, *(f"{ratio:.3f}" for ratio in ratios)


def main() -> None:
    mxcore.make_grouping("grid:4x4", 4, "optimized", circuits=["mqt:qft"], effort=0.02)  # loads the kernels
    cases = CASES if "--all" in sys.argv else list(filter(is_contested, CASES))
    heads = (
        "Circuit, operations",
        "k",
        "Reference (ns)",
        "Optimised (ns)",
        "Removed",
        "Same scheduler",
        "CPU s",
    )
    print_table(heads, reference_rows(cases))
    heads_unseen = (
        "Workload",
        "Routings searched",
        "Seen",
        "Unseen",
        "Checkerboard, unseen",
        "Trivial, unseen",
    )
    print_table(heads_unseen, unseen_rows())


if __name__ == "__main__":
    main()
