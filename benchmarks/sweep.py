"""What a sweep gains from compiling once and from a second worker. `--quick` only tries the benchmark out."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.common import print_table

QFT = "--circuit mqt:qft --device grid:11x11 --scheduler fast"
MIXED = "--circuit mqt:qft,mqt:qaoa,mqt:hhl,random:2000 --k 2,3,5,9,13,25 --scheduler paper,fast"
LEAST_SECONDS = 65


def cold_sweep_seconds(flags: str) -> float:
    """The whole command, from an empty cache of circuits."""
    with tempfile.TemporaryDirectory() as folder:
        words = [sys.executable, "-m", "mxcore", "sweep", *flags.split(), "--out", f"{folder}/out.csv"]
        started = time.perf_counter()
        subprocess.run(
            words, env=os.environ | {"MXCORE_CACHE_DIR": folder}, check=True, stdout=subprocess.DEVNULL
        )
        return time.perf_counter() - started


def main() -> None:
    quick = "--quick" in sys.argv
    cold_sweep_seconds("--circuit mqt:ghz --scheduler paper,fast")  # compiles the kernels
    pairs = [[cold_sweep_seconds(f"{QFT} --k {k}") for k in ("4", "2-21")] for _ in range(1 if quick else 3)]
    one_k, many_k = map(statistics.median, zip(*pairs, strict=True))
    seeds = 2
    if not quick:
        few_seeds, more_seeds = (
            cold_sweep_seconds(f"{MIXED} --seeds {count} --workers 1") for count in (1, 7)
        )
        seeds = round(LEAST_SECONDS / ((more_seeds - few_seeds) / 6))
    one, two = (cold_sweep_seconds(f"{MIXED} --seeds {seeds} --workers {count}") for count in (1, 2))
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
                f"one worker: {one:.0f} s",
                f"two workers: {two:.0f} s",
                f"{one / two:.2f} times as quick",
            ],
        ],
    )


if __name__ == "__main__":
    main()
