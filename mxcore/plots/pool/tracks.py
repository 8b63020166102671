"""A pool's schedule as timeline tracks. A qubit has one colour in both, so each explains the other."""

import numpy as np
from numpy.typing import NDArray

from mxcore.phrases import counted
from mxcore.plots.pool import findings
from mxcore.plots.style import NEUTRAL, SERIES
from mxcore.plots.timeline import BarStyle, Track
from mxcore.pool.result import PoolResult, channel_holds, wait_slots

_STYLES = (
    *(BarStyle("One-qubit gate (tall), in its qubit's colour", colour, 0.9) for colour in SERIES),
    *(BarStyle("Two-qubit gate (low)", colour, 0.5) for colour in SERIES),
    BarStyle("Waiting for a channel", NEUTRAL, 0.14),
)
_WAITING = len(_STYLES) - 1
# So that gates in a row can be told apart.
_MARGIN_SLOTS = 0.06


def pool_tracks(result: PoolResult) -> list[Track]:
    """By channel, then by qubit."""
    table, (operation, qubit, channel) = result.circuit.table, channel_holds(result)
    qubit_row = np.searchsorted(table.active_qubits, qubit)
    start, size, wait = (each[operation] for each in (result.start_slot, result.slots, wait_slots(result)))
    style = qubit_row % len(SERIES) + len(SERIES) * (size - 1)
    left, right = start + _MARGIN_SLOTS, start + size - _MARGIN_SLOTS
    waits = np.flatnonzero(wait)
    hold_of_bar = np.concatenate((np.arange(len(operation)), waits))

    def describe(bars: NDArray[np.intp]) -> list[str]:
        return [text(bar, hold) for bar, hold in zip(bars, hold_of_bar[bars], strict=True)]

    def text(bar: int, hold: int) -> str:
        gate = f"{table.names[table.code[operation[hold]]]} on qubit {qubit[hold]}"
        if bar == hold:
            return f"{gate}: channel {channel[hold]}, slot {start[hold]:,}"
        return f"{gate}: waits {counted(wait[hold], 'slot')}"

    channels = [str(number) for number in range(result.channels)]
    return [
        Track(
            "By channel",
            "Channel",
            channels,
            _STYLES,
            channel,
            left,
            right,
            style,
            describe,
            finding=lambda: findings.depth(result),
        ),
        Track(
            "By qubit",
            "Qubit",
            [str(number) for number in table.active_qubits] or ["0"],
            _STYLES,
            qubit_row[hold_of_bar],
            np.concatenate((left, (start - wait)[waits])),
            np.concatenate((right, start[waits])),
            np.concatenate((style, np.full(len(waits), _WAITING))),
            describe,
        ),
    ]
