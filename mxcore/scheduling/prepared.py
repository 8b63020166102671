"""A circuit with its times, ready to be wired to any grouping."""

from __future__ import annotations

from functools import cached_property
from itertools import combinations

import numpy as np

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import Kind
from mxcore.hardware.alignment import alignment_of
from mxcore.hardware.coupler_groups import CouplerGroups
from mxcore.hardware.device import undirected
from mxcore.hardware.timing import Timing
from mxcore.scheduling.durations import check_total, class_durations_ps, gate_classes
from mxcore.scheduling.graph import dependency_graph
from mxcore.scheduling.kernel import NO_LINE, Indices, Nodes, Times, kernel
from mxcore.scheduling.problem import Problem, remaining_paths
from mxcore.units import to_ps


class Prepared:
    """All of scheduling that does not depend on the drive lines. Threads may share one."""

    def __init__(
        self, circuit: Circuit, timing: Timing | None = None, coupler_groups: CouplerGroups = ()
    ) -> None:
        self.circuit = circuit
        self.given_timing = timing or Timing()
        self.timing = self.given_timing.over(circuit.device.timing)
        if alignment := alignment_of(circuit.device, self.given_timing):
            self.timing = alignment.of_switches(self.timing)
        # A gate holds one line at most, and a cross-resonance gate pulses no coupler.
        self.coupler_groups = () if self.timing.cross_resonance else coupler_groups
        self.switch_ps = to_ps(self.timing.tsw_ns or 0)
        self.coupler_switch_ps = to_ps(self.timing.coupler_tsw_ns or 0)
        self.classes = gate_classes(circuit.table)
        self.graph = dependency_graph(circuit.table, with_rz=self.timing.driven_rz)
        self.class_duration = class_durations_ps(self.classes, circuit.device, self.given_timing)
        slowest_switch = float(max(self.switch_ps, self.coupler_switch_ps))
        check_total(float(((self.class_duration + slowest_switch) * self.classes.size).sum()))
        self.class_port = self._class_ports()
        self._coupler_line = np.array(
            [line for line, group in enumerate(self.coupler_groups) for _ in group], np.int32
        )
        self.duration, self.port = _per_node(self.graph.gate_class, self.class_duration, self.class_port)
        self.remaining = remaining_paths(self.graph.after, self.duration)
        self.routed_ps = int(self.remaining[0])

    @cached_property
    def options(self) -> tuple[str, ...]:
        """Those of the registry's `OPTIONS` that are in force."""
        pairs = (pair for group in self.coupler_groups for pair in combinations(group, 2))
        in_force = {
            "cross_resonance": self.timing.cross_resonance,
            # Couplers that meet at a qubit take turns anyway.
            "coupler_lines": any(self.coupler_switch_ps or set(a).isdisjoint(b) for a, b in pairs),
        }
        return tuple(option for option, on in in_force.items() if on)

    def problem(self, line_of: Indices) -> Problem:
        line_of_port = self.line_of_port(line_of)
        drive_lines = int(line_of.max()) + 1
        switch = np.full(drive_lines + len(self.coupler_groups), self.switch_ps, np.int64)
        switch[drive_lines:] = self.coupler_switch_ps
        line, first_slot = _wire(self.port, self.class_port, line_of_port, len(switch))
        return Problem(
            self.graph.before, self.graph.after, self.duration, line, self.port, switch, first_slot
        )

    def line_of_port(self, line_of: Indices) -> Indices:
        """Ports are the qubits, then the couplers that share lines, then one for gates that hold no line."""
        coupler_lines = self._coupler_line + (line_of.max() + 1)
        return np.concatenate((line_of, coupler_lines, (NO_LINE,)), dtype=np.int32)

    def _class_ports(self) -> Indices:
        classes, qubits = self.classes, self.circuit.device.width
        couplers = (coupler for group in self.coupler_groups for coupler in group)
        port_of = {undirected(coupler): port for port, coupler in enumerate(couplers, qubits)}
        no_port = qubits + len(port_of)
        driven = np.zeros(len(Kind), bool)
        driven[Kind.ONE_QUBIT] = True
        driven[Kind.RZ] = self.timing.driven_rz
        driven[Kind.TWO_QUBIT] = self.timing.cross_resonance
        ports = np.full(len(classes.kind) + 1, no_port, np.int32)
        np.copyto(ports[:-1], classes.first, where=driven[classes.kind])
        if port_of:
            for index in np.flatnonzero(classes.kind == Kind.TWO_QUBIT):
                ports[index] = port_of.get(undirected((classes.first[index], classes.second[index])), no_port)
        return ports


@kernel
def _per_node(gate_class: Nodes, class_duration: Times, class_port: Indices) -> tuple[Times, Indices]:
    durations = np.zeros(len(class_port), np.int64)
    for index in range(len(class_duration)):
        durations[index] = class_duration[index]
    duration, port = np.empty(len(gate_class), np.int64), np.empty(len(gate_class), np.int32)
    for node in range(len(gate_class)):
        duration[node] = durations[gate_class[node]]
        port[node] = class_port[gate_class[node]]
    return duration, port


@kernel
def _wire(port: Indices, class_port: Indices, line_of_port: Indices, lines: int) -> tuple[Indices, Indices]:
    """Each node's line, and where each line's slots begin."""
    shared_line = np.full(len(line_of_port), NO_LINE, np.int32)
    ports_on = np.zeros(lines, np.int32)
    for used in class_port:
        if shared_line[used] != line_of_port[used]:
            shared_line[used] = line_of_port[used]
            ports_on[line_of_port[used]] += 1
    for used in range(len(shared_line)):
        if shared_line[used] != NO_LINE and ports_on[shared_line[used]] == 1:
            shared_line[used] = NO_LINE
    first_slot = np.zeros(lines + 1, np.int32)
    for index in range(lines):
        first_slot[index + 1] = first_slot[index] + ports_on[index]
    line = np.empty(len(port), np.int32)
    for node in range(len(port)):
        line[node] = shared_line[np.uint32(port[node])]
    return line, first_slot
