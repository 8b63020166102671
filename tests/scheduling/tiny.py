"""Small random scheduling cases with every hardware option, and their answers by brute force."""

import random
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from mxcore import Circuit, Grouping, Timing, load_device
from mxcore.circuits.table import GateTable
from mxcore.hardware.grouping import grouping_from_lines, with_coupler_groups
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.verifier import HardwareRules

CLBITS = 2
OPERATIONS = {
    "rx": 6,
    "h": 5,
    "rz": 2,
    "cz": 4,
    "iswap": 2,
    "measure": 1,
    "reset": 0.3,
    "delay": 1,
    "barrier": 1,
}


class Case(NamedTuple):
    circuit: Circuit
    grouping: Grouping
    timing: Timing

    def problem(self):
        return Prepared(self.circuit, self.timing, self.grouping.coupler_groups).problem(
            self.grouping.line_of
        )


def placed(device, operations, clbits=0):
    device = load_device(device)
    table = GateTable.build(device.num_qubits, clbits, operations)
    return Circuit("test", device, table, table)


def random_case(seed, operations=12, options=True, feed_forward=False):
    """With `options`, any of cross-resonance, driven rz and coupler lines may be on.

    With `feed_forward`, measurements are common, and half of all operations test bits.
    """
    rng = random.Random(seed)
    device = load_device(rng.choice(["grid:1x3", "grid:2x2", "grid:1x5", "grid:2x3"]))
    gates = [_random_operation(rng, device) for _ in range(rng.randint(operations // 2, operations))]
    if feed_forward:
        gates = [_fed_forward(rng, gate) for gate in gates]
    times = {
        "t1q_ns": rng.choice([0, 1, 2, 3, 5, 5, 2.5]),
        "t2q_ns": rng.choice([0, 1, 3, 4, 8, 20]),
        "tsw_ns": rng.choice([0, 0.5, 1, 2, 5, 25]),
        "measure_ns": rng.choice([0, 7]),
        "reset_ns": rng.choice([0, 6]),
        "coupler_tsw_ns": rng.choice([0, 1, 9]),
    }
    if rng.random() < 0.5:
        kinds = sorted({(name, qubits) for name, qubits, *_ in gates if name not in ("delay", "barrier")})
        own = tuple((*kind, rng.choice([0, 1, 2, 3, 4, 7, 11])) for kind in kinds if rng.random() < 0.8)
        device = replace(device, gate_ns=own, timing=Timing(**times))
        times = {time: ns for time, ns in times.items() if rng.random() < 0.15}
    lines = rng.choice([1, 1, 2, 2, 3])
    grouping = grouping_from_lines(device, [rng.randrange(lines) for _ in range(device.num_qubits)])
    cross_resonance, driven_rz, coupler_lines = (options and rng.random() < 0.3 for _ in range(3))
    if coupler_lines:
        groups = [[], [], []]
        for coupler in device.couplers:
            rng.choice([groups[0], *groups]).append(coupler)
        grouping = with_coupler_groups(grouping, device, groups[:2])
    timing = Timing(**times, cross_resonance=cross_resonance, driven_rz=driven_rz)
    return Case(placed(device, gates, CLBITS), grouping, timing)


def _random_operation(rng, device):
    name = rng.choices(list(OPERATIONS), list(OPERATIONS.values()))[0]
    qubit = (rng.randrange(device.num_qubits),)
    if name == "barrier":
        return name, tuple(rng.sample(range(device.num_qubits), rng.randint(1, device.num_qubits)))
    if name == "delay":
        return name, qubit, (), (1000 * rng.choice([0, 1, 3, 10]),)
    if name == "measure":
        return name, qubit, (rng.randrange(CLBITS),)
    tested_bits = rng.sample(range(CLBITS), rng.randint(1, CLBITS)) if rng.random() < 0.1 else ()
    if name in ("cz", "iswap"):
        return name, tuple(rng.sample(rng.choice(device.couplers), 2)), tested_bits
    return name, qubit, tested_bits


def _fed_forward(rng, gate):
    name, qubits, written, params = (*gate, (), ())[:4]
    if rng.random() < 0.2:
        name, qubits, written, params = "measure", qubits[:1], (rng.randrange(CLBITS),), ()
    tested = rng.sample(range(CLBITS), rng.choice([0, 0, 0, 1, 1, 2]))
    return name, qubits, tuple(dict.fromkeys([*written[: name == "measure"], *tested])), params


class Truth(NamedTuple):
    length_ps: int
    earliest_ps: list[int]
    """The earliest start of each operation in any legal schedule."""


@cache
def solved(seed):
    case = random_case(seed)
    return case, brute_force(case)


def brute_force(case):
    """Try every order of the gates that hold lines, starting each operation as early as that order allows."""
    rules, operations = HardwareRules(*case), list(case.circuit.table)
    duration = [rules.duration_ps(operation) for operation in operations]
    held = [rules.held(operation) for operation in operations]
    uses = [{*operation.qubits, *(-1 - bit for bit in operation.clbits)} for operation in operations]
    changes = [
        {*operation.qubits, *(-1 - bit for bit in operation.clbits[: operation.name == "measure"])}
        for operation in operations
    ]
    needs = [
        {j for j in range(i) if changes[i] & uses[j] or changes[j] & uses[i]} for i in range(len(operations))
    ]
    switch_ps = [
        rules.switch_ps(line) for line in range(case.grouping.lines + len(case.grouping.coupler_groups))
    ]
    earliest = [float("inf")] * len(operations)

    @cache
    def shortest(released, switches):
        """The least time by which all that is left can end. `released` says when each of those could start.

        `switches` says when each line is free, and what it selects.
        """
        left = dict(released)
        ready = [i for i in left if needs[i].isdisjoint(left)]
        lengths = []
        for i in [i for i in ready if held[i] is None][:1] or ready:
            start, moved = left[i], list(switches)
            if held[i]:
                line, port = held[i]
                free, selected = switches[line]
                start = max(start, free + (0 if selected in (None, port) else switch_ps[line]))
                moved[line] = (start + duration[i], port)
            end, earliest[i] = start + duration[i], min(earliest[i], start)
            rest = tuple(
                [(j, end if end > time and i in needs[j] else time) for j, time in released if j != i]
            )
            lengths.append(max(end, shortest(rest, tuple(moved))))
        return min(lengths, default=0)

    idle = ((0, None),) * len(switch_ps)
    return Truth(shortest(tuple((i, 0) for i in range(len(operations))), idle), earliest)
