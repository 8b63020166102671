"""Turn one round of a longer schedule into a schedule that repeats exactly."""

import numpy as np

from mxcore.circuits.table import GateTable
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.qec.period import Ints, Periodic, Precedences, shortest_period
from mxcore.scheduling.kernel import NEVER, NO_LINE, Indices
from mxcore.units import to_ps


class RepeatingRound:
    """The hardware rules of one round that follows itself for ever."""

    def __init__(
        self, table: GateTable, duration: Ints, line: Indices, grouping: Grouping, timing: Timing
    ) -> None:
        self._duration = duration
        operation = np.repeat(np.arange(len(table)), np.diff(table.offsets))
        before, after, wraps = _rings(table.wires, operation, (operation,))
        self._wire_rules = Precedences(before, after, duration[before], wraps)
        self._pulses = np.flatnonzero(line != NO_LINE)
        self._line = line[self._pulses]
        on_drive_line = line < grouping.lines
        self._switch = np.where(on_drive_line, to_ps(timing.tsw_ns or 0), to_ps(timing.coupler_tsw_ns or 0))
        # What a switch selects: a qubit, or a coupler, which has one gate in a round.
        self._port = np.where(on_drive_line, table.first_qubit, table.num_qubits + np.arange(len(table)))

    def unshared_period(self) -> int:
        """The period with a line for each qubit. It is exact."""
        unshared = shortest_period(len(self._duration), self._wire_rules, 0, NEVER)
        assert unshared
        return unshared.period

    def busiest_line(self) -> int:
        """The most that any line has to do in a round: its pulses, and one switch to each of its ports."""
        pulses = np.bincount(self._line, self._duration[self._pulses])
        _, first = np.unique(self._port[self._pulses], return_index=True)
        switches = np.bincount(self._line[first], self._switch[self._pulses[first]])
        return int((pulses + switches * (np.bincount(self._line[first]) > 1)).max())

    def waits(self, schedule: Periodic) -> Ints:
        """How long each operation is held up by its line after its qubits were free."""
        wires, start = self._wire_rules, schedule.start
        free = np.zeros_like(start)
        np.maximum.at(free, wires.after, start[wires.before] + wires.gap - wires.laps * schedule.period)
        return start - free

    def fold(self, start: Ints, pace: int, least: int, most: int) -> Periodic | None:
        """The quickest repetition, if any lies from `least` to `most`, that keeps an order on each line.

        The order is the one seen when a round with these starts is begun again every `pace`. With pulses
        a, b and c of one line at 0, 6 and 13 and a pace of 10, c falls between the next round's a and b:

            time      0     6   10 13 16
            round 0   a     b      c
            round 1             a     b        so the line repeats a, c of the round before, b
        """
        wires = self._wire_rules
        # At a pace that every wire can keep, the lines' order cannot contradict the wires'.
        pace = max(pace, int((start[wires.before] + wires.gap - start[wires.after]).max()), 1)
        lap, phase = np.divmod(start, pace)
        pulses = self._pulses
        before, after, wraps = _rings(self._line, pulses, (pulses, -lap[pulses], phase[pulses]))
        gap = self._duration[before] + self._switch[before] * (self._port[before] != self._port[after])
        lines = Precedences(before, after, gap, wraps + lap[before] - lap[after])
        rules = Precedences(*map(np.concatenate, zip(wires, lines, strict=True)))
        order = np.argsort(phase[rules.before], kind="stable")
        return shortest_period(len(start), Precedences(*(column[order] for column in rules)), least, most)


def _rings(owner: Indices, member: Ints, sort_keys: tuple[Ints, ...]) -> tuple[Ints, Ints, Ints]:
    """Each owner's members in a ring, by the last key first: a member, the next, and 1 where it closes."""
    order = np.lexsort(np.array([*sort_keys, owner]))
    owner, member = owner[order], member[order]
    is_last = np.append(owner[1:] != owner[:-1], True)
    following = np.roll(member, -1)
    following[is_last] = member[np.roll(is_last, 1)]
    return member, following, is_last.astype(np.int64)
