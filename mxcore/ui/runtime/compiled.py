"""Compiled circuits for the pages: from memory, from disk, or from a worker with a time and a memory cap."""

import threading
from collections.abc import Hashable
from functools import partial

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.sources import Upload
from mxcore.compiling.compile import cached_circuit, compile_circuit
from mxcore.compiling.wired import CompileOptions
from mxcore.hardware.device import Device
from mxcore.long_calls import Progress, part_of, raise_if_stopped
from mxcore.memory_cache import MemoryCache
from mxcore.ui.runtime import jobs
from mxcore.ui.runtime.job import Job
from mxcore.ui.scenario import Scenario
from mxcore.ui.workload import circuits_of
from mxcore.workers import shared_pool

SLOT, DOING = "compile", "Translating and routing the circuit"
_kept: MemoryCache[Hashable, Circuit] = MemoryCache(
    300, 3_000_000, size=lambda circuit: sum(map(len, (circuit, *circuit.alternatives)))
)


def at_hand(
    source: str | Upload,
    device: Device,
    seed: int,
    routed: bool,
    wiring: CompileOptions | None,
    on_disk: bool = True,
) -> Circuit | None:
    """What `compile_capped` would give, if that takes no worker."""
    key = source, device, seed, routed, wiring
    if (kept := _kept.get(key)) is not None:
        return kept
    circuit = cached_circuit(source, device, seed, routed=routed, wiring=wiring) if on_disk else None
    return None if circuit is None else _keep(key, circuit)


def compile_capped(
    source: str | Upload,
    device: Device,
    seed: int,
    *,
    routed: bool = False,
    wiring: CompileOptions | None = None,
    stop: threading.Event | None = None,
    progress: Progress = lambda _: None,
    background: bool = True,
) -> Circuit:
    """`compile_circuit` for a job's thread, with a `wiring` by the `mxcore` compiler.

    Visitors with the same input share one copy.
    """
    if (circuit := at_hand(source, device, seed, routed, wiring)) is not None:
        return circuit
    task, listeners = partial(compile_circuit, source, device, seed, routed=routed), None
    if wiring:
        task, listeners = partial(task, compiler="mxcore", **wiring._asdict()), {"progress": progress}
    circuit = shared_pool(background=background).run(task, capped=True, stop=stop, listeners=listeners)
    if wiring:  # a search that is stopped hands in what it has
        raise_if_stopped(stop)
    return _keep((source, device, seed, routed, wiring), circuit)


def for_wiring(
    scenario: Scenario, stop: threading.Event, progress: Progress = lambda _: None
) -> tuple[Circuit, ...]:
    """The scenario's circuits by its own compiler, for a job's thread."""
    circuits = circuits_of(scenario)
    return tuple(
        compile_capped(
            source,
            scenario.device(),
            choice.seed,
            routed=choice.routed,
            wiring=None if choice.routed else scenario.wiring(),
            stop=stop,
            progress=part_of(progress, done / len(circuits), (done + 1) / len(circuits)),
        )
        for done, (choice, source) in enumerate(circuits)
    )


def _keep(key: tuple, circuit: Circuit) -> Circuit:
    # An upload is its own key, and its bytes should not outlive its visitor.
    return _kept.put(key, circuit) if isinstance(key[0], str) else circuit


def by_qiskit(scenario: Scenario) -> Job[tuple[Circuit, ...]]:
    """The job that routes the scenario's circuits as Qiskit does."""
    circuits, device = circuits_of(scenario), scenario.device()

    def work(job: Job[tuple[Circuit, ...]]) -> tuple[Circuit, ...]:
        return tuple(
            compile_capped(source, device, choice.seed, routed=choice.routed, stop=job.stop, background=False)
            for choice, source in circuits
        )

    return jobs.ensure(SLOT, (tuple(each.choice for each in circuits), device), work, wait=0.4, in_steps=True)
