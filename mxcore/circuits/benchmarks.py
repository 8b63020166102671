"""The MQT Bench algorithms: what each is called, and the sizes that it allows."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from mxcore.errors import InputError, check_choice
from mxcore.settings import check_limit

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

_ANY_SIZE = 10**6
# MQT Bench fixes its other random benchmarks with this seed, but draws a new graph on every call.
_GRAPH_SEED = 10


@dataclass(frozen=True)
class Benchmark:
    title: str
    sizes: Sequence[int]
    quick_size: int = 400
    """Up to here it compiles in about 3 s, to under about 200,000 operations on a heavy-hex chip."""
    default_cap: int = _ANY_SIZE
    """Where `mqt:NAME` stops growing with the chip, since the circuit explodes."""
    gates: Callable[[int], float] = float
    """Where they grow fast: a fit to the number of translated gates, by qubits."""

    def sizes_within(self, qubits: int) -> list[int]:
        return [size for size in self.sizes[:qubits] if size <= qubits]


def _from(least: int, step: int = 1) -> range:
    return range(least, _ANY_SIZE, step)


BENCHMARKS = {
    "ae": Benchmark("Amplitude estimation", range(2, 44), 43),
    "bmw_quark_cardinality": Benchmark("QUARK cardinality circuit", _from(1)),
    "bmw_quark_copula": Benchmark("QUARK copula circuit", _from(2, 2), 90),
    "bv": Benchmark("Bernstein-Vazirani", _from(1)),
    "cdkm_ripple_carry_adder": Benchmark("Ripple-carry adder (CDKM)", _from(4, 2)),
    "dj": Benchmark("Deutsch-Jozsa", _from(1)),
    "draper_qft_adder": Benchmark("QFT adder (Draper)", _from(2, 2), 126),
    "dynamic_qft": Benchmark("Dynamic Fourier transform", _from(1), 44),
    "full_adder": Benchmark("Full adder", _from(4, 2)),
    "ghz": Benchmark("GHZ state", _from(1)),
    "ghz_dynamic": Benchmark("Dynamic GHZ state", _from(1), 250),
    "graphstate": Benchmark("Graph state", _from(3)),
    "grover": Benchmark("Grover search", _from(2), 11, 11, gates=lambda n: 4.7 * n**2 * 2 ** min(n / 2, 99)),
    "half_adder": Benchmark("Half adder", _from(3, 2), 155),
    "hhl": Benchmark("Linear solver (HHL)", _from(3), 70),
    "hrs_cumulative_multiplier": Benchmark(
        "Cumulative multiplier", _from(5, 4), 41, gates=lambda n: 21 * n**2
    ),
    "iqpe": Benchmark("Iterative phase estimation", _from(2), 40),
    "modular_adder": Benchmark("Modular adder", _from(2, 2)),
    "multiplier": Benchmark("Multiplier", _from(4, 4), 40, gates=lambda n: 21 * n**2),
    "qaoa": Benchmark("QAOA", _from(1), 90),
    "qft": Benchmark("Fourier transform (QFT)", _from(1), 250),
    "qftentangled": Benchmark("QFT of a GHZ state", _from(1), 250),
    "qnn": Benchmark("Quantum neural network", _from(1)),
    "qpeexact": Benchmark("Phase estimation, exact", _from(2), 200),
    "qpeinexact": Benchmark("Phase estimation, inexact", _from(2), 200),
    "qwalk": Benchmark("Quantum walk", _from(3), 16, 16, gates=lambda n: 100 * n**2),
    "randomcircuit": Benchmark("Random circuit (MQT Bench)", _from(1), 42, gates=lambda n: 9.5 * n**2),
    "rg_qft_multiplier": Benchmark("QFT multiplier", _from(4, 4), 36, gates=lambda n: 0.37 * n**3),
    "seven_qubit_steane_code": Benchmark("Steane code", _from(13, 13), 156),
    "shor": Benchmark("Shor's algorithm", (18, 42, 58, 74), 18),
    "shors_nine_qubit_code": Benchmark("Shor's nine-qubit code", _from(17, 17), 153),
    "vbe_ripple_carry_adder": Benchmark("Ripple-carry adder (VBE)", _from(4, 3)),
    "vqe_real_amp": Benchmark("VQE, real amplitudes", _from(1)),
    "vqe_su2": Benchmark("VQE, efficient SU(2)", _from(1)),
    "vqe_two_local": Benchmark("VQE, two-local", _from(2), 56),
    "wstate": Benchmark("W state", _from(1)),
}


def benchmark_size(name: str, qubits: int | None, room: int) -> int:
    """`qubits` if the benchmark allows it; without it, the largest size that fits in `room` qubits."""
    benchmark = BENCHMARKS[check_choice("algorithm", name, BENCHMARKS)]
    if qubits is None:
        fitting = benchmark.sizes_within(min(room, benchmark.default_cap))
        if not fitting:
            raise InputError(f"{name} needs at least {benchmark.sizes[0]} qubits, but the chip has {room}.")
        return fitting[-1]
    if qubits not in benchmark.sizes:
        sizes = benchmark.sizes
        listed = ", ".join(map(str, sizes[:4])) + (", …" if len(sizes) > 4 else "")
        last = f" {sizes[-1]}" if 4 < len(sizes) < 100 else ""
        raise InputError(f"{name} cannot have {qubits} qubits. Its sizes are {listed}{last}.")
    return qubits


def build_benchmark(name: str, qubits: int) -> QuantumCircuit:
    """In MQT Bench's hardware-independent form, as the paper takes it. That drops negligible rotations."""
    gates = BENCHMARKS[name].gates(qubits)
    check_limit("gates", gates, f"{name} on {qubits:,} qubits has about {gates:.1e} gates")
    from mqt.bench import get_benchmark_indep

    options: dict[str, Any] = {"seed": _GRAPH_SEED} if name == "graphstate" else {}
    callers_state = random.getstate()  # the phase estimations reseed the global generator
    try:
        return get_benchmark_indep(name, qubits, **options)
    except (ValueError, OverflowError) as error:
        raise InputError(f"MQT Bench cannot build {name} on {qubits} qubits: {error}") from error
    finally:
        random.setstate(callers_state)
