"""Makes Qiskit's two-qubit resynthesis repeatable on a chip with several two-qubit gates.

When two of them serve a block equally well, Qiskit 2.6 takes whichever a hash table lists first, and no seed
controls that. It does prefer lower error rates, so that one pass is given rates far too small to cause any
approximation, which rank the shorter block first and then the gate that the chip lists first.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from qiskit.converters import circuit_to_dag
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import AnalysisPass, InstructionProperties, PassManager, StagedPassManager, Target
from qiskit.transpiler.passes import TwoQubitPeepholeOptimization

from mxcore.circuits.interpreting import STANDARD_GATES
from mxcore.hardware.device import Device

# Powers of two, so that the order of multiplying cannot round two equal fidelities apart.
_ERROR = 2.0**-44
_ERROR_PER_RANK = 2.0**-50


def break_ties(manager: StagedPassManager, device: Device) -> None:
    peepholes = list(_peepholes([manager.to_flow_controller()]))
    if peepholes and len(device.two_qubit_gates) > 1:
        manager.pre_optimization = PassManager([_RankGates(peepholes, device)])


class _RankGates(AnalysisPass):
    """Rates count only where they are given for a pair of qubits, so this looks up the pairs in use."""

    def __init__(self, peepholes: Sequence[TwoQubitPeepholeOptimization], device: Device) -> None:
        super().__init__()
        self._peepholes, self._device = peepholes, device

    def run(self, dag: DAGCircuit) -> None:
        pairs = sorted(set(_pairs(dag)))
        if not self._device.directed:
            pairs += [(b, a) for a, b in pairs]
        target = Target(num_qubits=dag.num_qubits())
        for name in self._device.one_qubit_gates:
            rates = {(qubit,): InstructionProperties(error=_ERROR) for qubit in range(dag.num_qubits())}
            target.add_instruction(STANDARD_GATES[name], rates)
        for rank, name in enumerate(self._device.two_qubit_gates if pairs else ()):
            rate = InstructionProperties(error=_ERROR + rank * _ERROR_PER_RANK)
            target.add_instruction(STANDARD_GATES[name], dict.fromkeys(pairs, rate))
        for peephole in self._peepholes:
            peephole._target = target


def _pairs(dag: DAGCircuit) -> Iterator[tuple[int, ...]]:
    """Within a conditional, numbered as the pass numbers them: by their place in the block."""
    index = {qubit: position for position, qubit in enumerate(dag.qubits)}
    for node in dag.two_qubit_ops():
        yield tuple(index[qubit] for qubit in node.qargs)
    for node in dag.control_flow_op_nodes():
        for block in node.op.blocks:
            yield from _pairs(circuit_to_dag(block))


def _peepholes(tasks: Sequence[Any]) -> Iterator[TwoQubitPeepholeOptimization]:
    for task in tasks:
        if isinstance(task, TwoQubitPeepholeOptimization):
            yield task
        yield from _peepholes(getattr(task, "tasks", ()))
