"""One steady cycle as a timeline track."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mxcore.circuits.table import Kind
from mxcore.plots.qec import findings
from mxcore.plots.style import ALERT, FAINT, NEUTRAL, SERIES, line_colour
from mxcore.plots.timeline import BarStyle, Track
from mxcore.qec.cycle import Cycle
from mxcore.qec.layout import DATA, ROLES
from mxcore.units import PS_PER_NS, format_ns

_PULSE_COLOURS = (*SERIES, NEUTRAL)
_STYLES = (
    BarStyle("Readout and reset", FAINT, 0.3),
    BarStyle("CZ", NEUTRAL, 0.6),
    BarStyle("Waiting for the line", ALERT, 0.3),
    *(BarStyle("Pulse, in its line's colour", colour, 0.95) for colour in _PULSE_COLOURS),
)
_READOUT, _CZ, _WAITING, _PULSE = range(4)
_WORDS = {"h": "Hadamard", "x": "Echo pulse", "cz": "CZ", "measure": "Readout", "reset": "Reset"}


def cycle_track(cycle: Cycle, by_line: bool = False) -> Track:
    """All that happens during one period. What runs past its end comes back in at its start."""
    table, grouping, roles = cycle.table, cycle.grouping, cycle.layout.roles
    first, start = table.first_qubit, cycle.start_ps
    colours = np.array([_PULSE_COLOURS.index(line_colour(grouping, line)) for line in range(grouping.lines)])
    pulses = np.flatnonzero(table.kind == Kind.ONE_QUBIT)
    gates = np.flatnonzero(table.kind == Kind.TWO_QUBIT)
    readouts = np.flatnonzero(np.isin(table.kind, (Kind.MEASURE, Kind.RESET)))

    def bars(
        operations: NDArray[np.intp], qubits: NDArray[np.int32], style: ArrayLike
    ) -> tuple[NDArray, ...]:
        return np.broadcast_arrays(
            operations, qubits, start[operations], cycle.duration_ps[operations], style
        )

    parts = [bars(pulses, first[pulses], _PULSE + colours[grouping.line_of[first[pulses]]])]
    if not by_line:
        wait = cycle.wait_ps[pulses]
        parts += [
            bars(gates, first[gates], _CZ),
            bars(gates, table.wires[table.offsets[gates] + 1], _CZ),
            bars(readouts, first[readouts], _READOUT),
            np.broadcast_arrays(pulses, first[pulses], start[pulses] - wait, wait, _WAITING),
        ]
    operation, qubit, left, length, style = map(np.concatenate, zip(*parts, strict=True))
    left = left % max(cycle.period_ps, 1)
    inside, wrapped = np.flatnonzero(length), np.flatnonzero(left + length > cycle.period_ps)
    piece = np.concatenate([inside, wrapped])
    edges = np.concatenate([left[inside], left[wrapped] - cycle.period_ps]) + np.outer([0, 1], length[piece])
    begin, end = np.clip(edges, 0, cycle.period_ps) / PS_PER_NS

    def describe(shown: NDArray[np.intp]) -> list[str]:
        return [
            f"{'Waiting' if style[bar] == _WAITING else _WORDS[table.names[table.code[operation[bar]]]]} "
            f"on {_qubit_name(roles, qubit[bar])}: {format_ns(length[bar] / PS_PER_NS)}"
            for bar in piece[shown]
        ]

    if by_line:
        row, labels = grouping.line_of, [grouping.label(line) for line in range(grouping.lines)]
    else:
        order = [each for role in ROLES for each in cycle.layout.qubits(role)]
        row, labels = np.argsort(order).astype(np.int32), [_qubit_name(roles, each) for each in order]
    rows = row[qubit[piece]]
    return Track(
        "One cycle",
        "Line" if by_line else "Qubit",
        labels,
        _STYLES,
        rows,
        begin,
        end,
        style[piece],
        describe,
        finding=lambda: findings.cycle_time(cycle),
    )


def _qubit_name(roles: tuple[str, ...], qubit: int) -> str:
    return f"data {qubit}" if roles[qubit] == DATA else f"{roles[qubit]} check {qubit}"
