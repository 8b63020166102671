"""A design as a list of connections, for whoever builds it."""

import pandas as pd

from mxcore.hardware.device import undirected
from mxcore.hardware.timing import couplers_need_lines
from mxcore.scheduling.result import Result
from mxcore.wiring.bill import select_signals

_COLUMNS = ("kind", "line", "switch_ways", "select_lines", "port", "qubits")


def wiring_table(result: Result) -> pd.DataFrame:
    """A row for each qubit, then each coupler: its line and its port on that line's switch.

    Couplers have no rows under cross-resonance, where they need no line.
    """
    device, grouping = result.circuit.device, result.grouping
    lines = [("drive", grouping.label(n), list(map(str, group))) for n, group in enumerate(grouping.members)]
    if couplers_need_lines(result.timing):
        shared = {coupler for group in grouping.coupler_groups for coupler in group}
        alone = [(coupler,) for coupler in sorted(set(map(undirected, device.couplers)) - shared)]
        groups = enumerate((*grouping.coupler_groups, *alone))
        lines += [("coupler", f"c{n}", [f"{a} {b}" for a, b in group]) for n, group in groups]
    rows = [
        (kind, line, len(targets), select_signals(len(targets)), port, target)
        for kind, line, targets in lines
        for port, target in enumerate(targets)
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)
