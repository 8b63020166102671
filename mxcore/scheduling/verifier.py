"""Check a schedule against the hardware rules.

This is the schedulers' independent witness: it reads the circuit, the chip and the rules afresh, in plain
Python, and on purpose imports nothing from the rest of this package.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import ceil, lcm

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import Kind, Operation
from mxcore.errors import IllegalSchedule
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.units import to_ps


class HardwareRules:
    """What one operation takes: its time, and the line that it holds. `timing` is as the user gave it."""

    def __init__(self, circuit: Circuit, grouping: Grouping, timing: Timing) -> None:
        self._given, self._timing = timing, timing.over(circuit.device.timing)
        self._own_ns = {(name, qubits[::-1]): ns for name, qubits, ns in circuit.device.gate_ns}
        self._own_ns |= {(name, qubits): ns for name, qubits, ns in circuit.device.gate_ns}
        self._drive_line = {qubit: line for line, group in enumerate(grouping.members) for qubit in group}
        self._coupler_line = {
            frozenset(coupler): line
            for line, group in enumerate(grouping.coupler_groups, grouping.lines)
            for coupler in group
        }
        self._drive_lines = grouping.lines
        table = circuit.table
        self._z_rotations = {table.names[code] for code in set(table.code[table.kind == Kind.RZ].tolist())}
        device, self._step_ps = circuit.device, 0.0
        own_times = {timing.t1q_ns, timing.t2q_ns, timing.measure_ns, timing.reset_ns} == {None}
        if (
            own_times
            and (device.pulse_alignment or device.acquire_alignment)
            and (device.dt_ns or 0) >= 0.002
        ):
            steps = lcm(device.pulse_alignment or 1, device.acquire_alignment or 1)
            self._step_ps = steps * (device.dt_ns or 0) * 1000

    def duration_ps(self, operation: Operation) -> int:
        return self._in_whole_steps(self._stated_ps(operation))

    def is_aligned(self, start_ps: int) -> bool:
        """A step that is no whole number of picoseconds cannot be told from the drift of their rounding."""
        return not self._step_ps or self._step_ps % 1 != 0 or start_ps % self._step_ps == 0

    def _in_whole_steps(self, ps: int) -> int:
        if not self._step_ps or abs(round(ps / self._step_ps) * self._step_ps - ps) <= 0.501:
            return ps
        return round(ceil(ps / self._step_ps) * self._step_ps)

    def _stated_ps(self, operation: Operation) -> int:
        name, qubits = operation.name, tuple(operation.qubits)
        if name == "barrier":
            return 0
        if name == "delay":
            return int(operation.params[0])
        if name in self._z_rotations:
            return to_ps(self._timing.t1q_ns or 0) if self._timing.driven_rz else 0
        time = (
            f"{name.partition('_')[0]}_ns" if name.startswith(("measure", "reset")) else f"t{len(qubits)}q_ns"
        )
        if getattr(self._given, time) is None and (name, qubits) in self._own_ns:
            return to_ps(self._own_ns[name, qubits])
        return to_ps(getattr(self._timing, time) or 0)

    def held(self, operation: Operation) -> tuple[int, frozenset[int]] | None:
        """The line that the operation holds, and the qubit or coupler that its switch selects."""
        name, qubits = operation.name, operation.qubits
        virtual = name in self._z_rotations and not self._timing.driven_rz
        if virtual or name.startswith(("barrier", "delay", "measure", "reset")):
            return None
        if len(qubits) == 1 or self._timing.cross_resonance:
            return self._drive_line[qubits[0]], frozenset(qubits[:1])
        coupler = frozenset(qubits)
        return (self._coupler_line[coupler], coupler) if coupler in self._coupler_line else None

    def switch_ps(self, line: int) -> int:
        ns = self._timing.tsw_ns if line < self._drive_lines else self._timing.coupler_tsw_ns
        return self._in_whole_steps(to_ps(ns or 0))


class WireRules:
    """The order on qubits and bits. Give it the operations in circuit order."""

    def __init__(self, time_format: str) -> None:
        self._time = time_format.format
        self._changed_until: dict[str, int] = defaultdict(int)
        self._used_until: dict[str, int] = defaultdict(int)

    @property
    def length(self) -> int:
        return max(self._used_until.values(), default=0)

    def check(self, index: int, operation: Operation, start: int, end: int) -> None:
        bits = [f"bit {bit}" for bit in operation.clbits]
        changed = [f"qubit {qubit}" for qubit in operation.qubits]
        if operation.name.startswith("measure"):
            changed += bits[:1]
        for wire in dict.fromkeys(changed + bits):
            busy_until = (self._used_until if wire in changed else self._changed_until)[wire]
            if start < busy_until:
                raise IllegalSchedule(
                    f"Operation {index} ({operation.name}) starts at {self._time(start)}, "
                    f"but {wire} is busy until {self._time(busy_until)}."
                )
            self._used_until[wire] = max(self._used_until[wire], end)
        self._changed_until.update(dict.fromkeys(changed, end))


def verify_schedule(circuit: Circuit, grouping: Grouping, timing: Timing, start_ps: Sequence[int]) -> int:
    """Return the length in ps of the schedule with these starts, or raise `IllegalSchedule`."""
    if len(start_ps) != len(circuit):
        raise IllegalSchedule(f"There are {len(start_ps)} starts for {len(circuit)} operations.")
    rules = HardwareRules(circuit, grouping, timing)
    wires = WireRules("{} ps")
    pulses = defaultdict(list)
    for index, (operation, start) in enumerate(zip(circuit.table, start_ps, strict=True)):
        end = start + rules.duration_ps(operation)
        wires.check(index, operation, start, end)
        if not rules.is_aligned(start):
            raise IllegalSchedule(f"Operation {index} starts at {start} ps, which is off the chip's clock.")
        if held := rules.held(operation):
            pulses[held[0]].append((start, end, index, held[1]))
    for line, on_line in pulses.items():
        switch = rules.switch_ps(line)
        for (_, end, first, port), (start, _, second, next_port) in pairwise(sorted(on_line)):
            if start < end + (switch if port != next_port else 0):
                raise IllegalSchedule(
                    f"On line {line}, operation {second} starts at {start} ps, but operation {first} "
                    f"ends at {end} ps and the switch takes {switch} ps."
                )
    return wires.length
