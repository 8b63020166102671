"""Makes transpiling repeatable. Qiskit 2.6 settles two kinds of tie by hash order, which no seed controls.

Each is settled here for one of the outcomes that are equally good:
- Two of the chip's two-qubit gates serve a block equally well. Synthesis prefers lower error rates, so it is
  given rates, far too small to cause any approximation, that rank first the shorter block and then the gate
  that the chip lists first.
- A layout that needs no swaps leaves open where the qubits without two-qubit gates go. They go in order, to
  the free qubits with the fewest couplers, as Qiskit prefers.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import Qubit
from qiskit.converters import circuit_to_dag
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import (
    AnalysisPass,
    InstructionProperties,
    Layout,
    PassManager,
    StagedPassManager,
    Target,
)
from qiskit.transpiler.passes import TwoQubitPeepholeOptimization, UnitarySynthesis, VF2Layout, VF2PostLayout

from mxcore.circuits.interpreting import STANDARD_GATES
from mxcore.hardware.device import Device

# Powers of two, so that the order of multiplying cannot round two equal fidelities apart.
_ERROR = 2.0**-44
_ERROR_PER_RANK = 2.0**-50
_LAYOUT_MADE_BY = {VF2Layout: "layout", VF2PostLayout: "post_layout"}


def run_repeatably(manager: StagedPassManager, circuit: QuantumCircuit, device: Device) -> QuantumCircuit:
    for stage in ("translation", "optimization"):
        if len(device.two_qubit_gates) > 1 and (passes := getattr(manager, stage)):
            ranking = PassManager([_RankGates(list(_synthesisers(passes.to_flow_controller())), device)])
            setattr(manager, f"pre_{stage}", (getattr(manager, f"pre_{stage}") or PassManager()) + ranking)
    return manager.run(circuit, callback=_order_lone_qubits)


def _synthesisers(task: Any) -> Iterator[Any]:
    if isinstance(task, TwoQubitPeepholeOptimization | UnitarySynthesis):
        yield task
    for inner in getattr(task, "tasks", ()):
        yield from _synthesisers(inner)


class _RankGates(AnalysisPass):
    """Rates count only where they are given for a pair of qubits, so this looks up the pairs in use."""

    def __init__(self, synthesisers: list[Any], device: Device) -> None:
        super().__init__()
        self._synthesisers, self._device = synthesisers, device

    def run(self, dag: DAGCircuit) -> None:
        resynthesises = any(isinstance(task, TwoQubitPeepholeOptimization) for task in self._synthesisers)
        if not resynthesises and "unitary" not in dag.count_ops():
            return
        every = range(dag.num_qubits())
        # Within a conditional, some passes number the qubits by their place in the block.
        pairs = sorted({*_pairs(dag, every), *_pairs(dag, every, within_blocks=True)})
        if not self._device.directed:
            pairs += [(b, a) for a, b in pairs]
        elif self._device.two_way_couplers and not dag.control_flow_op_nodes():
            usable, allowed = self._device.usable_qubits, set(self._device.gate_pairs())
            pairs += [(b, a) for a, b in pairs if (usable[b], usable[a]) in allowed]
        target = Target(num_qubits=len(every))
        for name in self._device.one_qubit_gates:
            rates = {(qubit,): InstructionProperties(error=_ERROR) for qubit in every}
            target.add_instruction(STANDARD_GATES[name], rates)
        for rank, name in enumerate(self._device.two_qubit_gates if pairs else ()):
            rate = InstructionProperties(error=_ERROR + rank * _ERROR_PER_RANK)
            target.add_instruction(STANDARD_GATES[name], dict.fromkeys(pairs, rate))
        for synthesiser in self._synthesisers:
            synthesiser._target = target


def _pairs(dag: DAGCircuit, numbers: Sequence[int], within_blocks: bool = False) -> Iterator[tuple[int, ...]]:
    number_of: dict[Qubit, int] = dict(zip(dag.qubits, numbers, strict=True))
    for node in dag.two_qubit_ops():
        if not node.is_control_flow():
            yield tuple(number_of[qubit] for qubit in node.qargs)
    for node in dag.control_flow_op_nodes():
        inner = range(len(node.qargs)) if within_blocks else [number_of[qubit] for qubit in node.qargs]
        for block in node.op.blocks:
            yield from _pairs(circuit_to_dag(block), inner, within_blocks)


def _order_lone_qubits(pass_: Any, dag: DAGCircuit, property_set: Any, **_: Any) -> None:
    key = _LAYOUT_MADE_BY.get(type(pass_))
    reason = property_set[f"{type(pass_).__name__}_stop_reason"]
    if key is None or reason is None or reason.name != "SOLUTION_FOUND":
        return
    coupled = {qubit for pair in _pairs(dag, range(dag.num_qubits())) for qubit in pair}
    if len(coupled) == dag.num_qubits():
        return
    idle = set(dag.idle_wires())
    lone = [qubit for index, qubit in enumerate(dag.qubits) if index not in coupled]
    places = property_set[key].get_virtual_bits()
    graph = pass_.target.build_coupling_map().graph
    taken = {places[dag.qubits[index]] for index in coupled}
    free = sorted(
        set(graph.node_indices()) - taken, key=lambda place: (len(graph.neighbors_undirected(place)), place)
    )
    in_order = zip(sorted(lone, key=idle.__contains__), free, strict=False)
    property_set[key] = Layout(places | dict(in_order))
    for register in dag.qregs.values():
        property_set[key].add_register(register)
