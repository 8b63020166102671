"""A schedule as OpenQASM 3."""

from __future__ import annotations

from qiskit import qasm3

from mxcore.scheduling.export.qiskit_circuit import write_circuit
from mxcore.scheduling.export.steps import Clock, steps_with_delays
from mxcore.scheduling.timetable import Timetable


def to_qasm3(timetable: Timetable) -> str:
    """Every idle time is a delay in ns, which means the same without the chip at hand."""
    clock = Clock(1, "ns")
    circuit = write_circuit(timetable, steps_with_delays(timetable, clock), clock)
    # Constants such as pi/2 are matched loosely, which would change the angles near them.
    return qasm3.dumps(circuit, disable_constants=True)
