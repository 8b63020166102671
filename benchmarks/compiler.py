"""Run times and compile times of the mxcore compiler, beside Qiskit's default, its level 3, and pytket."""

import os
import statistics
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from importlib.util import find_spec

from qiskit import qasm2, transpile

import mxcore
from benchmarks.common import print_table
from mxcore.circuits.sources import resolve
from mxcore.compiling import wired
from mxcore.compiling.warmup import warm_up

TIMING = mxcore.Timing(measure_ns=0)
LEVEL_3_SEEDS = 4
# The compiler was developed on the first set, and no choice in it rests on the second.
CASES = {
    "Developed on": [
        ("mqt:qft:121", "grid:11x11", 1),
        ("mqt:qft:121", "grid:11x11", 61),
        ("mqt:qaoa:49", "grid:7x7", 7),
        ("mqt:vqe_su2:25", "grid:5x5", 5),
        ("mqt:qaoa:40", "heron", 1),
        ("mqt:qaoa:40", "heron", 78),
        ("mqt:qft:60", "willow", 53),
    ],
    "Unseen": [
        ("mqt:qpeinexact:36", "heron", 12),
        ("mqt:bmw_quark_copula:24", "willow", 10),
        ("mqt:modular_adder:30", "grid:6x6", 18),
        ("mqt:rg_qft_multiplier:16", "garnet", 5),
        ("mqt:hrs_cumulative_multiplier:17", "surface17", 6),
        ("mqt:half_adder:41", "eagle", 8),
        ("mqt:qftentangled:45", "eagle", 64),
        ("mqt:wstate:70", "willow", 53),
        ("mqt:seven_qubit_steane_code:26", "heron", 78),
        ("layered:30:0.3:0.2:64", "grid:8x8", 8),
    ],
}


def from_cold(compile_it: Callable[[], mxcore.Circuit]) -> tuple[mxcore.Circuit, float]:
    """With empty caches of circuits, and kernels that are loaded. The time is the wall clock's."""
    with tempfile.TemporaryDirectory() as cache:
        os.environ["MXCORE_CACHE_DIR"] = cache
        wired._recent.clear()
        began = time.perf_counter()
        return compile_it(), time.perf_counter() - began


def by_pytket(name: str, device: mxcore.Device) -> mxcore.Circuit:
    """FullPeepholeOptimise and DefaultMappingPass. Qiskit then only translates to the chip's gates."""
    from pytket import OpType, passes
    from pytket.architecture import Architecture
    from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str

    source = resolve(name, device, 0).load().circuit.remove_final_measurements(inplace=False)
    plain = transpile(source, basis_gates=["u3", "cx"], optimization_level=0)
    circuit = circuit_from_qasm_str(qasm2.dumps(plain), maxwidth=1000)
    chip = Architecture(list(device.live_couplers))
    passes.FullPeepholeOptimise().apply(circuit)
    circuit.remove_blank_wires()
    for step in (passes.DefaultMappingPass(chip, False), passes.DecomposeSwapsToCXs(chip)):
        step.apply(circuit)
    passes.AutoRebase({OpType.CX, OpType.U3}).apply(circuit)
    mapped = qasm2.loads(circuit_to_qasm_str(circuit, maxwidth=1000))
    basis = [*(gate for gate in device.one_qubit_gates if gate != "r"), *device.two_qubit_gates]
    layout, couplers = list(range(mapped.num_qubits)), list(map(list, device.gate_pairs()))
    options = {"initial_layout": layout, "routing_method": "none", "optimization_level": 1}
    native = transpile(mapped, basis_gates=basis, coupling_map=couplers, **options)
    return mxcore.compile_circuit(native, device, routed=True)


def measure(name: str, chip: str, k: int) -> dict[str, tuple[float, float]]:
    """By compiler: the run time in µs under `fast`, and the seconds that compiling took."""
    device = mxcore.load_device(chip)
    grouping = mxcore.make_grouping(device, k, "checkerboard")

    def timed(compile_it: Callable[[], mxcore.Circuit]) -> tuple[float, float]:
        circuit, seconds = from_cold(compile_it)
        return mxcore.serialize(circuit, grouping, TIMING).serialized_ns / 1000, seconds

    def by_mxcore(seed: int = 0, **options: object) -> tuple[float, float]:
        return timed(lambda: mxcore.compile_circuit(name, device, seed, **options))

    # A random circuit is drawn from the seed, so it has one routing.
    seeds = range(LEVEL_3_SEEDS if name.startswith("mqt:") else 1)
    lengths, seconds = zip(*(by_mxcore(seed, optimization_level=3) for seed in seeds), strict=True)
    found = {
        "mxcore": by_mxcore(compiler="mxcore", grouping=grouping, timing=TIMING),
        "Qiskit, default": by_mxcore(),
        "Qiskit, level 3": (min(lengths), sum(seconds)),
    }
    return found | ({"pytket": timed(lambda: by_pytket(name, device))} if find_spec("pytket") else {})


def compare(title: str, cases: list[tuple[str, str, int]]) -> None:
    measured = [measure(*case) for case in cases]
    rows = [
        [
            name.removeprefix("mqt:"),
            chip,
            k,
            *(f"{float(f'{us:.3g}'):,g} µs in {seconds:.1f} s" for us, seconds in row.values()),
        ]
        for (name, chip, k), row in zip(cases, measured, strict=True)
    ]
    means = (
        statistics.geometric_mean(row[by][0] / row["mxcore"][0] for row in measured) for by in measured[0]
    )
    rows.append(["Geometric mean ÷ mxcore's", "", "", *(f"{mean:.2f}" for mean in means)])
    print_table([title, "Chip", "k", *measured[0]], rows)


def scaling() -> Iterator[list[str]]:
    device = mxcore.load_device("grid:7x7")
    wiring = {"compiler": "mxcore", "grouping": mxcore.make_grouping(device, 7)}
    for gates in (10_000, 30_000, 100_000):
        name = f"random:{gates}"
        _, usual = from_cold(lambda name=name: mxcore.compile_circuit(name, device))
        _, ours = from_cold(lambda name=name: mxcore.compile_circuit(name, device, **wiring))
        tracemalloc.start()
        from_cold(lambda name=name: mxcore.compile_circuit(name, device, effort=0.3, **wiring))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield [f"{gates:,}", f"{ours:.1f} s", f"{usual:.1f} s", f"{ours / usual:.1f}", f"{peak / 1e6:.0f} MB"]


def main() -> None:
    from_cold(warm_up)
    from_cold(lambda: mxcore.compile_circuit("mqt:ghz:3", "grid:2x2"))
    if not find_spec("pytket"):
        print("pytket is not installed, and is left out.", file=sys.stderr)
    for title, cases in CASES.items():
        compare(title, cases)
    print_table(["Gates", "mxcore", "Qiskit, default", "Ratio", "Peak of Python's memory"], scaling())


if __name__ == "__main__":
    main()
