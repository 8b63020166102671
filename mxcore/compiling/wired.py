"""The `mxcore` compiler behind its caches: the disk's, and a few recent searches of the unshared chip."""

from __future__ import annotations

import threading
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from mxcore.circuits.circuit import Circuit
from mxcore.compiling import cache
from mxcore.fingerprint import source_digest
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.long_calls import Progress, part_of
from mxcore.memory_cache import MemoryCache

if TYPE_CHECKING:
    from mxcore.compiling.routing.compiler import WiringCompiler

_STOPPED = "The compiler was stopped early, so a shorter routing may exist."
_recent: MemoryCache[str, tuple[int, WiringCompiler]] = MemoryCache(6, 300_000, size=lambda kept: kept[0])
"""Searches of the unshared chip, each after its circuit's number of operations."""


class CompileOptions(NamedTuple):
    """What the `mxcore` compiler compiles for, and how hard."""

    grouping: Grouping | None = None
    timing: Timing | None = None
    effort: float = 1.0

    @property
    def shared(self) -> Grouping | None:
        """The grouping, unless it shares nothing."""
        grouping = self.grouping
        return grouping if grouping and (grouping.k > 1 or grouping.coupler_groups) else None

    def key(self, source_key: str | None, device: Device) -> str | None:
        """Lines count by who is on them, not by their names or their order."""
        timing, grouping = self.timing or Timing(), self.shared
        times = timing if device.gate_ns else None, timing.over(device.timing), device.gate_ns
        lines = grouping and (sorted(map(sorted, grouping.members)), grouping.coupler_groups)
        return source_key and cache.cache_key(
            source_key, times, lines, self.effort, source_digest("scheduling")
        )


def route_for_wiring(
    baseline: Circuit,
    source_key: str | None,
    wiring: CompileOptions,
    seed: int,
    stop: threading.Event | None = None,
    progress: Progress | None = None,
) -> Circuit:
    """`baseline` is Qiskit's routing, and `source_key` its key."""
    key = wiring.key(source_key, baseline.device)
    if key and (cached := cache.fetch(key, baseline.name, baseline.device)) is not None:
        return cached

    from mxcore.compiling.routing.compiler import WiringCompiler  # Numba is slow to import

    unshared_key = wiring._replace(grouping=None).key(source_key, baseline.device) or ""
    _, compiler = _recent.get(unshared_key) or (0, None)
    halfway = 0 if compiler else 0.75 if wiring.shared else 1
    if compiler is None:
        compiler = WiringCompiler(baseline, wiring.timing or Timing(), seed, wiring.effort)
        known = cache.fetch(unshared_key, baseline.name, baseline.device) if unshared_key else None
        unshared = compiler.search_unshared(known, stop, part_of(progress, 0, halfway))
        if unshared_key and not (stop and stop.is_set()):
            if known is None and wiring.shared:
                cache.store(unshared_key, unshared)
            _recent.put(unshared_key, (len(baseline), compiler))
    circuit = compiler.compile(_in_order(wiring.shared), stop, part_of(progress, halfway, 1))
    notes = (_STOPPED,) if stop and stop.is_set() else ()
    own = (replace(each, name=baseline.name, device=baseline.device) for each in circuit.alternatives[:-1])
    circuit = replace(
        circuit,
        name=baseline.name,
        device=baseline.device,
        notes=circuit.notes + notes,
        alternatives=(*own, baseline),
    )
    if key and not notes:
        cache.store(key, circuit)
    return circuit


def _in_order(grouping: Grouping | None) -> Grouping | None:
    if grouping is None:
        return None
    members = tuple(sorted(tuple(sorted(group)) for group in grouping.members))
    return replace(grouping, members=members, names=("",) * len(members))
