"""Small circuits that need no compiler, and every grouping of a small chip."""

from dataclasses import replace
from functools import cache

import numpy as np

import mxcore
from mxcore.circuits.table import GateTable

FAST_GATES = mxcore.Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10)
PERFECT = {"isolation_db": float("inf"), "rejection_db": float("inf")}


def placed(chip, gates, name="by hand"):
    device = mxcore.load_device(chip)
    table = GateTable.build(device.num_qubits, 0, gates)
    return mxcore.Circuit(name, device, table, table)


@cache
def random_placed(chip, count, seed):
    device, rng = mxcore.load_device(chip), np.random.default_rng(seed)
    gates = [
        ("cz", device.couplers[rng.integers(len(device.couplers))])
        if draw < 0.4
        else ("rz" if draw < 0.5 else "rx", [int(rng.integers(device.num_qubits))], [], [1.0])
        for draw in rng.random(count)
    ]
    return placed(device, gates)


def tuned(circuit, frequencies):
    return replace(circuit, device=replace(circuit.device, frequencies_ghz=tuple(frequencies)))


def partitions(qubits, most_lines, k):
    if not qubits:
        yield []
        return
    for groups in partitions(qubits - 1, most_lines, k):
        for index, group in enumerate(groups):
            if len(group) < k:
                yield [*groups[:index], [*group, qubits - 1], *groups[index + 1 :]]
        if len(groups) < most_lines:
            yield [*groups, [qubits - 1]]
