"""Check a pool's schedule against its rules, in plain Python and with nothing from its schedulers."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from mxcore.circuits.circuit import Circuit
from mxcore.errors import IllegalSchedule
from mxcore.hardware.grouping import drawn_grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.verifier import HardwareRules, WireRules, verify_schedule

_NOT_GATES = ("measure", "reset", "delay", "barrier")


class _ChannelPulse(NamedTuple):
    start: int
    end: int
    operation: int
    qubit: int
    channel: int


def verify_slots(
    circuit: Circuit, channels: int, start_slot: Sequence[int], held: Sequence[Sequence[int]]
) -> int:
    """Under Shan's rules: return the depth, or raise `IllegalSchedule`. `held` lists each gate's channels."""
    wires = WireRules("slot {}")
    pulses = []
    for index, (operation, start, own) in enumerate(zip(circuit.table, start_slot, held, strict=True)):
        size = 0 if operation.name.startswith(_NOT_GATES) else len(operation.qubits)
        if len(own) != size:
            raise IllegalSchedule(f"Operation {index} ({operation.name}) needs {size} channels, not {own}.")
        wires.check(index, operation, start, start + size)
        pulses += [
            _ChannelPulse(start, start + size, index, *on) for on in zip(operation.qubits, own, strict=False)
        ]
    _check_channels(pulses, channels, switch=0)
    return wires.length


def verify_timed(
    circuit: Circuit, timing: Timing, channels: int, start_ps: Sequence[int], channel: Sequence[int]
) -> int:
    """Under the rules of switches: return the length in ps, or raise `IllegalSchedule`."""
    unshared = drawn_grouping(circuit.device, [])
    length = verify_schedule(circuit, unshared, timing, start_ps)
    rules = HardwareRules(circuit, unshared, timing)
    pulses = (
        _ChannelPulse(start, start + rules.duration_ps(operation), index, operation.qubits[0], own)
        for index, (operation, start, own) in enumerate(zip(circuit.table, start_ps, channel, strict=True))
        if rules.held(operation)
    )
    _check_channels(pulses, channels, rules.switch_ps(0))
    return length


def _check_channels(pulses: Iterable[_ChannelPulse], channels: int, switch: int) -> None:
    by_channel = defaultdict(list)
    for pulse in pulses:
        if not 0 <= pulse.channel < channels:
            raise IllegalSchedule(f"Operation {pulse.operation} holds channel {pulse.channel} of {channels}.")
        by_channel[pulse.channel].append(pulse)
    for channel, own in by_channel.items():
        for first, second in pairwise(sorted(own)):
            if second.start < first.end + (switch if first.qubit != second.qubit else 0):
                raise IllegalSchedule(
                    f"Operation {second.operation} takes channel {channel} "
                    f"before it is free of operation {first.operation}."
                )
