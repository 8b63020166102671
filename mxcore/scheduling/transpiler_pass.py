"""Serialization as a stage of a Qiskit pipeline."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import IfElseOp, Instruction
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import TransformationPass

from mxcore.circuits.placed import placed_as_it_is
from mxcore.errors import check_choice
from mxcore.hardware.catalog import load_device
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.scheduling.export.qiskit_circuit import check_waits, to_qiskit
from mxcore.scheduling.registry import SCHEDULERS
from mxcore.scheduling.serialize import serialize


class SerializePass(TransformationPass):
    """Serialize a routed circuit under a grouping, and write its waits into it.

    Args:
        device: Whatever `load_device` takes, such as the backend or `Target` that the circuit is routed for.
        grouping: Which qubits share a line.
        timing, scheduler: As for `serialize`.
        waits: "delays", or "switches" for the paper's Sw and SDel gates.

    Running the pass returns the serialized circuit, and leaves the `Result` in the property set, under
    "mxcore_result".

    Raises:
        InputError: For an unknown device, scheduler or form of waits; and when it runs, for a circuit that is
            not routed for the device, has no fixed length, or has more classical logic than an `if` that
            compares bits with a number.

    Example:
        >>> import mxcore
        >>> from qiskit import QuantumCircuit
        >>> from qiskit.transpiler import PassManager
        >>> circuit = QuantumCircuit(2)
        >>> _ = circuit.h([0, 1])
        >>> device = mxcore.load_device("grid:1x2")
        >>> manager = PassManager([mxcore.SerializePass(device, mxcore.make_grouping(device, k=2))])
        >>> manager.run(circuit).count_ops()["delay"]
        2
        >>> manager.property_set["mxcore_result"].serialized_ns
        42.0
    """

    def __init__(
        self,
        device: Any,
        grouping: Grouping,
        timing: Timing | None = None,
        scheduler: str = "fast",
        waits: str = "delays",
    ) -> None:
        super().__init__()
        self._device, self._grouping, self._timing = load_device(device), grouping, timing
        self._scheduler, self._waits = check_choice("scheduler", scheduler, SCHEDULERS), check_waits(waits)

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        routed = dag_to_circuit(dag, copy_operations=False)
        circuit = placed_as_it_is(routed, self._device)
        result = serialize(circuit, self._grouping, self._timing, self._scheduler)
        serialized = to_qiskit(result, self._waits, routed.copy_empty_like(), list(_instructions(routed)))
        out = circuit_to_dag(serialized, copy_operations=False)
        self.property_set["mxcore_result"] = result
        self.property_set["node_start_time"] = dict(
            zip(out.op_nodes(), serialized.op_start_times, strict=True)
        )
        return out


def _instructions(circuit: QuantumCircuit) -> Iterator[Instruction]:
    """In the gate table's order."""
    for instruction in circuit.data:
        if isinstance(instruction.operation, IfElseOp):
            for block in instruction.operation.blocks:
                yield from _instructions(block)
        else:
            yield instruction.operation
