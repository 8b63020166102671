"""Count what a design puts into the cryostat."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing, couplers_need_lines
from mxcore.wiring.cables import Cabling
from mxcore.wiring.pulses import Pulses
from mxcore.wiring.setup import Setup
from mxcore.wiring.switches import select_signals, switch_tree
from mxcore.wiring.tunable import has_coupler_lines, tunable_parts

_NS_PER_S = 1e9


class Operating(NamedTuple):
    """A wired chip at work: all that heat and leakage need of a schedule, or of a code's cycle."""

    device: Device
    grouping: Grouping
    timing: Timing
    pulses: Pulses
    run_ns: float
    unshared_ns: float
    count_moves: Callable[[], tuple[int, int]]
    """Of the drive lines' switches, and of the coupler lines'. It reads the whole schedule."""
    unshared_pulses: Pulses | None = None
    """If the unshared chip runs another routing."""


class Parts(NamedTuple):
    """Whole for a real chip, and fractions for one qubit's share."""

    qubits: float
    drive_cables: float
    driving: float
    """How many pulses are on, on average."""
    driving_with_loss: float
    """The same, each weighted by the loss of its switch and filter."""
    flux_lines: float = 0
    couplers: float = 0
    coupler_lines: float = 0
    readout_lines: float = 0
    select_lines: float = 0
    ports: float = 0
    moves_per_s: float = 0


def unshared_parts(operating: Operating, setup: Setup) -> Parts:
    device, qubits = operating.device, operating.device.num_qubits
    pulses = operating.unshared_pulses or operating.pulses
    driving = _per(float(pulses.driven_ns.sum()), operating.unshared_ns)
    drive = Parts(qubits, qubits, driving, driving)
    if setup.drive_only:
        return drive
    couplers = len(device.couplers) * has_coupler_lines(device, operating.timing, setup)
    return drive._replace(
        flux_lines=qubits * (tunable_parts(device, operating.timing, setup) in ("both", "qubits")),
        couplers=couplers,
        coupler_lines=couplers,
        readout_lines=-(-qubits // setup.readout_qubits),
    )


def with_shared_couplers(parts: Parts, operating: Operating, setup: Setup) -> Parts:
    if not (parts.couplers and couplers_need_lines(operating.timing)):
        return parts
    sizes = list(map(len, operating.grouping.coupler_groups))
    return with_switches(parts, sizes, setup)._replace(coupler_lines=parts.couplers - sum(sizes) + len(sizes))


def with_switches(parts: Parts, sizes: Iterable[int], setup: Setup, times: float = 1) -> Parts:
    """With the ports and select lines of a switch for each size, `times` over."""
    counts = Counter(sizes).items()
    ports = sum(count * switch_tree(size, setup.ways).ports for size, count in counts)
    select = 0 if setup.drive_only else sum(count * select_signals(size) for size, count in counts)
    return parts._replace(ports=parts.ports + times * ports, select_lines=parts.select_lines + times * select)


def shared_parts(operating: Operating, cabling: Cabling, setup: Setup) -> Parts:
    grouping, driven_ns = operating.grouping, operating.pulses.driven_ns
    sizes = list(map(len, grouping.members))
    levels = np.array([switch_tree(size, setup.ways).levels for size in sizes])
    loss = 10 ** ((levels * setup.loss_db + cabling.filtered * setup.filter_loss_db) / 10)
    parts = with_shared_couplers(unshared_parts(operating, setup), operating, setup)
    of_drive, of_couplers = operating.count_moves() if setup.move_energy_pj else (0, 0)
    return with_switches(parts, sizes, setup)._replace(
        drive_cables=cabling.cables,
        driving=_per(float(driven_ns.sum()), operating.run_ns),
        # A number that the chip skips has no line, and is never driven.
        driving_with_loss=_per(float(driven_ns @ loss[grouping.line_of]), operating.run_ns),
        moves_per_s=_per(of_drive + of_couplers * bool(parts.couplers), operating.run_ns) * _NS_PER_S,
    )


def _per(amount: float, ns: float) -> float:
    return amount / ns if ns else 0.0
