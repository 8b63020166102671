"""Compiled circuits for the pages: from memory, from disk, or from a worker with a time and a memory cap."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from functools import partial

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.sources import Upload
from mxcore.compiling.compile import cached_circuit, compile_circuit
from mxcore.hardware.device import Device
from mxcore.ui.runtime import jobs
from mxcore.ui.runtime.job import Job
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import progress
from mxcore.workers import shared_pool

_MOST_OPERATIONS_KEPT = 3_000_000
_MOST_CIRCUITS_KEPT = 300
_kept: OrderedDict[Hashable, Circuit] = OrderedDict()
_lock = threading.Lock()


def compile_capped(
    source: str | Upload,
    device: Device,
    seed: int,
    *,
    routed: bool = False,
    stop: threading.Event | None = None,
    background: bool = True,
) -> Circuit:
    """`compile_circuit` for a job's thread. Visitors with the same input share one copy."""
    key = (source, device, seed, routed)
    with _lock:
        if key in _kept:
            _kept.move_to_end(key)
            return _kept[key]
    circuit = cached_circuit(source, device, seed, routed=routed)
    if circuit is None:
        task = partial(compile_circuit, source, device, seed, routed=routed)
        circuit = shared_pool(background=background).run(task, capped=True, stop=stop)
    # An upload is its own key, and its bytes should not outlive its visitor.
    if isinstance(source, str):
        _keep(key, circuit)
    return circuit


def _keep(key: Hashable, circuit: Circuit) -> None:
    with _lock:
        _kept[key] = circuit
        while len(_kept) > _MOST_CIRCUITS_KEPT or sum(map(len, _kept.values())) > _MOST_OPERATIONS_KEPT:
            _kept.popitem(last=False)


def circuit(scenario: Scenario, slot: str = "compile") -> Circuit | None:
    """The scenario's circuit. None, with a progress bar or a message in its place, until it is there."""
    source, device, choice = scenario.source(), scenario.device(), scenario.circuit

    def work(job: Job[Circuit]) -> Circuit:
        return compile_capped(
            source, device, choice.seed, routed=choice.routed, stop=job.stop, background=False
        )

    job = jobs.ensure(slot, (choice, device), work, wait=0.4, in_steps=True)
    progress.status(slot, "Translating and routing the circuit")
    return job.value
