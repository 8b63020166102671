"""What the grouping search gains: on the reference cases, and on routings that it has not seen.

By default, the cases with fast gates and 2 < k < qubits. `--all` checks every reference case.
`--compiled` sets the search against the checkerboard with the mxcore compiler on both sides.
`--answers` times the Design page's first and last answer, in a new worker and from an empty circuit cache.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from statistics import geometric_mean, mean
from typing import Any

import mxcore
from benchmarks.common import cpu_timed, print_table
from mxcore.design.mix import standard_mix
from mxcore.design.requirements import Requirements
from mxcore.ui.pages.design import advising
from mxcore.ui.pages.design.question import Question
from mxcore.ui.scenario import opening_example
from mxcore.workers import WorkerPool
from tests.helpers import CASES, case_timing, reference_circuit

FAST_GATES = mxcore.Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10)
WORKLOADS = (("mqt:qft", "grid:5x5", 5), ("mqt:graphstate", "grid:7x7", 7), ("random:600", "grid:6x6", 6))
COMPILED = (
    *WORKLOADS[:2],
    ("mqt:qaoa", "grid:5x5", 5),
    ("mqt:qaoa", "grid:5x5", 13),
    ("mqt:vqe_su2", "grid:5x5", 5),
    ("mqt:qft:32", "heron", 8),
)
SEEDS, EFFORT = range(5), 0.3
# The search compiles once for the unshared chip and for up to seven groupings. At four times the effort,
# the checkerboard's two compilations cost as much.
EQUAL_EFFORT = 4 * EFFORT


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


def compiled_row(source: str, chip: str, k: int) -> tuple[object, ...]:
    def run(grouping: mxcore.Grouping, seed: int, effort: float = EFFORT) -> mxcore.Result:
        options: dict[str, Any] = {"grouping": grouping, "timing": FAST_GATES, "effort": effort}
        circuit = mxcore.compile_circuit(source, chip, seed, compiler="mxcore", **options)
        return mxcore.serialize(circuit, grouping, FAST_GATES)

    board = mxcore.make_grouping(chip, k, "checkerboard")
    search: dict[str, Any] = {
        "compiler": "mxcore",
        "scheduler": "fast",
        "timing": FAST_GATES,
        "effort": EFFORT,
    }
    found = [
        mxcore.make_grouping(chip, k, "optimized", circuits=[source], seed=seed, **search) for seed in SEEDS
    ]
    own, usual = [run(found[seed], seed) for seed in SEEDS], [run(board, seed) for seed in SEEDS]
    longer = [run(board, seed, EQUAL_EFFORT) for seed in SEEDS]
    unseen = [run(found[seed - 1], seed) for seed in SEEDS]

    def against(ours: list[mxcore.Result], theirs: list[mxcore.Result]) -> str:
        shares = [a.serialized_ns / b.serialized_ns for a, b in zip(ours, theirs, strict=True)]
        wins = sum(share < 1 for share in shares)
        return f"{100 * (geometric_mean(shares) - 1):+.1f} %, {wins} of {len(shares)}"

    shortest = min(each.unshared_ns for each in (*usual, *own))
    ratios = (
        f"{geometric_mean(each.serialized_ns / shortest for each in side):.3f}" for side in (usual, own)
    )
    return (
        f"`{source}`, `{chip}`, k = {k}",
        *ratios,
        against(own, usual),
        against(own, longer),
        against(unseen, usual),
    )


def answer_row(chip: str, timing: mxcore.Timing) -> tuple[object, ...]:
    asked = Requirements(Question().budget, mxcore.Setup(), timing=timing)
    device = mxcore.load_device(chip)
    request = advising.Request(
        device, tuple((each, False) for each in standard_mix(device)), "mxcore", 1, asked
    )
    listeners = dict.fromkeys(("progress", "publish"), lambda _: None)
    with tempfile.TemporaryDirectory() as cache, WorkerPool(1) as pool:
        os.environ["MXCORE_CACHE_DIR"], began = cache, time.perf_counter()
        pool.run(advising.first_answer, request)
        first = f"{time.perf_counter() - began:.1f}", f"{pool.run(time.process_time):.1f}"
        advice = pool.run(advising.full_answer, request, listeners=listeners)
        last = f"{time.perf_counter() - began:.0f}", f"{pool.run(time.process_time):.0f}"
    return f"`{chip}`", *first, *last, advice.sentence


def main() -> None:
    if "--answers" in sys.argv:
        chips = {"grid:5x5": opening_example().timing, "heron": mxcore.Timing()}
        columns = "Chip", "First answer (s)", "CPU s", "Last answer (s)", "CPU s", "The last answer"
        print_table(columns, (answer_row(*case) for case in chips.items()))
        return
    if "--compiled" in sys.argv:
        titles = (
            "Workload",
            "Checkerboard",
            "Searched",
            "Same effort each",
            "Same effort in all",
            "Another seed",
        )
        print_table(titles, (compiled_row(*case) for case in COMPILED))
        return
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
