"""The workload for a user who names none: sparse and dense circuits, and a surface code where one fits."""

from __future__ import annotations

import logging

from mxcore.circuits.benchmarks import BENCHMARKS
from mxcore.circuits.sources import Upload
from mxcore.hardware.device import Device
from mxcore.optional import MissingPackage, import_for

_SPARSE, _DENSE = ("ghz", "graphstate"), ("qft", "qaoa")
# These keep a first answer quick on any chip.
_MOST_SPARSE, _MOST_DENSE = 400, 32
_DISTANCES = (7, 5, 3)
# With several rounds, one can overlap the next as it does in a long run.
_ROUNDS = 3
_GATES = ("R", "H", "CX", "MR", "M")
_MOST_MATCHING_STEPS = 1_000_000


def standard_mix(device: Device) -> list[str | Upload]:
    """Sources for `compile_circuit`. An algorithm that needs more qubits than the chip has is left out."""
    room = len(device.usable_qubits)
    mix: list[str | Upload] = []
    for names, most in ((_SPARSE, _MOST_SPARSE), (_DENSE, _MOST_DENSE)):
        for name in names:
            mix += [f"mqt:{name}:{size}" for size in BENCHMARKS[name].sizes_within(min(room, most))[-1:]]
    codes = (_surface_code(device, distance) for distance in _DISTANCES if 2 * distance**2 - 1 <= room)
    try:
        code = next(filter(None, codes), None)
    except MissingPackage as notice:
        logging.getLogger("mxcore").warning("%s", notice)
        return mix
    return [*mix, code] if code else mix


def _surface_code(device: Device, distance: int) -> Upload | None:
    """Stim's rotated memory experiment, if the chip can run it without a swap."""
    import rustworkx

    stim = import_for("The standard mix has no surface code, since that", "stim")
    generated = stim.Circuit.generated("surface_code:rotated_memory_z", distance=distance, rounds=_ROUNDS)
    number = {qubit: index for index, qubit in enumerate(generated.get_final_qubit_coordinates())}
    steps = [
        (step.name, [number[target.value] for target in step.targets_copy()])
        for step in generated.flattened()
        if step.name in _GATES
    ]
    pairs = {pair for name, on in steps if name == "CX" for pair in zip(on[::2], on[1::2], strict=True)}
    code, chip = rustworkx.PyGraph(multigraph=False), rustworkx.PyGraph(multigraph=False)
    code.extend_from_edge_list(sorted(pairs))
    chip.extend_from_edge_list(list(device.live_couplers))
    if not rustworkx.is_subgraph_isomorphic(chip, code, induced=False, call_limit=_MOST_MATCHING_STEPS):
        return None
    text = "\n".join(" ".join([name, *map(str, on)]) for name, on in steps)
    return Upload(f"Surface code, distance {distance}", text.encode())
