"""A chip: its qubits, couplers, native gates and times."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mxcore.errors import InputError
from mxcore.hardware.timing import Timing

Coupler = tuple[int, int]
GRID_TIMING = Timing(t1q_ns=20, t2q_ns=200, tsw_ns=2, measure_ns=0, reset_ns=0, coupler_tsw_ns=0)


def undirected(coupler: Iterable[int]) -> Coupler:
    a, b = sorted(coupler)
    return int(a), int(b)


@dataclass(frozen=True, repr=False)
class Device:
    """A chip. Get one from `load_device`."""

    name: str
    num_qubits: int
    couplers: tuple[Coupler, ...]
    """Each coupled pair, once."""
    coordinates: tuple[tuple[float, float], ...]
    """(x, y) of each qubit, y downwards, with neighbours about 1 apart."""
    one_qubit_gates: tuple[str, ...] = ("rx", "ry", "h", "rz")
    two_qubit_gates: tuple[str, ...] = ("cz", "iswap")
    directed: bool = False
    """Whether a two-qubit gate runs only in the order that `couplers` lists."""
    timing: Timing = GRID_TIMING
    gate_ns: tuple[tuple[str, tuple[int, ...], float], ...] = field(default=(), hash=False)
    """(name, qubits, ns) of operations with a time of their own. A time in the user's `Timing` wins."""
    dt_ns: float | None = None
    t1_us: float | None = None
    t2_us: float | None = None
    dead_qubits: tuple[int, ...] = ()
    dead_couplers: tuple[Coupler, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)
    """Whatever was interpreted in reading it."""

    def __repr__(self) -> str:
        return f"<Device {self.name}: {self.num_qubits} qubits, {len(self.couplers)} couplers>"

    def without(self, qubits: Iterable[int] = (), couplers: Iterable[Iterable[int]] = ()) -> Device:
        """This chip with these qubits and couplers dead as well. They stay wired, but routing avoids them."""
        dead_qubits = {*self.dead_qubits, *map(int, qubits)}
        dead_couplers = {*self.dead_couplers, *map(undirected, couplers)}
        if strays := dead_qubits - set(range(self.num_qubits)):
            raise InputError(f"Qubit {min(strays)} is not on {self.name}.")
        if unknown := dead_couplers - set(map(undirected, self.couplers)):
            raise InputError("{} has no coupler between qubits {} and {}.".format(self.name, *min(unknown)))
        return replace(
            self, dead_qubits=tuple(sorted(dead_qubits)), dead_couplers=tuple(sorted(dead_couplers))
        )

    @cached_property
    def graph(self) -> nx.Graph:
        """The chip as built, dead parts included."""
        graph = nx.empty_graph(self.num_qubits)
        graph.add_edges_from(self.couplers)
        return graph

    @cached_property
    def live_couplers(self) -> tuple[Coupler, ...]:
        qubits, couplers = set(self.dead_qubits), set(self.dead_couplers)
        return tuple(c for c in self.couplers if qubits.isdisjoint(c) and undirected(c) not in couplers)

    @cached_property
    def usable_qubits(self) -> tuple[int, ...]:
        """The largest connected piece that works: where circuits are placed."""
        graph = nx.empty_graph(sorted(set(range(self.num_qubits)) - set(self.dead_qubits)))
        graph.add_edges_from(self.live_couplers)
        return tuple(sorted(max(nx.connected_components(graph), key=len, default=())))

    @cached_property
    def distances(self) -> NDArray[np.int32]:
        """Couplers between each two qubits of the chip as built; `num_qubits` if there is no path."""
        from scipy.sparse.csgraph import shortest_path

        hops = shortest_path(nx.to_scipy_sparse_array(self.graph), directed=False, unweighted=True)
        return np.minimum(hops, self.num_qubits).astype(np.int32)

    @cached_property
    def routing_key(self) -> str:
        """A digest of all that compiling depends on. Times are no part of it."""
        parts = (self.num_qubits, self.live_couplers, self.dead_qubits, self.directed, self.dt_ns)
        return hashlib.sha256(repr((parts, self.one_qubit_gates, self.two_qubit_gates)).encode()).hexdigest()
