"""The error and the compile time of compiling for error, beside compiling for time and Qiskit's level 3.

It needs qiskit-ibm-runtime, for IBM's snapshots of real chips.
"""

import statistics
import time
from functools import partial
from itertools import product, starmap
from typing import Any

from qiskit import transpile

import mxcore
from benchmarks.common import print_table
from benchmarks.compiler import LEVEL_3_SEEDS, from_cold
from mxcore.circuits.sources import resolve
from mxcore.compiling.warmup import warm_up

# The compiler was developed on the first set, and no choice in it rests on the second.
CASES = {
    "Developed on": [
        ("FakeFez", "mqt:qft:10", 4),
        ("FakeFez", "mqt:wstate:24", 16),
        ("FakeBrisbane", "mqt:qaoa:12", 16),
    ],
    "Unseen": [
        ("FakeTorino", "mqt:qftentangled:12", 8),
        ("FakeTorino", "mqt:vqe_real_amp:20", 4),
        ("FakeMarrakesh", "mqt:dj:16", 16),
        ("FakeMarrakesh", "mqt:cdkm_ripple_carry_adder:10", 4),
        ("FakeSherbrooke", "mqt:graphstate:18", 8),
        ("FakeSherbrooke", "mqt:qpeinexact:8", 32),
        ("FakeKyiv", "mqt:bv:14", 4),
        ("FakeKolkataV2", "mqt:qnn:10", 9),
    ],
}


def error_of(circuit: mxcore.Circuit, grouping: mxcore.Grouping) -> tuple[float, float]:
    """Without leakage, which Qiskit cannot know of, and with it at the default isolation."""
    errors = mxcore.hardware_bill(mxcore.serialize(circuit, grouping)).errors.shared
    return errors.total - errors.leakage, errors.total


def measure(backend: Any, name: str, k: int) -> dict[str, float]:
    device = mxcore.load_device(backend)
    grouping, source = (
        mxcore.make_grouping(device, k, "checkerboard"),
        resolve(name, device, 0).load().circuit,
    )
    began = time.perf_counter()
    level_3 = [
        transpile(source, backend, optimization_level=3, seed_transpiler=s) for s in range(LEVEL_3_SEEDS)
    ]
    qiskit_s = time.perf_counter() - began
    theirs, started_late = (
        min(
            error_of(mxcore.compile_circuit(each, device, routed=True, objective=objective), grouping)
            for each in level_3
        )
        for objective in ("time", "error")
    )
    ours = partial(mxcore.compile_circuit, name, device, compiler="mxcore", grouping=grouping)
    (for_time, time_s), (for_error, error_s) = (
        from_cold(partial(ours, objective=objective)) for objective in ("time", "error")
    )
    error, with_leakage = error_of(for_error, grouping)
    return {
        "Error": error,
        "Level 3 ÷ ours": theirs[0] / error,
        "The same, with leakage": theirs[1] / with_leakage,
        "Level 3, started late ÷ ours": started_late[0] / error,
        "For time ÷ ours": error_of(for_time, grouping)[0] / error,
        "Compile time ÷ for time": error_s / time_s,
        "Compile time ÷ level 3": error_s / qiskit_s,
    }


def rise_row(name: str, k: int) -> list[object]:
    """On a full chip, where the compiler cannot step round the switches."""
    grouping, timing = mxcore.make_grouping("grid:5x5", k, "checkerboard"), mxcore.Timing(25, 40, 10)

    def rise(isolation_db: float) -> str:
        setup = mxcore.Setup(isolation_db=isolation_db)
        how: dict[str, Any] = {"grouping": grouping, "timing": timing, "objective": "error", "setup": setup}
        circuit = mxcore.compile_circuit(name, "grid:5x5", compiler="mxcore", **how)
        result = mxcore.serialize(circuit, grouping, timing, "best")
        return f"{100 * mxcore.hardware_bill(result, setup).errors.rise:.0f} %"

    return [name, k, rise(30), rise(45)]


def main() -> None:
    from qiskit_ibm_runtime import fake_provider

    warm_up()
    wirings = product(("mqt:ghz", "mqt:qft", "mqt:qaoa"), (5, 25))
    print_table(["On 5×5", "k", "Error rise, 30 dB", "45 dB"], starmap(rise_row, wirings))
    for title, cases in CASES.items():
        found = [measure(getattr(fake_provider, backend)(), name, k) for backend, name, k in cases]
        means = [statistics.geometric_mean(row[key] for row in found) for key in found[0]]
        rows = [[*case, *row.values()] for case, row in zip(cases, found, strict=True)]
        rows.append(["Geometric mean", "", "", *means])
        print_table(
            [title, "Circuit", "k", *found[0]], ([*row[:3], *map("{:.2f}".format, row[3:])] for row in rows)
        )


if __name__ == "__main__":
    main()
