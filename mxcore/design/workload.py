"""The circuits that a search learns from, and routings of them that it never sees."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from math import isfinite
from numbers import Real
from typing import Any, TypeAlias

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.sources import CircuitSource
from mxcore.compiling.compile import compile_circuit
from mxcore.compiling.names import COMPILERS
from mxcore.errors import InputError, check_choice, check_count, check_seed, quoted
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress, raise_if_stopped
from mxcore.settings import check_limit
from mxcore.wiring.setup import Setup

ROUTINGS, HELD_OUT = 3, 2
_MOST_ROUTINGS = 100
Entries: TypeAlias = "Iterable[Circuit | CircuitSource] | Circuit | CircuitSource"
Compiler: TypeAlias = Callable[[Any, int], Circuit] | str
"""A compiler's name, or a function that compiles one of the caller's sources with a seed."""
_Recompile: TypeAlias = Callable[..., Circuit]


@dataclass(frozen=True)
class Routings:
    """Compiled circuits, with weights that add up to 1."""

    circuits: tuple[Circuit, ...]
    weights: tuple[float, ...]
    recompile: Mapping[Circuit, _Recompile] = field(default_factory=dict)
    """For each circuit that is compiled afresh for every wiring, the call that does so."""

    @property
    def follow_wiring(self) -> bool:
        """Whether the routing that is scheduled may depend on the grouping."""
        return any(circuit.alternatives for circuit in self.circuits)

    def suited(self, circuit: Circuit, grouping: Grouping, stop: threading.Event | None) -> Circuit:
        """One of `circuits`, as its compiler gives it for this grouping."""
        again = self.recompile.get(circuit)
        return again(grouping=grouping, stop=stop) if again else circuit

    def mean(self, values: Iterable[float]) -> float:
        # Taken from 1, so that ratios which are all exactly 1 give exactly 1.
        return 1 + sum(weight * (value - 1) for weight, value in zip(self.weights, values, strict=True))


@dataclass(frozen=True)
class Workload:
    searched: Routings
    held_out: Routings | None
    """None if every circuit came compiled, so that there was no other routing to try."""


def gather_workload(
    device: Device,
    circuits: Entries,
    *,
    weights: Iterable[float] | None = None,
    routings: int = ROUTINGS,
    held_out: int = HELD_OUT,
    compiler: Compiler | None = None,
    timing: Timing | None = None,
    objective: str = "time",
    setup: Setup | None = None,
    effort: float = 1.0,
    seed: int = 0,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
) -> Workload:
    """Take compiled circuits as they are, and route each source with the seeds from `seed` on.

    The `mxcore` compiler, which alone takes the arguments from `timing` to `effort`, makes a routing for each
    wiring. So it is searched with one seed, whatever `routings` says.
    """
    entries = _listed(circuits)
    shares = _checked_weights(weights, len(entries))
    routings = check_count("The number of routings", routings, 1, _MOST_ROUTINGS)
    if not callable(compiler):
        compiler = check_choice("compiler", "qiskit" if compiler is None else compiler, COMPILERS)
    routings = 1 if compiler == "mxcore" else routings
    total = routings + check_count("The number of held-out routings", held_out, 0, _MOST_ROUTINGS)
    seed = check_seed(seed)
    recompile: dict[Circuit, _Recompile] = {}

    def route(source: Any, routing: int) -> Circuit:
        if callable(compiler):
            return compiler(source, routing)
        if compiler == "qiskit":
            return compile_circuit(source, device, routing, objective=objective)
        goal: dict[str, Any] = {"timing": timing, "objective": objective, "setup": setup, "effort": effort}
        ours = partial(compile_circuit, source, device, routing, compiler=compiler, **goal)
        recompile[circuit := ours(stop=stop)] = ours
        return circuit

    searched: list[tuple[Circuit, float]] = []
    unseen: list[tuple[Circuit, float]] = []
    for position, (entry, share) in enumerate(zip(entries, shares, strict=True)):
        if not share:
            continue
        if isinstance(entry, Circuit):
            _check_chip(entry, device)
            searched.append((entry, share))
            continue
        routed = []
        for offset in range(total):
            raise_if_stopped(stop)
            routed.append(route(entry, (seed + offset) % 2**32))
            if progress:
                progress((position + (offset + 1) / total) / len(entries))
        # Other seeds can give the very same routing, which would then be no test of anything.
        seen = {_content(circuit): circuit for circuit in routed[:routings]}
        fresh = [circuit for circuit in routed[routings:] if _content(circuit) not in seen]
        searched += [(circuit, share / len(seen)) for circuit in seen.values()]
        unseen += [(circuit, share / len(fresh)) for circuit in fresh]
        operations = sum(len(circuit) for circuit, _ in searched)
        check_limit("gates", operations, f"The routings to search over have {operations:,} gates together")
    return Workload(_normalised(searched, recompile), _normalised(unseen, recompile) if unseen else None)


def _listed(circuits: Entries) -> list[Circuit | CircuitSource]:
    single = isinstance(circuits, str) or not isinstance(circuits, Iterable)
    entries: list = [] if circuits is None else [circuits] if single else list(circuits)  # type: ignore[arg-type]
    if not entries:
        raise InputError("The search needs at least one circuit to optimise for.")
    return entries


def _checked_weights(weights: Iterable[float] | None, count: int) -> list[float]:
    if weights is None:
        return [1.0] * count
    listed = list(weights) if isinstance(weights, Iterable) else [weights]
    if len(listed) != count:
        raise InputError(f"Give one weight for each circuit: {count}, not {len(listed)}.")
    for weight in listed:
        if not (isinstance(weight, Real) and isfinite(weight) and weight >= 0):
            raise InputError(f"A weight must be a number of 0 or more, not {quoted(weight)}.")
    if not any(listed):
        raise InputError("At least one weight must be more than 0.")
    return [weight / max(listed) for weight in listed]


def _check_chip(circuit: Circuit, device: Device) -> None:
    if (circuit.device.qubits, circuit.device.couplers) != (device.qubits, device.couplers):
        raise InputError(f"{circuit.name} was compiled for {circuit.device.name}, not for {device.name}.")


def _content(circuit: Circuit) -> tuple[bytes, bytes]:
    return circuit.table.kind.tobytes(), circuit.table.wires.tobytes()


def _normalised(weighted: list[tuple[Circuit, float]], recompile: Mapping[Circuit, _Recompile]) -> Routings:
    circuits, weights = zip(*weighted, strict=True)
    own = {circuit: recompile[circuit] for circuit in circuits if circuit in recompile}
    return Routings(circuits, tuple(weight / sum(weights) for weight in weights), own)
