"""What a sweep gains from compiling once and from a second worker. `--quick` only tries the benchmark out."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from benchmarks.common import print_table

QFT = "--circuit mqt:qft --device grid:11x11 --scheduler fast"
MIXED = "--circuit mqt:qft,mqt:qaoa,mqt:hhl,random:2000 --k 2,3,5,9,13,25 --scheduler paper,fast"
LEAST_SECONDS = 65


class Cost(NamedTuple):
    seconds: float
    busy_cores: float


def cold_sweep(flags: str) -> Cost:
    """The whole command, from an empty cache of circuits."""
    with tempfile.TemporaryDirectory() as folder:
        words = [sys.executable, "-m", "mxcore", "sweep", *flags.split(), "--out", f"{folder}/out.csv"]
        started, used = time.perf_counter(), os.times()
        subprocess.run(
            words, env=os.environ | {"MXCORE_CACHE_DIR": folder}, check=True, stdout=subprocess.DEVNULL
        )
        seconds, now = time.perf_counter() - started, os.times()
    cpu = now.children_user + now.children_system - used.children_user - used.children_system
    return Cost(seconds, cpu / seconds)


def in_turns(sweeps: list[str], rounds: int) -> list[Cost]:
    """Each sweep's medians. They take turns, since a shared host's speed drifts."""
    runs = [[cold_sweep(flags) for flags in sweeps] for _ in range(rounds)]
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*runs, strict=True)]


def main() -> None:
    quick = "--quick" in sys.argv
    rounds = 1 if quick else 3
    cold_sweep("--circuit mqt:ghz --scheduler paper,fast")  # compiles the kernels
    one_k, many_k = (cost.seconds for cost in in_turns([f"{QFT} --k {k}" for k in ("4", "2-21")], rounds))
    seeds = 2
    if not quick:
        few_seeds, more_seeds = (
            cold_sweep(f"{MIXED} --seeds {count} --workers 1").seconds for count in (1, 7)
        )
        seeds = round(LEAST_SECONDS / ((more_seeds - few_seeds) / 6))
    one, two = in_turns([f"{MIXED} --seeds {seeds} --workers {count}" for count in (1, 2)], rounds)
    print_table(
        ["Sweep", "Baseline", "Compared", "Ratio"],
        [
            [
                "QFT on 11×11",
                f"one k: {one_k:.1f} s",
                f"20 values of k: {many_k:.1f} s",
                f"{many_k / one_k:.2f} times the cost",
            ],
            [
                f"Four circuits on 5×5, {seeds} seeds",
                f"one worker: {one.seconds:.0f} s, {one.busy_cores:.2f} cores busy",
                f"two workers: {two.seconds:.0f} s, {two.busy_cores:.2f} cores busy",
                f"{one.seconds / two.seconds:.2f} times as quick",
            ],
        ],
    )


if __name__ == "__main__":
    main()
