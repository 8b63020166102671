"""A circuit in slots, ready to be scheduled on a pool of any size."""

from threading import Event

import numpy as np

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import Kind
from mxcore.hardware.timing import Timing
from mxcore.pool.bounds import depth_bound
from mxcore.pool.improving import improve, shortest
from mxcore.pool.slots import BY_ARRIVAL, BY_LAYER, BY_RANK, fill_slots
from mxcore.scheduling.graph import operation_times
from mxcore.scheduling.kernel import Times
from mxcore.scheduling.prepared import Prepared
from mxcore.scheduling.problem import Problem, remaining_paths

_SIZE_OF_KIND = np.zeros(len(Kind), np.int64)
_SIZE_OF_KIND[[Kind.RZ, Kind.ONE_QUBIT, Kind.TWO_QUBIT]] = 1, 1, 2


class SlottedCircuit:
    """All of scheduling that does not depend on the number of channels. Threads may share one."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.size: Times = _SIZE_OF_KIND[circuit.table.kind]
        """For each operation: how many channels it holds, and for how many slots."""
        self.busy_slots = int((self.size**2).sum())
        self.qubits = len(circuit.table.active_qubits)
        prepared = Prepared(circuit, Timing(driven_rz=True))
        self._node_of = prepared.graph.node_of
        node_size = np.zeros_like(prepared.duration)
        node_size[self._node_of] = self.size
        self._problem = prepared.problem(np.zeros(circuit.device.width, np.int32))._replace(
            duration=node_size
        )
        self._remaining = remaining_paths(self._problem.after, node_size)
        self.baseline_depth = int(self._remaining[0])
        self._bounds: dict[int, int] = {}

    def lower_bound(self, channels: int) -> int:
        if channels not in self._bounds:
            self._bounds[channels] = depth_bound(self._problem, channels)
        return self._bounds[channels]

    def start_slots(self, channels: int, scheduler: str, stop: Event | None = None) -> Times:
        """The slot in which each operation starts."""
        if scheduler == "best":
            node_start = self._best(channels, stop)
        else:
            node_start = self._shan(channels, BY_LAYER if scheduler == "static" else BY_ARRIVAL)
        # What holds no channel goes as early as it can, also in a schedule that was made backwards.
        not_before = np.where(self.size > 0, node_start[self._node_of], 0)
        return operation_times(self.circuit.table, self.size, not_before)[0]

    def _shan(self, channels: int, rule: int) -> Times:
        before, after, size = self._problem.before, self._problem.after, self._problem.duration
        return fill_slots(before, after, size, np.zeros_like(size), channels, rule)

    def _best(self, channels: int, stop: Event | None) -> Times:
        def place(problem: Problem, rank: Times) -> Times:
            if channels == 2:
                # Nothing can run beside a two-qubit gate, so holding one back never gains anything.
                rank = np.where(problem.duration == 2, rank.min() - 1, rank)
            return fill_slots(problem.before, problem.after, problem.duration, rank, channels, BY_RANK)

        problem, size = self._problem, self._problem.duration
        rankings = [-self._remaining]
        if channels == 2:
            rankings.append(-remaining_paths(problem.after, size % 2))
        elif channels % 2:
            # Two-qubit gates cannot use the odd channel, so the one-qubit gates are kept to fill it.
            rankings.append(-self._remaining - np.where(size == 2, self.baseline_depth, 0))
        start = shortest(
            [
                *(place(problem, rank) for rank in rankings),
                *(self._shan(channels, rule) for rule in (BY_ARRIVAL, BY_LAYER)),
            ]
        )
        return improve(problem, place, start, self.lower_bound(channels), 1, stop)
