"""A design as a list of connections, for whoever builds it."""

import pandas as pd

from mxcore.hardware.device import undirected
from mxcore.scheduling.result import Result
from mxcore.wiring.cables import Frequencies
from mxcore.wiring.hardware_bill import HardwareBill
from mxcore.wiring.lines import control_lines
from mxcore.wiring.setup import Setup
from mxcore.wiring.switches import select_signals

_COLUMNS = ("kind", "line", "switch_ways", "select_lines", "port", "qubits")


def wiring_table(result: Result, hardware: HardwareBill | None = None) -> pd.DataFrame:
    """A row for each qubit, then each coupler that needs a line: that line, and the port on its switch.

    With `hardware`, a qubit's row also gives its cable, and its frequency where that is stated or planned.
    """
    device, grouping = result.circuit.device, result.grouping
    lines = [("drive", grouping.label(n), list(map(str, group))) for n, group in enumerate(grouping.members)]
    counted = control_lines(device, grouping, result.timing, hardware.setup if hardware else Setup())
    if counted.couplers:
        shared = {coupler for group in counted.coupler_groups for coupler in group}
        alone = [(coupler,) for coupler in sorted(set(map(undirected, device.couplers)) - shared)]
        numbers = grouping.coupler_numbers if counted.coupler_groups else ()
        groups = [
            *zip(numbers, counted.coupler_groups, strict=True),
            *enumerate(alone, max(numbers, default=-1) + 1),
        ]
        lines += [("coupler", f"c{n}", [f"{a} {b}" for a, b in group]) for n, group in groups]
    rows = [
        (kind, line, len(targets), select_signals(len(targets)), port, target)
        for kind, line, targets in lines
        for port, target in enumerate(targets)
    ]
    table = pd.DataFrame(rows, columns=_COLUMNS)
    if hardware:
        cabling, qubits = hardware.cabling, [qubit for group in grouping.members for qubit in group]
        table["cable"] = pd.Series(cabling.cable_of[grouping.line_of[qubits]], dtype="Int64")
        if cabling.origin is not Frequencies.UNKNOWN:
            table["frequency_ghz"] = pd.Series(cabling.frequencies_ghz[qubits].round(6))
    if grouping.has_names:
        drive_lines = [line for line, group in enumerate(grouping.members) for _ in group]
        table["line_number"] = pd.Series([grouping.numbers[line] for line in drive_lines], dtype="Int64")
    return table
