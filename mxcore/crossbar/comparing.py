"""Both strategies side by side: on one circuit, and on families of circuits."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from mxcore.circuits.sources import CircuitSource
from mxcore.crossbar.compiling import compile_crossbar
from mxcore.crossbar.gates import GateList, random_native
from mxcore.crossbar.loading import load_gates
from mxcore.crossbar.names import STRATEGIES
from mxcore.crossbar.result import Metrics, without_schedule
from mxcore.crossbar.schedule import Schedule

RANDOM = "Random"
_ALGORITHMS = {"ghz": "GHZ", "qft": "QFT", "qaoa": "QAOA", "vqe_su2": "VQE", "full_adder": "Adder"}
_ALGORITHM_QUBITS = (4, 8, 12, 18, 24)
_RANDOM_STEPS = {
    "qubits": (3, 5, 8, 13, 25, 50, 99),
    "gates": (50, 100, 200, 500, 1000, 2000),
    "share": (0, 20, 40, 60, 80, 100),
}


class Preview(NamedTuple):
    metrics: Metrics
    """Of the whole schedule."""
    opening: Schedule
    """Its first cycles."""


class FamilyMetrics(NamedTuple):
    family: str
    metrics: Metrics


def previews(source: CircuitSource, side: int | None, seed: int, most_cycles: int) -> dict[str, Preview]:
    circuit, found = load_gates(source, side, seed), {}
    for strategy in STRATEGIES:
        result = compile_crossbar(circuit, strategy, side=side, seed=seed)
        opening = replace(result.schedule, cycles=result.schedule.cycles[:most_cycles])
        found[strategy] = Preview(without_schedule(result), opening)
    return found


@lru_cache(maxsize=32)
def random_points(varied: str, qubits: int, gates: int, share: int) -> tuple[FamilyMetrics, ...]:
    """SpinQ's random circuits, with `varied` (one of the other arguments) stepped. The share is in %."""
    fixed = {"qubits": qubits, "gates": gates, "share": share}
    sizes = (fixed | {varied: value} for value in _RANDOM_STEPS[varied])
    circuits = (random_native(size["qubits"], size["gates"], size["share"] / 100) for size in sizes)
    return tuple(point for circuit in circuits for point in _points(RANDOM, circuit))


@lru_cache(maxsize=1)
def algorithm_points() -> tuple[FamilyMetrics, ...]:
    return tuple(
        point
        for name, title in _ALGORITHMS.items()
        for qubits in _ALGORITHM_QUBITS
        for point in _points(title, load_gates(f"mqt:{name}:{qubits}"))
    )


def _points(family: str, circuit: GateList) -> list[FamilyMetrics]:
    return [
        FamilyMetrics(family, without_schedule(compile_crossbar(circuit, strategy)))
        for strategy in STRATEGIES
    ]
