"""A stretch of a schedule as a browser needs it, to show any moment of it on the chip."""

import numpy as np

from mxcore.circuits.table import Kind
from mxcore.scheduling.kernel import Times
from mxcore.scheduling.result import Result
from mxcore.units import PS_PER_NS

_MOST_OPERATIONS = 6_000


def playback(result: Result, costly_ps: Times, window: tuple[float, float]) -> dict | None:
    """None for a window with too much in it. Times are in ns.

    `operations` has a row for each: when it was ready, from when its wait lengthens the run, its start and
    end, its qubit, its other qubit or −1, and its drive line or −1. They are in the order of their starts.
    `switches` gives, for each shared line that is used, the qubit that it points to as the window opens.
    """
    table, start = result.circuit.table, result.start_ps
    low, high = (edge * PS_PER_NS for edge in window)
    line = np.where(result.line < result.lines, result.line, -1)
    end, ready, first = start + result.duration_ps, start - result.line_wait_ps, table.first_qubit
    paired = table.kind == Kind.TWO_QUBIT
    shown = np.flatnonzero(((line >= 0) | paired) & (end > low) & (ready < high))
    if len(shown) > _MOST_OPERATIONS:
        return None
    shown = shown[np.argsort(start[shown], kind="stable")]
    times = np.column_stack((ready, start - costly_ps, start, end))[shown] / PS_PER_NS
    partner = np.where(paired[shown], table.wires[table.offsets[shown] + paired[shown]], -1)

    driven = np.flatnonzero(line >= 0)
    driven = driven[np.argsort(start[driven], kind="stable")]
    # A switch starts on the qubit that it serves first, and then stays where it last served.
    served = np.concatenate((driven[::-1], driven[start[driven] <= low]))
    pointing = dict(zip(line[served].tolist(), first[served].tolist(), strict=True))
    return {
        "operations": np.column_stack((times, first[shown], partner, line[shown])).tolist(),
        "switches": {each: qubit for each, qubit in pointing.items() if result.grouping.members[each][1:]},
        "switch_ns": result.timing.tsw_ns or 0,
    }
