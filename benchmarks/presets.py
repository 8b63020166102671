"""Each quick preset's time to its first result and to its last, on fresh workers and an empty cache."""

import os
import tempfile
import time

from benchmarks.common import print_table
from mxcore import run_study
from mxcore.scheduling.warmup import warm_up
from mxcore.studies.presets import PRESETS


def preset_row(name: str) -> list[str]:
    arrivals: list[float] = []

    def note(done: float) -> None:
        if done:
            arrivals.append(time.perf_counter() - started)

    with tempfile.TemporaryDirectory() as folder:
        os.environ["MXCORE_CACHE_DIR"] = folder
        started = time.perf_counter()
        cases = len(run_study(f"preset:{name}", progress=note))
    return [f"`{name}`", f"{cases:,}", f"{arrivals[0]:.1f} s", f"{arrivals[-1]:.0f} s"]


if __name__ == "__main__":
    warm_up()
    print_table(["Preset", "Cases", "First result", "Done"], map(preset_row, PRESETS))
