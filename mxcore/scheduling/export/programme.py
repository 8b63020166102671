"""Each switch's programme: when to select which qubit or coupler."""

from __future__ import annotations

import numpy as np
import pandas as pd

from mxcore.hardware.device import undirected
from mxcore.scheduling.timetable import Timetable
from mxcore.units import PS_PER_NS


def switch_programme(timetable: Timetable) -> pd.DataFrame:
    """A row for each stay of a switch on one port, by line and then by time.

    `select_ns` is the moment that the line's previous gate ends, which leaves the switch the most time to
    settle. A line that serves one qubit has no switch, and so no rows.
    """
    grouping, table = timetable.grouping, timetable.circuit.table
    ports_of_line: list[list[tuple[int, ...]]] = [[(qubit,) for qubit in group] for group in grouping.members]
    ports_of_line += [[undirected(coupler) for coupler in group] for group in grouping.coupler_groups]
    port_of = {served: port for ports in ports_of_line for port, served in enumerate(ports)}

    gates = np.flatnonzero(
        np.isin(timetable.line, [line for line, ports in enumerate(ports_of_line) if ports[1:]])
    )
    gates = gates[
        np.lexsort((timetable.duration_ps[gates], timetable.start_ps[gates], timetable.line[gates]))
    ]
    line, start = timetable.line[gates].astype(np.int64), timetable.start_ps[gates]
    end = start + timetable.duration_ps[gates]
    wires = table.wires.tolist()
    served = [
        undirected(wires[at : at + 2]) if on_coupler else (wires[at],)
        for at, on_coupler in zip(
            table.offsets[gates].tolist(), (line >= grouping.lines).tolist(), strict=True
        )
    ]
    port = np.array([port_of[each] for each in served], dtype=np.int64)

    opens_line = np.diff(line, prepend=-1) != 0
    first = np.flatnonzero(opens_line | (np.diff(port, prepend=-1) != 0))
    count = np.diff(first, append=len(gates))
    return pd.DataFrame(
        {
            "line": timetable.line_numbers(line[first]),
            "port": port[first],
            "qubits": [" ".join(map(str, served[gate])) for gate in first.tolist()],
            "select_ns": np.where(opens_line[first], 0, end[first - 1]) / PS_PER_NS,
            "start_ns": start[first] / PS_PER_NS,
            "end_ns": end[first + count - 1] / PS_PER_NS,
            "gates": count,
        }
        | timetable.line_names(line[first])
    )
